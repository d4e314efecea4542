import { lsmr } from '../../numerics/krylov/lsmr.js';
import { checkedSolver } from '../../numerics/monitor/checked-solve.js';
import { leastSquaresEvidence } from '../../numerics/monitor/least-squares-evidence.js';
import { diagonalOperator, identity, inField } from '../../numerics/operators/algebra.js';
import { columnNorms } from '../../numerics/sparse/line-norms.js';
import type { PreconditionerSpec } from '../../schema/preconditioner.js';
import type { BuildContext, BuiltPreconditioner, MethodBuilder, MethodOf, Needs } from '../context.js';
import { requirePreconditioner } from '../soundness.js';
import { planOf } from './iterative.js';

const NEEDS: Needs = { matrix: 'any', preconditioner: 'fixed' };

/** `auto` is none, which alone leads to the x of least norm. `jacobi` is that of the normal equations. */
function rightPreconditioner(
  spec: PreconditionerSpec,
  context: BuildContext,
  inverseColumnNorms: Float64Array,
): BuiltPreconditioner {
  const { matrix, field } = context;
  if (spec.type === 'auto' || spec.type === 'none')
    return { spec: { type: 'none' }, operator: identity(matrix.cols, field) };
  if (spec.type === 'jacobi' && !spec.matrix)
    return { spec, operator: inField(diagonalOperator('jacobi', 'real', inverseColumnNorms), field) };
  return context.preconditioner(spec, NEEDS);
}

export const buildLsmr: MethodBuilder<MethodOf<'lsmr'>> = (spec, preconditionerSpec, context) => {
  const { damping } = spec;
  const A = inField(context.matrix, context.field);
  const inverseColumnNorms = columnNorms(context.matrix.csr, damping);
  inverseColumnNorms.forEach((size, j) => (inverseColumnNorms[j] = 1 / size));
  const preconditioner = rightPreconditioner(preconditionerSpec, context, inverseColumnNorms);
  requirePreconditioner(preconditioner.operator, 'lsmr', NEEDS);
  const recurrence = lsmr(A, preconditioner.operator, { damping, inverseColumnNorms });
  return planOf(
    {
      spec,
      recurrence,
      // The preconditioner acts on x, so the stopping rules see no weight on the residual.
      solver: checkedSolver(A, identity(A.rows, A.field), recurrence),
      details: (task, outcomes) =>
        damping > 0 ? undefined : leastSquaresEvidence(A, undefined, task, outcomes),
    },
    preconditioner,
  );
};
