import { directSolver, singularText } from '../../numerics/direct/refinement.js';
import { inField } from '../../numerics/operators/algebra.js';
import type { MethodBuilders } from '../context.js';
import { buildFactors } from '../preconditioners/direct.js';
import { requireSquare } from '../soundness.js';

export const directMethodBuilders: MethodBuilders<'direct'> = {
  direct(given, preconditioner, context) {
    requireSquare(context.matrix, 'direct');
    if (preconditioner.type !== 'auto' && preconditioner.type !== 'none')
      context.warn(`The method direct needs no preconditioner, so ${preconditioner.type} was not built.`);
    const { operator: factors, spec, details } = buildFactors(given, context.matrix);
    if (factors.rankDeficiency > 0) context.warn(`${singularText(factors)}, so a solution is not unique.`);
    const solver = directSolver(inField(context.matrix, context.field), factors);
    return {
      solve: (task) => ({
        outcomes: solver(task),
        method: spec,
        preconditioner: { type: 'none' },
        details: { method: details },
      }),
    };
  },
};
