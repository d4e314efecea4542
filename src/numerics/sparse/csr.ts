// Compressed-row matrices in the arena. Results are allocated in the current scope.
import { type CsrMatrix, entryCount } from '../../data/arrays.js';
import { Complex, type Field, magnitudeAt, valueAt, widthOf } from '../../data/scalar.js';
import {
  float64,
  float64From,
  inArena,
  int32,
  int32From,
  unclearedFloat64,
  unclearedInt32,
  withScratch,
} from '../../runtime/arena.js';
import { teamSize } from '../../runtime/team.js';
import * as kernels from '../kernels/wrappers.generated.js';

/** Two entries that differ by less than this share of their rows' largest are equal to rounding. */
const SYMMETRY_TOLERANCE = 1e-12;
const SAMPLED_ROWS = 256;

/** A copy in the current scope, which outlives the scope of the original. */
export function copyMatrix(A: CsrMatrix): CsrMatrix {
  return { ...A, indptr: int32From(A.indptr), indices: int32From(A.indices), data: float64From(A.data) };
}

/** The matrix itself if it is in the arena already, and otherwise a copy there. */
export function csrInArena(A: CsrMatrix): CsrMatrix {
  return inArena(A.indptr) && inArena(A.indices) && inArena(A.data) ? A : copyMatrix(A);
}

/** Allocates a matrix from `indptr`, in which place i + 1 holds the length of row i. */
export function csrFromRowLengths(rows: number, cols: number, field: Field, indptr: Int32Array): CsrMatrix {
  const entries = kernels.accumulate(rows, indptr);
  return { rows, cols, field, indptr, indices: int32(entries), data: float64(widthOf(field) * entries) };
}

/** The same, for whoever writes every column and value. */
export function unclearedCsr(rows: number, cols: number, field: Field, indptr: Int32Array): CsrMatrix {
  const entries = kernels.accumulate(rows, indptr);
  return { rows, cols, field, indptr, ...unclearedEntries(field, entries) };
}

function unclearedEntries(field: Field, entries: number): Pick<CsrMatrix, 'indices' | 'data'> {
  return { indices: unclearedInt32(entries), data: unclearedFloat64(widthOf(field) * entries) };
}

/** Y = alpha A X + Z, where Z may be absent or be Y. */
export function csrProduct(
  A: CsrMatrix,
  x: Float64Array,
  y: Float64Array,
  columns = 1,
  alpha = 1,
  z?: Float64Array,
): void {
  kernels.csrProduct(A, x, columns, alpha, z, y);
}

export function diagonalOf(A: CsrMatrix): Float64Array {
  const size = Math.min(A.rows, A.cols);
  const d = float64(widthOf(A.field) * size);
  kernels.csrDiagonal(A, d);
  return d;
}

/** The entries in each column. */
export function columnLengths(A: CsrMatrix): Int32Array {
  const lengths = int32(A.cols);
  kernels.countColumns(Math.max(1, A.rows), A.cols, A, lengths);
  return lengths;
}

/** The conjugate transpose, or with `conjugated` false the plain one. */
export function adjointOf(A: CsrMatrix, conjugated = true): CsrMatrix {
  const indptr = int32(A.cols + 1);
  const { indices, data } = unclearedEntries(A.field, entryCount(A));
  // Any number of parts gives the same result. Each needs a cursor for every column, and enough to do.
  const parts = Math.max(1, Math.min(teamSize(), Math.floor(entryCount(A) / (A.cols + 2 ** 14))));
  const partRows = Math.max(1, Math.ceil(A.rows / parts));
  withScratch((scratch) => {
    const cursors = scratch.int32(parts * A.cols);
    kernels.countColumns(partRows, A.cols, A, cursors);
    kernels.startColumns(parts, A.cols, cursors, indptr);
    kernels.fillColumns(partRows, A.cols, conjugated, A, cursors, indices, data);
  });
  return { rows: A.cols, cols: A.rows, field: A.field, indptr, indices, data };
}

export type Triangle = 'lower' | 'upper';

/** With `partRows`, only what lies in the diagonal blocks of that many rows. */
export function strictTriangle(
  A: CsrMatrix,
  triangle: Triangle,
  partRows = Math.max(1, A.rows, A.cols),
): CsrMatrix {
  const lower = triangle === 'lower';
  const lengths = int32(A.rows + 1);
  kernels.countTriangle(lower, partRows, A, lengths);
  const T = unclearedCsr(A.rows, A.cols, A.field, lengths);
  kernels.fillTriangle(lower, partRows, A, T);
  return T;
}

/** The position of an entry, or -1. */
export function findEntry({ indptr, indices }: CsrMatrix, row: number, column: number): number {
  let [low, high] = [indptr[row], indptr[row + 1]];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (indices[middle] === column) return middle;
    if (indices[middle] < column) low = middle + 1;
    else high = middle;
  }
  return -1;
}

export function entryAt(A: CsrMatrix, row: number, column: number): Complex {
  const k = findEntry(A, row, column);
  return k < 0 ? Complex.ZERO : valueAt(A.field, A.data, k);
}

/** The modulus of an entry, stored or not. */
export function sizeAt(A: CsrMatrix, row: number, column: number): number {
  const k = findEntry(A, row, column);
  return k < 0 ? 0 : magnitudeAt(A.field, A.data, k);
}

/** diag(left) A diag(right), on the pattern of A. All lie in the arena. */
export function withScales(A: CsrMatrix, left: Float64Array, right?: Float64Array): CsrMatrix {
  const data = unclearedFloat64(widthOf(A.field) * entryCount(A));
  kernels.scaleEntries(A, left, right, data);
  return { ...A, data };
}

/**
 * The first entry of a square matrix that keeps it from being Hermitian to rounding, if there is one.
 * With `conjugated` false the test is for a complex symmetric matrix.
 */
export function firstAsymmetry(A: CsrMatrix, conjugated = true): { row: number; column: number } | undefined {
  const args = [A.field, conjugated, A] as const;
  // Looking up mirror images is slow, and many a matrix is symmetric to the last bit, which one pass shows.
  const sample = [A.rows >> 1, Math.min(A.rows, (A.rows >> 1) + SAMPLED_ROWS)] as const;
  const mayBeExact = A.field === 'real' && kernels.firstAsymmetricEntry(...sample, ...args, 0) < 0;
  if (mayBeExact && kernels.mirrorBalance(A) % 2 ** 42 === 0) return undefined;
  const isSymmetric = withScratch((scratch) => {
    const [guesses, met] = [scratch.int32(A.rows), scratch.int32(A.rows)];
    const [found, unseen] = kernels.hasAsymmetricEntry(...args, SYMMETRY_TOLERANCE, guesses, met);
    if (found > 0 || unseen === 0) return found === 0;
    return kernels.hasAsymmetricEntryAnywhere(...args, SYMMETRY_TOLERANCE, guesses.fill(0), met) === 0;
  });
  if (isSymmetric) return undefined;
  const k = kernels.firstAsymmetricEntry(0, A.rows, ...args, SYMMETRY_TOLERANCE);
  if (k < 0) return undefined;
  return { row: A.indptr.findIndex((start) => start > k) - 1, column: A.indices[k] };
}
