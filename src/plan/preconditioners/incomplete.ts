import { InputError } from '../../data/errors.js';
import { incompleteCholesky, incompleteLu } from '../../numerics/preconditioners/no-fill.js';
import { type Dropping, thresholdCholesky, thresholdLu } from '../../numerics/preconditioners/threshold.js';
import type { PreconditionerBuilders, PreconditionerOf } from '../context.js';
import { requireHermitian } from '../soundness.js';

const DEFAULT_FILL_LIMIT = 10;

/** Undefined for a factorisation without fill. */
function droppingOf({
  type,
  dropTolerance,
  fillLimit,
  shift,
}: PreconditionerOf<'ic' | 'ilu'>): Dropping | undefined {
  if (dropTolerance !== undefined)
    return { dropTolerance, fillLimit: fillLimit ?? DEFAULT_FILL_LIMIT, shift };
  if (fillLimit === undefined) return undefined;
  throw new InputError(
    'invalid-request',
    `${type} has a fillLimit but no dropTolerance, without which it keeps no fill. Add one, such as 1e-3.`,
  );
}

export const incompleteBuilders: PreconditionerBuilders<'ic' | 'ilu'> = {
  ic(spec, context) {
    const { matrix } = context;
    requireHermitian(matrix, 'ic', 'Use ilu');
    const dropping = droppingOf(spec);
    const { operator, shift, ...details } = dropping
      ? thresholdCholesky(matrix, dropping)
      : incompleteCholesky(matrix, spec.shift);
    if (shift !== spec.shift) context.warn(`A pivot of ic failed, so it factorised A + ${shift} diag(A).`);
    return { spec: { ...spec, ...dropping, shift }, operator, details: dropping && details };
  },

  ilu(spec, { matrix }) {
    const dropping = droppingOf(spec);
    if (!dropping) return { spec, operator: incompleteLu(matrix, spec.shift, spec.parts) };
    if (spec.parts)
      throw new InputError('conflicting-options', 'parts does not go with dropTolerance. Leave one out.');
    const { operator, nonzeros } = thresholdLu(matrix, dropping);
    return { spec: { ...spec, ...dropping }, operator, details: { nonzeros } };
  },
};
