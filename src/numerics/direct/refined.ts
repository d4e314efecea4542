// Iterative refinement inside an operator: x += M (b - A x), until the steps are as small as rounding.
import * as kernels from '../kernels/wrappers.generated.js';
import { scoped, workspace } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import { denseZeros } from '../dense/array.js';
import { axpy, norm, normFrom, scaleRows } from '../kernels/vector.js';
import { type Apply, columnByColumn, describe } from '../operators/algebra.js';
import { type Operator, vectorFor } from '../operators/operator.js';
import { RandomStream } from '../random.js';
import { csrProduct } from '../sparse/csr.js';
import type { SparseMatrix } from '../sparse/matrix.js';
import type { Factors, SparseFactors } from './factors.js';

const MOST_STEPS = 30;
const SETTLED = 1e-14;
/** A rough inverse that needs more steps to lose a random error is too rough. */
const MOST_PROBES = 7;

/** A^-1, from an inverse M that gains some digits at each step. */
export function refined(A: SparseMatrix, M: Operator): Operator {
  const [remainder, correction] = [workspace(), workspace()];
  const solving = (side: 'apply' | 'applyAdjoint'): Apply =>
    columnByColumn(A.field, (b, x) => {
      const [r, step] = [remainder(b.length), correction(b.length)];
      M[side](b, x);
      for (let count = 0, before = norm(x); count < MOST_STEPS; count++) {
        checkpoint();
        csrProduct((side === 'apply' ? A : A.adjoint()).csr, x, r, 1, -1, b);
        M[side](r, step);
        const size = norm(step);
        if (!(size < before)) return;
        // The next step would be smaller by the same factor again.
        if (size * (size / before) <= SETTLED * normFrom(axpy(1, step, x), x) || size > before / 2) return;
        before = size;
      }
    });
  return { ...describe(M), apply: solving('apply'), applyAdjoint: solving('applyAdjoint') };
}

/**
 * Whether refinement in double precision takes a random error to far below the share that any one direction has in
 * it. A null vector would stay, and so would an eigenvector to which the factors give the wrong sign. So this shows
 * that the matrix is regular, and has the inertia of its factors. The error is weighed in the matrix's natural scales.
 */
function contracts(A: SparseMatrix, factors: SparseFactors): boolean {
  return scoped(() => {
    const [error, image, step] = [vectorFor(A), vectorFor(A), vectorFor(A)];
    const scales = factors.columnScales();
    const sizeOf = (v: Float64Array): number => {
      kernels.divideRows(scales, v, step, v.length / A.rows);
      return norm(step);
    };
    scaleRows('real', scales, new RandomStream().fillSigned(error), error);
    for (let probe = 0, before = sizeOf(error); probe < MOST_PROBES; probe++) {
      checkpoint();
      csrProduct(A.csr, error, image);
      factors.apply(image, step);
      axpy(-1, step, error);
      const size = sizeOf(error);
      if (size < 1e-4) return true;
      if (!(size < before / 3)) return false;
      before = size;
    }
    return false;
  });
}

/** Factors in single precision as an inverse in double, or undefined if they are too rough for this matrix. */
export function fromSinglePrecision(A: SparseMatrix, factors: SparseFactors): Factors | undefined {
  if (factors.rankDeficiency > 0 || !contracts(A, factors)) return undefined;
  const rough = {
    ...describe(factors),
    apply: columnByColumn(A.field, (b, x) => factors.apply(b, x)),
    applyAdjoint: columnByColumn(A.field, (b, x) => factors.applyAdjoint(b, x)),
  };
  return {
    ...refined(A, factors),
    rough,
    inertia: factors.inertia,
    rankDeficiency: 0,
    dependentColumn: () => undefined,
    nullVectors: () => denseZeros(A.rows, 0, A.field),
  };
}
