// Verify: the last word on a solve, from the residual of the returned x in the user's own system.
import type { Interruption } from '../../data/errors.js';
import { setColumn } from '../../numerics/kernels/vector.js';
import { diagnoses } from '../../numerics/monitor/diagnoses.js';
import type { Outcome } from '../../numerics/monitor/solver.js';
import { Assessment } from '../../numerics/prepare/assessment.js';
import type { Plan, Report } from '../../plan/context.js';
import { float64 } from '../../runtime/arena.js';
import { uninterrupted } from '../../runtime/supervision.js';
import type { Stage } from './choose.js';
import { correct } from './correct.js';
import { estimateError } from './estimate.js';

export interface CheckedOutcome extends Outcome {
  relativeResidual: number;
  scaledResidual?: number;
}

export interface Verified {
  report: Report;
  outcomes: CheckedOutcome[];
  errorEstimate?: number;
}

const OUT_OF_RANGE =
  'The solution, or its product with the matrix, is beyond the range of double precision. Rescale the system.';

const OUT_OF_REACH =
  'x is a least-squares answer: it minimises ||b - A x||. The right-hand side is not zero in rows where the matrix ' +
  'is empty, and the other equations hold to the tolerance. If an exact solution was expected, set it to zero there.';

function missed(relative: number, scaled: number, tolerance: number): string {
  const [plain, byRow] = [relative, scaled].map((figure) => figure.toExponential(1));
  if (relative <= tolerance) {
    return (
      `The residual is ${plain}, but ${byRow} once each row is divided by its largest entry: the lighter equations do ` +
      'not hold. Try a stronger preconditioner, or leave method and preconditioner to auto.'
    );
  }
  return scaled <= tolerance
    ? `Rounding in the heaviest rows keeps the residual at ${plain}. With each row divided by its largest entry it is ${byRow}, ` +
        'so x is as good as was asked for. Divide the rows so before sending them, or raise the tolerance.'
    : `The residual of x as it is returned is ${plain}, above the tolerance. Rounding allows no better: raise the tolerance.`;
}

/** Overrules any claim that the residual does not bear out. */
function judge(
  { request, B, X }: Pick<Stage, 'request' | 'B' | 'X'>,
  outcomes: Outcome[],
  assessment: Assessment,
): CheckedOutcome[] {
  const { tolerance, stoppingRule } = request;
  const isFinite = assessment.isFinite();
  const hasOwnRule = stoppingRule !== undefined && stoppingRule.type !== 'residual';
  // A rule that is named decides alone, and the weights of a rectangular matrix's rows are the user's meaning.
  const excess = stoppingRule || B.rows !== X.rows ? undefined : assessment.scaledExcess(tolerance);
  return outcomes.map((given, j): CheckedOutcome => {
    const [relativeResidual, scaled] = [assessment.relative[j], assessment.scaled[j]];
    if (!isFinite[j]) {
      setColumn(X.field, X.data, j, float64(X.data.length / X.cols));
      return {
        ...given,
        status: 'diverged',
        diagnosis: OUT_OF_RANGE,
        relativeResidual: relativeResidual === 0 ? 0 : 1,
        measure: 1,
      };
    }
    const diagnosis =
      given.explain?.(given.iterations, hasOwnRule ? given.measure : relativeResidual) ?? given.diagnosis;
    const outcome = {
      ...given,
      diagnosis,
      relativeResidual,
      scaledResidual: Number.isFinite(scaled) ? scaled : undefined,
    };
    if (hasOwnRule) return outcome;
    if (assessment.reachable[j] <= tolerance && !((excess?.[j] ?? 0) > 1)) {
      return relativeResidual <= tolerance
        ? { ...outcome, status: 'converged', diagnosis: undefined }
        : { ...outcome, status: 'least-squares', diagnosis: OUT_OF_REACH };
    }
    if (outcome.status !== 'converged') return outcome;
    return { ...outcome, status: 'stagnated', diagnosis: missed(relativeResidual, scaled, tolerance) };
  });
}

export function verify(stage: Stage, plan: Plan, first: Report): Verified {
  const { report, assessment } = correct(stage, plan, first);
  return uninterrupted(() => {
    const outcomes = judge(stage, report.outcomes, assessment);
    return { report, outcomes, errorEstimate: estimateError(stage, report, outcomes, assessment) };
  });
}

/** For a job that was stopped during its set-up, with X as it was sent. */
export function verifyGuess(
  stage: Pick<Stage, 'request' | 'system' | 'B' | 'X'>,
  reason: Interruption,
): Verified {
  const {
    request: { method, preconditioner },
    system,
    B,
    X,
  } = stage;
  const outcome: Outcome = {
    status: reason,
    iterations: 0,
    measure: 1,
    history: [1],
    diagnosis: diagnoses.interrupted(reason),
  };
  const report = { outcomes: Array<Outcome>(B.cols).fill(outcome), method, preconditioner };
  return {
    report,
    outcomes: uninterrupted(() => judge(stage, report.outcomes, new Assessment(system, B, X))),
  };
}
