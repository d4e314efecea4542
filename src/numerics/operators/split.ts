// A preconditioner C' C that offers the split form C A C' more cheaply than a product with A and one with itself.
import type { Operator } from './operator.js';

export interface Split {
  /** v = C r */
  transform(r: Float64Array, v: Float64Array): void;
  /** With u = factor v: z = C' u and q = C A z. Returns u' q. */
  multiply(factor: number, v: Float64Array, z: Float64Array, q: Float64Array): number;
}

export interface SplitPreconditioner extends Operator {
  /** The split form, if A is the matrix that the preconditioner was made of. */
  splitFor(A: Operator): Split | undefined;
}

export function splitOf(A: Operator, M: Operator): Split | undefined {
  return (M as Partial<SplitPreconditioner>).splitFor?.(A);
}
