// Prescribed values, whether identity rows or penalties, and unknowns that no equation mentions. Each keeps its place
// and a diagonal entry like its neighbours', and loses the rest of its row and its column. So nothing is renumbered, and
// the unknowns of a node stay together when only some of them are held.
import * as kernels from '../kernels/wrappers.generated.js';
import { magnitudeAt, widthOf } from '../../data/scalar.js';
import { float64, int32, int32From, uint8, withScratch } from '../../runtime/arena.js';
import { sizeAt, unclearedCsr } from '../sparse/csr.js';
import type { SparseMatrix } from '../sparse/matrix.js';
import type { Step } from './step.js';

/** The most that a penalised unknown may feed back into a free equation. Each correction of the solve gains this factor. */
const FEEDBACK = 1e-5;
/** An unknown that stands alone already needs no step while its diagonal entry is within this factor of the others. */
const LIKE_THE_REST = 2 ** 10;
const [PRESCRIBED, UNUSED] = [1, 2];

interface Marks {
  /** For each row, its other entries over its diagonal one. */
  shares: Float64Array;
  fixed: Uint8Array;
  /** The rows that have entries in fixed columns, and how many entries each row keeps. */
  cut: Uint8Array;
  lengths: Int32Array;
}

/** |a_ij a_ji / a_jj| for entry k of row i: what eliminating unknown j adds to the diagonal there, in any units. */
function schurTerm(A: SparseMatrix, i: number, k: number): number {
  const j = A.csr.indices[k];
  const mirror = sizeAt(A.csr, j, i);
  return mirror && magnitudeAt(A.field, A.csr.data, k) * (mirror / magnitudeAt(A.field, A.diagonal(), j));
}

/**
 * Frees the unknowns that only look fixed, and returns whether there were any. A row looks penalised, too, if its
 * unknown is in far larger units than its neighbours, but then its column outweighs their rows by as much. A constraint
 * has no diagonal entry to be outweighed, so there the measure is the pivot that its free unknowns give it.
 */
function freeImpostors(A: SparseMatrix, { shares, fixed, cut }: Marks): boolean {
  const { rows, field, indptr, indices, data } = A.csr;
  let found = false;
  for (let i = 0; i < rows; i++) {
    if (!cut[i]) continue;
    let own = 0;
    for (let k = indptr[i]; k < indptr[i + 1]; k++)
      if (!fixed[indices[k]] || indices[k] === i) own = Math.max(own, magnitudeAt(field, data, k));
    let pivot = magnitudeAt(field, A.diagonal(), i);
    const isConstraint = pivot < own;
    for (let k = indptr[i]; k < indptr[i + 1] && isConstraint; k++)
      if (!fixed[indices[k]] && indices[k] !== i) pivot = Math.max(pivot, schurTerm(A, i, k) || 0);
    for (let k = indptr[i]; k < indptr[i + 1]; k++) {
      const [j, size] = [indices[k], magnitudeAt(field, data, k)];
      if (j === i || !fixed[j] || size === 0) continue;
      const isSlight = fixed[j] === PRESCRIBED && own > 0 && size * shares[j] <= FEEDBACK * own;
      if (isSlight && (!isConstraint || schurTerm(A, i, k) <= FEEDBACK * pivot)) continue;
      fixed[j] = 0;
      found = true;
    }
  }
  return found;
}

/** The range of the free rows' diagonal entries in size, and their sign if they share one. */
function freeDiagonal(A: SparseMatrix, fixed: Uint8Array): { least: number; most: number; sign: number } {
  const [d, width] = [A.diagonal(), widthOf(A.field)];
  let [least, most, positive, negative] = [Infinity, 0, 0, 0];
  for (let i = 0; i < A.rows; i++) {
    if (fixed[i]) continue;
    const size = magnitudeAt(A.field, d, i);
    if (size > 0 && size < least) least = size;
    if (size > most) most = size;
    if (d[width * i] > 0) positive = 1;
    else if (d[width * i] < 0) negative = 1;
  }
  return most > 0
    ? { least, most, sign: positive - negative }
    : { least: 1, most: 1, sign: positive - negative };
}

export function eliminate(
  A: SparseMatrix,
  wanted: { prescribed: boolean; unused: boolean },
): Step | undefined {
  const { csr, rows, field } = A;
  const census = A.census();
  if (
    !((wanted.prescribed && census.prescribing > 0) || (wanted.unused && census.empty > 0)) ||
    census.empty === rows
  )
    return undefined;
  return withScratch((scratch) => {
    const lengths = int32(rows + 1);
    const marks = scratch.run(() => ({
      shares: float64(rows),
      fixed: uint8(rows),
      cut: uint8(rows),
      lengths,
    }));
    const { shares, fixed, cut } = marks;
    kernels.couplingShares(csr, shares);
    for (let i = 0; i < rows; i++)
      fixed[i] =
        wanted.prescribed && shares[i] <= FEEDBACK
          ? PRESCRIBED
          : wanted.unused && Number.isNaN(shares[i])
            ? UNUSED
            : 0;
    kernels.countFreeEntries(csr, fixed, lengths, cut);
    if (freeImpostors(A, marks)) kernels.countFreeEntries(csr, fixed, lengths, cut);

    const lists: number[][] = [[], [], []];
    for (let i = 0; i < rows; i++) if (fixed[i]) lists[fixed[i]].push(i);
    const [, prescribed, unused] = lists;
    const penaltyRows = prescribed.filter((i) => shares[i] > 0).length;
    const [d, width] = [A.diagonal(), widthOf(field)];
    const { least, most, sign } = freeDiagonal(A, fixed);
    const fits = (i: number, slack: number): boolean =>
      sign * d[width * i] >= 0 &&
      Math.abs(d[width * i]) * slack >= least &&
      Math.abs(d[width * i]) <= slack * most;
    const standAlone =
      penaltyRows + unused.length === 0 &&
      (prescribed.length === 0 || A.hermitian || census.diagonalOnly === rows);
    if (standAlone && (prescribed.length === rows || prescribed.every((i) => fits(i, LIKE_THE_REST))))
      return undefined;

    const matrix = unclearedCsr(rows, rows, field, lengths);
    kernels.copyFreeEntries(csr, fixed, matrix);
    const typical = Math.sqrt(least) * Math.sqrt(most);
    for (const i of [...prescribed, ...unused])
      matrix.data[width * matrix.indptr[i]] = fits(i, 1)
        ? d[width * i]
        : (sign || Math.sign(d[width * i]) || 1) * typical;
    return {
      summary: {
        type: 'eliminate',
        identityRows: prescribed.length - penaltyRows,
        penaltyRows,
        unused: unused.length,
      },
      matrix,
      fixed: { prescribed: int32From(prescribed), unused: int32From(unused) },
    };
  });
}
