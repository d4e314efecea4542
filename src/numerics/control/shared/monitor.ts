// Watches the outer loop of a control method: it judges iterates, keeps the best, counts and reports.
import { float64From } from '../../../runtime/arena.js';
import { checkpoint, reportStep } from '../../../runtime/supervision.js';
import { copy } from '../../kernels/vector.js';
import { splitRows } from '../../operators/blocks.js';

/** Arrays in the arena. A problem type may add further ones, such as multipliers. */
export type Iterate = Record<'state' | 'control' | 'adjoint', Float64Array>;

export const PARTS = ['state', 'control', 'adjoint'] as const;

export const eachPart = <T>(make: (name: keyof Iterate) => T): Record<keyof Iterate, T> => ({
  state: make('state'),
  control: make('control'),
  adjoint: make('adjoint'),
});

/** Views on a vector that holds state, control and adjoint in turn. */
export function iterateIn(x: Float64Array, sizes: readonly number[]): Iterate {
  const [state, control, adjoint] = splitRows(x, sizes);
  return { state, control, adjoint };
}

export function assign<Point extends Iterate>(from: Point, to: Point): void {
  for (const [name, x] of Object.entries(from)) copy(x, to[name as keyof Iterate]);
}

export interface Assessment {
  objective: number;
  objectiveTerms?: { tracking: number; control: number; sparsity?: number; terminal?: number };
  /** Relative residuals, by the name of their condition. */
  optimality: Record<string, number>;
}

/** A figure of optimality: at most 1, and defined where the scale is 0. */
export const relative = (size: number, scale: number): number =>
  size === 0 ? 0 : size / Math.max(scale, size);

/** Why a method gave up. */
export interface Ending {
  status: 'stagnated' | 'breakdown' | 'diverged';
  diagnosis: string;
}

/** The largest residual; infinite if any figure is not finite. */
export function worstResidual({ objective, optimality }: Assessment): number {
  const worst = Math.max(0, ...Object.values(optimality));
  return Number.isFinite(objective) && worst >= 0 ? worst : Infinity;
}

export function copyIterate<Point extends Iterate>(point: Point): Point {
  return Object.fromEntries(Object.entries(point).map(([name, x]) => [name, float64From(x)])) as Point;
}

export class ControlMonitor<Point extends Iterate = Iterate> {
  iterations = 0;
  /** What the job returns. */
  readonly best: Point;
  /** The worst residual of the iterate that was offered last. */
  residual = Infinity;
  private lowest = Infinity;

  constructor(
    /** The problem's own check, unless `judgeBy` has replaced it. */
    public assess: (point: Point) => Assessment,
    start: Point,
    readonly tolerance: number,
    readonly maxIterations: number,
  ) {
    this.best = copyIterate(start);
    this.offer(start);
  }

  get converged(): boolean {
    return this.lowest <= this.tolerance;
  }

  get finished(): boolean {
    return this.converged || this.iterations >= this.maxIterations;
  }

  /** For a method that was asked to meet other conditions than the problem's. The result must say so. */
  judgeBy(assess: (point: Point) => Assessment): void {
    this.assess = assess;
    this.lowest = Infinity;
    this.offer(this.best);
  }

  /** Judges an iterate, and keeps a copy if it is the best so far. Returns its worst residual. */
  offer(point: Point): number {
    this.residual = worstResidual(this.assess(point));
    if (this.residual < this.lowest) {
      this.lowest = this.residual;
      assign(point, this.best);
    }
    return this.residual;
  }

  /** Ends an outer step. Returns true when the method is to return, and throws `Interrupted` on a cancel. */
  step(point: Point, figures?: Record<string, unknown>): boolean {
    reportStep(++this.iterations, this.offer(point), figures);
    if (!this.converged) checkpoint();
    return this.finished;
  }
}

/** What a method works on: it changes the point, offers it to the monitor, and lists its steps. */
export interface Run<Step, Point extends Iterate = Iterate> {
  point: Point;
  monitor: ControlMonitor<Point>;
  steps: Step[];
}
