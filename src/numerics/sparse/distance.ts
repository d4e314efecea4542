import type { CsrMatrix } from '../../data/arrays.js';
import { type Complex, valueAt } from '../../data/scalar.js';
import { entryAt } from './csr.js';
import { sampleEntries } from './sample.js';

const bytesOf = (array: Int32Array): Uint8Array =>
  new Uint8Array(array.buffer, array.byteOffset, array.byteLength);

export function areEqualLists(a: Int32Array, b: Int32Array): boolean {
  return Buffer.compare(bytesOf(a), bytesOf(b)) === 0;
}

export function haveSamePattern(A: CsrMatrix, B: CsrMatrix): boolean {
  const entries = A.indptr[A.rows];
  return (
    areEqualLists(A.indptr, B.indptr) &&
    areEqualLists(A.indices.subarray(0, entries), B.indices.subarray(0, entries))
  );
}

/**
 * How far A is from a multiple of B, of the same shape, in a sample of rows: the mean of |a - c b| / (|a| + |c b|) over
 * the rows, each taken whole. It is 0 for equal matrices and 1 at most.
 */
export function sampledDistance(A: CsrMatrix, B: CsrMatrix): number {
  const rows = new Map<number, [a: Complex, b: Complex][]>();
  sampleEntries(A, (i, j, k) =>
    rows.set(i, [...(rows.get(i) ?? []), [valueAt(A.field, A.data, k), entryAt(B, i, j)]]),
  );
  const total = (pairs: [Complex, Complex][], size: (a: Complex, b: Complex) => number): number =>
    pairs.reduce((sum, [a, b]) => sum + size(a, b), 0);
  const ratios = [...rows.values()].map(
    (pairs) => total(pairs, (a) => a.abs()) / total(pairs, (_, b) => b.abs()),
  );
  const c = ratios.toSorted((a, b) => a - b)[ratios.length >> 1];
  const gaps = [...rows.values()].map(
    (pairs) =>
      total(pairs, (a, b) => a.minus(b.times(c)).abs()) / total(pairs, (a, b) => a.abs() + c * b.abs()),
  );
  const mean = gaps.reduce((sum, gap) => sum + gap, 0) / gaps.length;
  return Number.isFinite(mean) ? mean : 1;
}
