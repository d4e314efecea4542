// Report: the result of a solve, in the user's terms.
import type { DenseArray, ResultArray } from '../../data/arrays.js';
import { conjugateInPlace } from '../../numerics/dense/factor.js';
import type { Inertia } from '../../numerics/dense/pivots.js';
import { leastSquaresEvidence } from '../../numerics/monitor/least-squares-evidence.js';
import type { Outcome } from '../../numerics/monitor/solver.js';
import { inField } from '../../numerics/operators/algebra.js';
import type { PreparedSystem } from '../../numerics/prepare/prepared-system.js';
import type { Report } from '../../plan/context.js';
import type { Usage } from '../../schema/job-options.js';
import type { SolveRequest, SolveResult } from '../../schema/solve.js';
import type { Stage } from './choose.js';
import { inaccuracyWarning } from './estimate.js';
import type { CheckedOutcome, Verified } from './verify.js';

export type SolveSummary = Omit<SolveResult, 'x' | 'history' | keyof Usage>;
type Reported = Pick<Stage, 'request' | 'system' | 'B' | 'X' | 'warnings'>;

/** Each column's history, the shorter ones continued with their last value. */
function historyArray(outcomes: Outcome[]): DenseArray {
  const rows = Math.max(...outcomes.map(({ history }) => history.length));
  const cols = outcomes.length;
  const data = new Float64Array(rows * cols);
  outcomes.forEach(({ history }, j) => {
    for (let i = 0; i < rows; i++) data[i * cols + j] = history[Math.min(i, history.length - 1)];
  });
  return { rows, cols, field: 'real', data };
}

/** The column that speaks for the whole solve: an interruption first, then a failure, then least squares. */
function worstOf(outcomes: CheckedOutcome[]): CheckedOutcome {
  const rank = ({ status }: Outcome): number =>
    ({ converged: 0, 'least-squares': 1, 'time-limit': 3, cancelled: 4 })[status as string] ?? 2;
  return outcomes.reduce((worst, next) =>
    (rank(next) - rank(worst) || next.relativeResidual - worst.relativeResidual) > 0 ? next : worst,
  );
}

function warningsOn({ given, transformation: { unused } }: PreparedSystem): (string | false)[] {
  const { withLower, withUpper } = given.census();
  return [
    unused.length > 0 &&
      `${unused.length} unknowns have only zeros in their row and column, and keep their initial value. The matrix is singular in them.`,
    given.rows === given.cols &&
      (withLower === 0) !== (withUpper === 0) &&
      'The matrix is triangular, and was solved as it stands. If it is half of a symmetric one, as some programs store ' +
        'them, send both triangles, or say that the file is symmetric.',
  ];
}

/** Figures that a plan worked out on the prepared system, as they are for the user's. */
function detailsOf(
  { system, B, X, request }: Reported,
  { details }: Report,
  outcomes: Outcome[],
): Report['details'] {
  let method = details?.method;
  if (method?.inertia && system.matrix !== system.given)
    method = { ...method, inertia: system.restoreInertia(method.inertia as Inertia) };
  if (system.transformation.unused.length > 0) {
    const task = { b: B.data, x: X.data, columns: B.cols, tolerance: request.tolerance, maxIterations: 0 };
    const evidence = leastSquaresEvidence(inField(system.given, B.field), undefined, task, outcomes);
    if (evidence) method = { ...method, ...evidence };
  }
  return (method ?? details?.preconditioner) && { ...details, method };
}

/** A solve that was stopped before it had anything better says so, rather than to go on from there. */
function diagnosisOf(
  { status, diagnosis, history, measure }: CheckedOutcome,
  { stoppingRule }: SolveRequest,
): string | undefined {
  const wasStopped = status === 'max-iterations' || status === 'cancelled' || status === 'time-limit';
  if (!wasStopped || stoppingRule || measure !== history[0]) return diagnosis;
  const advice = /,? or send x as x0 to go on from here| Send x as x0 to go on from here\./;
  return `${diagnosis?.replace(advice, '')} x is still the initial guess, x0: no better iterate had been reached.`;
}

export function report(
  stage: Reported,
  { report, outcomes, errorEstimate }: Verified,
): { summary: Omit<SolveSummary, 'products' | 'cached' | 'timings'>; arrays: Record<string, ResultArray> } {
  const { request, system, X } = stage;
  const worst = worstOf(outcomes);
  const largest = (figure: 'relativeResidual' | 'iterations' | 'measure'): number =>
    Math.max(...outcomes.map((outcome) => outcome[figure]));
  const scaledResidual = Math.max(...outcomes.map((outcome) => outcome.scaledResidual ?? NaN));
  const rule = request.stoppingRule?.type ?? 'residual';
  const where = outcomes.length > 1 ? `Column ${outcomes.indexOf(worst)}: ` : '';
  const asColumns = X.cols > 1 || (request.rhs !== undefined && 'columns' in request.rhs);
  const isAnswer = worst.status === 'converged' || worst.status === 'least-squares';
  const warnings = [
    ...warningsOn(system),
    ...stage.warnings,
    ...(report.warnings ?? []),
    isAnswer && inaccuracyWarning(errorEstimate),
  ];
  const summary = {
    status: worst.status,
    diagnosis: worst.diagnosis && where + diagnosisOf(worst, request),
    relativeResidual: largest('relativeResidual'),
    scaledResidual: Number.isNaN(scaledResidual) ? undefined : scaledResidual,
    errorEstimate,
    preparation: system.transformation.steps,
    iterations: largest('iterations'),
    method: report.method,
    preconditioner: report.preconditioner,
    stoppingRule: rule === 'residual' ? undefined : { type: rule, value: largest('measure') },
    columns: asColumns
      ? outcomes.map((outcome) => {
          const { status, iterations, relativeResidual, scaledResidual } = outcome;
          return {
            status,
            iterations,
            relativeResidual,
            scaledResidual,
            diagnosis: diagnosisOf(outcome, request),
          };
        })
      : undefined,
    attempts: report.attempts,
    details: detailsOf(stage, report, outcomes),
    warnings: [...new Set(warnings.filter((warning) => typeof warning === 'string'))],
  };
  if (request.operation === 'transpose') conjugateInPlace(X.field, X.data);
  const arrays: Record<string, ResultArray> = { x: { ...X, asColumns } };
  if (request.history) arrays.history = { ...historyArray(outcomes), asColumns };
  return { summary, arrays };
}
