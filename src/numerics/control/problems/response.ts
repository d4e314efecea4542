// How the control answers to the adjoint: the minimiser, within the bounds, of
//   cost u' R u / 2 - pull' u + sparsityCost sum(m_i |u_i|),   pull = B' p.
// With a diagonal R that is one step at each node; with a consistent one, a short iteration.
import { float64, uint8 } from '../../../runtime/arena.js';
import { checkpoint } from '../../../runtime/supervision.js';
import { clear, copy } from '../../kernels/vector.js';
import type { AnyProblem } from './evolution.js';
import * as kernels from '../../kernels/wrappers.generated.js';

const ROUNDING = 4 * Number.EPSILON;
const MOST_STEPS = 10_000;

export class ControlResponse {
  /** 0 where the last minimiser is free. Elsewhere it tells apart the two bounds and zero. */
  readonly activeSet: Uint8Array;
  private readonly ahead: Float64Array;
  private readonly slope: Float64Array;

  constructor(
    private readonly problem: Pick<
      AnyProblem,
      'R' | 'm' | 'controls' | 'isLumped' | 'massSpectrum' | 'sparsityCost' | 'controlBounds'
    >,
  ) {
    this.activeSet = uint8(problem.controls);
    [this.ahead, this.slope] = [float64(problem.controls), float64(problem.controls)];
  }

  /** Improves the guess u by accelerated proximal gradients (Nesterov), until it is about within `accuracy`. */
  minimise(cost: number, pull: Float64Array, u: Float64Array, accuracy: number): void {
    const { ahead, slope } = this;
    const { R, isLumped, massSpectrum } = this.problem;
    if (isLumped) {
      clear(ahead);
      this.advance(cost, 0, pull, u);
      return;
    }
    const [lowest, highest] = massSpectrum;
    const root = Math.sqrt(highest / lowest);
    copy(u, ahead);
    for (let step = 0; step < Math.min(MOST_STEPS, -Math.log(ROUNDING) * root); step++) {
      checkpoint();
      R.fusedAdd(-cost, ahead, pull, slope, 1);
      const [moved, size] = this.advance(cost * highest, (root - 1) / (root + 1), slope, u);
      if (!(moved > Math.max(accuracy / root, ROUNDING * size))) return;
    }
  }

  /** Returns the norms of the step and of the new u. */
  private advance(weight: number, momentum: number, slope: Float64Array, u: Float64Array): number[] {
    const { R, m, sparsityCost, controlBounds } = this.problem;
    const costs = [weight, R.diagonal(), sparsityCost, m] as const;
    const bounds = [controlBounds?.lower, controlBounds?.upper] as const;
    const vectors = [slope, momentum, this.ahead, u, this.activeSet] as const;
    const squares = kernels.proximalStep(...costs, ...bounds, ...vectors);
    return [Math.sqrt(squares[0]), Math.sqrt(squares[1])];
  }
}
