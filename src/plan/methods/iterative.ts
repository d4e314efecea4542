import { asReal, forComplexTasks } from '../../numerics/block/over-the-reals.js';
import { checkedSolver } from '../../numerics/monitor/checked-solve.js';
import type { Recurrence } from '../../numerics/monitor/recurrence.js';
import type { Outcome, Solver, SolveTask } from '../../numerics/monitor/solver.js';
import { inField, isIdentity } from '../../numerics/operators/algebra.js';
import type { Operator } from '../../numerics/operators/operator.js';
import type { Details } from '../../schema/job-options.js';
import type { MethodSpec } from '../../schema/method.js';
import type { BuildContext, BuiltPreconditioner, MethodBuilder, Needs, Plan } from '../context.js';
import { requireMatrix, requirePreconditioner } from '../soundness.js';

export interface Bound<Spec> {
  recurrence: Recurrence;
  /** If binding settled an option that the user left open. */
  spec?: Spec;
  /** If a solve is more than the recurrence under the monitor. */
  solver?: Solver;
  /** Read after each solve. */
  details?(task: SolveTask, outcomes: Outcome[]): Details | undefined;
}

export function planOf(
  bound: Bound<MethodSpec> & { spec: MethodSpec; solver: Solver },
  preconditioner: BuiltPreconditioner,
): Plan {
  const { recurrence, spec: method, solver, details } = bound;
  return {
    iteration: { recurrence, method, preconditioner },
    solve(task) {
      const outcomes = solver(task);
      return {
        outcomes,
        method,
        preconditioner: preconditioner.spec,
        inverse:
          isIdentity(preconditioner.operator) || method.type === 'lsmr' ? undefined : preconditioner.operator,
        details: { method: details?.(task, outcomes), preconditioner: preconditioner.details },
      };
    },
  };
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
    requirePreconditioner(M.overTheReals ?? M, spec.type, needs);
    // The recurrence then takes each complex vector for a real one of twice the length.
    const bound = M.overTheReals ? bind(asReal(A), M.overTheReals, spec, context) : bind(A, M, spec, context);
    const own = bound.solver && M.overTheReals ? forComplexTasks(A, M, bound.solver) : bound.solver;
    const solver = own ?? checkedSolver(A, M, bound.recurrence);
    return planOf({ ...bound, spec: bound.spec ?? spec, solver }, preconditioner);
  };
}
