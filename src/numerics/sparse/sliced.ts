// A real matrix laid out for its product with one vector (see kernels/assembly/slice.inline.ts).
import { type CsrMatrix, entryCount } from '../../data/arrays.js';
import { allOrNothing, int32, scoped, unclearedBytes } from '../../runtime/arena.js';
import { chunkSpace, type Cut, teamSize } from '../../runtime/team.js';
import { grainFor } from '../kernels/cuts.js';
import { inNodeBlocks } from './node-blocks.js';
import type { ProductLayout, Relaxation } from './product-layout.js';
import * as kernels from '../kernels/wrappers.generated.js';

export const SLICE_ROWS = 8;
/** With more stored values than this for each entry, compressed rows are the quicker layout. */
const MOST_PADDING = { double: 1.8, single: 2.6 };
/** A chunk is this many times the least, since each of its streams takes a while to get going. */
const CHUNK_FACTOR = 4;
/** A core reads bands from four streams of memory 1.4 times as fast as from one, and gathered slices half as fast. */
const STREAMS = { banded: 4, gathered: 1 };
const WINDOW_SLICES = 32;
/** Putting a row's sum back in order costs about as much as this many stored values. */
const SORTING_COST = 1.5;
const LEAST_SORTED_ENTRIES = 2 ** 13;

export class SlicedMatrix implements ProductLayout {
  private readonly cut: Cut;
  private readonly layout: readonly [
    shapes: Int32Array,
    starts: Int32Array,
    content: Uint8Array,
    single: boolean,
    lanes: Uint8Array | undefined,
  ];

  /** With `single`, the values are rounded to single precision. */
  constructor(
    private readonly A: CsrMatrix,
    private readonly shapes: Int32Array,
    private readonly single: boolean,
    private readonly streams: number,
    private readonly lanes?: Uint8Array,
  ) {
    const slices = shapes.length;
    const starts = int32(slices);
    const content = unclearedBytes(kernels.placeSlices(slices, shapes, single, streams, starts));
    const least = grainFor(slices, entryCount(A));
    const grain = slices > 64 * least ? CHUNK_FACTOR * least : least;
    this.cut = { count: slices, grain: lanes ? WINDOW_SLICES * Math.ceil(grain / WINDOW_SLICES) : grain };
    this.layout = [shapes, starts, content, single, lanes];
    kernels.fillSlices(this.cut, A, A.cols, ...this.layout);
  }

  inSinglePrecision(): SlicedMatrix {
    return this.single ? this : new SlicedMatrix(this.A, this.shapes, true, this.streams, this.lanes);
  }

  multiply(
    x: Float64Array,
    y: Float64Array,
    alpha: number,
    z?: Float64Array,
    w?: Float64Array,
    relaxation?: Relaxation,
  ): number {
    const { d, gain = 0, own = 0, old = 0 } = relaxation ?? {};
    const slices = this.shapes.length;
    const vectors = [x, alpha, z, y, w, d] as const;
    let sum = kernels.slicedProduct(this.cut, ...this.layout, chunkSpace, ...vectors, gain, own, old);
    for (let i = SLICE_ROWS * slices; i < this.A.rows; i++) {
      const product = alpha * this.rowProduct(i, x);
      const r = z ? product + z[i] : product;
      y[i] = d ? gain * d[i] * r + own * x[i] + (old && old * y[i]) : r;
      if (w) sum += w[i] * y[i];
    }
    return sum;
  }

  /** For the few rows after the last slice. */
  private rowProduct(row: number, x: Float64Array): number {
    const { indptr, indices, data } = this.A;
    let sum = 0;
    for (let k = indptr[row]; k < indptr[row + 1]; k++)
      sum += (this.single ? Math.fround(data[k]) : data[k]) * x[indices[k]];
    return sum;
  }
}

/** With the rows sorted by length, if that saves more padding than it costs. Bands are worth their padding. */
function shapeSlices(
  A: CsrMatrix,
  slices: number,
): { shapes: Int32Array; steps: number; streams: number; lanes?: Uint8Array } {
  const [shapes, entries] = [int32(slices), entryCount(A)];
  const [steps, banded] = kernels.shapeSlices(A, A.cols, shapes);
  const isEven = SLICE_ROWS * steps <= entries + SORTING_COST * A.rows;
  if (2 * banded > steps) return { shapes, steps, streams: STREAMS.banded };
  const streams = STREAMS.gathered;
  if (isEven || entries < LEAST_SORTED_ENTRIES) return { shapes, steps, streams };
  const lanes = unclearedBytes(SLICE_ROWS * slices);
  return {
    shapes,
    streams,
    lanes,
    steps: scoped(() => kernels.sortSlices(A, slices, lanes, shapes, int32(256 * teamSize()))),
  };
}

/**
 * Copies a real matrix into blocks if it has them, and else into slices, in single precision if that holds every value exactly or if they may be
 * `rounded`. Returns undefined if the lengths of its rows are too uneven.
 */
export function sliceMatrix(A: CsrMatrix, rounded = false): ProductLayout | undefined {
  const slices = Math.floor(A.rows / SLICE_ROWS);
  if (A.field === 'complex' || slices === 0) return undefined;
  return (
    inNodeBlocks(A, rounded) ??
    allOrNothing((scope) => {
      const entries = entryCount(A);
      const { shapes, steps, streams, lanes } = shapeSlices(A, slices);
      const single = rounded || kernels.needsDoubles(A.data.subarray(0, entries)) === 0;
      if (SLICE_ROWS * steps <= MOST_PADDING[single ? 'single' : 'double'] * entries)
        return new SlicedMatrix(A, shapes, single, streams, lanes);
      scope.release();
      return undefined;
    })
  );
}
