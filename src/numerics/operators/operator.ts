import { type Field, widthOf } from '../../data/scalar.js';
import { float64 } from '../../runtime/arena.js';
import { combine, realDot } from '../kernels/vector.js';

/** What a method needs to know to tell whether it is sound with an operator. */
export interface Traits {
  /** Equal to its adjoint, to rounding: symmetric, if it is real. */
  readonly hermitian: boolean;
  /** Undefined when that shows only in use. */
  readonly positiveDefinite: boolean | undefined;
  /** The same linear map at every call. An inner Krylov solve is not. */
  readonly fixed: boolean;
}

/**
 * A matrix, a factorisation, a cycle, an inner solve or a composition of them. A preconditioner is the
 * operator that applies the approximate inverse.
 *
 * Vectors lie in the arena, have exactly their length, and hold `columns` interleaved columns. `x` is left
 * as it is, `y` is overwritten, and the two do not overlap.
 */
export interface Operator extends Traits {
  /** What a message calls it. */
  readonly name: string;
  readonly rows: number;
  readonly cols: number;
  readonly field: Field;
  apply(x: Float64Array, y: Float64Array, columns?: number): void;
  applyAdjoint(x: Float64Array, y: Float64Array, columns?: number): void;

  /** Y = alpha A X + Z in one pass, where Y may be Z. Call it through `applyAdd`. */
  fusedAdd?(alpha: number, x: Float64Array, z: Float64Array, y: Float64Array, columns: number): void;
  /** y = A x, returning Re(x' y), in one pass. Call it through `applyDot`. */
  fusedDot?(x: Float64Array, y: Float64Array): number;
  /** The entries of an operator that is real and diagonal, so that a method can fold it into another pass. */
  readonly realDiagonal?: Float64Array;
  /** A complex operator that is linear over the reals alone, and so not `fixed`, as a real one of twice the order. */
  readonly overTheReals?: Operator;
}

/** A zero vector, or block of columns, of the kind that the operator writes. */
export function vectorFor(operator: Operator, columns = 1): Float64Array {
  return float64(operator.rows * widthOf(operator.field) * columns);
}

/** y = A x. Returns the real part of x' y. */
export function applyDot(A: Operator, x: Float64Array, y: Float64Array): number {
  if (A.fusedDot) return A.fusedDot(x, y);
  A.apply(x, y);
  return realDot(x, y);
}

/** Y = alpha A X + Z, where Y is not Z. */
export function applyAdd(
  A: Operator,
  alpha: number,
  x: Float64Array,
  z: Float64Array,
  y: Float64Array,
  columns = 1,
): void {
  if (A.fusedAdd) return A.fusedAdd(alpha, x, z, y, columns);
  A.apply(x, y, columns);
  combine(alpha, y, 1, z, y);
}

/** R = B - A X */
export function residual(A: Operator, b: Float64Array, x: Float64Array, r: Float64Array, columns = 1): void {
  applyAdd(A, -1, x, b, r, columns);
}
