import { float64 } from '../../runtime/arena.js';
import { copy } from '../kernels/vector.js';

/** Up to this length a copy costs next to nothing, so every gain is kept; above it, every halving. */
const SHORT_VECTOR = 2 ** 14;

/** Keeps the best iterate that was checked, and a later one that the method says is better still. */
export class BestIterate {
  /** The recomputed figure of the best iterate. */
  measure = Infinity;
  private best: Float64Array;
  private candidate: Float64Array;
  private claimed = Infinity;
  private readonly gainWorthKeeping: number;

  constructor(length: number) {
    this.best = float64(length);
    this.candidate = float64(length);
    this.gainWorthKeeping = length <= SHORT_VECTOR ? 1 : 0.5;
  }

  offerChecked(x: Float64Array, measure: number): void {
    if (!(measure < this.measure)) return;
    this.measure = measure;
    copy(x, this.best);
  }

  offerEstimated(x: Float64Array, estimate: number): void {
    if (!(estimate < this.gainWorthKeeping * Math.min(this.claimed, this.measure))) return;
    this.claimed = estimate;
    copy(x, this.candidate);
  }

  /** Checks the candidate, if it claims to be clearly the better one. */
  settle(measureOf: (x: Float64Array) => number): void {
    if (this.claimed < 0.99 * this.measure) {
      const measure = measureOf(this.candidate);
      if (measure < this.measure)
        [this.best, this.candidate, this.measure] = [this.candidate, this.best, measure];
    }
    this.claimed = Infinity;
  }

  copyTo(x: Float64Array): void {
    copy(this.best, x);
  }
}
