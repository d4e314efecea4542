// What the three kinds of job have in common.
import type { ResultArray } from '../data/arrays.js';
import type { MeshAttachments } from '../formats/mesh-downloads.js';
import type { Sources } from '../plan/loader.js';
import type { Tally } from '../runtime/supervision.js';
import type { SetupCache } from './setup-cache.js';

export interface JobEnvironment {
  readonly sources: Sources;
  readonly cache: SetupCache;
  readonly tally: Readonly<Tally>;
}

export interface Computed<Summary> {
  /** The result without its arrays, and without `threads` and `memoryBytes`, which the runner adds. */
  summary: Summary;
  /** By the names that they have in the result. They may lie in the job's scope of the arena. */
  arrays: Record<string, ResultArray>;
  /** Further downloads that are never inline, such as a mesh. */
  attachments?: MeshAttachments;
}

/** Runs under supervision, in a scope of the arena that is released once its result has been read. */
export type Computation<Request, Summary> = (
  request: Request,
  environment: JobEnvironment,
) => Computed<Summary>;
