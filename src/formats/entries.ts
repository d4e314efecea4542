// Checks and conversions that the readers of sparse matrices share.
import type { CsrMatrix } from '../data/arrays.js';
import { widthOf } from '../data/scalar.js';
import { checkSize, type SizeLimits } from '../data/size-limits.js';
import { csrFromColumns, csrFromTriplets, tidyRows, type Triplets } from '../numerics/sparse/assemble.js';
import { damaged, malformed, outOfRange } from './faults.js';

export type Symmetry = 'general' | 'symmetric' | 'skew-symmetric' | 'hermitian';

/** The factors that take the real and imaginary part of an entry to those of its mirror image. */
export const MIRROR = { symmetric: [1, 1], 'skew-symmetric': [-1, -1], hermitian: [1, -1] } as const;

export function checkShape(
  size: { rows: number; cols: number; entries: number },
  limits: SizeLimits,
  symmetry: Symmetry = 'general',
): void {
  const { rows, cols, entries } = size;
  if (![rows, cols, entries].every((count) => Number.isInteger(count) && count >= 0)) {
    throw damaged(`it declares ${rows} x ${cols} with ${entries} entries`);
  }
  if (rows === 0 || cols === 0) {
    throw malformed(`The array is empty (${rows} x ${cols}). Send one with at least one row and column.`);
  }
  if (symmetry !== 'general' && rows !== cols) {
    throw malformed(
      `A ${symmetry} matrix must be square, but this is ${rows} x ${cols}. Correct the header or "symmetry".`,
    );
  }
  checkSize(size, limits);
}

function areAllBelow(indices: Int32Array, count: number): boolean {
  let signs = 0;
  for (let k = 0; k < indices.length; k++) signs |= indices[k] | (count - 1 - indices[k]);
  return signs >= 0;
}

/** Indices from 0, out of values that must be whole and lie from `base` to `base + count - 1`. May return `values`. */
export function toIndices(values: ArrayLike<number>, count: number, name: string, base = 0): Int32Array {
  if (values instanceof Int32Array && base === 0 && areAllBelow(values, count)) return values;
  const indices = new Int32Array(values.length);
  for (let k = 0; k < indices.length; k++) {
    const index = values[k] - base;
    indices[k] = index;
    if (indices[k] !== index || index < 0 || index >= count) {
      throw outOfRange(
        `Entry ${k + base} of the ${name} is ${values[k]}, but must be a whole number from ${base} to ` +
          `${base + count - 1}. Correct it, or the shape.`,
      );
    }
  }
  return indices;
}

/** Offsets from 0 at which each of `count` rows or columns starts among `entries` stored values. */
export function toPointers(values: ArrayLike<number>, count: number, entries: number, base = 0): Int32Array {
  if (values.length !== count + 1) throw damaged(`it has ${values.length} pointers, not ${count + 1}`);
  const pointers = toIndices(values, entries + 1, 'pointers', base);
  if (pointers[0] !== 0) throw damaged(`its pointers start at ${values[0]}, not ${base}`);
  for (let i = 0; i < count; i++) {
    if (pointers[i] > pointers[i + 1]) throw damaged(`its pointers fall at entry ${i + 1 + base}`);
  }
  return pointers;
}

/** For each entry, the row or column that the pointers put it in. */
export function ownersOf(pointers: Int32Array): Int32Array {
  const owners = new Int32Array(pointers[pointers.length - 1]);
  for (let j = 0; j + 1 < pointers.length; j++) {
    for (let k = pointers[j]; k < pointers[j + 1]; k++) owners[k] = j;
  }
  return owners;
}

/** `tidyRows`, after a quicker pass that finds most files tidy already. */
export function tidied(matrix: CsrMatrix): CsrMatrix {
  const { rows, indptr, indices, data } = matrix;
  const width = widthOf(matrix.field);
  for (let i = 0, k = 0; i < rows; i++) {
    for (let previous = -1, end = indptr[i + 1]; k < end; previous = indices[k++]) {
      if (indices[k] <= previous || data[width * k] === 0) return tidyRows(matrix);
    }
  }
  return matrix;
}

/**
 * Swaps each value above the diagonal with its mirror image, up to the entry `end`.
 * @returns The entry at which it stopped: the first that is out of order or has no image, or else `end`.
 */
function swapImages({ rows, field, indptr, indices, data }: CsrMatrix, end: number): number {
  // Going down the rows meets the entries of each column in the order in which its own row holds their images.
  const next = indptr.slice();
  const isComplex = field === 'complex';
  const swap = (k: number, image: number): void => {
    const value = data[k];
    data[k] = data[image];
    data[image] = value;
  };
  for (let i = 0; i < rows; i++) {
    for (let k = next[i], last = indptr[i + 1], previous = i - 1; k < last; k++) {
      const j = indices[k];
      if (k === end || j <= previous) return k;
      previous = j;
      if (j === i) continue;
      const image = next[j]++;
      if (image >= indptr[j + 1] || indices[image] !== i) return k;
      if (isComplex) {
        swap(2 * k, 2 * image);
        swap(2 * k + 1, 2 * image + 1);
      } else swap(k, image);
    }
  }
  return end;
}

/**
 * With sorted rows and a symmetric pattern, the transpose has the same indices, and its values only change places.
 * @returns False for any other matrix, which is left as it was.
 */
export function transposeInPlace(matrix: CsrMatrix): boolean {
  if (matrix.rows !== matrix.cols) return false;
  const count = matrix.indptr[matrix.rows];
  const reached = swapImages(matrix, count);
  if (reached < count) swapImages(matrix, reached);
  return reached === count;
}

/** `csrFromColumns` for arrays that it may overwrite. Most matrices then need no new ones. */
export function fromOwnColumns(columns: CsrMatrix): CsrMatrix {
  if (!transposeInPlace(columns)) return csrFromColumns(columns);
  return columns.data.includes(0) ? tidied(columns) : columns;
}

export function checkDiagonal(symmetry: Symmetry, i: number, re: number, im: number): void {
  const isSkew = symmetry === 'skew-symmetric';
  if (isSkew ? re === 0 && im === 0 : symmetry !== 'hermitian' || Math.abs(im) <= 1e-14 * Math.abs(re))
    return;
  throw malformed(
    `The diagonal of a ${symmetry} matrix is ${isSkew ? 'zero' : 'real'}, but that of row ${i + 1} is not. ` +
      'Correct it, or save the matrix as general.',
  );
}

/** A position below the diagonal, counted from 1, that is stored together with its mirror image. */
export function findMirrored({ rows, cols, row, col }: Triplets): [number, number] | undefined {
  const marks = Float64Array.from(row, (i, k) => Math.sign(i - col[k]));
  const lower = row.map((i, k) => Math.max(i, col[k]));
  const upper = row.map((i, k) => Math.min(i, col[k]));
  const data = new Float64Array(2 * row.length);
  marks.forEach((side, k) => (data[2 * k + (side > 0 ? 0 : 1)] = Math.abs(side)));
  // The two parts count the entries at a position that came from below and from above the diagonal.
  const counts = csrFromTriplets({ rows, cols, field: 'complex', row: lower, col: upper, data });
  const k = counts.indices.findIndex((_, at) => counts.data[2 * at] > 0 && counts.data[2 * at + 1] > 0);
  return k < 0 ? undefined : [counts.indptr.findIndex((start) => start > k), counts.indices[k] + 1];
}

/** Mirroring a matrix that is stored in full would double it off the diagonal. */
function refuseBothTriangles(stored: Triplets, symmetry: Symmetry): void {
  const [i, j] = findMirrored(stored) ?? [];
  if (i === undefined) return;
  throw malformed(
    `The matrix is said to be ${symmetry}, yet both (${i}, ${j}) and (${j}, ${i}) are stored. ` +
      'Store one triangle only, or mark the matrix as general.',
  );
}

/** Entries that come row by row need not be moved. */
function csrFromRowOrder({ row, col, ...matrix }: Triplets): CsrMatrix | undefined {
  for (let k = 1; k < row.length; k++) if (row[k] < row[k - 1]) return undefined;
  const indptr = new Int32Array(matrix.rows + 1);
  for (let i = 0, k = 0; i < matrix.rows; indptr[++i] = k) while (k < row.length && row[k] === i) k++;
  return tidied({ ...matrix, indptr, indices: col });
}

/** The whole matrix, from the entries of one triangle unless it is general. */
export function csrFromStored(stored: Triplets, symmetry: Symmetry, limits: SizeLimits): CsrMatrix {
  if (symmetry === 'general') return csrFromRowOrder(stored) ?? csrFromTriplets(stored);
  const count = stored.row.length;
  const width = widthOf(stored.field);
  let [below, above] = [0, 0];
  for (let k = 0; k < count; k++) {
    const i = stored.row[k];
    if (i > stored.col[k]) below++;
    else if (i < stored.col[k]) above++;
    else checkDiagonal(symmetry, i, stored.data[width * k], width === 2 ? stored.data[2 * k + 1] : 0);
  }
  if (below > 0 && above > 0) refuseBothTriangles(stored, symmetry);
  const entries = count + below + above;
  checkSize({ ...stored, entries }, limits);
  const [row, col] = [new Int32Array(entries), new Int32Array(entries)];
  const data = new Float64Array(width * entries);
  const signs = MIRROR[symmetry];
  for (let k = 0, at = 0; k < count; k++) {
    const i = (row[at] = stored.row[k]);
    const j = (col[at] = stored.col[k]);
    for (let part = 0; part < width; part++) data[width * at + part] = stored.data[width * k + part];
    at++;
    if (i === j) continue;
    row[at] = j;
    col[at] = i;
    for (let part = 0; part < width; part++)
      data[width * at + part] = signs[part] * stored.data[width * k + part];
    at++;
  }
  return csrFromTriplets({ ...stored, row, col, data });
}

/** Complex values from their parts. */
export function interleave(real: Float64Array, imag: Float64Array): Float64Array {
  const data = new Float64Array(2 * real.length);
  for (let k = 0; k < real.length; k++) {
    data[2 * k] = real[k];
    data[2 * k + 1] = imag[k];
  }
  return data;
}

/** Values row by row, from values column by column. */
export function fromColumnOrder(values: Float64Array, rows: number, cols: number): Float64Array {
  if (rows === 1 || cols === 1) return values;
  const width = values.length / (rows * cols);
  const data = new Float64Array(values.length);
  for (let j = 0, k = 0; j < cols; j++) {
    for (let i = 0; i < rows; i++) {
      for (let part = 0; part < width; part++) data[width * (i * cols + j) + part] = values[k++];
    }
  }
  return data;
}
