import { incompleteCholesky, incompleteLu } from '../../numerics/preconditioners/no-fill.js';
import type { PreconditionerBuilders } from '../context.js';
import { requireHermitian } from '../soundness.js';

export const incompleteBuilders: PreconditionerBuilders<'ic' | 'ilu'> = {
  ic(spec, context) {
    requireHermitian(context.matrix, 'ic', 'Use ilu');
    const { operator, shift } = incompleteCholesky(context.matrix, spec.shift);
    if (shift !== spec.shift) context.warn(`A pivot of ic failed, so it factorised A + ${shift} diag(A).`);
    return { spec: { ...spec, shift }, operator };
  },

  ilu: (spec, { matrix }) => ({ spec, operator: incompleteLu(matrix, spec.shift) }),
};
