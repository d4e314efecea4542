// Dense arrays in the arena, row by row. Results are allocated in the current scope.
import type { DenseArray } from '../../data/arrays.js';
import { type Field, widthOf } from '../../data/scalar.js';
import { float64, float64From, ptr } from '../../runtime/arena.js';
import { grainFor, parallel } from '../../runtime/team.js';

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

/** The field as kernels take it. */
export function complexFlag({ field }: { field: Field }): number {
  return Number(field === 'complex');
}

export function addressOf(A: DenseArray, row: number, col: number): number {
  return ptr(A.data) + 8 * widthOf(A.field) * (row * A.cols + col);
}

/** Entries from..to of a row, as a view. */
export function rowOf(A: DenseArray, row: number, from = 0, to = A.cols): Float64Array {
  const width = widthOf(A.field);
  return A.data.subarray(width * (row * A.cols + from), width * (row * A.cols + to));
}

/** The conjugate transpose. */
export function denseAdjoint(A: DenseArray, out = denseZeros(A.cols, A.rows, A.field)): DenseArray {
  parallel(
    'adjointRows',
    A.cols,
    grainFor(A.cols, A.data.length),
    complexFlag(A),
    A.rows,
    A.cols,
    ptr(A.data),
    ptr(out.data),
  );
  return out;
}
