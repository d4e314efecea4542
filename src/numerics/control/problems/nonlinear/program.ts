// What the sequential homotopy method solves: minimise phi(x) with c(x) = 0 and bounds on x.
// The Lagrangian is phi + y' c. All vectors lie in the arena.
import type { CsrMatrix } from '../../../../data/arrays.js';
import type { SparseMatrix } from '../../../sparse/matrix.js';
import type { Bounds } from '../linear-quadratic.js';

export interface Program {
  /** The inner product of x, which is diagonal where x has bounds. */
  readonly MX: SparseMatrix;
  /** The inner product of y. */
  readonly MY: SparseMatrix;
  readonly bounds?: Bounds;
  constraint(x: Float64Array, c: Float64Array): void;
  /** Of the Lagrangian, with respect to x. */
  gradient(x: Float64Array, y: Float64Array, g: Float64Array): void;
  /** The Jacobian of c and the Hessian of the Lagrangian, in the current scope. */
  derivatives(x: Float64Array, y: Float64Array): { G: CsrMatrix; H: CsrMatrix };
}

/** A point (x, y) is one vector, x first. These are views on its parts. */
export function partsOf({ MX }: Program, z: Float64Array): [x: Float64Array, y: Float64Array] {
  return [z.subarray(0, MX.rows), z.subarray(MX.rows)];
}
