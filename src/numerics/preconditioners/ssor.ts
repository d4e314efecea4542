// SSOR, and the diagonals with which Sugihara, "Right Preconditioned MINRES for Positive Semidefinite Systems",
// keeps it positive definite on singular and indefinite matrices.
import { InputError } from '../../data/errors.js';
import { magnitudeAt, widthOf } from '../../data/scalar.js';
import { float64, lazily } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import { scale } from '../kernels/vector.js';
import { diagonalOperator } from '../operators/algebra.js';
import type { Operator } from '../operators/operator.js';
import type { SplitPreconditioner } from '../operators/split.js';
import { strictTriangle } from '../sparse/csr.js';
import { rowMaxima } from '../sparse/line-norms.js';
import type { SparseMatrix } from '../sparse/matrix.js';
import { TriangularFactor } from '../sparse/triangular.js';
import { eisenstatSplit } from './eisenstat.js';
import { inverseDiagonal, rowText } from './jacobi.js';
import { triangularPair } from './triangular-pair.js';

/** A diagonal entry below this share of its row's largest is replaced. */
const SMALL_DIAGONAL = 1e-8;
const SMALL_PIVOT = 1e-12;
const ROWS_PER_CHECKPOINT = 2 ** 16;

/** The diagonal of A where it is positive, and elsewhere the row's largest modulus. */
export function positiveDiagonal(A: SparseMatrix): Float64Array {
  const width = widthOf(A.field);
  const own = A.diagonal();
  const maxima = rowMaxima(A.csr);
  const d = float64(own.length);
  for (let i = 0; i < A.rows; i++)
    d[width * i] = own[width * i] > SMALL_DIAGONAL * maxima[i] ? own[width * i] : maxima[i];
  return d;
}

/** d_i = factor a_ii - sum over k < i of |a_ik|^2 / d_k: the incomplete Cholesky that changes the diagonal alone. */
export function choleskyDiagonal(A: SparseMatrix, factor: number): Float64Array {
  const { indptr, indices, data, field } = A.csr;
  const width = widthOf(field);
  const own = A.diagonal();
  const d = float64(own.length);
  for (let i = 0; i < A.rows; i++) {
    if (i % ROWS_PER_CHECKPOINT === 0) checkpoint();
    let pivot = factor * own[width * i];
    for (let k = indptr[i]; k < indptr[i + 1] && indices[k] < i; k++) {
      const size = magnitudeAt(field, data, k);
      pivot -= size * (size / d[width * indices[k]]);
    }
    if (!(pivot > SMALL_PIVOT * Math.abs(own[width * i]) && 1 / pivot < Infinity)) {
      throw new InputError(
        'not-positive-definite',
        `The incomplete-cholesky diagonal of ssor has no positive pivot in ${rowText(i)}. Raise diagonalFactor, ` +
          'or use the diagonal positive.',
      );
    }
    d[width * i] = pivot;
  }
  return d;
}

/** Divides each row by its largest modulus: positive definite whatever the matrix. */
export function rowScaling(A: SparseMatrix): Operator {
  const d = rowMaxima(A.csr);
  d.forEach((size, i) => (d[i] = 1 / size));
  return diagonalOperator('scaling', 'real', d);
}

export interface SsorOptions {
  /** Positive values, in the field of A, to stand for its diagonal. */
  diagonal?: Float64Array;
  /** Offers the split form, where there is one. */
  eisenstat?: boolean;
}

/** The inverse of omega / (2 - omega) (D/omega + L) D^-1 (D/omega + U), for 0 < omega < 2. */
export function ssor(
  A: SparseMatrix,
  omega: number,
  { diagonal, eisenstat }: SsorOptions = {},
): SplitPreconditioner {
  const d = diagonal ?? A.diagonal();
  const relaxed = diagonal ? float64(d.length) : inverseDiagonal(A, 'ssor', omega);
  if (diagonal) for (let k = 0; k < d.length; k += widthOf(A.field)) relaxed[k] = omega / d[k];
  const weights = float64(relaxed.length);
  scale((2 - omega) / omega, d, weights);
  const middle = diagonalOperator('ssor', A.field, weights);
  const lower = new TriangularFactor('lower', strictTriangle(A.csr, 'lower'), relaxed);
  const upper = new TriangularFactor('upper', strictTriangle(A.csr, 'upper'), relaxed);
  const traits = {
    hermitian: A.hermitian,
    positiveDefinite: A.hermitian ? middle.positiveDefinite : undefined,
  };
  const split = lazily(() => eisenstatSplit(A, d, omega));
  return {
    ...triangularPair('ssor', traits, lower, upper, weights),
    splitFor: (matrix) => (eisenstat && traits.positiveDefinite && matrix === A ? split() : undefined),
  };
}
