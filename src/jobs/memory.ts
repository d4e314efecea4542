// How the memory for solves is shared out.
import { ARENA_BYTES, type Size } from '../data/size-limits.js';
import type { JobSettings } from './settings.js';

/** Threads beyond one a core, for jobs that are far smaller than all that are running. */
export const EXPRESS_THREADS = 2;
const CACHE_SHARE = 0.25;
/** With its second layout, a preconditioner and work vectors, a solve mostly takes this many times the least. */
const LIKELY_GROWTH = 6;

/** The entries once, and four vectors. */
export const leastBytes = ({ rows, entries }: Size): number => 12 * entries + 32 * rows;

export interface MemoryPlan {
  /** For the running jobs together. */
  total: number;
  mostPerJob: number;
  cachePerThread: number;
  /** What is set aside for a job. It depends on the job alone, so that load never changes a result. */
  grantFor(leastBytes: number): number;
}

export function planMemory({ memoryBytes, cores }: Pick<JobSettings, 'memoryBytes' | 'cores'>): MemoryPlan {
  const threads = cores + EXPRESS_THREADS;
  const total = (1 - CACHE_SHARE) * memoryBytes;
  const mostPerJob = Math.min(total, ARENA_BYTES);
  return {
    total,
    mostPerJob,
    cachePerThread: (CACHE_SHARE * memoryBytes) / threads,
    grantFor: (least) => Math.floor(Math.min(mostPerJob, Math.max(total / threads, LIKELY_GROWTH * least))),
  };
}
