// A real server in a process of its own, on a free loopback port: for benchmarks and tests alike.
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

export const ROOT = dirname(createRequire(import.meta.url).resolve('#package.json'));
const LOG_KEPT = 200_000;

export function temporaryFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'krylovd-'));
  leftovers.folders.add(folder);
  return folder;
}

const leftovers = { folders: new Set<string>(), processes: new Set<ChildProcess>() };

/** Ends every process that was started here and is still running, and removes the temporary folders. */
export async function cleanUp(): Promise<void> {
  await Promise.all([...leftovers.processes].map((child) => endProcess(child, 'SIGKILL')));
  for (const folder of leftovers.folders) rmSync(folder, { recursive: true, force: true });
  leftovers.folders.clear();
}

export function startProcess(
  command: string[],
  env: Record<string, string> = {},
  cwd = ROOT,
): ChildProcess & { log: string } {
  const inherited = Object.entries(process.env).filter(([name]) => !/^(KRYLOVD_|HOST$|PORT$)/.test(name));
  const child = Object.assign(
    spawn(command[0], command.slice(1), { cwd, env: { ...Object.fromEntries(inherited), ...env } }),
    { log: '' },
  );
  for (const stream of [child.stdout, child.stderr])
    stream.on('data', (text) => {
      if ((child.log += text).length > 2 * LOG_KEPT) child.log = child.log.slice(-LOG_KEPT);
    });
  child.on('error', (error) => (child.log += error.message));
  leftovers.processes.add(child);
  return child.on('close', () => leftovers.processes.delete(child));
}

export async function endProcess(child: ChildProcess, signal: NodeJS.Signals): Promise<number | null> {
  if (child.exitCode === null && child.signalCode === null) {
    child.kill(signal);
    await once(child, 'exit');
  }
  return child.exitCode;
}

export async function freePort(): Promise<number> {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await new Promise((resolve) => probe.close(resolve));
  return port;
}

/** Polls until `check` returns something truthy. */
export async function until<T>(check: () => T | Promise<T>, seconds = 60): Promise<NonNullable<T>> {
  for (const deadline = Date.now() + 1000 * seconds; Date.now() < deadline; await sleep(20)) {
    const value = await check();
    if (value) return value;
  }
  throw new Error(`Still waiting after ${seconds} s for ${check}`);
}

export interface ServerProcess {
  url: string;
  child: ChildProcess & { log: string };
  stop(signal?: NodeJS.Signals): Promise<number | null>;
  /** Starts another with the same settings, data and port. */
  restart(): Promise<ServerProcess>;
}

export const SERVE = [process.execPath, join(ROOT, 'dist/src/server/main.js')];

export async function launchServer(
  settings: Record<string, string> = {},
  command = SERVE,
  cwd = ROOT,
): Promise<ServerProcess> {
  const env = {
    PORT: '0',
    KRYLOVD_DATA_DIR: settings.KRYLOVD_DATA_DIR ?? temporaryFolder(),
    TMPDIR: temporaryFolder(),
    ...settings,
  };
  const child = startProcess(command, env, cwd);
  const [, port] = await until(() => {
    if (child.exitCode !== null && child.stderr?.closed)
      throw new Error(`The server exited with ${child.exitCode}: ${child.log}`);
    return /listening at http:\/\/[^"]*:(\d+)/.exec(child.log);
  }, 180);
  return {
    url: `http://127.0.0.1:${port}`,
    child,
    stop: (signal = 'SIGTERM') => endProcess(child, signal),
    restart: () => launchServer({ ...env, PORT: port }, command, cwd),
  };
}

export interface RedisProcess {
  url: string;
  stop(signal?: NodeJS.Signals): Promise<unknown>;
  start(): Promise<void>;
}

/** A persistent Redis, set up as docker-compose.yml sets it up. */
export async function launchRedis(further: string[] = []): Promise<RedisProcess> {
  const port = await freePort();
  const options = `--bind 127.0.0.1 --port ${port} --appendonly yes --appendfsync always --maxmemory-policy noeviction`;
  const command = ['redis-server', ...options.split(' '), '--dir', temporaryFolder(), ...further];
  let child: ChildProcess & { log: string };
  const start = async (): Promise<void> => {
    child = startProcess(command);
    await until(() => child.log.includes('Ready to accept connections'));
  };
  await start();
  return { url: `redis://127.0.0.1:${port}`, start, stop: (signal = 'SIGTERM') => endProcess(child, signal) };
}
