// The preconditioner `auto`, for a method that the user has chosen, or for a block inside another preconditioner.
import { InputError } from '../../data/errors.js';
import { allOrNothing } from '../../runtime/arena.js';
import type { AnySpec } from '../../schema/nested.js';
import type { Needs, PreconditionerBuilder, PreconditionerOf } from '../context.js';
import { requirePreconditioner } from '../soundness.js';
import { isCheapToFactorise } from './candidates.js';
import { Signs } from './signs.js';

/** Best first. One that cannot be built, or that the method cannot work with, gives way to the next. */
function* choices(signs: Signs, needs: Needs, columns: number): Generator<AnySpec> {
  const mustBeDefinite = needs.preconditioner === 'definite';
  if (needs.matrix === 'any') return;
  if (signs.wellConditioned && (signs.oneSignedDiagonal || !mustBeDefinite)) yield { type: 'jacobi' };
  if (signs.elliptic && !signs.shifted && (signs.oneSignedDiagonal || !mustBeDefinite)) yield { type: 'amg' };
  if ((signs.mayBeDefinite || !mustBeDefinite) && isCheapToFactorise(signs, columns))
    yield { type: 'direct' };
  if (signs.mayBeDefinite) yield { type: 'ic' };
  if (signs.twoByTwo && !mustBeDefinite) yield { type: 'presb' };
  if (signs.saddleLike) yield { type: 'saddle-point', ...(!mustBeDefinite && { form: 'triangular' }) };
  if (signs.shifted && signs.matrix.hermitian) yield { type: 'absolute-value' };
  if (mustBeDefinite) return yield { type: 'scaling' };
  if (signs.census.zeroDiagonal === 0) yield { type: 'ilu' };
  yield { type: 'ilu', dropTolerance: 1e-3 };
}

export const autoPreconditioner: PreconditionerBuilder<PreconditionerOf<'auto'>> = (
  _spec,
  context,
  needs,
) => {
  for (const spec of choices(new Signs(context.matrix), needs, context.columns)) {
    try {
      return allOrNothing(() => {
        const built = context.preconditioner(spec, needs);
        requirePreconditioner(built.operator, 'the method', needs);
        // The factors of a singular matrix solve a consistent system, but they span too little for an iteration.
        if (built.details?.rankDeficiency) throw new InputError('singular', 'The matrix is singular.');
        return built;
      });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return context.preconditioner({ type: 'none' });
};
