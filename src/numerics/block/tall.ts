// Products and QR of tall blocks of interleaved columns.
import type { DenseArray } from '../../data/arrays.js';
import { type Field, magnitudeAt, widthOf } from '../../data/scalar.js';
import { scoped } from '../../runtime/arena.js';
import { denseCopy } from '../dense/array.js';
import { choleskyFactor, denseCholesky } from '../dense/factor.js';
import { addProduct, viewOf, withPacking } from '../dense/product.js';
import { denseQr } from '../dense/qr.js';
import { clear, copy } from '../kernels/vector.js';
import { adjointOf, columnNorms, detached, kept, solved, times, unit } from './small.js';
import * as kernels from '../kernels/wrappers.generated.js';

const GRAM_GRAIN = 1536;
/** Cholesky QR loses the square of the condition number: past the first it is repeated, past the second unsafe. */
const CONDITION = { once: 1e2, twice: 1e6 };

/** The operations on blocks of one shape, which has no more columns than rows. */
export class Tall {
  readonly identity: DenseArray;

  constructor(
    private readonly field: Field,
    private readonly rows: number,
    private readonly cols: number,
  ) {
    this.identity = unit(cols, field);
  }

  /** X' Y */
  gram(x: Float64Array, y: Float64Array): DenseArray {
    const { field, rows, cols } = this;
    const data = new Float64Array(widthOf(field) * cols * cols);
    const blocks = [field, cols, x, y] as const;
    withPacking(rows, (...packing) => {
      const sums = kernels.gramRows({ count: rows, grain: GRAM_GRAIN }, ...blocks, ...packing);
      data.set(sums.subarray(0, data.length));
    });
    return { rows: cols, cols, field, data };
  }

  /** Y += sign X C, where Y is not X. */
  add(x: Float64Array, C: DenseArray, y: Float64Array, sign = 1): void {
    scoped(() => addProduct(sign, viewOf(this.shaped(x)), viewOf(denseCopy(C)), viewOf(this.shaped(y))));
  }

  /** Y = X C + Z, where Z may be absent and Y is not X. */
  multiply(x: Float64Array, C: DenseArray, y: Float64Array, z?: Float64Array): void {
    if (z) copy(z, y);
    else clear(y);
    this.add(x, C, y);
  }

  /** X = Q R. Replaces X by Q, which is orthonormal also if X lacks full rank, and returns R. */
  orthonormalize(x: Float64Array, spare: Float64Array): DenseArray {
    const first = this.choleskyOf(x);
    if (!first) return this.householder(x);
    this.multiply(x, first.inverse, spare);
    copy(spare, x);
    if (first.condition <= CONDITION.once) return first.R;
    return times(this.orthonormalize(x, spare), first.R);
  }

  /** Whether the columns are dependent, or nearly so. */
  lacksRank(x: Float64Array): boolean {
    return this.choleskyOf(x) === undefined;
  }

  private choleskyOf(x: Float64Array): { R: DenseArray; inverse: DenseArray; condition: number } | undefined {
    const G = this.gram(x, x);
    const L = scoped(() => {
      const factors = denseCholesky(G);
      return factors && kept(choleskyFactor(factors));
    });
    const inverse = L && solved(L, this.identity);
    if (!inverse) return undefined;
    const lengthOf = (j: number): number => Math.sqrt(magnitudeAt(G.field, G.data, j * G.cols + j));
    // That of X with columns of length 1, to within a factor of their number.
    const condition = Math.max(...columnNorms(inverse).map((size, j) => size * lengthOf(j)));
    if (!(condition <= CONDITION.twice)) return undefined;
    return { R: adjointOf(L), inverse: adjointOf(inverse), condition };
  }

  private householder(x: Float64Array): DenseArray {
    return detached(() => {
      const { Q, R } = denseQr(this.shaped(x));
      copy(Q.data, x);
      return R;
    });
  }

  private shaped(data: Float64Array): DenseArray {
    return { rows: this.rows, cols: this.cols, field: this.field, data };
  }
}
