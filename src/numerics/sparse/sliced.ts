import { type CsrMatrix, entryCount } from '../arrays.js';
import { allOrNothing, float32, float64, int32, ptr, uint8 } from '../kernels/arena.js';
import { kernels } from '../kernels/runtime.js';
import { grainFor, parallel, parallelSum } from '../kernels/team.js';
import { csrArguments } from './csr.js';

const SLICE_ROWS = 4;
/** With more stored values than this for each entry, compressed rows are the quicker layout. */
const MOST_PADDING = 1.6;

/** y = alpha A x + z. Returns w . y. z and w may be absent, and z may be y. */
export type SlicedProduct = (
  x: Float64Array,
  y: Float64Array,
  alpha: number,
  z?: Float64Array,
  w?: Float64Array,
) => number;

/**
 * Copies a real matrix into slices (see kernels/assembly/sliced.ts), in single precision if that holds every
 * value exactly. Returns undefined if the lengths of its rows are too uneven.
 */
export function sliceMatrix(A: CsrMatrix): SlicedProduct | undefined {
  const slices = Math.floor(A.rows / SLICE_ROWS);
  if (A.field === 'complex' || slices === 0) return undefined;
  return allOrNothing((scope) => {
    const [, ...arrays] = csrArguments(A);
    const grain = grainFor(slices, entryCount(A));
    const layout = [ptr(uint8(slices)), ptr(int32(slices + 1)), ptr(int32(slices + 1))] as const;
    const single = parallelSum('measureSlices', slices, grain, ...arrays, A.cols, ...layout) === 0;
    const slots = SLICE_ROWS * kernels.accumulate(slices, layout[1]);
    if (slots > MOST_PADDING * entryCount(A)) {
      scope.release();
      return undefined;
    }
    const words = int32(kernels.accumulate(slices, layout[2]));
    const content = [ptr(words), ptr(single ? float32(slots) : float64(slots)), Number(single)] as const;
    parallel('fillSlices', slices, grain, ...arrays, A.cols, ...layout, ...content);

    const firstLooseRow = SLICE_ROWS * slices;
    return (x, y, alpha, z, w) => {
      let sum = parallelSum(
        'slicedProduct',
        slices,
        grain,
        ...layout,
        ...content,
        ptr(x),
        alpha,
        ptr(z),
        ptr(y),
        ptr(w),
      );
      if (firstLooseRow < A.rows)
        kernels.csrProduct(firstLooseRow, A.rows, 0, ...arrays, ptr(x), 1, alpha, ptr(z), ptr(y));
      if (w) for (let i = firstLooseRow; i < A.rows; i++) sum += w[i] * y[i];
      return sum;
    };
  });
}
