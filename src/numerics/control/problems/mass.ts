// What the methods need to know of a mass matrix, and its approximate inverse.
import { type CsrMatrix, entryCount } from '../../../data/arrays.js';
import { InputError } from '../../../data/errors.js';
import { scoped } from '../../../runtime/arena.js';
import type { Interval } from '../../krylov/chebyshev.js';
import type { Operator } from '../../operators/operator.js';
import { chebyshevPolynomial } from '../../preconditioners/chebyshev.js';
import { jacobi } from '../../preconditioners/jacobi.js';
import { diagonalMatrix } from '../../sparse/algebra.js';
import type { SparseMatrix } from '../../sparse/matrix.js';
import { ritzValues } from '../../spectrum/lanczos.js';

/** A user's matrix may have been written with six digits. */
export const SINGLE_ROUNDING = 1e-4;
const LANCZOS_STEPS = [20, 300];
/** Twenty Lanczos steps find the lower end of a spectrum that is no wider than this. */
const NARROW = 40;
/** Ritz values come from inside the spectrum. */
const SAFETY = 1.05;

export function rowSums({ rows, indptr, data }: CsrMatrix): Float64Array {
  const sums = new Float64Array(rows);
  for (let i = 0; i < rows; i++) for (let k = indptr[i]; k < indptr[i + 1]; k++) sums[i] += data[k];
  return sums;
}

export const lumped = (M: CsrMatrix): CsrMatrix => diagonalMatrix('real', rowSums(M));

/** For a matrix with no zero on its diagonal. */
export const isDiagonal = (M: SparseMatrix): boolean => entryCount(M.csr) === M.rows;

export function notDefinite(evidence: string, name = 'mass'): InputError {
  const remedy =
    name === 'controlMass'
      ? 'If it is the mass matrix of a part of the mesh, keep only the rows and columns of that part, and the same columns of problem.controlMatrix'
      : 'Send a mass matrix, and check that it has not changed places with the stiffness matrix';
  return new InputError(
    'not-positive-definite',
    `problem.${name} is not positive definite: ${evidence}. ${remedy}.`,
  );
}

/** An interval for the eigenvalues of diag(M)^-1 M, for a symmetric M with a positive diagonal. */
export function estimateMassSpectrum(M: SparseMatrix): Interval {
  let [lowest, highest] = [1, 1];
  for (const steps of isDiagonal(M) ? [] : LANCZOS_STEPS) {
    const ritz = scoped(() => ritzValues(M, jacobi(M), steps));
    [lowest, highest] = [ritz[0] / SAFETY, ritz[ritz.length - 1] * SAFETY];
    if (!(lowest > 1e-14 * highest))
      throw notDefinite('it has an eigenvalue that is zero or negative', M.name);
    if (highest < NARROW * lowest) break;
  }
  return [lowest, highest];
}

/** The Chebyshev steps that reduce every error by the factor `accuracy`. */
export function chebyshevStepsFor([lower, upper]: Interval, accuracy: number): number {
  return Math.max(1, Math.ceil(Math.acosh(1 / accuracy) / Math.acosh((upper + lower) / (upper - lower))));
}

/** Chebyshev semi-iteration on M or a principal part of it, which is exact if that is diagonal. */
export function massInverse(M: SparseMatrix, spectrum: Interval, steps: number): Operator {
  return isDiagonal(M) ? jacobi(M) : chebyshevPolynomial(M, jacobi(M), steps, spectrum);
}

/** Why a symmetric matrix is not semidefinite, if a diagonal entry or a minor of order 2 shows it. */
export function indefiniteEntry(Q: SparseMatrix): string | undefined {
  const [{ rows, indptr, indices, data }, d] = [Q.csr, Q.diagonal()];
  const negative = d.findIndex((entry) => entry < 0);
  if (negative >= 0) return `its diagonal entry ${negative} (counting from 0) is ${d[negative]}`;
  for (let i = 0; i < rows; i++)
    for (let k = indptr[i]; k < indptr[i + 1]; k++)
      if (Math.abs(data[k]) > (1 + SINGLE_ROUNDING) * Math.sqrt(d[i]) * Math.sqrt(d[indices[k]]))
        return `its entry (${i}, ${indices[k]}), counting from 0, outweighs the two diagonal entries`;
  return undefined;
}
