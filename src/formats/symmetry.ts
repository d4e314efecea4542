// Matrices of which a file holds one triangle without saying so.
import { type CsrMatrix, isSparse, type NumericArray } from '../data/arrays.js';
import { widthOf } from '../data/scalar.js';
import { csrFromTriplets, toSparse, type Triplets } from '../numerics/sparse/assemble.js';
import type { ReadOptions } from './contents.js';
import { checkShape, csrFromStored, MIRROR, ownersOf, type Symmetry, transposeInPlace } from './entries.js';

/** The most unknowns to a node that are looked for. */
const LARGEST_BLOCK = 32;

type Mirrored = keyof typeof MIRROR;

interface Triangle {
  side: 'lower' | 'upper';
  /** The blocks on the diagonal are of this size, and are stored in full. */
  block: number;
}

function blockTriangleOf({ rows, indptr, indices }: CsrMatrix, block: number): Triangle | undefined {
  let [below, above] = [false, false];
  for (let i = 0; i < rows && !(below && above); i++) {
    if (indptr[i] === indptr[i + 1]) continue;
    const first = i - (i % block);
    below ||= indices[indptr[i]] < first;
    above ||= indices[indptr[i + 1] - 1] >= first + block;
  }
  return below === above ? undefined : { side: below ? 'lower' : 'upper', block };
}

/** The entries that pass a test of their row and column. */
function entriesOf(matrix: CsrMatrix, isKept: (i: number, j: number) => boolean): Triplets {
  const { rows, cols, field, indices, data } = matrix;
  const owners = ownersOf(matrix.indptr);
  const kept = Uint8Array.from(owners, (i, k) => Number(isKept(i, indices[k])));
  const width = widthOf(field);
  const [row, col] = [owners, indices].map((all) => all.filter((_, k) => kept[k]));
  return { rows, cols, field, row, col, data: data.filter((_, k) => kept[Math.floor(k / width)]) };
}

/**
 * The side of the diagonal on which all other entries lie, if there are any. Formats by blocks, such as PETSc's SBAIJ,
 * store the blocks on the diagonal in full, which then have one of the given symmetries.
 */
function triangleOf(matrix: CsrMatrix, symmetries: Mirrored[]): Triangle | undefined {
  for (let block = 1; block <= LARGEST_BLOCK; block++) {
    const triangle = matrix.rows % block === 0 && blockTriangleOf(matrix, block);
    if (!triangle) continue;
    if (block === 1) return triangle;
    const blocks = csrFromTriplets(entriesOf(matrix, (i, j) => i - (i % block) === j - (j % block)));
    return symmetries.some((symmetry) => hasSymmetry(blocks, symmetry)) ? triangle : undefined;
  }
  return undefined;
}

/** For formats in which programs write half of a symmetric matrix with no mark. Returns the array. */
export function warnOfTriangle<T extends NumericArray>(array: T, { symmetry, warn }: ReadOptions): T {
  const isOpen = !symmetry && isSparse(array) && array.rows === array.cols;
  const triangle = isOpen && triangleOf(array, ['symmetric', 'hermitian']);
  if (triangle) {
    const { side, block } = triangle;
    warn?.(
      `The entries make a matrix that is ${side} triangular${block > 1 ? ` in blocks of ${block} x ${block}` : ''}. ` +
        'If they are half of a symmetric one, set "symmetry" to "symmetric"; if not, to "general".',
    );
  }
  return array;
}

function hasSymmetry(matrix: CsrMatrix, symmetry: Mirrored): boolean {
  const data = matrix.data.slice();
  if (!transposeInPlace({ ...matrix, data })) return false;
  const width = widthOf(matrix.field);
  // A Hermitian diagonal may have imaginary parts that are rounding.
  return data.every(
    (value, k) =>
      Math.abs(value - MIRROR[symmetry][k % width] * matrix.data[k]) <=
      2e-14 * Math.abs(data[k - (k % width)]),
  );
}

/** The whole matrix. One that has the symmetry already stays as it is. */
export function withSymmetry(array: NumericArray, symmetry: Symmetry, { limits }: ReadOptions): NumericArray {
  if (symmetry === 'general') return array;
  checkShape({ ...array, entries: 0 }, limits, symmetry);
  const matrix = toSparse(array);
  if (hasSymmetry(matrix, symmetry)) return array;
  const { side, block = 1 } = triangleOf(matrix, [symmetry]) ?? {};
  if (block > 1)
    return csrFromStored(
      entriesOf(matrix, (i, j) => (side === 'lower' ? j <= i : j >= i)),
      symmetry,
      limits,
    );
  const row = ownersOf(matrix.indptr);
  return csrFromStored({ ...matrix, row, col: matrix.indices.subarray(0, row.length) }, symmetry, limits);
}
