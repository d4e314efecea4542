import { createRequire } from 'node:module';
import { Piscina } from 'piscina';

/** A pool whose threads run one of the entry points in workers/. */
export function startPool(
  entry: 'solver' | 'io',
  options: { minThreads: number; maxThreads: number; workerData?: unknown },
): Piscina {
  const pool = new Piscina({
    filename: createRequire(import.meta.url).resolve(`#workers/${entry}`),
    ...options,
    idleTimeout: 5000,
    // Otherwise a thread's event loop stands still between tasks, and its helper threads cannot start.
    atomics: 'disabled',
    recordTiming: false,
    execArgv: [],
    // By default each thread reserves 512 MiB of address space for its code.
    resourceLimits: { codeRangeSizeMb: 64 },
  });
  // A thread that dies with a task rejects that task; one that dies idle is replaced, and nothing is lost.
  pool.on('error', () => undefined);
  return pool;
}
