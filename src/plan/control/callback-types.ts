// What a caller of `minimize` passes in. The package's declarations hold all that this imports, so it imports nothing.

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
