// Iterate: the plan solves the prepared system.
import type { SolveTask } from '../../numerics/monitor/solver.js';
import { isZero } from '../../numerics/operators/columns.js';
import { Assessment } from '../../numerics/prepare/assessment.js';
import type { Plan, Report } from '../../plan/context.js';
import { buildStoppingRule } from '../../plan/stopping-rules.js';
import { scoped } from '../../runtime/arena.js';
import type { SolveRequest } from '../../schema/solve.js';
import { builderFor, type Stage } from './choose.js';

export interface Iterated {
  report: Report;
  /** The prepared unknowns. Absent if X holds the answer already. */
  unknowns?: Float64Array;
}

export function iterationLimit({ maxIterations }: SolveRequest, rows: number): number {
  return maxIterations ?? Math.min(100_000, Math.max(1000, 10 * rows));
}

function guessSuffices({ request: { tolerance }, system, B, X }: Stage): boolean {
  if (isZero(X.data)) return false;
  return scoped(() => {
    const assessment = new Assessment(system, B, X);
    return assessment
      .scaledExcess(tolerance)
      .every((excess, j) => excess <= 1 && assessment.relative[j] <= tolerance);
  });
}

export function iterate(stage: Stage, plan: Plan): Iterated {
  const { request, system, B, X, warnings } = stage;
  const task: SolveTask = {
    b: B.data,
    x: X.data,
    columns: B.cols,
    tolerance: request.tolerance,
    maxIterations: iterationLimit(request, B.rows),
    inUserTerms: (change) => system.errorOf(change),
    stoppingRule:
      request.stoppingRule && buildStoppingRule(request.stoppingRule, builderFor(stage, warnings)),
  };
  if (system.matrix === system.given) return { report: plan.solve(task) };
  // The way there and back would change the last bits of a guess that needs no change.
  const suffices = guessSuffices(stage);
  if (!suffices) system.imposeValues(B.data, X.data);
  const [b, x] = [system.forwardLoad(B.data, X.data), system.forwardUnknowns(X.data)];
  const report = plan.solve({ ...task, b, x, ...(suffices && { tolerance: Number.MAX_VALUE }) });
  return { report, unknowns: suffices ? undefined : x };
}
