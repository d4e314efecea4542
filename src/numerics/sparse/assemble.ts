// Builds sparse matrices in ordinary memory. Indices are trusted: whoever reads them checks them.
import {
  type CsrMatrix,
  type DenseArray,
  entryCount,
  isSparse,
  type NumericArray,
} from '../../data/arrays.js';
import { type Field, widthOf } from '../../data/scalar.js';

/** Entries in any order, from 0. Those at one position add up. */
export interface Triplets {
  rows: number;
  cols: number;
  field: Field;
  row: Int32Array;
  col: Int32Array;
  data: Float64Array;
}

export function csrFromTriplets({ rows, cols, field, row, col, data }: Triplets): CsrMatrix {
  const indptr = new Int32Array(rows + 1);
  for (let k = 0; k < row.length; k++) indptr[row[k] + 1]++;
  for (let i = 0; i < rows; i++) indptr[i + 1] += indptr[i];
  const next = indptr.slice(0, rows);
  const indices = new Int32Array(row.length);
  const width = widthOf(field);
  const values = new Float64Array(width * row.length);
  for (let k = 0; k < row.length; k++) {
    const slot = next[row[k]]++;
    indices[slot] = col[k];
    values[width * slot] = data[width * k];
    if (width === 2) values[2 * slot + 1] = data[2 * k + 1];
  }
  return tidyRows({ rows, cols, field, indptr, indices, data: values });
}

const LONGEST_INSERTION_SORT = 48;

function sortRow({ indices, data, field }: CsrMatrix, start: number, end: number): void {
  const width = widthOf(field);
  if (end - start > LONGEST_INSERTION_SORT) {
    const columns = indices.slice(start, end);
    const values = data.slice(width * start, width * end);
    const order = columns.map((_, k) => k).sort((a, b) => columns[a] - columns[b] || a - b);
    order.forEach((from, k) => {
      indices[start + k] = columns[from];
      for (let part = 0; part < width; part++) data[width * (start + k) + part] = values[width * from + part];
    });
    return;
  }
  for (let k = start + 1; k < end; k++) {
    for (let at = k; at > start && indices[at - 1] > indices[at]; at--) {
      const column = indices[at];
      indices[at] = indices[at - 1];
      indices[at - 1] = column;
      for (let part = width * at; part < width * (at + 1); part++) {
        const value = data[part];
        data[part] = data[part - width];
        data[part - width] = value;
      }
    }
  }
}

/** Sorts each row, adds up duplicates and drops zeros. Overwrites the arrays that it is given. */
export function tidyRows(matrix: CsrMatrix): CsrMatrix {
  const { rows, indptr, indices, data } = matrix;
  const width = widthOf(matrix.field);
  let kept = 0;
  for (let i = 0, start = 0; i < rows; i++) {
    const end = indptr[i + 1];
    let ascending = start + 1;
    while (ascending < end && indices[ascending - 1] <= indices[ascending]) ascending++;
    if (ascending < end) sortRow(matrix, start, end);
    for (let k = start; k < end;) {
      const column = indices[k];
      let re = 0;
      let im = 0;
      for (; k < end && indices[k] === column; k++) {
        re += data[width * k];
        if (width === 2) im += data[2 * k + 1];
      }
      if (re === 0 && im === 0) continue;
      indices[kept] = column;
      data[width * kept] = re;
      if (width === 2) data[2 * kept + 1] = im;
      kept++;
    }
    start = end;
    indptr[i + 1] = kept;
  }
  return { ...matrix, indices: indices.subarray(0, kept), data: data.subarray(0, width * kept) };
}

/** Reads the arrays of a compressed-column matrix, whose rows may be in any order and may repeat. */
export function csrFromColumns(columns: CsrMatrix): CsrMatrix {
  const { rows, cols, field, indptr, indices, data } = columns;
  const col = new Int32Array(indptr[cols]);
  for (let j = 0; j < cols; j++) for (let k = indptr[j]; k < indptr[j + 1]; k++) col[k] = j;
  return csrFromTriplets({ rows, cols, field, row: indices.subarray(0, col.length), col, data });
}

/** Collects entries whose number is not known beforehand. */
export class TripletList {
  private row: Int32Array;
  private col: Int32Array;
  private data: Float64Array;
  private count = 0;

  constructor(
    private readonly rows: number,
    private readonly cols: number,
    private readonly field: Field = 'real',
    expected = 64,
  ) {
    this.row = new Int32Array(expected + 1);
    this.col = new Int32Array(expected + 1);
    this.data = new Float64Array(widthOf(field) * (expected + 1));
  }

  add(i: number, j: number, re: number, im = 0): void {
    if (this.count === this.row.length) this.grow();
    const k = this.count++;
    this.row[k] = i;
    this.col[k] = j;
    if (this.field === 'real') {
      this.data[k] = re;
    } else {
      this.data[2 * k] = re;
      this.data[2 * k + 1] = im;
    }
  }

  toCsr(): CsrMatrix {
    const { rows, cols, field, row, col, data, count } = this;
    return csrFromTriplets({ rows, cols, field, row: row.subarray(0, count), col, data });
  }

  private grow(): void {
    const { row, col, data } = this;
    (this.row = new Int32Array(2 * row.length)).set(row);
    (this.col = new Int32Array(2 * col.length)).set(col);
    (this.data = new Float64Array(2 * data.length)).set(data);
  }
}

export function nonzeroCount(array: NumericArray): number {
  if (isSparse(array)) return entryCount(array);
  const { data } = array;
  const width = widthOf(array.field);
  let count = 0;
  for (let k = 0; k < data.length; k += width) if (data[k] !== 0 || data[k + width - 1] !== 0) count++;
  return count;
}

export function toSparse(array: NumericArray): CsrMatrix {
  if (isSparse(array)) return array;
  const { rows, cols, field, data } = array;
  const width = widthOf(field);
  const entries = new TripletList(rows, cols, field, nonzeroCount(array));
  for (let i = 0, k = 0; i < rows; i++) {
    for (let j = 0; j < cols; j++, k += width) {
      if (data[k] !== 0 || data[k + width - 1] !== 0) entries.add(i, j, data[k], data[k + width - 1]);
    }
  }
  return entries.toCsr();
}

export function toDense(array: NumericArray): DenseArray {
  if (!isSparse(array)) return array;
  const { rows, cols, field, indptr, indices } = array;
  const width = widthOf(field);
  const data = new Float64Array(width * rows * cols);
  for (let i = 0; i < rows; i++) {
    for (let k = indptr[i]; k < indptr[i + 1]; k++) {
      for (let part = 0; part < width; part++) {
        data[width * (i * cols + indices[k]) + part] = array.data[width * k + part];
      }
    }
  }
  return { rows, cols, field, data };
}
