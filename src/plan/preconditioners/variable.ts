import { InputError } from '../../data/errors.js';
import { innerSolve } from '../../numerics/monitor/inner-solve.js';
import { inField } from '../../numerics/operators/algebra.js';
import { rowScaling } from '../../numerics/preconditioners/ssor.js';
import { lazily } from '../../runtime/arena.js';
import type { AnySpec } from '../../schema/nested.js';
import type { BuildContext, Needs, Plan, PreconditionerBuilders } from '../context.js';
import { composedBuilders } from './composed.js';
import { randomisedBuilders } from './randomised.js';

type Iteration = NonNullable<Plan['iteration']>;

function iterationOf(context: BuildContext, method: AnySpec, preconditioner: AnySpec): Iteration {
  const { iteration } = context.with({ columns: 1 }).plan(method, preconditioner);
  if (iteration) return iteration;
  throw new InputError(
    'unsound-pairing',
    `The method ${method.type} cannot serve as the inner solve of krylov. Use cg, minres or gmres there, or the preconditioner direct.`,
  );
}

/** Flexible CG is CG if the inner preconditioner is fixed, and is safe if it is not. */
function defaultMethod({ matrix }: BuildContext, needs: Needs): AnySpec {
  return { type: needs.matrix === 'definite' && matrix.hermitian ? 'flexible-cg' : 'gmres' };
}

export const variablePreconditionerBuilders: PreconditionerBuilders<
  'krylov' | 'scaling' | 'random-two-grid' | 'worst-case' | 'block-diagonal' | 'product'
> = {
  ...composedBuilders,
  ...randomisedBuilders,

  scaling: (spec, { matrix }) => ({ spec, operator: rowScaling(matrix) }),

  krylov(spec, context, needs) {
    const { matrix, field } = context;
    const chosen = spec.method.type === 'auto' ? defaultMethod(context, needs) : spec.method;
    const { recurrence, method, preconditioner } = iterationOf(context, chosen, spec.preconditioner);
    const adjoint = lazily(() =>
      matrix.hermitian
        ? recurrence
        : iterationOf(context.with({ matrix: matrix.adjoint() }), method, preconditioner.spec).recurrence,
    );
    const limits = spec.steps ? { tolerance: 0, maxIterations: spec.steps } : spec;
    return {
      spec: { ...spec, method, preconditioner: preconditioner.spec },
      operator: innerSolve(inField(matrix, field), recurrence, limits, adjoint),
      details: preconditioner.details,
    };
  },
};
