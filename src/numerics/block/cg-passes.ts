// The passes over memory that make a step of CG on several columns, each with scalars of its own.
import { float32, float64 } from '../../runtime/arena.js';
import type { Apply } from '../operators/algebra.js';
import { Columns } from '../operators/columns.js';
import { type Operator, vectorFor } from '../operators/operator.js';
import type { SparseMatrix } from '../sparse/matrix.js';
import { convert, packedColumns } from './single-precision.js';
import * as kernels from '../kernels/wrappers.generated.js';

/** They work on given X and R. The directions P start as zero, and all lies in the scope of their birth. */
export interface CgPasses {
  /** Z = M R. Returns r' z. */
  precondition(): number[];
  /** P = Z + P beta */
  extend(beta: number[]): void;
  /** Q = A P. Returns p' q. */
  multiply(): number[];
  /** X += P alpha and R -= Q alpha. Returns the norms of R. */
  advance(alpha: number[]): number[];
}

export interface Iterates {
  x: Float64Array;
  r: Float64Array;
  count: number;
}

export function plainPasses(
  A: Operator,
  M: Operator,
  { x, r, count }: Iterates,
  p = vectorFor(A, count),
): CgPasses {
  const q = vectorFor(A, count);
  const columns = new Columns(A.field, count);
  const dotsWithQ = (u: Float64Array): number[] => columns.measure(u, q).dots.map(({ re }) => re);
  return {
    precondition: () => (M.apply(r, q, count), dotsWithQ(r)),
    extend: (beta) => columns.extend(q, beta, p),
    multiply: () => (A.apply(p, q, count), dotsWithQ(p)),
    advance(alpha) {
      columns.add(alpha, p, x);
      return columns.add(
        alpha.map((value) => -value),
        q,
        r,
      );
    },
  };
}

/**
 * Holds P and Z in single precision, which nearly halves the traffic. Q is the product with P as it was rounded, in double
 * precision, so R stays the residual of X. `packed` is M on packed blocks, and `directions` gives a plain copy of P.
 */
export function packedPasses(
  A: SparseMatrix,
  packed: Apply,
  { x, r, count }: Iterates,
): CgPasses & { directions(): Float64Array } {
  const { rows, csr } = A;
  const lanes = 2 * packedColumns(count);
  const [p, q, rounded] = [1, 2, 1].map((size) => float64((size * rows * lanes) / 2));
  // Z is used up before Q is made.
  const z = q.subarray(0, p.length);
  const [alphas, betas] = [float64(lanes), float32(lanes)];
  const ofColumns = (sums: Float64Array): number[] => [...sums.subarray(0, count)];
  convert('packColumns', rows, r, rounded);
  return {
    precondition() {
      packed(rounded, z, lanes / 2);
      return ofColumns(kernels.dotPacked(lanes, rounded, z));
    },
    extend(beta) {
      betas.set(beta);
      kernels.extendPacked(lanes, betas, z, p);
    },
    multiply() {
      A.realColumnProducts += count;
      return ofColumns(kernels.multiplyPacked(csr, lanes, p, q));
    },
    advance(alpha) {
      alphas.set(alpha);
      const blocks = [p, q, x, r, rounded] as const;
      return ofColumns(kernels.advancePacked(count, lanes, alphas, ...blocks)).map(Math.sqrt);
    },
    directions() {
      const plain = float64(x.length);
      convert('unpackColumns', rows, plain, p);
      return plain;
    },
  };
}
