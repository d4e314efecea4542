// Runs a recurrence and has the last word on it: every verdict rests on a recomputed residual.
import { Interrupted } from '../../data/errors.js';
import { unitScale } from '../../data/scalar.js';
import { float64, scoped } from '../../runtime/arena.js';
import { inLoop, reportStep, uninterrupted } from '../../runtime/supervision.js';
import { clear, copy, getColumn, largest, norm, scale, setColumn } from '../kernels/vector.js';
import { type Operator, residual, vectorFor } from '../operators/operator.js';
import { BestIterate } from './best-iterate.js';
import { type ColumnProgress, WAITING } from './column-progress.js';
import { diagnoses } from './diagnoses.js';
import { ErrorGauge } from './error-gauge.js';
import { startSolve } from './per-solve.js';
import type { Halt, Monitor, Recurrence, StepDetails } from './recurrence.js';
import { auditAfter, DRIFT, ResidualHistory, type Verdict, zeroOutcome } from './residual-history.js';
import type { Outcome, Solver, SolveTask } from './solver.js';
import { residualRule, type StoppingRule } from './stopping-rule.js';

class CheckedSolve implements Monitor {
  restarts = 0;
  target = 0;
  private readonly history: ResidualHistory;
  private readonly best: BestIterate;
  private readonly gauge: ErrorGauge;
  private readonly r: Float64Array;
  private readonly auditResidual: Float64Array;
  private readonly bNorm: number;
  private nextAudit = auditAfter(0);

  constructor(
    private readonly A: Operator,
    readonly rhs: Float64Array,
    private readonly x: Float64Array,
    private readonly rule: StoppingRule,
    private readonly task: SolveTask,
    private readonly report: (iteration: number, residual: number) => void,
  ) {
    this.history = new ResidualHistory(task, A.rows);
    this.best = new BestIterate(x.length);
    this.gauge = new ErrorGauge(A.field, x.length, task.inUserTerms);
    this.r = vectorFor(A);
    this.auditResidual = vectorFor(A);
    this.bNorm = norm(rhs);
  }

  get tolerance(): number {
    return this.task.tolerance;
  }

  solve(recurrence: Recurrence): Outcome {
    const { best, history, rule, task } = this;
    let measure = this.start();
    while (!(best.measure <= task.tolerance) && !history.verdict) {
      history.aim(measure);
      this.target = rule.residualNormAt?.(history.goal) ?? 0;
      const before = best.measure;
      const halt = this.runOnce(recurrence);
      measure = uninterrupted(() => this.audit(this.r));
      if (halt?.status === 'least-squares' && !rule.minimises && !(best.measure <= task.tolerance))
        return history.outcome(halt, Number.isFinite(measure) ? measure : Number.MAX_VALUE, rule);
      history.review(halt, before, best.measure, measure);
      this.restarts++;
    }
    if (recurrence.minimisesError && history.prefersLast(measure, best.measure))
      return history.outcome(history.verdict!, measure, rule);
    if (measure !== best.measure) best.copyTo(this.x);
    const outcome = history.outcome(
      best.measure <= task.tolerance ? this.success() : history.verdict!,
      best.measure,
      rule,
    );
    const residualNorm = task.stoppingRule ? norm(this.r) : best.measure * this.bNorm;
    return { ...outcome, error: this.gauge.errors(this.x, [residualNorm])[0] };
  }

  step(residualNorm: number, details?: StepDetails): boolean {
    const { history } = this;
    const relative = residualNorm / this.bNorm;
    history.record(relative, details?.optimality);
    this.report(history.iterations, relative);
    const wantsCheck = this.follow(residualNorm, details);
    history.applyLimits();
    return wantsCheck || history.verdict !== undefined || residualNorm === 0;
  }

  /** Of x as it is now, recomputed. */
  relativeResidual(): number {
    residual(this.A, this.rhs, this.x, this.r);
    return norm(this.r) / this.bNorm;
  }

  private success(): Verdict {
    return this.history.success(this.rule, this.best.measure, () => this.relativeResidual());
  }

  private start(): number {
    const { A, rhs: b, x, r } = this;
    const guessed = largest(x) !== 0;
    if (guessed) residual(A, b, x, r);
    // A guess so far off that its residual overflows is no start.
    if (!guessed || !Number.isFinite(norm(r))) {
      if (guessed) clear(x);
      copy(b, r);
    }
    const measure = this.rule.measure(x, r);
    // A rule whose norm of b vanishes gives NaN. The method then finds, and names, the cause.
    this.best.offerChecked(x, Number.isFinite(measure) ? measure : Number.MAX_VALUE);
    this.history.open(norm(r) / this.bNorm, this.best.measure);
    return Number.isFinite(measure) ? measure : 1;
  }

  private runOnce(recurrence: Recurrence): Halt | undefined {
    try {
      return recurrence.run(this.x, this.r, this);
    } catch (error) {
      if (!(error instanceof Interrupted)) throw error;
      this.history.conclude(error.reason, diagnoses.interrupted(error.reason));
      return undefined;
    }
  }

  /** Tracks the stopping rule's figure. Returns true if the method is to be stopped, checked and maybe restarted. */
  private follow(residualNorm: number, details?: StepDetails): boolean {
    const { history } = this;
    const estimate = this.rule.estimate(residualNorm, details);
    const write = details?.lagging ? details.formIterate : (into: Float64Array) => copy(this.x, into);
    if (write)
      this.gauge.offer((estimate ?? residualNorm / this.bNorm) / history.goal, [residualNorm], write);
    if (details?.lagging) return estimate !== undefined && history.note(estimate);
    if (estimate === undefined) {
      const isDue = history.iterations % (this.rule.checkInterval ?? 1) === 0;
      return isDue && history.note(this.audit(this.auditResidual));
    }
    if (history.note(estimate)) return true;
    if (history.iterations < this.nextAudit) {
      this.best.offerEstimated(this.x, estimate);
      return false;
    }
    this.nextAudit = auditAfter(history.iterations);
    return !(this.audit(this.auditResidual) < DRIFT * estimate);
  }

  /** Recomputes the residual of x into r, and returns its figure. */
  private audit(r: Float64Array): number {
    const measureOf = (x: Float64Array, into: Float64Array): number => {
      residual(this.A, this.rhs, x, into);
      return this.rule.measure(x, into);
    };
    const measure = measureOf(this.x, r);
    this.best.offerChecked(this.x, measure);
    this.best.settle((candidate) => measureOf(candidate, this.auditResidual));
    return measure;
  }
}

/** Solves column after column with one recurrence. M is its preconditioner, which some stopping rules use. */
export function checkedSolver(A: Operator, M: Operator, recurrence: Recurrence): Solver {
  const solveColumn = (task: SolveTask, column: number, columns?: ColumnProgress[]): Outcome => {
    const report = (
      iterations: number,
      residual: number,
      status: ColumnProgress['status'] = 'running',
    ): void => {
      if (columns && Number.isFinite(residual)) columns[column] = { status, iterations, residual };
      reportStep(iterations, residual, columns && { columns: [...columns] });
    };
    const b = vectorFor(A);
    const x = task.columns === 1 ? task.x : float64(task.x.length / task.columns);
    getColumn(A.field, task.b, column, b);
    if (x !== task.x) getColumn(A.field, task.x, column, x);
    const size = norm(b);
    let outcome = zeroOutcome();
    if (size === 0) {
      clear(x);
      if (columns) report(0, 0, outcome.status);
    } else {
      const factor = unitScale(size);
      startSolve();
      scale(factor, b);
      scale(factor, x);
      try {
        const rule = (task.stoppingRule ?? residualRule)({ A, M, b, scale: factor, column });
        const solve = new CheckedSolve(A, b, x, rule, task, report);
        outcome = solve.solve(recurrence);
        if (outcome.error) outcome.error /= factor;
        if (columns)
          report(
            outcome.iterations,
            task.stoppingRule ? solve.relativeResidual() : outcome.measure,
            outcome.status,
          );
      } finally {
        scale(1 / factor, x);
      }
    }
    if (x !== task.x) setColumn(A.field, task.x, column, x);
    return outcome;
  };
  return (task) => {
    if (task.columns === 1) return [scoped(() => inLoop({}, () => solveColumn(task, 0)))];
    const columns = Array<ColumnProgress>(task.columns).fill(WAITING);
    return Array.from(columns.keys(), (column) =>
      scoped(() => inLoop({ column }, () => solveColumn(task, column, columns), column === task.columns - 1)),
    );
  };
}
