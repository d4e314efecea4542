import { Complex, type Field } from '../../data/scalar.js';
import { currentScope, ptr } from '../../runtime/arena.js';
import * as kernels from './wrappers.generated.js';

/** Up to `capacity` vectors, each allocated when it is first wanted, with passes over many of them at once. */
export class Basis {
  private readonly home = currentScope();
  private readonly vectors: Float64Array[] = [];
  private readonly addresses: Int32Array;
  private readonly coefficients: Float64Array;

  /** @param length The doubles in one vector. */
  constructor(
    private readonly field: Field,
    private readonly length: number,
    capacity: number,
  ) {
    this.addresses = this.home.int32(capacity);
    this.coefficients = this.home.float64(2 * capacity);
  }

  at(index: number): Float64Array {
    while (this.vectors.length <= index) {
      const vector = this.home.float64(this.length);
      this.addresses[this.vectors.length] = ptr(vector);
      this.vectors.push(vector);
    }
    return this.vectors[index];
  }

  /** conj(v_j) . w for j in first..end. */
  dots(end: number, w: Float64Array, first = 0): Complex[] {
    const { field, addresses } = this;
    const count = end - first;
    const sums = kernels.basisDots(field, addresses.subarray(first), count, w);
    return Array.from({ length: count }, (_, j) => new Complex(sums[2 * j], sums[2 * j + 1]));
  }

  /** w += factor * sum of c_j v_(first + j), for at least one c_j. Returns the sum of w's squares. */
  addTo(w: Float64Array, c: readonly Complex[], factor = 1, first = 0): number {
    const { field, addresses, coefficients } = this;
    c.forEach(({ re, im }, j) => {
      coefficients[2 * j] = factor * re;
      coefficients[2 * j + 1] = factor * im;
    });
    return kernels.basisUpdate(field, addresses.subarray(first), c.length, coefficients, w);
  }
}
