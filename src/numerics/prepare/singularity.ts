// Null vectors that can be guessed, for solves that make no factors to show them.
import { magnitudeAt, widthOf } from '../../data/scalar.js';
import { float64, scoped } from '../../runtime/arena.js';
import { prevailingSign, realDiagonalOf } from '../saddle-point/partition.js';
import { csrProduct, findEntry } from '../sparse/csr.js';
import type { SparseMatrix } from '../sparse/matrix.js';

/** A sum below this share of its row's largest entry is zero to rounding. */
const NULL_SUM = 1e-12;

/** Whether A z vanishes on all rows of some connected part, where z is 1 on the unknowns that are `chosen`. */
function annihilates(
  A: SparseMatrix,
  parts: Int32Array | undefined,
  chosen: (i: number) => boolean,
): boolean {
  return scoped(() => {
    const width = widthOf(A.field);
    const [z, image] = [float64(width * A.rows), float64(width * A.rows)];
    const { indptr } = A.csr;
    const d = A.diagonal();
    // An unknown that stands alone belongs to no part.
    const isCoupled = (i: number): boolean =>
      indptr[i + 1] - indptr[i] > 1 || magnitudeAt(A.field, d, i) === 0;
    for (let i = 0; i < A.rows; i++) z[width * i] = Number(chosen(i) && isCoupled(i));
    csrProduct(A.csr, z, image);
    const sizes = A.rowMaxima();
    const [touched, refuted] = [new Set<number>(), new Set<number>()];
    for (let i = 0; i < A.rows; i++) {
      const part = parts ? parts[i] : 0;
      if (magnitudeAt(A.field, image, i) > NULL_SUM * sizes[i]) refuted.add(part);
      else if (z[width * i] !== 0) touched.add(part);
      if (!parts && refuted.size > 0) return false;
    }
    return [...touched].some((part) => !refuted.has(part));
  });
}

/** As in a Markov chain, or a conservation law with no outflow. A column is read where its row has entries. */
function columnsAddUpToZero({ csr, rows, field }: SparseMatrix): boolean {
  const { indptr, indices, data } = csr;
  const width = widthOf(field);
  for (let j = 0; j < rows; j++) {
    let [re, im, size] = [0, 0, 0];
    for (let k = indptr[j]; k < indptr[j + 1]; k++) {
      const mirror = findEntry(csr, indices[k], j);
      if (mirror < 0) return false;
      re += data[width * mirror];
      if (width === 2) im += data[2 * mirror + 1];
      size = Math.max(size, magnitudeAt(field, data, mirror));
    }
    if (Math.hypot(re, im) > NULL_SUM * size) return false;
  }
  return true;
}

/** Why the square A is singular, in a user's words, if that shows without factors. */
export function evidentSingularity(A: SparseMatrix, parts: Int32Array | undefined): string | undefined {
  const { empty, zeroRowSum, zeroDiagonal, positiveDiagonal, negativeDiagonal, diagonalOnly } = A.census();
  if (empty > 0) return `${empty} of its rows hold only zeros`;
  const mayFloat = parts ? zeroRowSum > 0 : zeroRowSum > 0 && zeroRowSum >= A.rows - diagonalOnly;
  if (mayFloat && annihilates(A, parts, () => true))
    return 'the rows of a connected part all add up to zero, as those of a body that nothing holds do';
  if (Math.max(positiveDiagonal, negativeDiagonal) < A.rows && zeroDiagonal < A.rows) {
    const d = realDiagonalOf(A);
    const sign = prevailingSign(d);
    if (annihilates(A, parts, (i) => sign * d[i] <= 0))
      return 'a constant can be added to the multipliers, as to the pressure of an enclosed flow';
  }
  return !A.hermitian && columnsAddUpToZero(A) ? 'its columns all add up to zero' : undefined;
}
