import { inArena } from '../runtime/arena.js';
import * as kernels from './kernels/wrappers.generated.js';

const MODULUS = 2147483647;

/** A seeded Lehmer generator. The defaults give the stream on which the papers' tables are checked. */
export class RandomStream {
  private state: number;

  constructor(
    seed = 1,
    private readonly multiplier = 48271,
  ) {
    this.state = seed % MODULUS || 1;
  }

  /** Uniform on (0, 1). */
  uniform(): number {
    const product = this.multiplier * this.state;
    // The modulus is 2^31 - 1, so the high and low parts add up to the remainder. `%` on doubles is far slower.
    const high = Math.floor(product / 2 ** 31);
    const folded = high + (product - high * 2 ** 31);
    this.state = folded >= MODULUS ? folded - MODULUS : folded;
    return this.state / MODULUS;
  }

  /** Uniform on 0, 1, ..., count - 1. */
  index(count: number): number {
    return Math.floor(count * this.uniform());
  }

  /** Uniform on (-1, 1). */
  signed(): number {
    return 2 * this.uniform() - 1;
  }

  fillSigned(values: Float64Array): Float64Array {
    if (inArena(values)) this.state = kernels.fillLehmer(values.length, this.state, this.multiplier, values);
    else for (let i = 0; i < values.length; i++) values[i] = this.signed();
    return values;
  }
}
