import { availableParallelism } from 'node:os';
import type { z } from 'zod';
import type { Supervisor } from '../runtime/supervision.js';
import type { Computation } from './computation.js';
import { computeInProcess } from './in-process.js';
import type { CallOptions } from './library-types.js';
import { SetupCache } from './setup-cache.js';

interface JobOptions {
  threads?: number;
  timeLimitSeconds?: number;
}

const cache = new SetupCache(2 ** 29);
let busy = false;

export function supervisorFor(
  { threads = Infinity, timeLimitSeconds = Infinity }: JobOptions,
  { onProgress }: CallOptions = {},
): Supervisor {
  const deadline = performance.now() + 1000 * timeLimitSeconds;
  const lent = Math.min(threads, availableParallelism());
  let cancelled = false;
  return {
    threads: () => lent,
    interruption: () => (cancelled ? 'cancelled' : performance.now() > deadline ? 'time-limit' : undefined),
    onProgress: onProgress && ((progress) => (cancelled ||= onProgress(progress) === false)),
  };
}

export function callOnThisThread<Result>(
  compute: Computation<never, object>,
  schema: z.ZodType,
  request: JobOptions,
  options?: CallOptions,
): Result {
  // A callback that solved again would free, or overwrite, the set-up that is in use.
  if (busy) throw new Error('krylovd cannot be called from inside one of its own callbacks.');
  busy = true;
  try {
    return computeInProcess(compute as never, schema, request, {
      cache,
      supervisor: supervisorFor(request, options),
    }) as Result;
  } finally {
    busy = false;
  }
}
