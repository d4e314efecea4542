import type { DenseArray } from '../../data/arrays.js';
import type { Field } from '../../data/scalar.js';
import { ptr, withScratch } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import { parallel, teamSize } from '../../runtime/team.js';
import { kernels } from '../../runtime/wasm.js';
import { addressOf, complexFlag, denseZeros } from './array.js';

/** Multiplications between two checkpoints. */
const SLICE_WORK = 4e8;

/** A rectangular part of an array in the arena, or the adjoint of one. */
export interface View {
  readonly rows: number;
  readonly cols: number;
  readonly field: Field;
  readonly address: number;
  readonly rowStride: number;
  readonly colStride: number;
  readonly conjugated: boolean;
}

export function viewOf(A: DenseArray, top = 0, left = 0, rows = A.rows - top, cols = A.cols - left): View {
  return {
    rows,
    cols,
    field: A.field,
    address: addressOf(A, top, left),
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
export function withPacking(size: number, action: (packing: number, share: number) => void): void {
  const share = kernels.packingDoubles(size);
  withScratch((scratch) => action(ptr(scratch.float64(share * teamSize())), share));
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
  const bytes = C.field === 'complex' ? 16 : 8;
  const slice = 96 * Math.ceil(SLICE_WORK / 96 / Math.max(1, C.rows * C.cols));
  for (let t = 0; t < A.cols; t += slice) {
    if (t > 0) checkpoint();
    const depth = Math.min(slice, A.cols - t);
    const left = [
      A.address + bytes * t * A.colStride,
      A.rowStride,
      A.colStride,
      Number(A.conjugated),
    ] as const;
    const right = [
      B.address + bytes * t * B.rowStride,
      B.rowStride,
      B.colStride,
      Number(B.conjugated),
    ] as const;
    const tiles = kernels.tileCount(C.rows, C.cols);
    withPacking(Math.max(C.rows, C.cols, depth), (...packing) =>
      parallel(
        'multiplyTiles',
        tiles,
        1,
        complexFlag(C),
        0,
        C.rows,
        C.cols,
        depth,
        alpha,
        ...left,
        ...right,
        C.address,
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
  x: number,
  columns: number,
  stride = columns,
): void {
  parallel(
    'solveUnitTriangle',
    columns,
    32,
    complexFlag(T),
    Number(triangle === 'lower'),
    T.rows,
    T.address,
    T.rowStride,
    T.colStride,
    x,
    stride,
  );
}
