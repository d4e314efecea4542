// A method stops by the norm of the prepared system. Where that leaves the user's short of its tests, or one field less
// accurate than the rest, the same plan solves for a correction.
import { InputError, Interrupted } from '../../data/errors.js';
import { copy, setColumn } from '../../numerics/kernels/vector.js';
import type { Outcome } from '../../numerics/monitor/solver.js';
import { columnOf, Columns } from '../../numerics/operators/columns.js';
import { Assessment } from '../../numerics/prepare/assessment.js';
import type { Plan, Report } from '../../plan/context.js';
import { currentScope, float64, Scope } from '../../runtime/arena.js';
import { resuming } from '../../runtime/supervision.js';
import { builderFor, type Stage } from './choose.js';
import { iterationLimit } from './iterate.js';
import { restoreCorrection } from './restore.js';

const MOST_CORRECTIONS = 12;
/** A correction aims this much further than it must, and gains at most ten digits. */
const [MARGIN, LEAST_TOLERANCE] = [0.3, 1e-10];
/** `auto` goes on while its estimate of the error is more than this many times the tolerance. */
const ERROR_SLACK = 200;
/** A method that stagnates below this has met rounding in its own norm, which a correction may get past. */
const NEARLY_THERE = 1e-6;

interface Shortfall {
  /** For each column, the factor by which it misses the tests of `converged`, and that by which it misses any aim. */
  required: number[];
  wanted: number[];
  /** The prepared residual that is to be removed. */
  load: Float64Array;
}

const mayGoOn = ({ status, measure }: Outcome): boolean =>
  status === 'converged' || (status === 'stagnated' && measure < NEARLY_THERE);

/** Undefined if there is nothing to correct. */
function shortfallOf(stage: Stage, report: Report, assessment: Assessment): Shortfall | undefined {
  const {
    request: { tolerance, method },
    system,
    B,
    X,
  } = stage;
  const required = assessment
    .scaledExcess(tolerance)
    .map((excess, j) => Math.max(excess, assessment.reachable[j] / tolerance));
  const sizes = new Columns(X.field, X.cols).norms(X.data);
  const further = report.isDirect
    ? assessment.backwardError().map((error) => error / tolerance)
    : report.outcomes.map(
        ({ error = 0 }, j) => (method.type === 'auto' && error / sizes[j] / (ERROR_SLACK * tolerance)) || 0,
      );
  const fields = report.isDirect ? undefined : assessment.fieldExcess(tolerance);
  const whole = required.map((excess, j) => Math.max(excess, further[j]));
  const wanted = report.outcomes.map((outcome, j) =>
    mayGoOn(outcome) ? Math.max(whole[j], fields?.excess[j] ?? 0) : 0,
  );
  if (!wanted.some((excess) => excess > 1)) return undefined;
  // Rows that are at rounding would drown the others. Factors resolve all rows at once.
  const load = system.forwardResidual(report.isDirect ? assessment.residual : assessment.significant());
  const zeros = float64(load.length / B.cols);
  wanted.forEach((excess, j) => {
    if (!(excess > 1)) setColumn(B.field, load, j, zeros);
    else if (whole[j] <= 1) setColumn(B.field, load, j, columnOf(B.field, fields!.open, B.cols, j));
  });
  return { required, wanted, load };
}

/** `share` is the part of the prepared residual that the correction was for. */
function joined(before: Outcome, next: Outcome, share: number): Outcome {
  if (next.iterations === 0 && next.status === 'converged') return before;
  const [start, isStopped] = [
    before.history[before.history.length - 1],
    ['cancelled', 'time-limit', 'max-iterations'].includes(next.status),
  ];
  const left = next.error === undefined ? 1 : Math.sqrt(Math.max(0, 1 - share ** 2));
  return {
    ...(isStopped ? next : before),
    iterations: before.iterations + next.iterations,
    history: [...before.history, ...next.history.slice(1).map((residual) => start * residual)],
    error: before.error === undefined ? next.error : before.error * left + (next.error ?? 0),
  };
}

function solveCorrection(
  stage: Stage,
  plan: Plan,
  before: Report,
  { wanted, load }: Shortfall,
  assessment: Assessment,
): Report {
  const { request, system, B } = stage;
  const iteration = Math.max(...before.outcomes.map(({ iterations }) => iterations));
  const residual = Math.max(...before.outcomes.map(({ history }) => history[history.length - 1]));
  const columns = new Columns(B.field, B.cols);
  const [part, all] = [load, system.forwardResidual(assessment.residual)].map((block) =>
    columns.norms(block),
  );
  const x = float64(load.length);
  const next = resuming({ iteration, residual }, () =>
    plan.solve({
      b: load,
      x,
      columns: B.cols,
      tolerance: Math.max(LEAST_TOLERANCE, MARGIN / Math.max(...wanted)),
      maxIterations: iterationLimit(request, B.rows) - iteration,
      inUserTerms: (change) => system.errorOf(change),
    }),
  );
  restoreCorrection(stage, x);
  const outcomes = before.outcomes.map((outcome, j) => joined(outcome, next.outcomes[j], part[j] / all[j]));
  if (next.method.type === before.method.type && next.preconditioner.type === before.preconditioner.type) {
    const attempts = before.attempts?.with(-1, {
      ...before.attempts.at(-1)!,
      iterations: Math.max(...outcomes.map(({ iterations }) => iterations)),
    });
    return { ...before, outcomes, attempts, inverse: next.inverse };
  }
  return { ...next, outcomes, attempts: before.attempts && [...before.attempts, ...(next.attempts ?? [])] };
}

/** Corrects while that halves the shortfall, and undoes a correction that made things worse. */
function correctWith(
  stage: Stage,
  plan: Plan,
  first: Report,
): { report: Report; assessment: Assessment; isShort: boolean } {
  const { system, B, X } = stage;
  let last: { report: Report; x: Float64Array; required: number; wanted: number } | undefined;
  for (let report = first, round = 0; ; round++) {
    const scope = new Scope(currentScope());
    const assessment = scope.run(() => new Assessment(system, B, X));
    const shortfall = scope.run(() => shortfallOf(stage, report, assessment));
    if (!shortfall && !last) return { report, assessment, isShort: false };
    const required = shortfall
      ? Math.max(...shortfall.required)
      : Math.max(...assessment.reachable) / stage.request.tolerance;
    if (last && !(required <= Math.max(1, last.required))) {
      copy(last.x, X.data);
      const outcomes = report.outcomes.map((outcome, j) => ({
        ...outcome,
        error: last!.report.outcomes[j].error,
      }));
      return {
        report: { ...report, outcomes },
        assessment: new Assessment(system, B, X),
        isShort: last.required > 1,
      };
    }
    const wanted = shortfall ? Math.max(...shortfall.wanted) : 0;
    if (!shortfall || round === MOST_CORRECTIONS || (last && wanted > last.wanted / 2))
      return { report, assessment, isShort: shortfall !== undefined && required > 1 };
    last = { report, required, wanted, x: last?.x ?? float64(X.data.length) };
    copy(X.data, last.x);
    report = scope.run(() => solveCorrection(stage, plan, report, shortfall, assessment));
    scope.release();
  }
}

/** Returns the report of all rounds together, and the assessment of the X that is left. */
export function correct(stage: Stage, plan: Plan, first: Report): { report: Report; assessment: Assessment } {
  const { request, system, B, X, warnings } = stage;
  if (
    request.stoppingRule ||
    B.rows !== X.rows ||
    (request.method.type === 'lsmr' && request.method.damping > 0)
  )
    return { report: first, assessment: new Assessment(system, B, X) };
  const corrected = correctWith(stage, plan, first);
  const isFooled =
    corrected.isShort && corrected.assessment.scaledExcess(request.tolerance).some((excess) => excess > 1);
  if (
    !isFooled ||
    corrected.report.isDirect ||
    request.method.type !== 'auto' ||
    request.preconditioner.type !== 'auto'
  )
    return corrected;
  try {
    return correctWith(
      stage,
      builderFor(stage, warnings).plan({ type: 'direct' }, { type: 'none' }),
      corrected.report,
    );
  } catch (error) {
    if (error instanceof InputError || error instanceof Interrupted)
      return { ...corrected, assessment: new Assessment(system, B, X) };
    throw error;
  }
}
