import { Complex, type Field } from '../../data/scalar.js';
import { currentScope, ptr } from '../../runtime/arena.js';
import { parallelSum, parallelSums } from '../../runtime/team.js';

/** Small enough that a chunk of w stays in the first-level cache while the basis streams past. */
const BASIS_GRAIN = 2048;

/** Up to `capacity` vectors, each allocated when it is first wanted, with passes over many of them at once. */
export class Basis {
  private readonly home = currentScope();
  private readonly vectors: Float64Array[] = [];
  private readonly addresses: Int32Array;
  private readonly coefficients: Float64Array;
  private readonly complex: number;

  /** @param length The doubles in one vector. */
  constructor(
    field: Field,
    private readonly length: number,
    capacity: number,
  ) {
    this.complex = Number(field === 'complex');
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

  /** conj(v_j) . w for the first `count` vectors. */
  dots(count: number, w: Float64Array): Complex[] {
    const { length, complex, addresses } = this;
    const sums = parallelSums(
      'basisDots',
      length,
      BASIS_GRAIN,
      2 * count,
      complex,
      ptr(addresses),
      count,
      ptr(w),
    );
    return Array.from({ length: count }, (_, j) => new Complex(sums[2 * j], sums[2 * j + 1]));
  }

  /** w += factor * sum of c_j v_j, for at least one c_j. Returns the sum of w's squares. */
  addTo(w: Float64Array, c: readonly Complex[], factor = 1): number {
    const { length, complex, addresses, coefficients } = this;
    c.forEach(({ re, im }, j) => {
      coefficients[2 * j] = factor * re;
      coefficients[2 * j + 1] = factor * im;
    });
    return parallelSum(
      'basisUpdate',
      length,
      BASIS_GRAIN,
      complex,
      ptr(addresses),
      c.length,
      ptr(coefficients),
      ptr(w),
    );
  }
}
