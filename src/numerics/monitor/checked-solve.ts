// Runs a recurrence and has the last word on it: every verdict rests on a recomputed residual.
import { float64, scoped } from '../kernels/arena.js';
import { clear, copy, getColumn, largest, norm, scale, setColumn } from '../kernels/vector.js';
import { type Operator, residual, vectorFor } from '../operators/operator.js';
import { BestIterate } from './best-iterate.js';
import { diagnoses } from './diagnoses.js';
import { startSolve } from './per-solve.js';
import type { Halt, Monitor, Recurrence, StepDetails } from './recurrence.js';
import type { Outcome, Solver, SolveTask, Status } from './solver.js';
import { residualRule, type StoppingRule } from './stopping-rule.js';
import { inLoop, Interrupted, interruption, reportStep, uninterrupted } from './supervision.js';

/** Growth of the residual that no method comes back from. */
const DIVERGENCE = 1e14;
/** The recomputed figure is compared with the method's after so many steps, and then at growing intervals. */
const AUDIT_INTERVAL = 64;
/** The method has lost touch with the truth when they differ by this factor. */
const DRIFT = 10;
const FRUITLESS_RESTARTS = 4;
const SHORTEST_PLATEAU = 1000;
const LONGEST_PLATEAU = 20_000;

type Verdict = { status: Status; diagnosis?: string };

class CheckedSolve implements Monitor {
  restarts = 0;
  target = 0;
  private iterations = 0;
  private readonly history: number[] = [];
  private readonly figures: number[] = [];
  private readonly best: BestIterate;
  private readonly r: Float64Array;
  private readonly auditResidual: Float64Array;
  private readonly bNorm: number;
  /** The estimate at which the method is stopped for a check. */
  private goal = 0;
  private nextAudit = AUDIT_INTERVAL;
  private lowest = { measure: Infinity, iteration: 0 };
  private lowestOptimality = Infinity;
  private verdict?: Verdict;

  constructor(
    private readonly A: Operator,
    readonly rhs: Float64Array,
    private readonly x: Float64Array,
    private readonly rule: StoppingRule,
    private readonly task: SolveTask,
  ) {
    this.best = new BestIterate(x.length);
    this.r = vectorFor(A);
    this.auditResidual = vectorFor(A);
    this.bNorm = norm(rhs);
  }

  get tolerance(): number {
    return this.task.tolerance;
  }

  solve(recurrence: Recurrence): Outcome {
    const { best, task } = this;
    let measure = this.start();
    let margin = 1;
    let fruitless = 0;
    while (!(best.measure <= task.tolerance) && !this.verdict) {
      // Past the precision of its starting residual, a recurrence's figure means nothing.
      this.goal = Math.max(margin * task.tolerance, Number.EPSILON * measure);
      this.target = this.rule.residualNormAt?.(this.goal) ?? 0;
      const before = best.measure;
      const halt = this.runOnce(recurrence);
      measure = uninterrupted(() => this.audit(this.r));
      if (halt?.status === 'least-squares' && !this.rule.minimises && !(best.measure <= task.tolerance))
        return this.outcome(halt, Number.isFinite(measure) ? measure : Number.MAX_VALUE);
      fruitless = best.measure < 0.9 * before ? 0 : fruitless + 1;
      // A least-squares rule has the say over a method's own claim: short of it, the method starts afresh.
      const isFault = halt && halt.status !== 'least-squares';
      if (isFault && (!halt.recoverable || fruitless >= FRUITLESS_RESTARTS)) this.verdict = halt;
      if (fruitless >= FRUITLESS_RESTARTS) this.conclude('stagnated', diagnoses.roundingFloor(best.measure));
      if (!Number.isFinite(measure)) this.conclude('diverged', diagnoses.diverged());
      if (!halt) margin /= 2;
      this.restarts++;
    }
    if (measure !== best.measure) best.copyTo(this.x);
    return this.outcome(best.measure <= task.tolerance ? this.success() : this.verdict!, best.measure);
  }

  step(residualNorm: number, details?: StepDetails): boolean {
    const relative = residualNorm / this.bNorm;
    this.iterations++;
    this.history.push(Number.isFinite(relative) ? relative : Number.MAX_VALUE);
    reportStep(this.iterations, relative);
    if (!(relative < DIVERGENCE * Math.max(1, this.history[0])))
      this.conclude('diverged', diagnoses.diverged());
    if (details?.optimality !== undefined && details.optimality < 0.9 * this.lowestOptimality)
      [this.lowestOptimality, this.lowest.iteration] = [details.optimality, this.iterations];
    this.figures.push(this.figures[this.iterations - 1]);
    const wantsCheck = this.follow(residualNorm, details);
    this.applyLimits();
    return wantsCheck || this.verdict !== undefined || residualNorm === 0;
  }

  private outcome({ status, diagnosis }: Verdict, measure: number): Outcome {
    const history = this.rule.inHistory ? this.figures : this.history;
    return { status, diagnosis, iterations: this.iterations, measure, history };
  }

  /** The verdict on an x that meets the rule. */
  private success(): Verdict {
    const { A, rhs, x, r, rule, best } = this;
    if (!rule.minimises) return { status: 'converged' };
    residual(A, rhs, x, r);
    if (norm(r) <= this.tolerance * this.bNorm) return { status: 'converged' };
    const diagnosis = diagnoses.leastSquares(rule.minimises, 'figure of the stopping rule', best.measure);
    return { status: 'least-squares', diagnosis };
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
    this.history.push(norm(r) / this.bNorm);
    this.figures.push(this.best.measure);
    this.applyLimits();
    return Number.isFinite(measure) ? measure : 1;
  }

  private runOnce(recurrence: Recurrence): Halt | undefined {
    try {
      return recurrence.run(this.x, this.r, this);
    } catch (error) {
      if (!(error instanceof Interrupted)) throw error;
      this.conclude(error.reason, diagnoses.interrupted(error.reason));
      return undefined;
    }
  }

  /** Tracks the stopping rule's figure. Returns true if the method is to be stopped, checked and maybe restarted. */
  private follow(residualNorm: number, details?: StepDetails): boolean {
    const estimate = this.rule.estimate(residualNorm, details);
    if (details?.lagging) return estimate !== undefined && this.note(estimate);
    if (estimate === undefined) {
      const isDue = this.iterations % (this.rule.checkInterval ?? 1) === 0;
      return isDue && this.note(this.audit(this.auditResidual));
    }
    if (this.note(estimate)) return true;
    if (this.iterations < this.nextAudit) {
      this.best.offerEstimated(this.x, estimate);
      return false;
    }
    this.nextAudit = this.iterations + Math.max(AUDIT_INTERVAL, this.iterations >> 2);
    return !(this.audit(this.auditResidual) < DRIFT * estimate);
  }

  private note(measure: number): boolean {
    if (Number.isFinite(measure)) this.figures[this.iterations] = measure;
    if (measure < 0.999 * this.lowest.measure) this.lowest = { measure, iteration: this.iterations };
    return measure <= this.goal;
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

  private applyLimits(): void {
    const { iterations, lowest, task } = this;
    const reason = interruption();
    if (reason) this.conclude(reason, diagnoses.interrupted(reason));
    const best = Math.min(lowest.measure, this.best.measure);
    if (iterations >= task.maxIterations)
      this.conclude('max-iterations', diagnoses.maxIterations(iterations, best));
    const plateau = iterations - lowest.iteration;
    const patience = Math.max(SHORTEST_PLATEAU, Math.min(2 * this.A.rows, LONGEST_PLATEAU), lowest.iteration);
    if (plateau > patience) this.conclude('stagnated', diagnoses.plateau(plateau, best));
    const reasonToGiveUp = iterations > 0 ? task.giveUp?.(this.history) : undefined;
    if (reasonToGiveUp) this.conclude('stagnated', reasonToGiveUp);
  }

  private conclude(status: Status, diagnosis: string): void {
    this.verdict ??= { status, diagnosis };
  }
}

/** The power of two that brings a size near 1. Scaling by it is exact. */
export function unitScale(size: number): number {
  return 2 ** -Math.max(-1020, Math.min(1020, Math.round(Math.log2(size))));
}

/** Solves column after column with one recurrence. M is its preconditioner, which some stopping rules use. */
export function checkedSolver(A: Operator, M: Operator, recurrence: Recurrence): Solver {
  const solveColumn = (task: SolveTask, column: number): Outcome => {
    const b = vectorFor(A);
    const x = task.columns === 1 ? task.x : float64(task.x.length / task.columns);
    getColumn(A.field, task.b, column, b);
    if (x !== task.x) getColumn(A.field, task.x, column, x);
    const size = norm(b);
    let outcome: Outcome = { status: 'converged', iterations: 0, measure: 0, history: [0] };
    if (size === 0) {
      clear(x);
    } else {
      const factor = unitScale(size);
      startSolve();
      scale(factor, b);
      scale(factor, x);
      try {
        const rule = (task.stoppingRule ?? residualRule)({ A, M, b, scale: factor, column });
        outcome = new CheckedSolve(A, b, x, rule, task).solve(recurrence);
      } finally {
        scale(1 / factor, x);
      }
    }
    if (x !== task.x) setColumn(A.field, task.x, column, x);
    return outcome;
  };
  return (task) =>
    Array.from({ length: task.columns }, (_, column) =>
      scoped(() => inLoop(task.columns > 1 ? { column } : {}, () => solveColumn(task, column))),
    );
}
