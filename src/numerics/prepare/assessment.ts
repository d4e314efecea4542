// Judges an x by the user's own system, and says what a correction would have to remove.
import * as kernels from '../kernels/wrappers.generated.js';
import type { DenseArray } from '../../data/arrays.js';
import { magnitudeAt, widthOf } from '../../data/scalar.js';
import { float64, lazily, scoped, unclearedFloat64 } from '../../runtime/arena.js';
import { Columns } from '../operators/columns.js';
import type { SparseMatrix } from '../sparse/matrix.js';
import { MOST_FIELDS } from './fields.js';
import type { PreparedSystem } from './prepared-system.js';

/** The scaled residual may be this many times the tolerance, as two norms of one residual differ by that much. */
export const SCALED_SLACK = 8;
/** A residual below this share of |A| |x| + |b| is rounding. */
const ROUNDING = 4 * Number.EPSILON;

const ratio = (part: number, whole: number): number => (part === 0 ? 0 : part / whole);

/** |A| |X| + |B|, with one real value for each value of B. With `fields`, only the terms that join two of them. */
function termSizes(A: SparseMatrix, B: DenseArray, x: Float64Array, fields?: Uint8Array): Float64Array {
  const columns = B.data.length / A.rows / widthOf(A.field);
  const sizes = unclearedFloat64(A.rows * columns);
  kernels.absoluteProduct(A.csr, fields, x, B.data, sizes, columns);
  if (A.field !== B.field)
    for (let k = 0; k < sizes.length / 2; k++) sizes[k] = sizes[2 * k] + sizes[2 * k + 1];
  return sizes.subarray(0, A.rows * B.cols);
}

/** Lives in the scope of its birth, and holds while X is unchanged. Each figure is a list with one value for each column. */
export class Assessment {
  /** B - A X, less the rows that no x can reach. */
  readonly residual: Float64Array;
  /** ||r|| / ||b|| */
  readonly relative: number[];
  /** ||D r|| / ||D b||, where D divides each row by its largest entry. */
  readonly scaled: number[];
  /** The first without the rows that are empty. */
  readonly reachable: number[];
  readonly terms = lazily(() => termSizes(this.system.given, this.B, this.X.data));
  private readonly columns: Columns;
  private readonly rhsNorms: number[];
  private readonly scaledRhs: number[];
  private readonly scaledReachable: number[];

  /** The residual without the rows in which it is rounding. */
  readonly significant: () => Float64Array = lazily(() => {
    const [terms, { field }] = [this.terms(), this.B];
    const width = widthOf(field);
    const kept = float64(this.residual.length);
    for (let k = 0; k < terms.length; k++) {
      if (magnitudeAt(field, this.residual, k) <= ROUNDING * terms[k]) continue;
      for (let part = width * k; part < width * (k + 1); part++) kept[part] = this.residual[part];
    }
    return kept;
  });

  constructor(
    private readonly system: PreparedSystem,
    private readonly B: DenseArray,
    private readonly X: DenseArray,
  ) {
    this.columns = new Columns(B.field, B.cols);
    this.residual = unclearedFloat64(B.data.length);
    system.residual(B.data, X.data, this.residual);
    this.rhsNorms = this.columns.norms(B.data);
    this.scaledRhs = this.scaledNorms(B.data);
    const figures = (): number[][] => [
      this.columns.norms(this.residual).map((size, j) => ratio(size, this.rhsNorms[j])),
      this.relativeToScaled(this.residual),
    ];
    [this.relative, this.scaled] = figures();
    [this.reachable, this.scaledReachable] = system.clearUnusedRows(this.residual)
      ? figures()
      : [this.relative, this.scaled];
  }

  /** Whether b, x and the residual are all within the range of double precision. */
  isFinite(): boolean[] {
    const sizes = this.columns.norms(this.X.data);
    return sizes.map((size, j) => [size, this.rhsNorms[j], this.relative[j]].every(Number.isFinite));
  }

  /** The factor by which the scaled residual misses its test: at most 1 if it is met. */
  scaledExcess(tolerance: number): number[] {
    const limit = SCALED_SLACK * tolerance;
    const isMet = this.scaledReachable.every((figure) => figure <= limit);
    return (isMet ? this.scaledReachable : this.relativeToScaled(this.significant())).map(
      (figure) => figure / limit,
    );
  }

  /** The largest |r_i| / (|A| |x| + |b|)_i, which no scaling of rows or columns changes (Oettli and Prager). */
  backwardError(): number[] {
    const [terms, { field, cols }] = [this.terms(), this.B];
    const worst = Array<number>(cols).fill(0);
    for (let k = 0; k < terms.length; k++) {
      const size = magnitudeAt(field, this.residual, k);
      if (size > worst[k % cols] * terms[k]) worst[k % cols] = size / terms[k];
    }
    return worst;
  }

  /**
   * The factor by which the worst field misses the scaled test, with what the others exert on it as part of its load.
   * `open` is the prepared residual of the fields that miss it.
   */
  fieldExcess(tolerance: number): { excess: number[]; open: Float64Array } | undefined {
    const { system, B } = this;
    const fields = system.fields();
    if (!fields) return undefined;
    const { field, cols, rows } = B;
    const open = system.forwardResidual(this.significant());
    const limits = scoped(() => {
      const load = { ...B, data: system.forwardLoad(B.data, this.X.data) };
      const terms = termSizes(system.matrix, load, system.forwardUnknowns(this.X.data), fields);
      return this.fieldNorms(fields, (k) => terms[k]).map((size) => SCALED_SLACK * tolerance * size);
    });
    const misses = this.fieldNorms(fields, (k) => magnitudeAt(field, open, k)).map(
      (size, k) => limits[k] && ratio(size, limits[k]),
    );
    const [excess, width] = [Array<number>(cols).fill(0), widthOf(field)];
    misses.forEach((miss, k) => (excess[k % cols] = Math.max(excess[k % cols], miss)));
    for (let i = 0, k = 0; i < rows; i++)
      for (let j = 0; j < cols; j++, k++)
        if (misses[fields[i] * cols + j] <= 1) open[width * k] = open[width * k + width - 1] = 0;
    return { excess, open };
  }

  /** The scaled 2-norm of each field in each column, summed so that it cannot overflow. */
  private fieldNorms(fields: Uint8Array, sizeAt: (k: number) => number): Float64Array {
    const { rows, cols } = this.B;
    const rowSizes = this.system.matrix.rowMaxima();
    const [units, squares] = [new Float64Array(MOST_FIELDS * cols), new Float64Array(MOST_FIELDS * cols)];
    for (let i = 0, k = 0; i < rows; i++) {
      for (let slot = fields[i] * cols, end = slot + cols; slot < end; slot++) {
        const size = sizeAt(k++) / rowSizes[i];
        if (size > units[slot]) {
          squares[slot] *= (units[slot] / size) ** 2;
          units[slot] = size;
        }
        if (size > 0) squares[slot] += (size / units[slot]) ** 2;
      }
    }
    return squares.map((sum, slot) => units[slot] * Math.sqrt(sum));
  }

  private relativeToScaled(block: Float64Array): number[] {
    return this.scaledNorms(block).map((size, j) => ratio(size, this.scaledRhs[j]));
  }

  private scaledNorms(block: Float64Array): number[] {
    const { given } = this.system;
    const sizes = given.rowMaxima();
    return scoped(() => {
      const scaled = unclearedFloat64(block.length);
      kernels.divideRows(sizes, block, scaled, block.length / given.rows);
      return this.columns.norms(scaled);
    });
  }
}
