// The active sets: the controls that the Moreau-Yosida penalty holds at a bound.
import { float64, uint8 } from '../../../../runtime/arena.js';
import { checkpoint } from '../../../../runtime/supervision.js';
import { type Bounds, clip } from '../../problems/linear-quadratic.js';
import { penalisedControl } from '../../problems/reaction/optimality.js';
import { forEachControl, type ReactionDiffusion } from '../../problems/reaction/problem.js';
import type { Iterate } from '../../shared/monitor.js';

const [FREE, LOWER, UPPER] = [0, 1, 2];
/** An infinite penalty acts as this multiple of the control cost, which leaves a violation far below rounding. */
const RIGID = 1e40;
const BISECTIONS = 20;

function sideOf(value: number, bounds: Bounds | undefined, k: number): number {
  if (!bounds) return FREE;
  return value < bounds.lower[k] ? LOWER : value > bounds.upper[k] ? UPPER : FREE;
}

export class ActiveSet {
  /** The second derivative of the objective by each control. */
  readonly curvature: Float64Array;
  private readonly sides: Uint8Array;

  /** `penalty` is the factor on the squared violation. */
  constructor(
    private readonly problem: ReactionDiffusion,
    public penalty: number,
  ) {
    const length = problem.steps * problem.controlled.length;
    this.curvature = float64(length);
    this.sides = uint8(length);
  }

  get count(): number {
    return this.sides.reduce((sum, side) => sum + Number(side !== FREE), 0);
  }

  /** Tells sets apart (FNV-1a). */
  get fingerprint(): number {
    return this.sides.reduce((hash, side) => Math.imul(hash ^ side, 0x01000193), 0x811c9dc5);
  }

  /**
   * Fixes the controls that a whole Newton step leaves outside their bounds, and puts them where the penalty does. The
   * adjoint tells which they are, also where the violation is below rounding. Returns the number of changes.
   */
  update({ control, adjoint }: Iterate): number {
    const { controlCost, controlBounds: bounds } = this.problem;
    const changes = this.assign((k, place) => {
      const beyond = sideOf(adjoint[place] / controlCost, bounds, k);
      // A control that leaves one bound is free for a step, unless the other bound is the same.
      const was = this.sides[k];
      return was === FREE || was === beyond || bounds!.lower[k] === bounds!.upper[k] ? beyond : FREE;
    });
    forEachControl(this.problem, (k, place) => {
      if (this.sides[k] !== FREE) control[k] = this.optimum(k, adjoint[place]);
    });
    return changes;
  }

  /** Fixes the controls that lie outside their bounds, and moves none. Returns the number of changes. */
  observe({ control }: Iterate): number {
    return this.assign((k) => sideOf(control[k], this.problem.controlBounds, k));
  }

  /** The share of the way between two points that minimises the penalised subproblem. Both meet its linear equations. */
  bestLength(from: Iterate, to: Iterate): number {
    const { problem, penalty } = this;
    const slope = (length: number): number => {
      let sum = 0;
      forEachControl(problem, (k, place, area) => {
        const move = to.control[k] - from.control[k];
        const c = from.control[k] + length * move;
        const p = from.adjoint[place] + length * (to.adjoint[place] - from.adjoint[place]);
        sum +=
          area * move * (problem.controlCost * c + penalty * (c - clip(c, problem.controlBounds, k)) - p);
      });
      return sum;
    };
    if (slope(1) <= 0 || slope(0) >= 0) return 1;
    let [short, long] = [0, 1];
    for (let halving = 0; halving < BISECTIONS; halving++) {
      checkpoint();
      const middle = (short + long) / 2;
      if (slope(middle) < 0) short = middle;
      else long = middle;
    }
    return long;
  }

  /** r = minus the derivative of the Lagrangian by the control, with these sets. */
  residual({ control, adjoint }: Iterate, r: Float64Array): void {
    forEachControl(
      this.problem,
      (k, place) => (r[k] = this.curvature[k] * (this.optimum(k, adjoint[place]) - control[k])),
    );
  }

  private assign(sideAt: (k: number, place: number) => number): number {
    const { problem, sides, curvature } = this;
    const penalty = Math.min(this.penalty, RIGID * problem.controlCost);
    let changes = 0;
    forEachControl(problem, (k, place, area) => {
      const side = sideAt(k, place);
      if (side !== sides[k]) changes++;
      sides[k] = side;
      curvature[k] = area * (problem.controlCost + (side === FREE ? 0 : penalty));
    });
    return changes;
  }

  private optimum(k: number, adjoint: number): number {
    const { controlCost, controlBounds } = this.problem;
    const free = adjoint / controlCost;
    if (this.sides[k] === FREE) return free;
    const bound = controlBounds![this.sides[k] === LOWER ? 'lower' : 'upper'][k];
    return penalisedControl(free, bound, controlCost, this.penalty);
  }
}
