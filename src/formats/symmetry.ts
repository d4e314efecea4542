// Matrices of which a file holds one triangle without saying so.
import { type CsrMatrix, isSparse, type NumericArray } from '../data/arrays.js';
import { widthOf } from '../data/scalar.js';
import { toSparse } from '../numerics/sparse/assemble.js';
import type { ReadOptions } from './contents.js';
import {
  checkShape,
  csrFromStored,
  hasSymmetricPattern,
  MIRROR,
  ownersOf,
  type Symmetry,
  transposeInPlace,
} from './entries.js';

/** The side of the diagonal on which all other entries lie, if there are any. */
function triangleOf({ rows, indptr, indices }: CsrMatrix): 'lower' | 'upper' | undefined {
  let [below, above] = [false, false];
  for (let i = 0; i < rows && !(below && above); i++) {
    if (indptr[i] === indptr[i + 1]) continue;
    below ||= indices[indptr[i]] < i;
    above ||= indices[indptr[i + 1] - 1] > i;
  }
  return below === above ? undefined : below ? 'lower' : 'upper';
}

/** For formats in which programs write half of a symmetric matrix with no mark. Returns the array. */
export function warnOfTriangle<T extends NumericArray>(array: T, { symmetry, warn }: ReadOptions): T {
  const side = !symmetry && isSparse(array) && array.rows === array.cols && triangleOf(array);
  if (side) {
    warn?.(
      `The entries make a matrix that is ${side} triangular. If they are half of a symmetric one, set "symmetry" ` +
        'to "symmetric"; if not, to "general".',
    );
  }
  return array;
}

function hasSymmetry(matrix: CsrMatrix, symmetry: keyof typeof MIRROR): boolean {
  if (!hasSymmetricPattern(matrix)) return false;
  const data = matrix.data.slice();
  transposeInPlace({ ...matrix, data });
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
  const row = ownersOf(matrix.indptr);
  return csrFromStored({ ...matrix, row, col: matrix.indices.subarray(0, row.length) }, symmetry, limits);
}
