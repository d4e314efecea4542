// How the control answers to the adjoint, and the state to the force on it: the minimiser of
//   cost x' M x / 2 - force' x + sum(h_i(x_i))
// for convex h_i. With a diagonal M that is one step at each node; with a consistent one, a short iteration.
import { float64 } from '../kernels/arena.js';
import { combine, copy, norm, normFrom } from '../kernels/vector.js';
import { checkpoint } from '../monitor/supervision.js';
import { type Bounds, clip, type LinearQuadratic, type Operators, shrink } from './problem.js';

/**
 * Replaces each x_i by the minimiser of weights_i (z - x_i)^2 / 2 + h_i(z), and notes the second derivative of h_i
 * there: infinite where z is held at a kink or a bound.
 */
export type Law = (x: Float64Array, weights: Float64Array, curvature: Float64Array) => void;

export function controlLaw({ m, sparsityCost, controlBounds }: LinearQuadratic): Law {
  return (u, weights, curvature) => {
    for (let i = 0; i < u.length; i++) {
      const free = sparsityCost > 0 ? shrink(u[i], (sparsityCost * m[i]) / weights[i]) : u[i];
      u[i] = clip(free, controlBounds, i);
      curvature[i] = u[i] !== free || (free === 0 && sparsityCost > 0) ? Infinity : 0;
    }
  };
}

/** h_i is stiffness_i / 2 times the squared distance of z + multipliers_i / stiffness_i from the bounds. */
export function penaltyLaw(bounds: Bounds, stiffness: Float64Array, multipliers: Float64Array): Law {
  return (y, weights, curvature) => {
    for (let i = 0; i < y.length; i++) {
      const shift = multipliers[i] / stiffness[i];
      const bound = clip(y[i] + shift, bounds, i);
      curvature[i] = bound === y[i] + shift ? 0 : stiffness[i];
      if (curvature[i] > 0)
        y[i] = (weights[i] * y[i] + stiffness[i] * (bound - shift)) / (weights[i] + stiffness[i]);
    }
  };
}

const ROUNDING = 4 * Number.EPSILON;
const MOST_STEPS = 10_000;

export class Response {
  /** Of the h_i, at the last minimiser. */
  readonly curvature: Float64Array;
  private readonly weights: Float64Array;
  private readonly work: Float64Array[];

  constructor(
    private readonly operators: Operators,
    private readonly law: Law,
  ) {
    const { size, isLumped } = operators;
    this.curvature = float64(size);
    this.weights = float64(size);
    this.work = isLumped ? [] : [float64(size), float64(size)];
  }

  /** Improves the guess x by accelerated proximal gradients (Nesterov), until a step is no longer than `accuracy`. */
  minimise(cost: number, force: Float64Array, x: Float64Array, accuracy: number): void {
    const { weights, curvature, law } = this;
    const { M, isLumped, massSpectrum } = this.operators;
    const [lowest, highest] = massSpectrum;
    combine(cost * highest, M.diagonal(), 0, weights, weights);
    if (isLumped) {
      for (let i = 0; i < x.length; i++) x[i] = force[i] / weights[i];
      return law(x, weights, curvature);
    }
    const [ahead, next] = this.work;
    const root = Math.sqrt(highest / lowest);
    const momentum = (root - 1) / (root + 1);
    copy(x, ahead);
    for (let step = 0; step < MOST_STEPS; step++) {
      checkpoint();
      M.fusedAdd(-cost, ahead, force, next, 1);
      for (let i = 0; i < x.length; i++) next[i] = ahead[i] + next[i] / weights[i];
      law(next, weights, curvature);
      const moved = normFrom(combine(1, next, -1, ahead, ahead), ahead);
      combine(1 + momentum, next, -momentum, x, ahead);
      copy(next, x);
      if (!(moved > Math.max(accuracy / root, ROUNDING * norm(x)))) return;
    }
  }
}
