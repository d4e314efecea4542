// The system that the methods work on, and the ways between it and the user's.
import * as kernels from '../kernels/wrappers.generated.js';
import type { DenseArray } from '../../data/arrays.js';
import { widthOf } from '../../data/scalar.js';
import { float64, int32From, lazily, scoped, unclearedFloat64, withScratch } from '../../runtime/arena.js';
import type { Inertia } from '../dense/pivots.js';
import { axpy, clear, copy, gatherRows, scaleRows, scatterRows } from '../kernels/vector.js';
import { csrProduct } from '../sparse/csr.js';
import type { SparseMatrix } from '../sparse/matrix.js';
import { connectedParts } from './components.js';
import { fieldsOf } from './fields.js';
import { evidentSingularity } from './singularity.js';
import type { StepSummary } from './step.js';

/** The rows or the columns of the prepared matrix: the user's number of each, and its scale. */
export interface Lines {
  order?: Int32Array;
  scales?: Float64Array;
}

export interface Transformation {
  rows: Lines;
  cols: Lines;
  /** Places in the prepared matrix. */
  prescribed: Int32Array;
  unused: Int32Array;
  steps: StepSummary[];
}

function clearRows(block: Float64Array, rows: number, places: Int32Array): void {
  const width = block.length / rows;
  for (const i of places) block.fill(0, width * i, width * (i + 1));
}

function copyRows(
  source: Float64Array,
  target: Float64Array,
  { order }: Lines,
  places: Int32Array,
  width: number,
): void {
  for (const place of places) {
    const start = width * (order ? order[place] : place);
    for (let k = start; k < start + width; k++) target[k] = source[k];
  }
}

/** Blocks hold interleaved columns, and may be complex while the matrix is real. */
export class PreparedSystem {
  private readonly parts = lazily(() => connectedParts(this.matrix));
  readonly fields = lazily(() => fieldsOf(this.matrix, this.parts(), this.transformation.cols.scales));
  readonly singularity = lazily(() => evidentSingularity(this.matrix, this.parts()));
  /** The user's equation and unknown for each prescribed value. */
  private readonly pivots = lazily(() => {
    const { rows, cols, prescribed } = this.transformation;
    return [rows, cols].map(({ order }) => int32From(order ? prescribed.map((i) => order[i]) : prescribed));
  });

  /** The same steps serve the conjugate transpose, with the rows and the columns in each other's place. */
  readonly adjoint: () => PreparedSystem = lazily(() => {
    const { given, matrix, transformation } = this;
    if (given.hermitian && matrix.hermitian) return this;
    return new PreparedSystem(given.adjoint(), matrix.adjoint(), {
      ...transformation,
      rows: transformation.cols,
      cols: transformation.rows,
    });
  });

  constructor(
    readonly given: SparseMatrix,
    readonly matrix: SparseMatrix,
    readonly transformation: Transformation,
  ) {}

  /** Whether the prepared residual has another norm than the user's, which changes what least squares means. */
  get reweighs(): boolean {
    const { rows, prescribed } = this.transformation;
    return rows.scales !== undefined || prescribed.length > 0;
  }

  /** Columns in the field of the matrix: a complex one counts twice for a real matrix. */
  columnsOf(block: Float64Array): number {
    return block.length / this.given.rows / widthOf(this.given.field);
  }

  /** R = B - A X, by the plain product with the user's matrix. */
  residual(b: Float64Array, x: Float64Array, r: Float64Array): void {
    csrProduct(this.given.csr, x, r, this.columnsOf(b), -1, b);
  }

  /** Gives the prescribed unknowns the values that their own equations ask for, as the others stand. */
  imposeValues(b: Float64Array, x: Float64Array): void {
    if (this.transformation.prescribed.length === 0) return;
    const [rows, unknowns] = this.pivots();
    kernels.solveRows(rows.length, rows, unknowns, this.given.csr, b, x, this.columnsOf(b));
  }

  /** A residual of the user's system as one of the prepared system, in the current scope. */
  forwardResidual(r: Float64Array): Float64Array {
    const { rows } = this.transformation;
    const out = this.selected(rows, r);
    if (rows.scales) scaleRows('real', rows.scales, out, out);
    return this.onFreeRows(out);
  }

  /** The prepared right-hand side, given the prescribed values in X, in the current scope. */
  forwardLoad(b: Float64Array, x: Float64Array): Float64Array {
    const { cols, prescribed } = this.transformation;
    if (prescribed.length === 0) return this.forwardResidual(b);
    return withScratch((scratch) => {
      const [values, load] = scratch.run(() => [float64(x.length), unclearedFloat64(b.length)]);
      copyRows(x, values, cols, prescribed, x.length / this.given.cols);
      this.residual(b, values, load);
      return this.forwardResidual(load);
    });
  }

  /** The free unknowns, in the current scope. */
  forwardUnknowns(x: Float64Array): Float64Array {
    const { cols } = this.transformation;
    const out = this.selected(cols, x);
    if (cols.scales) kernels.divideRows(cols.scales, out, out, out.length / this.matrix.cols);
    return this.onFreeRows(out);
  }

  /** Vectors of the near null space, in the prepared order and units. */
  forwardModes(modes: DenseArray): DenseArray {
    return { ...modes, data: this.forwardUnknowns(modes.data) };
  }

  /** Adds prepared unknowns to the user's. Overwrites `step`. */
  restore(step: Float64Array, x: Float64Array): void {
    const { order, scales } = this.transformation.cols;
    this.onFreeRows(step);
    if (scales) scaleRows('real', scales, step, step);
    scoped(() => {
      const inPlace = order ? unclearedFloat64(step.length) : step;
      if (order) scatterRows(order, step, inPlace);
      axpy(1, inPlace, x);
    });
  }

  /**
   * The error in the user's unknowns, in any order, that comes of one in the prepared ones, which it overwrites. The
   * prescribed values follow the others and their own `residual`: in an adjoint system they are reactions, and may follow
   * by a large factor.
   */
  errorOf(prepared: Float64Array, residual?: Float64Array): Float64Array {
    const { cols, prescribed } = this.transformation;
    if (prescribed.length === 0) {
      if (cols.scales) scaleRows('real', cols.scales, prepared, prepared);
      return prepared;
    }
    const error = float64(prepared.length);
    this.restore(prepared, error);
    this.imposeValues(residual ?? float64(prepared.length), error);
    return error;
  }

  /** Sets the free unknowns to zero, and leaves the others. */
  clearFree(x: Float64Array): void {
    const { cols, prescribed, unused } = this.transformation;
    if (prescribed.length + unused.length === 0) return clear(x);
    scoped(() => {
      const kept = float64(x.length);
      for (const places of [prescribed, unused]) copyRows(x, kept, cols, places, x.length / this.given.cols);
      copy(kept, x);
    });
  }

  /** Of a residual of the user's system. Returns whether there are any. */
  clearUnusedRows(r: Float64Array): boolean {
    const { rows, unused } = this.transformation;
    clearRows(
      r,
      this.given.rows,
      unused.map((i) => rows.order?.[i] ?? i),
    );
    return unused.length > 0;
  }

  /** The inertia of the user's matrix, if it has one, from that of the prepared one. */
  restoreInertia(prepared: Inertia): Inertia | undefined {
    const { given, matrix, transformation } = this;
    const isCongruent = transformation.steps.every(({ type }) => type === 'renumber');
    if (!isCongruent && !given.hermitian) return undefined;
    const inertia = { ...prepared };
    const signAt = (A: SparseMatrix, i: number): keyof Inertia =>
      (['negative', 'zero', 'positive'] as const)[1 + Math.sign(A.diagonal()[widthOf(A.field) * i])];
    for (const place of [...transformation.prescribed, ...transformation.unused]) {
      inertia[signAt(matrix, place)]--;
      inertia[signAt(given, transformation.cols.order?.[place] ?? place)]++;
    }
    return inertia;
  }

  private selected({ order }: Lines, block: Float64Array): Float64Array {
    const out = unclearedFloat64(block.length);
    if (order) gatherRows(order, block, out);
    else copy(block, out);
    return out;
  }

  private onFreeRows(block: Float64Array): Float64Array {
    const { prescribed, unused } = this.transformation;
    for (const places of [prescribed, unused]) clearRows(block, this.matrix.rows, places);
    return block;
  }
}
