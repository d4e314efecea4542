// The course of one column's solve, and the endings that follow from it.
import { interruption } from '../../runtime/supervision.js';
import { diagnoses } from './diagnoses.js';
import type { Halt } from './recurrence.js';
import type { Explanation, Outcome, SolveTask, Status } from './solver.js';
import type { StoppingRule } from './stopping-rule.js';

/** Growth of the residual that no method comes back from. */
const DIVERGENCE = 1e14;
const AUDIT_INTERVAL = 64;
/** A method has lost touch with the truth when its figure and the recomputed one differ by this factor. */
export const DRIFT = 10;
const FRUITLESS_RESTARTS = 4;
const SHORTEST_PLATEAU = 1000;
const LONGEST_PLATEAU = 20_000;

/** A stopped method that minimises the error keeps its last iterate, unless that has a residual this many times the best. */
const RUNAWAY = 1e4;

export type Verdict = { status: Status; diagnosis?: string | Explanation };

/** The step at which the method's figure is next compared with the recomputed one. The intervals grow. */
export function auditAfter(step: number): number {
  return step + Math.max(AUDIT_INTERVAL, step >> 2);
}

export class ResidualHistory {
  iterations = 0;
  /** The estimate at which the method is stopped for a check. */
  goal = 0;
  verdict?: Verdict;
  private readonly residuals: number[] = [];
  private readonly figures: number[] = [];
  private lowest = { measure: Infinity, iteration: 0 };
  private lowestOptimality = Infinity;
  private margin = 1;
  private fruitless = 0;

  constructor(
    private readonly task: SolveTask,
    private readonly rows: number,
  ) {}

  open(relativeResidual: number, measure: number): void {
    this.residuals.push(relativeResidual);
    this.figures.push(measure);
    this.applyLimits();
  }

  /** Sets the goal of a run that starts at `measure`. */
  aim(measure: number): void {
    // Past the precision of its starting residual, a recurrence's figure means nothing.
    this.goal = Math.max(this.margin * this.task.tolerance, Number.EPSILON * measure);
  }

  record(relativeResidual: number, optimality?: number): void {
    this.iterations++;
    this.residuals.push(Number.isFinite(relativeResidual) ? relativeResidual : Number.MAX_VALUE);
    if (!(relativeResidual < DIVERGENCE * Math.max(1, this.residuals[0])))
      this.conclude('diverged', diagnoses.diverged());
    if (optimality !== undefined && optimality < 0.9 * this.lowestOptimality)
      [this.lowestOptimality, this.lowest.iteration] = [optimality, this.iterations];
    this.figures.push(this.figures[this.iterations - 1]);
  }

  /** Takes the stopping rule's figure for this step, and tells whether it meets the goal. */
  note(measure: number): boolean {
    if (Number.isFinite(measure)) this.figures[this.iterations] = measure;
    if (measure < 0.999 * this.lowest.measure) this.lowest = { measure, iteration: this.iterations };
    return measure <= this.goal;
  }

  applyLimits(): void {
    const { iterations, lowest, task } = this;
    const reason = interruption();
    if (reason) this.conclude(reason, diagnoses.interrupted(reason));
    if (iterations >= task.maxIterations) this.conclude('max-iterations', diagnoses.maxIterations);
    const plateau = iterations - lowest.iteration;
    const longest = Math.max(SHORTEST_PLATEAU, Math.min(2 * this.rows, LONGEST_PLATEAU), lowest.iteration);
    if (plateau > longest)
      this.conclude('stagnated', (_steps, residual) => diagnoses.plateau(plateau, residual));
    const reasonToGiveUp = iterations > 0 ? task.giveUp?.(this.residuals) : undefined;
    if (reasonToGiveUp) this.conclude('stagnated', reasonToGiveUp);
  }

  /** Judges a run by the best recomputed figure before it and after it, and by that of its last iterate. */
  review(halt: Halt | undefined, before: number, best: number, last: number): void {
    this.fruitless = best < 0.9 * before ? 0 : this.fruitless + 1;
    const isStuck = this.fruitless >= FRUITLESS_RESTARTS;
    // A least-squares rule has the say over a method's own claim: short of it, the method starts afresh.
    if (halt && halt.status !== 'least-squares' && (!halt.recoverable || isStuck)) this.verdict = halt;
    if (isStuck) this.conclude('stagnated', diagnoses.roundingFloor);
    if (!Number.isFinite(last)) this.conclude('diverged', diagnoses.diverged());
    if (!halt) this.margin /= 2;
  }

  conclude(status: Status, diagnosis: string | Explanation): void {
    this.verdict ??= { status, diagnosis };
  }

  /** Whether the solve was stopped from outside, at an iterate that is worth going on from. */
  prefersLast(last: number, best: number): boolean {
    const status = this.verdict?.status;
    const wasStopped = status === 'max-iterations' || status === 'cancelled' || status === 'time-limit';
    // After as many steps as there are rows, a method that is still far off has no minimum to approach.
    return wasStopped && this.iterations <= this.rows && best > this.task.tolerance && last <= RUNAWAY * best;
  }

  /** The verdict on an x that meets the rule. */
  success(rule: StoppingRule, measure: number, relativeResidual: () => number): Verdict {
    if (!rule.minimises || relativeResidual() <= this.task.tolerance) return { status: 'converged' };
    const diagnosis = diagnoses.leastSquares(rule.minimises, 'figure of the stopping rule', measure);
    return { status: 'least-squares', diagnosis };
  }

  outcome({ status, diagnosis }: Verdict, measure: number, rule: StoppingRule): Outcome {
    const history = rule.inHistory ? this.figures : this.residuals;
    const { iterations } = this;
    if (typeof diagnosis !== 'function') return { status, diagnosis, iterations, measure, history };
    return {
      status,
      diagnosis: diagnosis(iterations, measure),
      explain: diagnosis,
      iterations,
      measure,
      history,
    };
  }
}

export function zeroOutcome(): Outcome {
  return { status: 'converged', iterations: 0, measure: 0, history: [0] };
}
