import type { CsrMatrix } from '../../data/arrays.js';
import { type Field, widthOf } from '../../data/scalar.js';
import { lazily } from '../../runtime/arena.js';
import { realDot } from '../kernels/vector.js';
import type { Operator } from '../operators/operator.js';
import { rowCensus } from './census.js';
import { adjointOf, csrInArena, csrProduct, diagonalOf, firstAsymmetry } from './csr.js';
import { geometryOf } from './levels.js';
import { rowMaxima } from './line-norms.js';
import { sliceMatrix } from './sliced.js';

/** A matrix as an operator. What it derives from its entries it works out when first asked, and keeps. */
export class SparseMatrix implements Operator {
  readonly csr: CsrMatrix;
  readonly rows: number;
  readonly cols: number;
  readonly field: Field;
  readonly fixed = true;
  readonly positiveDefinite = undefined;
  /** Products of the matrix or its adjoint so far, counted in columns of doubles: a complex column is two. */
  realColumnProducts = 0;

  readonly diagonal = lazily(() => diagonalOf(this.csr));
  readonly census = lazily(() => rowCensus(this.csr));
  readonly rowMaxima = lazily(() => rowMaxima(this.csr));
  readonly geometry = lazily(() => geometryOf(this.csr));
  readonly asymmetry = lazily(() => firstAsymmetry(this.csr));
  readonly adjoint: () => SparseMatrix = lazily(() =>
    this.hermitian ? this : new SparseMatrix(adjointOf(this.csr), this.name, this.columnNumbers),
  );
  readonly sliced = lazily(() => sliceMatrix(this.csr));

  /** Copies the entries into the arena unless they are there. They must not change afterwards. */
  constructor(
    csr: CsrMatrix,
    readonly name = 'matrix',
    /** The user's number of each column, if they have been renumbered. */
    readonly columnNumbers?: Int32Array,
  ) {
    this.csr = csrInArena(csr);
    this.rows = csr.rows;
    this.cols = csr.cols;
    this.field = csr.field;
  }

  get hermitian(): boolean {
    return this.rows === this.cols && this.asymmetry() === undefined;
  }

  apply(x: Float64Array, y: Float64Array, columns = 1): void {
    this.fusedAdd(1, x, undefined, y, columns);
  }

  applyAdjoint(x: Float64Array, y: Float64Array, columns = 1): void {
    this.count(columns);
    this.adjoint().multiply(1, x, undefined, y, columns);
  }

  fusedAdd(
    alpha: number,
    x: Float64Array,
    z: Float64Array | undefined,
    y: Float64Array,
    columns: number,
  ): void {
    this.count(columns);
    this.multiply(alpha, x, z, y, columns);
  }

  fusedDot(x: Float64Array, y: Float64Array): number {
    this.count(1);
    const sliced = this.sliced();
    if (sliced) return sliced.multiply(x, y, 1, undefined, x);
    csrProduct(this.csr, x, y);
    return realDot(x, y);
  }

  private count(columns: number): void {
    this.realColumnProducts += columns * widthOf(this.field);
  }

  private multiply(
    alpha: number,
    x: Float64Array,
    z: Float64Array | undefined,
    y: Float64Array,
    columns: number,
  ): void {
    const sliced = columns === 1 ? this.sliced() : undefined;
    if (sliced) sliced.multiply(x, y, alpha, z);
    else csrProduct(this.csr, x, y, columns, alpha, z);
  }
}
