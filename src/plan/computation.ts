// What the three kinds of job have in common.
import type { DenseArray } from '../numerics/arrays.js';
import type { Tally } from '../numerics/monitor/supervision.js';
import type { Sources } from './loader.js';
import type { SetupCache } from './setup-cache.js';

export interface JobEnvironment {
  readonly sources: Sources;
  readonly cache: SetupCache;
  readonly tally: Readonly<Tally>;
}

export interface ResultArray extends DenseArray {
  /** Keeps the inline form `columns` for a single column. */
  readonly asColumns?: boolean;
}

export interface Computed<Summary> {
  /** The result without its arrays, and without `threads` and `memoryBytes`, which the runner adds. */
  summary: Summary;
  /** By the names that they have in the result. They may lie in the job's scope of the arena. */
  arrays: Record<string, ResultArray>;
  /** Further downloads that are never inline, such as a mesh. */
  attachments?: Record<string, unknown>;
}

/** Runs under supervision, in a scope of the arena that is released once its result has been read. */
export type Computation<Request, Summary> = (
  request: Request,
  environment: JobEnvironment,
) => Computed<Summary>;
