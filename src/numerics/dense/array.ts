// Dense arrays in the arena, row by row. Results are allocated in the current scope.
import type { DenseArray } from '../../data/arrays.js';
import { type Field, widthOf } from '../../data/scalar.js';
import { float64, float64From } from '../../runtime/arena.js';
import * as kernels from '../kernels/wrappers.generated.js';

export function denseZeros(rows: number, cols: number, field: Field): DenseArray {
  return { rows, cols, field, data: float64(widthOf(field) * rows * cols) };
}

export function denseIdentity(rows: number, field: Field, cols = rows): DenseArray {
  const identity = denseZeros(rows, cols, field);
  for (let i = 0; i < Math.min(rows, cols); i++) identity.data[widthOf(field) * (i * cols + i)] = 1;
  return identity;
}

/** A copy in the arena, of an array that may lie anywhere. */
export function denseCopy({ rows, cols, field, data }: DenseArray): DenseArray {
  return { rows, cols, field, data: float64From(data) };
}

/** All that follows entry (row, col), itself included, as a view. */
export function fromEntry(A: DenseArray, row: number, col: number): Float64Array {
  return A.data.subarray(widthOf(A.field) * (row * A.cols + col));
}

/** Entries from..to of a row, as a view. */
export function rowOf(A: DenseArray, row: number, from = 0, to = A.cols): Float64Array {
  const width = widthOf(A.field);
  return A.data.subarray(width * (row * A.cols + from), width * (row * A.cols + to));
}

/** The conjugate transpose. */
export function denseAdjoint(A: DenseArray, out = denseZeros(A.cols, A.rows, A.field)): DenseArray {
  kernels.adjointRows(A.field, A.rows, A.cols, A.data, out.data);
  return out;
}
