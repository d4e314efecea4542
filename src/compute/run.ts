// Runs a computation on this thread: the entry to the numerics for solver threads, the command and the tests.
import { shareAnalyses } from '../numerics/direct/analysis-cache.js';
import type { Sources } from '../plan/loader.js';
import { arenaUsage, budgetArena, scoped } from '../runtime/arena.js';
import { supervise, type Supervisor } from '../runtime/supervision.js';
import { teamSize } from '../runtime/team.js';
import type { Usage } from '../schema/job-options.js';
import type { Computation, Computed } from './computation.js';
import type { SetupCache } from './setup-cache.js';

export interface RunOptions {
  sources: Sources;
  cache: SetupCache;
  supervisor?: Supervisor;
  memoryBytes?: number;
}

/** `read` must copy whatever it keeps of the arrays: their memory is freed when it returns. */
export function runComputation<Request, Summary, Output>(
  computation: Computation<Request, Summary>,
  request: Request,
  { sources, cache, supervisor = {}, memoryBytes = Infinity }: RunOptions,
  read: (computed: Computed<Summary & Usage>) => Output,
): Output {
  budgetArena(memoryBytes, cache);
  const heldByOthers = arenaUsage().used - cache.reclaimableBytes();
  let threads = 1;
  const lend = (): number => {
    const lent = supervisor.threads?.() ?? teamSize();
    threads = Math.max(threads, lent);
    return lent;
  };
  let sound = false;
  try {
    return scoped(() => {
      const computed = supervise({ ...supervisor, threads: lend }, (tally) => {
        if ((request as { cache?: boolean }).cache !== false) shareAnalyses(cache.analyses, cache.tenant);
        return computation(request, { sources, cache, tally });
      });
      sound = true;
      const own = Math.max(0, arenaUsage().peak - heldByOthers - cache.reclaimableBytes());
      return read({ ...computed, summary: { ...computed.summary, threads, memoryBytes: own } });
    });
  } finally {
    cache.finishJob(sound);
  }
}
