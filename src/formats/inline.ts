// The JSON forms of matrices and vectors, once the schema has checked them.
import type { CsrMatrix, DenseArray, NumericArray } from '../data/arrays.js';
import { InputError } from '../data/errors.js';
import { type Field, widthOf } from '../data/scalar.js';
import { checkSize, type SizeLimits } from '../data/size-limits.js';
import { csrFromColumns, csrFromTriplets, tidyRows } from '../numerics/sparse/assemble.js';
import type { InlineMatrixSpec } from '../schema/matrix.js';
import type { InlineArray, InlineVector } from '../schema/vector.js';
import { interleave } from './entries.js';

/** A fresh array of values from their parts. */
function joinParts(real: Float64Array, imag?: Float64Array): { field: Field; data: Float64Array } {
  return imag ? { field: 'complex', data: interleave(real, imag) } : { field: 'real', data: real.slice() };
}

function flatten(rows: Float64Array[]): Float64Array {
  const values = new Float64Array(rows.length * rows[0].length);
  rows.forEach((row, i) => values.set(row, i * row.length));
  return values;
}

const fromZero = (indices: Int32Array, base: number): Int32Array =>
  base === 0 ? indices.slice() : indices.map((index) => index - base);

function assemble(spec: InlineMatrixSpec, limits: SizeLimits): NumericArray {
  if (spec.format === 'dense') {
    const [rows, cols] = [spec.data.length, spec.data[0].length];
    checkSize({ rows, cols, entries: rows * cols }, limits);
    return { rows, cols, ...joinParts(flatten(spec.data), spec.imag && flatten(spec.imag)) };
  }
  const [rows, cols] = spec.shape;
  checkSize({ rows, cols, entries: spec.data.length }, limits);
  const content = { rows, cols, ...joinParts(spec.data, spec.imag) };
  if (spec.format === 'coo') {
    return csrFromTriplets({
      ...content,
      row: fromZero(spec.row, spec.base),
      col: fromZero(spec.col, spec.base),
    });
  }
  const compressed = {
    ...content,
    indptr: fromZero(spec.indptr, spec.indptr[0]),
    indices: fromZero(spec.indices, spec.base),
  };
  return spec.format === 'csr' ? tidyRows(compressed) : csrFromColumns(compressed);
}

export function readInlineMatrix(spec: InlineMatrixSpec, limits: SizeLimits): NumericArray {
  const array = assemble(spec, limits);
  if (array.data.every(Number.isFinite)) return array;
  throw new InputError(
    'not-finite',
    'Entries at one position add up to more than a double holds. Rescale the matrix.',
  );
}

export function readInlineVector(real: Float64Array, imag?: Float64Array): DenseArray {
  return { rows: real.length, cols: 1, ...joinParts(real, imag) };
}

/** @param asColumns Keeps the form `columns` for a single column. */
export function toInlineArray({ rows, cols, field, data }: DenseArray, asColumns = false): InlineArray {
  const width = widthOf(field);
  const part = (first: number): number[] => {
    const values = new Array<number>(rows);
    for (let i = 0; i < rows; i++) values[i] = data[first + i * width * cols];
    return values;
  };
  const column = (j: number): InlineVector =>
    field === 'real' ? part(j) : { real: part(2 * j), imag: part(2 * j + 1) };
  return cols === 1 && !asColumns
    ? column(0)
    : { columns: Array.from({ length: cols }, (_, j) => column(j)) };
}

export function toInlineMatrix({
  rows,
  cols,
  field,
  indptr,
  indices,
  data,
}: CsrMatrix): Extract<InlineMatrixSpec, { indptr: unknown }> & { format: 'csr' } {
  const parts =
    field === 'real'
      ? { data }
      : { data: data.filter((_, k) => k % 2 === 0), imag: data.filter((_, k) => k % 2 === 1) };
  return { format: 'csr', shape: [rows, cols], base: 0, indptr, indices, ...parts };
}
