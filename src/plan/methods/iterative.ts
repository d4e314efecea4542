import { checkedSolver } from '../../numerics/monitor/checked-solve.js';
import type { Recurrence } from '../../numerics/monitor/recurrence.js';
import { inField } from '../../numerics/operators/algebra.js';
import type { Operator } from '../../numerics/operators/operator.js';
import type { Details } from '../../schema/job-options.js';
import type { MethodSpec } from '../../schema/method.js';
import type { BuildContext, MethodBuilder, Needs } from '../context.js';
import { requireMatrix, requirePreconditioner } from '../soundness.js';

export interface Bound<Spec> {
  recurrence: Recurrence;
  /** If binding settled an option that the user left open. */
  spec?: Spec;
  /** Read after each solve. */
  details?(): Details;
}

/** The builder of a method that solves one column at a time under the monitor. */
export function iterative<Spec extends MethodSpec>(
  needs: Needs,
  bind: (A: Operator, M: Operator, spec: Spec, context: BuildContext) => Bound<Spec>,
): MethodBuilder<Spec> {
  return (spec, preconditionerSpec, context) => {
    requireMatrix(context.matrix, spec.type, needs);
    const preconditioner = context.preconditioner(preconditionerSpec, needs);
    const A = inField(context.matrix, context.field);
    const M = preconditioner.operator;
    requirePreconditioner(M, spec.type, needs);
    const { recurrence, spec: method = spec, details } = bind(A, M, spec, context);
    const solver = checkedSolver(A, M, recurrence);
    return {
      iteration: { recurrence, method, preconditioner },
      solve: (task) => ({
        outcomes: solver(task),
        method,
        preconditioner: preconditioner.spec,
        details: { method: details?.(), preconditioner: preconditioner.details },
      }),
    };
  };
}
