// What the library's callers pass in. The package's declarations hold all that this imports, so it imports little.
import type { Progress } from '../numerics/monitor/supervision.js';

export interface CallOptions {
  /** Called for a sample of the steps. Returning `false` cancels, and the result then holds the best iterate. */
  onProgress?(progress: Progress): boolean | void;
}

/** Each callback gets copies, which it may keep or change. */
export interface Callbacks<Sparse = unknown> {
  objective(x: Float64Array): number;
  /** Of the objective. */
  gradient(x: Float64Array): ArrayLike<number>;
  /** Of objective + multipliers . constraints, with both its triangles. */
  hessian(x: Float64Array, multipliers: Float64Array): Sparse;
  /** What must be 0. */
  constraints?(x: Float64Array): ArrayLike<number>;
  /** A row for each constraint. */
  jacobian?(x: Float64Array): Sparse;
  /** One number for all unknowns, or one for each. An infinite one does not bind. */
  lower?: number | ArrayLike<number>;
  upper?: number | ArrayLike<number>;
}
