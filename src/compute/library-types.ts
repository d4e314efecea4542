// What the library's callers pass in. The package's declarations hold all that this imports, so it imports little.
import type { Progress } from '../runtime/supervision.js';

export interface CallOptions {
  /** Called for a sample of the steps. Returning `false` cancels, and the result then holds the best iterate. */
  onProgress?(progress: Progress): boolean | void;
}
