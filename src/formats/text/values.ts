import type { Field } from '../../data/scalar.js';
import { checkSize, type SizeLimits } from '../../data/size-limits.js';
import { interleave } from '../entries.js';

/** Collects numbers whose count is not known beforehand. They are complex once any has an imaginary part. */
export class Values {
  count = 0;
  private real = new Float64Array(64);
  private imag?: Float64Array;

  constructor(private readonly limits: SizeLimits) {}

  push(re: number, im?: number): void {
    if (this.count === this.real.length) this.grow();
    if (im !== undefined) (this.imag ??= new Float64Array(this.real.length))[this.count] = im;
    this.real[this.count++] = re;
  }

  finish(): { field: Field; data: Float64Array } {
    const { real, imag, count } = this;
    if (!imag) return { field: 'real', data: real.slice(0, count) };
    return { field: 'complex', data: interleave(real.subarray(0, count), imag) };
  }

  private grow(): void {
    const { real, imag, count } = this;
    checkSize({ rows: 1, cols: 1, entries: count }, this.limits);
    (this.real = new Float64Array(2 * count)).set(real);
    if (imag) (this.imag = new Float64Array(2 * count)).set(imag);
  }
}
