import { type CsrMatrix, entryCount } from '../arrays.js';
import { allOrNothing, float32, float64, int32, ptr, uint8 } from '../kernels/arena.js';
import { kernels } from '../kernels/runtime.js';
import { grainFor, parallel, parallelSum } from '../kernels/team.js';
import { csrArguments } from './csr.js';

const SLICE_ROWS = 4;
/** With more stored values than this for each entry, compressed rows are the quicker layout. */
const MOST_PADDING = { double: 1.6, single: 2.2 };

/** Turns r = alpha A x + z into the smoothing step y = gain d r + own x + old y. */
export interface Relaxation {
  d: Float64Array;
  gain: number;
  own: number;
  old: number;
}

/** y = alpha A x + z. Returns w . y. z and w may be absent, and z may be y. */
export type SlicedProduct = (
  x: Float64Array,
  y: Float64Array,
  alpha: number,
  z?: Float64Array,
  w?: Float64Array,
  relaxation?: Relaxation,
) => number;

/**
 * Copies a real matrix into slices (see kernels/assembly/sliced.ts), in single precision if that holds every
 * value exactly or if they may be `rounded`. Returns undefined if the lengths of its rows are too uneven.
 */
export function sliceMatrix(A: CsrMatrix, rounded = false): SlicedProduct | undefined {
  const slices = Math.floor(A.rows / SLICE_ROWS);
  if (A.field === 'complex' || slices === 0) return undefined;
  return allOrNothing((scope) => {
    const [, ...arrays] = csrArguments(A);
    const grain = grainFor(slices, entryCount(A));
    const layout = [ptr(uint8(slices)), ptr(int32(slices + 1)), ptr(int32(slices + 1))] as const;
    const single =
      parallelSum('measureSlices', slices, grain, ...arrays, A.cols, ...layout, Number(rounded)) === 0;
    const slots = SLICE_ROWS * kernels.accumulate(slices, layout[1]);
    if (slots > MOST_PADDING[single ? 'single' : 'double'] * entryCount(A)) {
      scope.release();
      return undefined;
    }
    const words = int32(kernels.accumulate(slices, layout[2]));
    const content = [ptr(words), ptr(single ? float32(slots) : float64(slots)), Number(single)] as const;
    parallel('fillSlices', slices, grain, ...arrays, A.cols, ...layout, ...content);

    return (x, y, alpha, z, w, relaxation) => {
      const { d, gain = 0, own = 0, old = 0 } = relaxation ?? {};
      const vectors = [ptr(x), alpha, ptr(z), ptr(y), ptr(w), ptr(d)] as const;
      let sum = parallelSum(
        'slicedProduct',
        slices,
        grain,
        ...layout,
        ...content,
        ...vectors,
        gain,
        own,
        old,
      );
      for (let i = SLICE_ROWS * slices; i < A.rows; i++) {
        const product = alpha * rowProduct(A, i, x, rounded);
        const r = z ? product + z[i] : product;
        y[i] = d ? gain * d[i] * r + own * x[i] + (old && old * y[i]) : r;
        if (w) sum += w[i] * y[i];
      }
      return sum;
    };
  });
}

/** For the few rows after the last slice. */
function rowProduct(
  { indptr, indices, data }: CsrMatrix,
  row: number,
  x: Float64Array,
  rounded: boolean,
): number {
  let sum = 0;
  for (let k = indptr[row]; k < indptr[row + 1]; k++)
    sum += (rounded ? Math.fround(data[k]) : data[k]) * x[indices[k]];
  return sum;
}
