import { directSolver, singularText } from '../../numerics/direct/refinement.js';
import { gmres } from '../../numerics/krylov/gmres.js';
import { checkedSolver } from '../../numerics/monitor/checked-solve.js';
import { inField } from '../../numerics/operators/algebra.js';
import type { MethodBuilders, MethodOf } from '../context.js';
import { leastSquaresPlan } from './least-squares.js';

const STALE_RESTART = 30;

export const directMethodBuilders: MethodBuilders<'direct'> = {
  direct(given, preconditioner, context) {
    if (preconditioner.type !== 'auto' && preconditioner.type !== 'none')
      context.warn(`The method direct needs no preconditioner, so ${preconditioner.type} was not built.`);
    if (context.matrix.rows !== context.matrix.cols) return leastSquaresPlan(given, context);
    const built = context.preconditioner({ ...given, precision: given.precision ?? 'auto' });
    const factors = built.factors!;
    if (factors.rankDeficiency > 0) context.warn(`${singularText(factors)}, so a solution is not unique.`);
    const A = inField(context.matrix, context.field);
    const inverse = inField(factors.rough ?? factors, context.field);
    // The factors of an earlier matrix are a preconditioner, and say nothing of this one's rank or inertia.
    const solver = built.isStale
      ? checkedSolver(A, inverse, gmres(A, inverse, { restart: STALE_RESTART, flexible: true }))
      : directSolver(A, factors);
    const details = built.isStale
      ? { ...built.details, inertia: undefined, rankDeficiency: undefined }
      : built.details;
    return {
      solve: (task) => ({
        outcomes: solver(task),
        method: built.spec as MethodOf<'direct'>,
        preconditioner: { type: 'none' },
        details: { method: details },
        inverse,
        isDirect: !built.isStale,
      }),
    };
  },
};
