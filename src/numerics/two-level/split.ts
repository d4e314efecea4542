// The two sets of unknowns: the fine ones (set 1), which are eliminated, and the coarse ones (set 2).
import type { CsrMatrix } from '../../data/arrays.js';
import { Complex, valueAt } from '../../data/scalar.js';
import { classicalCoarsening } from '../multigrid/classical.js';
import { Level } from '../multigrid/level.js';
import { indexRange, scaleMatrix, submatrix } from '../sparse/algebra.js';
import type { SparseMatrix } from '../sparse/matrix.js';

export interface Split {
  fine: Int32Array;
  coarse: Int32Array;
}

export interface Blocks {
  A11: CsrMatrix;
  A12: CsrMatrix;
  A21: CsrMatrix;
  A22: CsrMatrix;
}

const COARSENING = { strength: 0.25, interpolation: 'extended' } as const;

/** The unknowns that `chosen` leaves, ascending. */
export function complementOf(chosen: Int32Array, size: number): Int32Array {
  const taken = new Uint8Array(size);
  for (const index of chosen) taken[index] = 1;
  return indexRange(0, size).filter((index) => !taken[index]);
}

export function blocksOf(A: CsrMatrix, { fine, coarse }: Split): Blocks {
  return {
    A11: submatrix(A, fine, fine),
    A12: submatrix(A, fine, coarse),
    A21: submatrix(A, coarse, fine),
    A22: submatrix(A, coarse, coarse),
  };
}

/** The split of classical multigrid, with its interpolation as Z ~ A11^-1 A12. Undefined if no coupling is strong. */
export function splitByCoarsening(A: SparseMatrix): { split: Split; Z: CsrMatrix } | undefined {
  const P = classicalCoarsening(COARSENING)(new Level(A.csr, A.hermitian));
  if (!P || P.cols === P.rows) return undefined;
  // A coarse unknown is one that the interpolation copies.
  const coarse = new Int32Array(P.cols);
  for (let i = 0; i < P.rows; i++) {
    const k = P.indptr[i];
    if (P.indptr[i + 1] === k + 1 && valueAt(P.field, P.data, k).minus(Complex.ONE).abs() === 0)
      coarse[P.indices[k]] = i;
  }
  const fine = complementOf(coarse, A.rows);
  return { split: { fine, coarse }, Z: scaleMatrix(-1, submatrix(P, fine, indexRange(0, P.cols))) };
}
