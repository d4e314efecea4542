// The preconditioner `auto`, for a method that the user has chosen, or for a block inside another preconditioner.
import { InputError } from '../../data/errors.js';
import { MatrixProperties } from '../../numerics/properties/matrix-properties.js';
import { allOrNothing } from '../../runtime/arena.js';
import type { AnySpec } from '../../schema/nested.js';
import type { Needs, PreconditionerBuilder, PreconditionerOf } from '../context.js';
import { requirePreconditioner } from '../soundness.js';
import { isCheapToFactorise } from './candidates.js';

/** Best first. One that cannot be built, or that the method cannot work with, gives way to the next. */
function* choices(properties: MatrixProperties, needs: Needs, columns: number): Generator<AnySpec> {
  const mustBeDefinite = needs.preconditioner === 'definite';
  if (needs.matrix === 'any') return;
  if (properties.wellConditioned && (properties.oneSignedDiagonal || !mustBeDefinite))
    yield { type: 'jacobi' };
  if (properties.elliptic && !properties.shifted && (properties.oneSignedDiagonal || !mustBeDefinite))
    yield { type: 'amg' };
  if ((properties.mayBeDefinite || !mustBeDefinite) && isCheapToFactorise(properties, columns))
    yield { type: 'direct' };
  if (properties.mayBeDefinite) yield { type: 'ic' };
  if (properties.twoByTwo && !mustBeDefinite) yield { type: 'presb' };
  if (properties.saddleLike) yield { type: 'saddle-point', ...(!mustBeDefinite && { form: 'triangular' }) };
  if (properties.shifted && properties.matrix.hermitian) yield { type: 'absolute-value' };
  if (mustBeDefinite) return yield { type: 'scaling' };
  if (properties.census.zeroDiagonal === 0) yield { type: 'ilu' };
  yield { type: 'ilu', dropTolerance: 1e-3 };
}

export const autoPreconditioner: PreconditionerBuilder<PreconditionerOf<'auto'>> = (
  _spec,
  context,
  needs,
) => {
  for (const spec of choices(new MatrixProperties(context.matrix), needs, context.columns)) {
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
