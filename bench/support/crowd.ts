// Clients for the soak and the flood. All that they send is bounded, and goes to a server of the benchmark's own.
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { ServerProcess } from './server-process.js';

export const TWO_OWNERS = { KRYLOVD_NAMED_KEYS: 'busy=key-of-busy,quiet=key-of-quiet' };
export const ASYNC = { prefer: 'respond-async' };

export type Owner = 'busy' | 'quiet';

/** It runs until it is stopped: an interval far above the spectrum makes every step a tiny one. */
export const longSolve = (n: number, options: object = {}): object => ({
  matrix: { format: 'gallery', name: 'poisson-2d', parameters: { n, rhs: 'random' } },
  method: { type: 'chebyshev', bounds: [1e4, 1e4] },
  preconditioner: { type: 'jacobi' },
  maxIterations: 1e9,
  ...options,
});

export function ask(
  url: string,
  owner: Owner,
  body?: object,
  headers: Record<string, string> = {},
  method = body ? 'POST' : 'GET',
): Promise<Response> {
  const isJson = body && !(body instanceof Uint8Array || body instanceof FormData);
  return fetch(url, {
    method,
    body: isJson ? JSON.stringify(body) : (body as BodyInit),
    headers: { authorization: `Bearer key-of-${owner}`, ...headers },
    signal: AbortSignal.timeout(180_000),
  });
}

/** Asks for a download, reads nothing of it, and goes away after a while. */
export async function stall(url: string, owner: Owner, milliseconds: number): Promise<void> {
  const { port, pathname } = new URL(url);
  const socket = connect(Number(port), '127.0.0.1').on('error', () => undefined);
  socket
    .pause()
    .write(`GET ${pathname} HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer key-of-${owner}\r\n\r\n`);
  await sleep(milliseconds);
  socket.destroy();
}

/** 0 for a process that has ended. */
export function residentBytes({ child }: ServerProcess): number {
  if (child.exitCode !== null || child.signalCode !== null) return 0;
  return 1024 * Number(/VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))?.[1] ?? 0);
}

export const quantile = (values: number[], share: number): number =>
  values.toSorted((a, b) => a - b)[Math.floor(share * values.length)];
