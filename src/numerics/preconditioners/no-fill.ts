// Incomplete factorisations on the pattern of the matrix (Meijerink and van der Vorst, "An iterative solution
// method for linear systems of which the coefficient matrix is a symmetric M-matrix").
import { InputError } from '../errors.js';
import { allOrNothing, float64, ptr, withScratch } from '../kernels/arena.js';
import { kernels } from '../kernels/runtime.js';
import { scale } from '../kernels/vector.js';
import { checkpoint } from '../monitor/supervision.js';
import type { Operator } from '../operators/operator.js';
import { widthOf } from '../scalar.js';
import { csrArguments, rowGrain, strictTriangle } from '../sparse/csr.js';
import type { SparseMatrix } from '../sparse/matrix.js';
import { TriangularFactor } from '../sparse/triangular.js';
import { rowText } from './jacobi.js';
import { triangularPair } from './triangular-pair.js';

const FIRST_SHIFT = 1e-3;
const LARGEST_SHIFT = 1e6;

type Factors = [lower: TriangularFactor, upper: TriangularFactor];

/** Factorises A + shift diag(A). Returns the row whose pivot vanished or lacked the sign (0 takes any) instead. */
function factorise(A: SparseMatrix, shift: number, sign: number): Factors | number {
  const diagonal = A.diagonal();
  return allOrNothing((scope) => {
    const L = strictTriangle(A.csr, 'lower');
    const U = strictTriangle(A.csr, 'upper');
    const d = float64(diagonal.length);
    scale(1 + shift, diagonal, d);
    const [, ...upperArrays] = csrArguments(U);
    const failedRow = withScratch((scratch) => {
      const places = ptr(scratch.int32(A.rows));
      for (let from = 0, rows = 64 * rowGrain(A.csr); from < A.rows; from += rows) {
        checkpoint();
        const to = Math.min(A.rows, from + rows);
        const row = kernels.eliminateWithoutFill(
          from,
          to,
          ...csrArguments(L),
          ...upperArrays,
          ptr(d),
          places,
          sign,
        );
        if (row >= 0) return row;
      }
      return -1;
    });
    if (failedRow < 0) return [new TriangularFactor('lower', L), new TriangularFactor('upper', U, d)];
    scope.release();
    return failedRow;
  });
}

/** ILU(0) of A + shift diag(A). */
export function incompleteLu(A: SparseMatrix, shift = 0): Operator {
  const factors = factorise(A, shift, 0);
  if (typeof factors === 'number') {
    throw new InputError(
      'zero-pivot',
      `ILU(0) met a zero pivot in ${rowText(factors)}. Give ilu a dropTolerance, with which it pivots, ` +
        'or leave the choice to auto.',
    );
  }
  return triangularPair('ilu', { hermitian: A.hermitian, positiveDefinite: undefined }, ...factors);
}

/** The sign that the whole diagonal of a Hermitian matrix has, as that of a definite one must. */
export function diagonalSign(A: SparseMatrix, user: string): number {
  const d = A.diagonal();
  const width = widthOf(A.field);
  const sign = Math.sign(d[0]);
  for (let row = 0; row < A.rows; row++) {
    if (sign * d[width * row] > 0) continue;
    throw new InputError(
      'not-positive-definite',
      `${user} needs a definite matrix, but the diagonal entry of ${rowText(row)} is ${d[width * row]}. ` +
        'Use ilu with gmres, or leave the choice to auto.',
    );
  }
  return sign;
}

/**
 * IC(0) of A + shift diag(A), for Hermitian A. While a pivot fails, the shift is doubled (Manteuffel, "An
 * incomplete factorization technique for positive definite linear systems"); the one that served is returned.
 */
export function incompleteCholesky(A: SparseMatrix, firstShift = 0): { operator: Operator; shift: number } {
  const sign = diagonalSign(A, 'ic');
  for (let shift = firstShift; ; shift = Math.max(FIRST_SHIFT, 2 * shift)) {
    const factors = factorise(A, shift, sign);
    if (typeof factors !== 'number') {
      return {
        operator: triangularPair(
          'ic',
          { hermitian: true, positiveDefinite: sign > 0 || undefined },
          ...factors,
        ),
        shift,
      };
    }
    if (shift > LARGEST_SHIFT) {
      throw new InputError(
        'not-positive-definite',
        `ic found no usable pivot in ${rowText(factors)}, whatever the shift: the matrix is far from definite. ` +
          'Use minres, or leave the choice to auto.',
      );
    }
  }
}
