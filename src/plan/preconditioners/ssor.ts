import { InputError } from '../../data/errors.js';
import { widthOf } from '../../data/scalar.js';
import { choleskyDiagonal, positiveDiagonal, ssor } from '../../numerics/preconditioners/ssor.js';
import type { SparseMatrix } from '../../numerics/sparse/matrix.js';
import type { Needs, PreconditionerBuilders } from '../context.js';
import { requireHermitian } from '../soundness.js';

/** A method for indefinite matrices needs a definite preconditioner, which only a diagonal of one sign gives. */
function defaultDiagonal(A: SparseMatrix, needs: Needs): 'matrix' | 'positive' {
  if (needs.matrix !== 'hermitian' || needs.preconditioner !== 'definite') return 'matrix';
  const d = A.diagonal();
  return d.every((value, k) => k % widthOf(A.field) > 0 || value * Math.sign(d[0]) > 0)
    ? 'matrix'
    : 'positive';
}

export const ssorBuilders: PreconditionerBuilders<'ssor'> = {
  ssor(spec, { matrix }, needs) {
    const { omega, eisenstat, diagonalFactor } = spec;
    const diagonal = spec.diagonal ?? defaultDiagonal(matrix, needs);
    const isCholesky = diagonal === 'incomplete-cholesky';
    if (isCholesky ? omega !== 1 : diagonalFactor !== 1) {
      throw new InputError(
        'invalid-request',
        'ssor takes diagonalFactor with the diagonal incomplete-cholesky, and omega with the others. Leave the other out.',
      );
    }
    if (isCholesky) requireHermitian(matrix, 'the diagonal incomplete-cholesky', 'Use ilu');
    const d = isCholesky
      ? choleskyDiagonal(matrix, diagonalFactor)
      : diagonal === 'positive'
        ? positiveDiagonal(matrix)
        : undefined;
    return { spec: { ...spec, diagonal }, operator: ssor(matrix, omega, { diagonal: d, eisenstat }) };
  },
};
