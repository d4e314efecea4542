import type { Field } from './scalar.js';

interface Shaped {
  readonly rows: number;
  readonly cols: number;
  readonly field: Field;
}

/** Compressed sparse rows, from 0. Within a row the columns ascend and none repeats. */
export interface CsrMatrix extends Shaped {
  readonly indptr: Int32Array;
  readonly indices: Int32Array;
  readonly data: Float64Array;
}

/** Values row by row, so the columns of a block are interleaved. A vector has one column. */
export interface DenseArray extends Shaped {
  readonly data: Float64Array;
}

/** A matrix or vector as it is read, stored or generated: in ordinary memory, not yet in the arena. */
export type NumericArray = CsrMatrix | DenseArray;

export function isSparse(array: NumericArray): array is CsrMatrix {
  return 'indptr' in array;
}

export function entryCount(matrix: CsrMatrix): number {
  return matrix.indptr[matrix.rows];
}

export function shapeText(shaped: { rows: number; cols: number }): string {
  return `${shaped.rows} x ${shaped.cols}`;
}

export interface ResultArray extends DenseArray {
  /** Keeps the inline form `columns` for a single column. */
  readonly asColumns?: boolean;
}

export function realArray(data: Float64Array, cols = 1): ResultArray {
  return { rows: data.length / cols, cols, field: 'real', data };
}
