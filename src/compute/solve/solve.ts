// POST /v1/solve, from the validated request to its result.
import type { DenseArray, ResultArray } from '../../data/arrays.js';
import { InputError, Interrupted } from '../../data/errors.js';
import { commonField, widthOf } from '../../data/scalar.js';
import { digest, pack } from '../../formats/pack.js';
import { joinColumns } from '../../numerics/dense/join.js';
import { diagnoses } from '../../numerics/monitor/diagnoses.js';
import type { Outcome, SolveTask } from '../../numerics/monitor/solver.js';
import { SparseMatrix } from '../../numerics/sparse/matrix.js';
import { Builder } from '../../plan/build.js';
import type { Hints, Plan, Report } from '../../plan/context.js';
import { loadMatrix, loadVectors, type Sources } from '../../plan/loader.js';
import { buildStoppingRule } from '../../plan/stopping-rules.js';
import { float64 } from '../../runtime/arena.js';
import { asSetup } from '../../runtime/supervision.js';
import type { Usage } from '../../schema/job-options.js';
import type { MatrixSpec } from '../../schema/matrix.js';
import type { SolveRequest, SolveResult } from '../../schema/solve.js';
import type { Computed, JobEnvironment } from '../computation.js';
import type { Entry } from '../setup-cache.js';
import { type CheckedOutcome, verify } from './verify.js';

export type SolveSummary = Omit<SolveResult, 'x' | 'history' | keyof Usage>;

export interface HeldMatrix {
  matrix: SparseMatrix;
  hints: Hints;
  rhs?(): DenseArray;
}

interface HeldPlan {
  plan: Plan;
  surroundings: { sources: Sources };
  warnings: Set<string>;
}

/** The matrix of a request in the arena, from the cache if it may be and is there. */
export function holdMatrix(
  spec: MatrixSpec,
  cached: boolean,
  { cache, sources }: JobEnvironment,
): Entry<HeldMatrix> {
  const build = (): HeldMatrix => {
    const { csr, hints, rhs } = loadMatrix(spec, 'matrix', sources);
    return { matrix: new SparseMatrix(csr), hints, rhs };
  };
  return asSetup(() => cache.hold(cached ? digest(pack(spec)) : undefined, build));
}

function loadSystem(
  request: SolveRequest,
  held: HeldMatrix,
  { sources }: JobEnvironment,
): { B: DenseArray; X: DenseArray } {
  const A = held.matrix;
  const rhs = request.rhs ? loadVectors(request.rhs, 'rhs', sources, A.rows) : held.rhs?.();
  if (!rhs)
    throw new InputError(
      'invalid-request',
      'rhs is missing, and a part of a gallery problem brings none. Send one.',
    );
  const guess = request.x0 && loadVectors(request.x0, 'x0', sources, A.cols);
  if (guess && guess.cols !== rhs.cols) {
    throw new InputError(
      'size-mismatch',
      `x0 has ${guess.cols} columns, but rhs has ${rhs.cols}. Send one guess for each.`,
    );
  }
  const field = commonField(A.field, rhs.field, guess?.field ?? 'real');
  const B = joinColumns([rhs], field);
  const zeros = (): DenseArray => ({ ...B, rows: A.cols, data: float64(widthOf(field) * A.cols * B.cols) });
  return { B, X: guess ? joinColumns([guess], field) : zeros() };
}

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

function summarise(
  request: SolveRequest,
  report: Report,
  outcomes: CheckedOutcome[],
  several: boolean,
): Omit<SolveSummary, 'products' | 'cached' | 'warnings' | 'timings'> {
  const worst = worstOf(outcomes);
  const largest = (figure: 'relativeResidual' | 'iterations' | 'measure'): number =>
    Math.max(...outcomes.map((outcome) => outcome[figure]));
  const rule = request.stoppingRule?.type ?? 'residual';
  const where = outcomes.length > 1 ? `Column ${outcomes.indexOf(worst)}: ` : '';
  return {
    status: worst.status,
    diagnosis: worst.diagnosis && where + worst.diagnosis,
    relativeResidual: largest('relativeResidual'),
    iterations: largest('iterations'),
    method: report.method,
    preconditioner: report.preconditioner,
    stoppingRule: rule === 'residual' ? undefined : { type: rule, value: largest('measure') },
    columns: several
      ? outcomes.map(({ status, iterations, relativeResidual, diagnosis }) => ({
          status,
          iterations,
          relativeResidual,
          diagnosis,
        }))
      : undefined,
    attempts: report.attempts,
    details: (report.details?.method ?? report.details?.preconditioner) && report.details,
  };
}

function interruptedReport(request: SolveRequest, columns: number, { reason }: Interrupted): Report {
  const outcome: Outcome = {
    status: reason,
    iterations: 0,
    measure: 1,
    history: [1],
    diagnosis: diagnoses.interrupted(reason),
  };
  return {
    outcomes: Array<Outcome>(columns).fill(outcome),
    method: request.method,
    preconditioner: request.preconditioner,
  };
}

export function solve(request: SolveRequest, environment: JobEnvironment): Computed<SolveSummary> {
  const started = performance.now();
  const { cache, sources, tally } = environment;
  const { method, preconditioner, tolerance } = request;
  const held = holdMatrix(request.matrix, request.cache, environment);
  const { matrix, hints } = held.value;
  const { B, X } = loadSystem(request, held.value, environment);
  const subject = { matrix, hints, field: B.field, columns: B.cols };
  const warnings = new Set<string>();
  const task: SolveTask = {
    b: B.data,
    x: X.data,
    columns: B.cols,
    tolerance,
    maxIterations: request.maxIterations ?? Math.min(100_000, Math.max(1000, 10 * matrix.rows)),
    stoppingRule:
      request.stoppingRule &&
      buildStoppingRule(request.stoppingRule, new Builder({ ...subject, warnings }, environment)),
  };

  const productsBefore = matrix.realColumnProducts;
  let cached = false;
  let report: Report;
  try {
    const build = (): HeldPlan => {
      const own = { surroundings: { sources }, warnings: new Set<string>() };
      return {
        ...own,
        plan: new Builder({ ...subject, warnings: own.warnings }, own.surroundings).plan(
          method,
          preconditioner,
        ),
      };
    };
    const { value, reused } = cache.hold(
      digest(pack([method, preconditioner, B.field, B.cols])),
      build,
      held,
    );
    cached = reused;
    value.surroundings.sources = sources;
    report = value.plan.solve(task);
    for (const warning of value.warnings) warnings.add(warning);
  } catch (error) {
    if (!(error instanceof Interrupted)) throw error;
    report = interruptedReport(request, B.cols, error);
  }

  const outcomes = verify(matrix, B, X, report.outcomes, task.stoppingRule ? undefined : tolerance);
  const asColumns = B.cols > 1 || (request.rhs !== undefined && 'columns' in request.rhs);
  const arrays: Record<string, ResultArray> = { x: { ...X, asColumns } };
  if (request.history) arrays.history = { ...historyArray(outcomes), asColumns };
  const { setupSeconds, innerIterations } = tally;
  const summary: SolveSummary = {
    ...summarise(request, report, outcomes, asColumns),
    innerIterations: innerIterations || undefined,
    products: Math.ceil((matrix.realColumnProducts - productsBefore) / widthOf(B.field)),
    cached,
    warnings: [...new Set([...warnings, ...(report.warnings ?? [])])],
    timings: { setupSeconds, solveSeconds: (performance.now() - started) / 1000 - setupSeconds },
  };
  return { summary, arrays };
}
