import type { DenseArray } from '../../data/arrays.js';
import { type Field, widthOf } from '../../data/scalar.js';
import { withScratch } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import { teamSize } from '../../runtime/team.js';
import { denseZeros, fromEntry } from './array.js';
import * as kernels from '../kernels/wrappers.generated.js';

/** Multiplications between two checkpoints. */
const SLICE_WORK = 4e8;

/** A rectangular part of an array in the arena, or the adjoint of one. */
export interface View {
  readonly rows: number;
  readonly cols: number;
  readonly field: Field;
  /** From its first entry on. */
  readonly values: Float64Array;
  readonly rowStride: number;
  readonly colStride: number;
  readonly conjugated: boolean;
}

export function viewOf(A: DenseArray, top = 0, left = 0, rows = A.rows - top, cols = A.cols - left): View {
  return {
    rows,
    cols,
    field: A.field,
    values: fromEntry(A, top, left),
    rowStride: A.cols,
    colStride: 1,
    conjugated: false,
  };
}

export function adjointView(A: View): View {
  return {
    ...A,
    rows: A.cols,
    cols: A.rows,
    rowStride: A.colStride,
    colStride: A.rowStride,
    conjugated: !A.conjugated,
  };
}

/** Runs `action` with the packing space of the product kernels, for dimensions up to `size`. */
export function withPacking(size: number, action: (packing: Float64Array, share: number) => void): void {
  const share = kernels.packingDoubles(size);
  withScratch((scratch) => action(scratch.float64(share * teamSize()), share));
}

/** C += alpha A B, all of one field. C is no adjoint, and overlaps neither. */
export function addProduct(alpha: number, A: View, B: View, C: View): void {
  if (
    A.field !== C.field ||
    B.field !== C.field ||
    A.cols !== B.rows ||
    A.rows !== C.rows ||
    B.cols !== C.cols
  )
    throw new TypeError('The factors of a dense product do not fit each other.');
  const width = widthOf(C.field);
  const slice = 96 * Math.ceil(SLICE_WORK / 96 / Math.max(1, C.rows * C.cols));
  for (let t = 0; t < A.cols; t += slice) {
    if (t > 0) checkpoint();
    const depth = Math.min(slice, A.cols - t);
    const left = [
      A.values.subarray(width * t * A.colStride),
      A.rowStride,
      A.colStride,
      A.conjugated,
    ] as const;
    const right = [
      B.values.subarray(width * t * B.rowStride),
      B.rowStride,
      B.colStride,
      B.conjugated,
    ] as const;
    withPacking(Math.max(C.rows, C.cols, depth), (...packing) =>
      kernels.multiplyTiles(
        C.field,
        C.rows,
        C.cols,
        depth,
        alpha,
        ...left,
        ...right,
        C.values,
        C.rowStride,
        ...packing,
      ),
    );
  }
}

/** A B, in the current scope. */
export function denseProduct(A: DenseArray | View, B: DenseArray | View): DenseArray {
  const C = denseZeros(A.rows, B.cols, A.field);
  addProduct(1, 'data' in A ? viewOf(A) : A, 'data' in B ? viewOf(B) : B, viewOf(C));
  return C;
}

/** X = T^-1 X, for the lower or upper triangle of T with a unit diagonal. The view's conjugation is not applied. */
export function solveUnitTriangle(
  triangle: 'lower' | 'upper',
  T: View,
  x: Float64Array,
  columns: number,
  stride = columns,
): void {
  kernels.solveUnitTriangle(
    { count: columns, grain: 32 },
    T.field,
    triangle === 'lower',
    T.rows,
    T.values,
    T.rowStride,
    T.colStride,
    x,
    stride,
  );
}
