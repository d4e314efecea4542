// One run of a block method on some of a task's columns, from their best iterates to a recomputed residual.
import { Interrupted } from '../../data/errors.js';
import { lazily, scoped } from '../../runtime/arena.js';
import { uninterrupted } from '../../runtime/supervision.js';
import { copy } from '../kernels/vector.js';
import { Columns, type Move, moveColumns } from '../operators/columns.js';
import { type Operator, residual, vectorFor } from '../operators/operator.js';
import type { BlockHalt, BlockMonitor, BlockRecurrence, BlockStepDetails } from './block-recurrence.js';
import { diagnoses } from './diagnoses.js';
import { ErrorGauge } from './error-gauge.js';
import { auditAfter, DRIFT } from './residual-history.js';
import type { SolveTask } from './solver.js';
import type { Check, WatchedColumn } from './watched-column.js';

/** Up to this length a copy costs next to nothing, so every gain is kept; above it, only now and then. */
const SHORT_BLOCK = 2 ** 14;
const KEEP_INTERVAL = 16;

export interface RunSetting {
  A: Operator;
  task: SolveTask;
  isGuessed: boolean;
  onStep(): void;
}

export class BlockRun implements BlockMonitor {
  readonly columns: number[];
  readonly tolerance: number;
  targets: number[] = [];
  private readonly algebra: Columns;
  private readonly gauge: ErrorGauge;
  private readonly b: Float64Array;
  private readonly x: Float64Array;
  private readonly r: Float64Array;
  private readonly auditResidual: () => Float64Array;
  /** Iterates that the method says are better than the best that were checked, and what it claims for them. */
  private readonly candidates: () => Float64Array;
  private readonly claims: number[];
  /** For each column that meets its goal, the steps for which it has done so. They count only if it relapses. */
  private readonly rested: number[];
  private steps = 0;
  private nextAudit = auditAfter(0);

  constructor(
    private readonly setting: RunSetting,
    private readonly watched: readonly WatchedColumn[],
    readonly restarts: number,
  ) {
    const { A, task } = setting;
    const block = (): Float64Array => vectorFor(A, watched.length);
    this.columns = watched.map(({ index }) => index);
    this.tolerance = task.tolerance;
    this.algebra = new Columns(A.field, watched.length);
    [this.b, this.x, this.r] = [block(), block(), block()];
    [this.auditResidual, this.candidates] = [lazily(block), lazily(block)];
    this.gauge = new ErrorGauge(A.field, this.x.length, task.inUserTerms);
    this.claims = watched.map(() => Infinity);
    this.rested = watched.map(() => 0);
  }

  /** Returns false, without a step, if the start shows that some of the columns need none. */
  perform(method: BlockRecurrence): boolean {
    const { watched } = this;
    this.start();
    if (!watched.every((column) => column.isOpen)) return false;
    const before = watched.map(({ measure }) => measure);
    this.targets = watched.map(({ history, rule, measure }) => {
      history.aim(measure < Number.MAX_VALUE ? measure : 1);
      return rule.residualNormAt?.(history.goal) ?? 0;
    });
    const halt = this.runOnce(method);
    const last = uninterrupted(() => this.finish());
    const errors = this.gauge.errors(
      this.x,
      last.map(({ residual }, j) => residual * watched[j].bNorm),
    );
    watched.forEach((column, j) => {
      if (method.minimisesError && column.history.prefersLast(last[j].measure, column.measure)) {
        column.best = last[j];
        this.move(this.x, this.setting.task.x, [{ from: j, to: column.index, factor: 1 / column.factor }]);
      }
      column.residual = column.best!.residual;
      column.error = errors[j] === undefined ? column.error : errors[j] / column.factor;
      if ((halt?.column ?? j) === j) column.history.review(halt, before[j], column.measure, last[j].measure);
    });
    return true;
  }

  step(norms: readonly number[], details?: BlockStepDetails): boolean {
    const { watched } = this;
    this.steps++;
    const estimates = watched.map(({ rule }, j) =>
      rule.estimate(norms[j], { preconditionedNorm: details?.preconditionedNorms?.[j] }),
    );
    const isRoutine = this.steps >= this.nextAudit;
    const isWanted = estimates.includes(undefined) && this.steps % (watched[0].rule.checkInterval ?? 1) === 0;
    if (isRoutine) this.nextAudit = auditAfter(this.steps);
    if (isRoutine || isWanted) details?.flush?.();
    const checks = isRoutine || isWanted ? this.audit(this.x, this.auditResidual()) : undefined;
    watched.forEach((column, j) => {
      this.follow(j, norms[j], estimates[j] ?? checks?.[j].measure);
      const residual = checks?.[j].residual ?? norms[j] / column.bNorm;
      if (Number.isFinite(residual)) column.residual = residual;
    });
    const distance = Math.max(...watched.map(({ residual, history }) => residual / history.goal));
    this.gauge.offer(distance, norms, (into) => (details?.flush?.(), copy(this.x, into)));
    if (!checks) this.keepCandidates(estimates, details);
    this.setting.onStep();
    const isBusy = (j: number): boolean => this.rested[j] === 0 && !watched[j].history.verdict;
    const drifts = (j: number): boolean => !(checks![j].measure < DRIFT * (estimates[j] ?? Infinity));
    const busy = [...watched.keys()].filter(isBusy);
    return busy.length === 0 || (isRoutine && busy.some(drifts));
  }

  private follow(j: number, norm: number, figure: number | undefined): void {
    const { history, bNorm } = this.watched[j];
    if (history.verdict) return;
    const isMet = norm <= this.targets[j] || (figure ?? Infinity) <= history.goal;
    if (!isMet || this.rested[j] === 0) {
      for (
        let missed = Math.max(1, this.rested[j]);
        missed > 0 && history.iterations < this.setting.task.maxIterations;
        missed--
      )
        history.record(norm / bNorm);
      if (figure !== undefined) history.note(figure);
      history.applyLimits();
    }
    this.rested[j] = isMet ? this.rested[j] + 1 : 0;
    if (history.verdict) this.targets[j] = Infinity;
    else if (isMet) this.targets[j] = Math.max(this.targets[j], norm);
  }

  private start(): void {
    const { setting, watched, b, x, r } = this;
    const { task, isGuessed } = setting;
    const inward = watched.map(({ index, factor }, j) => ({ from: index, to: j, factor }));
    const isZero = !isGuessed && watched.every(({ history }) => history.iterations === 0);
    this.move(task.b, b, inward);
    if (isZero) copy(b, r);
    else {
      this.move(task.x, x, inward);
      residual(setting.A, b, x, r, watched.length);
    }
    const norms = isZero ? watched.map(({ bNorm }) => bNorm) : this.algebra.norms(r);
    watched.forEach((column, j) => {
      if (column.best) return;
      if (!Number.isFinite(norms[j])) norms[j] = this.dropGuess(j);
      const { measure, residual } = column.check(x, r, j, watched.length, norms[j]);
      // A rule whose norm of b vanishes gives NaN. The method then finds, and names, the cause.
      column.best = { measure: Number.isFinite(measure) ? measure : Number.MAX_VALUE, residual };
      column.residual = residual;
      column.history.open(residual, column.measure);
    });
  }

  /** A guess so far off that its residual overflows is no start. Returns the norm of the new residual. */
  private dropGuess(j: number): number {
    const { index, bNorm } = this.watched[j];
    this.move(this.b, this.x, [{ from: j, to: j, factor: 0 }]);
    this.move(this.x, this.setting.task.x, [{ from: j, to: index }]);
    this.move(this.b, this.r, [{ from: j, to: j }]);
    return bNorm;
  }

  private runOnce(method: BlockRecurrence): BlockHalt | undefined {
    try {
      return scoped(() => method.run(this.x, this.r, this));
    } catch (error) {
      if (!(error instanceof Interrupted)) throw error;
      for (const { history } of this.watched)
        history.conclude(error.reason, diagnoses.interrupted(error.reason));
      return undefined;
    }
  }

  private finish(): Check[] {
    const last = this.audit(this.x, this.r);
    if (this.watched.some(({ isSolved, measure }, j) => !isSolved && this.claims[j] < 0.99 * measure))
      this.audit(this.candidates(), this.r);
    return last;
  }

  /** Recomputes the residuals of X into R, and hands the task each column that is the best so far. */
  private audit(x: Float64Array, r: Float64Array): Check[] {
    const { setting, watched } = this;
    residual(setting.A, this.b, x, r, watched.length);
    const gains: Move[] = [];
    const checks = this.algebra.norms(r).map((norm, j) => {
      const column = watched[j];
      const check = column.check(x, r, j, watched.length, norm);
      if (check.measure < column.measure) {
        column.best = check;
        gains.push({ from: j, to: column.index, factor: 1 / column.factor });
      }
      return check;
    });
    this.move(x, setting.task.x, gains);
    return checks;
  }

  private keepCandidates(estimates: (number | undefined)[], details?: BlockStepDetails): void {
    const { claims, watched, x } = this;
    if (x.length > SHORT_BLOCK && this.steps % KEEP_INTERVAL !== 0) return;
    const gains = [...watched.keys()].filter(
      (j) => (estimates[j] ?? Infinity) < Math.min(claims[j], watched[j].measure),
    );
    if (gains.length === 0) return;
    details?.flush?.();
    for (const j of gains) claims[j] = estimates[j]!;
    this.move(
      x,
      this.candidates(),
      gains.map((j) => ({ from: j, to: j })),
    );
  }

  private move(source: Float64Array, target: Float64Array, moves: readonly Move[]): void {
    const { field, rows } = this.setting.A;
    moveColumns(field, rows, source, target, moves);
  }
}
