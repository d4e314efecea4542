import type { DenseArray } from '../../data/arrays.js';

/** Least squares with a tall matrix, before the null space is taken out. Vectors are single columns in its field. */
export interface BasicSolver {
  /** x minimises ||b - A x||. */
  minimise(b: Float64Array, x: Float64Array): void;
  /** y is the shortest with A' y = c, for a c that is orthogonal to the null space of A. */
  shortest(c: Float64Array, y: Float64Array): void;
  readonly nullity: number;
  /** Columns that span the null space, in the current scope. */
  nullVectors(): DenseArray;
}
