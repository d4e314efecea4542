import { unitScale } from '../../data/scalar.js';
import { scoped } from '../../runtime/arena.js';
import { scale } from '../kernels/vector.js';
import { columnOf } from '../operators/columns.js';
import type { Operator } from '../operators/operator.js';
import type { ColumnProgress } from './column-progress.js';
import { ResidualHistory } from './residual-history.js';
import type { Outcome, SolveTask } from './solver.js';
import { relativeResidualRule, type StoppingRule } from './stopping-rule.js';

/** The recomputed figures of an iterate. */
export interface Check {
  measure: number;
  residual: number;
}

/** What a block solve knows of one of its columns, which is not zero. */
export class WatchedColumn {
  readonly history: ResidualHistory;
  /** The power of two by which the method sees b and x multiplied. */
  readonly factor: number;
  readonly bNorm: number;
  /** Of the best iterate, which the task's x holds. Absent until the guess has been checked. */
  best?: Check;
  /** The latest relative residual, recomputed or as the method estimates it. */
  residual = 1;
  /** An estimate of ||x - x*||. */
  error?: number;
  rule: StoppingRule;

  constructor(
    private readonly A: Operator,
    private readonly task: SolveTask,
    readonly index: number,
    size: number,
  ) {
    this.history = new ResidualHistory(task, A.rows);
    this.factor = unitScale(size);
    this.bNorm = this.factor * size;
    this.rule = relativeResidualRule(this.bNorm);
  }

  get measure(): number {
    return this.best?.measure ?? Infinity;
  }

  get isSolved(): boolean {
    return this.measure <= this.task.tolerance;
  }

  get isOpen(): boolean {
    return !this.isSolved && !this.history.verdict;
  }

  /** Takes up the task's own stopping rule, if it has one, in the current scope. */
  adoptRule(M: Operator): void {
    const { A, task, factor, index } = this;
    if (!task.stoppingRule) return;
    const b = columnOf(A.field, task.b, task.columns, index);
    scale(factor, b);
    this.rule = task.stoppingRule({ A, M, b, scale: factor, column: index });
  }

  /** The figures of the iterate at `place` among the `count` columns of X, whose residual is R. */
  check(x: Float64Array, r: Float64Array, place: number, count: number, residualNorm: number): Check {
    const residual = residualNorm / this.bNorm;
    if (!this.task.stoppingRule) return { measure: residual, residual };
    const own = (block: Float64Array): Float64Array => columnOf(this.A.field, block, count, place);
    return { measure: scoped(() => this.rule.measure(own(x), own(r))), residual };
  }

  progress(): ColumnProgress {
    const { iterations } = this.history;
    return { status: this.isOpen ? 'running' : this.outcome().status, iterations, residual: this.residual };
  }

  outcome(): Outcome {
    const { history, rule, measure } = this;
    const verdict = this.isSolved
      ? history.success(rule, measure, () => this.best!.residual)
      : history.verdict!;
    return { ...history.outcome(verdict, measure, rule), error: this.error };
  }
}
