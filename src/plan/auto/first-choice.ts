import { widthOf } from '../../numerics/scalar.js';
import type { SparseMatrix } from '../../numerics/sparse/matrix.js';
import { InputError } from '../../numerics/errors.js';
import type { MethodBuilders, PreconditionerBuilder, PreconditionerOf } from '../context.js';

function hasOneSignedDiagonal(A: SparseMatrix): boolean {
  const d = A.diagonal();
  return d.every((value, k) => k % widthOf(A.field) > 0 || value * Math.sign(d[0]) > 0);
}

export const autoBuilders: MethodBuilders<'auto'> = {
  auto: (_spec, preconditioner, context) =>
    context.plan(
      { type: context.matrix.hermitian && preconditioner.type === 'auto' ? 'minres' : 'gmres' },
      preconditioner,
    ),
};

export const autoPreconditioner: PreconditionerBuilder<PreconditionerOf<'auto'>> = (
  _spec,
  context,
  needs,
) => {
  const A = context.matrix;
  const definite = A.hermitian && hasOneSignedDiagonal(A);
  try {
    if (definite) return context.preconditioner({ type: needs.matrix === 'definite' ? 'ic' : 'jacobi' });
    if (needs.preconditioner !== 'definite') return context.preconditioner({ type: 'ilu' });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return context.preconditioner({ type: 'none' });
};
