// Primal-dual steps along the central path. With a fixed centring they are those of Pearson and Gondzio, "Fast interior
// point solution of quadratic programming problems arising from PDE-constrained optimization"; without, those of
// Mehrotra, "On the implementation of a primal-dual interior point method".
import { float64, float64From, scoped } from '../../../../runtime/arena.js';
import { axpy, clear, copy, largest, norm } from '../../../kernels/vector.js';
import { splitRows } from '../../../operators/blocks.js';
import { applyDot } from '../../../operators/operator.js';
import { clipAll } from '../../problems/linear-quadratic.js';
import { requireSolvable } from './certificates.js';
import { Pairs } from './pairs.js';
import {
  type BarrierSolver,
  FIXING,
  isPinned,
  newPoint,
  partsOf,
  type Program,
  smoothResidual,
} from './program.js';

export interface BarrierOptions {
  centring?: number;
  stepFactor: number;
  initialBarrier?: number;
  firstIterate: 'scaled' | 'midpoint';
  stoppingRule: 'gap' | 'centrality';
}

/** Overwrites the step, and returns the number of Krylov steps. */
type Direction = (rhs: Float64Array, step: Float64Array) => number;

/** A corrector that allows less than this step is no guide, and a plain centred step is taken instead. */
const SHORT_STEP = 0.1;
const SAFE_CENTRING = 0.5;

export class Barrier {
  readonly point: Float64Array;
  readonly pairs: Pairs;
  mu = 0;
  /** The share of the first iterate's infeasibility that the steps have left. */
  infeasibleShare = 1;
  private readonly step: Float64Array;
  private readonly residual: Float64Array;
  private readonly pinned: number[] = [];

  constructor(
    private readonly program: Program,
    private readonly solver: BarrierSolver,
    private readonly options: BarrierOptions,
  ) {
    [this.point, this.step, this.residual] = [newPoint(program), newPoint(program), newPoint(program)];
    this.pairs = new Pairs(program);
    for (let i = 0; i < program.c.length; i++) if (isPinned(program.bounds, i)) this.pinned.push(i);
  }

  /** Makes the first iterate. Returns the number of Krylov steps. */
  begin(): number {
    const { firstIterate, initialBarrier } = this.options;
    const [x] = partsOf(this.program, this.point);
    for (const i of this.pinned) x[i] = this.program.bounds.lower[i];
    let iterations = 0;
    if (firstIterate === 'midpoint') {
      this.moveToMiddle(x);
      this.mu = initialBarrier ?? 1;
      this.pairs.begin(x);
    } else {
      iterations = scoped(() => this.solveWithoutBounds());
      const before = this.energy(x);
      this.moveInside(x);
      this.mu = initialBarrier ?? ((before + this.energy(x)) / Math.max(1, this.pairs.count) || 1);
      this.pairs.begin(x, this.mu);
    }
    this.updateResidual();
    return iterations;
  }

  /** The 2-norms of the residuals. */
  infeasibility(): { primal: number; dual: number } {
    const [dual, primal] = partsOf(this.program, this.residual).map(norm);
    return { primal, dual };
  }

  /** Takes a step. Returns the number of Krylov steps. */
  advance(): number {
    const { program, point, step, pairs } = this;
    const { centring, stepFactor } = this.options;
    const iterations = scoped(() => {
      const D = float64(program.c.length);
      pairs.addCurvature(D);
      const solve = this.solverFor(D);
      return centring === undefined ? this.predictAndCorrect(solve) : this.centre(solve, centring);
    });
    requireSolvable(program, point, step);
    const longest = pairs.longestSteps();
    const [primal, dual] = longest.map((length) =>
      centring === undefined
        ? Math.min(1, stepFactor * Math.min(...longest))
        : stepFactor * Math.min(1, length),
    );
    const [[x, p], [dx, dp]] = [partsOf(program, point), partsOf(program, step)];
    axpy(primal, dx, x);
    axpy(dual, dp, p);
    clipAll(x, program.bounds);
    pairs.advance(primal, dual);
    this.infeasibleShare *= 1 - Math.min(primal, dual);
    this.updateResidual();
    return iterations;
  }

  private centre(solve: Direction, centring: number): number {
    const { pairs } = this;
    this.mu =
      centring * (this.options.stoppingRule === 'gap' ? pairs.gap() / Math.max(1, pairs.count) : this.mu);
    return this.direct(solve, this.mu, 0);
  }

  private predictAndCorrect(solve: Direction): number {
    const { pairs } = this;
    const reach = (): number => Math.min(1, ...pairs.longestSteps());
    let iterations = this.direct(solve, 0, 0);
    if (pairs.count === 0) return iterations;
    const [gap, predicted] = [pairs.gap(), reach()];
    this.mu = (Math.min(1, pairs.gapAfter(predicted) / gap) ** 3 * gap) / pairs.count;
    iterations += this.direct(solve, this.mu, predicted < SHORT_STEP ? predicted : 1);
    const isProgress = this.infeasibleShare > SHORT_STEP ** 6 || pairs.gapAfter(reach()) < gap;
    if (reach() >= SHORT_STEP * predicted && isProgress) return iterations;
    this.mu = (SAFE_CENTRING * gap) / pairs.count;
    return iterations + this.direct(solve, this.mu, 0);
  }

  /** Finds the direction that aims at s z = mu. */
  private direct(solve: Direction, mu: number, correction: number): number {
    const rhs = float64From(this.residual);
    this.pairs.aim(mu, correction, rhs);
    const iterations = solve(rhs, this.step);
    this.pairs.follow(this.step);
    return iterations;
  }

  private solverFor(D: Float64Array): Direction {
    for (const i of this.pinned) D[i] = FIXING * this.program.curvature[i];
    const solve = this.solver.setUp({ D, hasFixed: this.pinned.length > 0 });
    return (rhs, step) => {
      const { iterations } = solve(rhs, step, this.solver);
      for (const i of this.pinned) step[i] = 0;
      return iterations;
    };
  }

  private updateResidual(): void {
    smoothResidual(this.program, this.point, this.residual);
    this.pairs.addMultipliers(this.residual);
    for (const i of this.pinned) this.residual[i] = 0;
  }

  /** It shows the scales of the problem. */
  private solveWithoutBounds(): number {
    const { program, point, step } = this;
    const D = float64(program.c.length);
    if (!program.isStrictlyConvex) copy(program.curvature, D);
    this.updateResidual();
    const iterations = this.solverFor(D)(this.residual, step);
    axpy(1, step, point);
    clear(partsOf(program, point)[1]);
    return iterations;
  }

  /** The size of the objective's terms. */
  private energy(x: Float64Array): number {
    const { Q, c, kinks } = this.program;
    const linear = x.reduce(
      (sum, value, i) => sum + (Math.abs(c[i]) + (kinks?.[i] ?? 0)) * Math.abs(value),
      0,
    );
    return linear + scoped(() => applyDot(Q, x, float64(x.length)));
  }

  /** Keeps as far from each bound as the state, or the control, is large. */
  private moveInside(x: Float64Array): void {
    const { bounds, sizes } = this.program;
    const { lower, upper } = bounds;
    const free = splitRows(x, sizes).map(largest);
    clipAll(x, bounds);
    const [state, control] = splitRows(x, sizes).map((part, k) => Math.max(free[k], largest(part)) || 1);
    x.forEach((value, i) => {
      if (isPinned(bounds, i)) return;
      const margin = Math.min(i < sizes[0] ? state : control, (upper[i] - lower[i]) / 2);
      x[i] = Math.min(Math.max(value, lower[i] + margin), upper[i] - margin);
    });
  }

  /** Half way between two bounds, at a distance of 1 from a lone one, and else 0. */
  private moveToMiddle(x: Float64Array): void {
    const { lower, upper } = this.program.bounds;
    const distance = (bound: number): number => Math.max(1, Math.abs(bound) * 2 ** -40);
    x.forEach((_, i) => {
      const [low, high] = [lower[i], upper[i]];
      if (low > -Infinity) x[i] = high < Infinity ? low / 2 + high / 2 : low + distance(low);
      else if (high < Infinity) x[i] = high - distance(high);
    });
  }
}
