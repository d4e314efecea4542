// Incomplete factorisations on the pattern of the matrix (Meijerink and van der Vorst, "An iterative solution
// method for linear systems of which the coefficient matrix is a symmetric M-matrix").
import type { CsrMatrix } from '../../data/arrays.js';
import { InputError } from '../../data/errors.js';
import { widthOf } from '../../data/scalar.js';
import { allOrNothing, float64, withScratch } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import { spend } from '../../runtime/work.js';
import { rowGrain } from '../kernels/cuts.js';
import { scale } from '../kernels/vector.js';
import type { Operator, Traits } from '../operators/operator.js';
import { strictTriangle } from '../sparse/csr.js';
import type { SparseMatrix } from '../sparse/matrix.js';
import { SLICE_ROWS } from '../sparse/sliced.js';
import { TriangularFactor } from '../sparse/triangular.js';
import { rowText } from './jacobi.js';
import { sweptInParts } from './swept-in-parts.js';
import { triangularPair } from './triangular-pair.js';
import * as kernels from '../kernels/wrappers.generated.js';

/** For each entry. */
const SETUP_WORK = 25;
const FIRST_SHIFT = 1e-3;
const LARGEST_SHIFT = 1e6;

/** The strict triangles of a unit L and of U, and the reciprocals of U's diagonal. */
interface NoFillFactors {
  L: CsrMatrix;
  U: CsrMatrix;
  d: Float64Array;
}

/** Returns the first row whose pivot fails, or -1. */
function eliminate({ L, U, d }: NoFillFactors, partRows: number, sign: number): number {
  const parts = Math.ceil(L.rows / partRows);
  return withScratch((scratch) => {
    const stretches = scratch.int32(2 * parts);
    const arrays = [L, U, d, scratch.int32(L.rows)] as const;
    for (let done = 0, rows = 16 * Math.min(rowGrain(L), rowGrain(U)); done < partRows; done += rows) {
      checkpoint();
      for (let part = 0, start = 0; part < parts; part++, start += partRows)
        stretches.set([start + done, Math.min(L.rows, start + partRows, start + done + rows)], 2 * part);
      kernels.eliminateWithoutFill(stretches, ...arrays, sign);
      const failed = stretches.find((row, k) => k % 2 === 0 && row >= 0);
      if (failed !== undefined) return failed;
    }
    return -1;
  });
}

/**
 * Factorises A + shift diag(A), or its diagonal blocks of `partRows` rows. Returns a row whose pivot vanished or
 * lacked the sign (0 takes any) instead.
 */
function factorise(A: SparseMatrix, shift: number, sign: number, partRows = A.rows): NoFillFactors | number {
  const diagonal = A.diagonal();
  spend(SETUP_WORK * A.csr.data.length);
  return allOrNothing((scope) => {
    const [L, U] = [strictTriangle(A.csr, 'lower', partRows), strictTriangle(A.csr, 'upper', partRows)];
    const factors = { L, U, d: float64(diagonal.length) };
    scale(1 + shift, diagonal, factors.d);
    const failedRow = eliminate(factors, partRows, sign);
    if (failedRow < 0) return factors;
    scope.release();
    return failedRow;
  });
}

function inverseOf(name: string, traits: Omit<Traits, 'fixed'>, { L, U, d }: NoFillFactors): Operator {
  return triangularPair(name, traits, new TriangularFactor('lower', L), new TriangularFactor('upper', U, d));
}

/** ILU(0) of A + shift diag(A), or of the given number of its diagonal blocks. */
export function incompleteLu(A: SparseMatrix, shift = 0, parts?: number): Operator {
  const partRows = parts && SLICE_ROWS * Math.ceil(A.rows / parts / SLICE_ROWS);
  const factors = factorise(A, shift, 0, partRows);
  if (typeof factors === 'number') {
    throw new InputError(
      'zero-pivot',
      `ILU(0) met a zero pivot in ${rowText(factors)}. Give ilu a dropTolerance, with which it pivots, ` +
        'or leave the choice to auto.',
    );
  }
  const traits = { hermitian: A.hermitian, positiveDefinite: undefined };
  return partRows && A.field === 'real'
    ? sweptInParts(traits, factors, partRows)
    : inverseOf('ilu', traits, factors);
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
        operator: inverseOf('ic', { hermitian: true, positiveDefinite: sign > 0 || undefined }, factors),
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
