// Whether a matrix in compressed rows is its own mirror image.
import { at, put } from './access.inline';
import { Doubles, Ints, Sums } from './arrays.inline';
import { findEntry, lowerBound, prefetchRows } from './csr.inline';
import { conjugate, minus, roughMagnitude, zero } from './scalar.inline';

const MIX: u64 = ((<u64>0x9e3779b9) << 32) | 0x7f4a7c15;

/**
 * Hashes each entry of a real matrix with its place in the upper triangle. sums[0] = the hashes above the diagonal less
 * those below, modulo 2^42.
 * @over rowCut(A)
 * @sums 1
 */
export function mirrorBalance(
  from: i32,
  to: i32,
  sums: Sums,
  indptr: Ints,
  indices: Ints,
  data: Doubles,
): void {
  let balance: u64 = 0;
  for (let i = from; i < to; i++) {
    for (let k = at<i32>(indptr, i), end = at<i32>(indptr, i + 1); k < end; k++) {
      const j = at<i32>(indices, k);
      let hash = (((<u64>(i + j)) << 32) | (<u64>abs(j - i))) * MIX + at<u64>(data, k);
      hash = (hash ^ (hash >> 32)) * MIX;
      hash = (hash ^ (hash >> 29)) * MIX;
      balance += (hash >> 22) * <u64>(<i64>(i32(j > i) - i32(j < i)));
    }
  }
  store<f64>(sums, <f64>(<i64>((balance << 22) >> 22)));
}

function rowSize<T>(indptr: usize, data: usize, row: i32): f64 {
  let size: f64 = 0;
  for (let k = at<i32>(indptr, row), end = at<i32>(indptr, row + 1); k < end; k++) {
    size = max<f64>(size, roughMagnitude<T>(at<T>(data, k)));
  }
  return size;
}

/** Only rows that reach far are worth it: the mirror images of the others are in the cache. */
// @inline
function prefetchMirrors(
  from: i32,
  to: i32,
  indptr: usize,
  indices: usize,
  data: usize,
  complex: bool,
): void {
  const last = at<i32>(indptr, from + 1) - 1;
  if (last < 0 || at<i32>(indices, last) - from < 65536) return;
  prefetchRows(indices, at<i32>(indptr, from), at<i32>(indptr, to), indptr, indices, data, complex);
}

/**
 * Rows are met in order, so a row's next mirror image is likely to follow its last. Threads may spoil each other's
 * guesses, which costs a search and nothing else.
 */
// @inline
function findMirror(indptr: usize, indices: usize, guesses: usize, row: i32, column: i32): i32 {
  if (!guesses) return findEntry(indptr, indices, row, column);
  const start = at<i32>(indptr, row);
  let k = start + at<i32>(guesses, row);
  if (k >= at<i32>(indptr, row + 1) || at<i32>(indices, k) !== column)
    k = findEntry(indptr, indices, row, column);
  if (k >= 0) put<i32>(guesses, row, k + 1 - start);
  return k;
}

/**
 * With `balance` it reads the upper triangle only, stores there how many more entries lie below than it met, and counts in
 * `met` those of each row. Without, it passes over the rows whose lower entries were all met. Threads may lose each
 * other's counts, which costs a second look at a row.
 */
function asymmetricEntryOf<T>(
  from: i32,
  to: i32,
  conjugated: bool,
  indptr: usize,
  indices: usize,
  data: usize,
  tolerance: f64,
  balance: usize,
  guesses: usize,
  met: usize,
): i32 {
  let unmatched = 0;
  for (let i = from; i < to; i++) {
    if (balance && (i & 15) === 0) prefetchMirrors(i, min(i + 16, to), indptr, indices, data, isVector<T>());
    let ownSize: f64 = -1;
    const end = at<i32>(indptr, i + 1);
    const start = balance ? lowerBound(indices, at<i32>(indptr, i), end, i) : at<i32>(indptr, i);
    unmatched += start - at<i32>(indptr, i);
    if (met && !balance && start + at<i32>(met, i) === lowerBound(indices, start, end, i)) continue;
    for (let k = start; k < end; k++) {
      const j = at<i32>(indices, k);
      const opposite = j === i ? k : findMirror(indptr, indices, guesses, j, i);
      unmatched -= i32(opposite >= 0 && j !== i);
      if (balance) put<i32>(met, j, at<i32>(met, j) + i32(opposite >= 0 && j !== i));
      const mirror = opposite < 0 ? zero<T>() : at<T>(data, opposite);
      const gap = roughMagnitude<T>(minus<T>(at<T>(data, k), conjugated ? conjugate<T>(mirror) : mirror));
      if (gap <= tolerance * roughMagnitude<T>(mirror)) continue;
      if (ownSize < 0) ownSize = rowSize<T>(indptr, data, i);
      // Rounding in assembly leaves a one-sided entry far smaller than it leaves the gap between two.
      const oneSided = roughMagnitude<T>(mirror) === 0 || roughMagnitude<T>(at<T>(data, k)) === 0;
      if (gap > (oneSided ? tolerance / 16 : tolerance) * min<f64>(ownSize, rowSize<T>(indptr, data, j)))
        return k;
    }
  }
  if (balance) store<f64>(balance, <f64>unmatched);
  return -1;
}

/**
 * The position of the first entry of these rows that differs from its mirror image by more than `tolerance`
 * times the largest entry of either row, or -1.
 */
export function firstAsymmetricEntry(
  from: i32,
  to: i32,
  complex: bool,
  conjugated: bool,
  indptr: Ints,
  indices: Ints,
  data: Doubles,
  tolerance: f64,
): i32 {
  return complex
    ? asymmetricEntryOf<v128>(from, to, conjugated, indptr, indices, data, tolerance, 0, 0, 0)
    : asymmetricEntryOf<f64>(from, to, conjugated, indptr, indices, data, tolerance, 0, 0, 0);
}

/**
 * sums[0] = 1 if the upper triangle of these rows holds such an entry. The total of sums[1] counts the entries
 * below the diagonal that have no mirror image, and so went unseen.
 * @over rowCut(A)
 * @sums 2
 * @needs guesses met: A.rows
 */
export function hasAsymmetricEntry(
  from: i32,
  to: i32,
  sums: Sums,
  complex: bool,
  conjugated: bool,
  indptr: Ints,
  indices: Ints,
  data: Doubles,
  tolerance: f64,
  guesses: Ints,
  met: Ints,
): void {
  const found = complex
    ? asymmetricEntryOf<v128>(from, to, conjugated, indptr, indices, data, tolerance, sums + 8, guesses, met)
    : asymmetricEntryOf<f64>(from, to, conjugated, indptr, indices, data, tolerance, sums + 8, guesses, met);
  store<f64>(sums, f64(found >= 0));
}

/**
 * sums[0] = 1 if these rows hold such an entry on either side of the diagonal.
 * @over rowCut(A)
 * @sums 1
 * @needs guesses met: A.rows
 */
export function hasAsymmetricEntryAnywhere(
  from: i32,
  to: i32,
  sums: Sums,
  complex: bool,
  conjugated: bool,
  indptr: Ints,
  indices: Ints,
  data: Doubles,
  tolerance: f64,
  guesses: Ints,
  met: Ints,
): void {
  const found = complex
    ? asymmetricEntryOf<v128>(from, to, conjugated, indptr, indices, data, tolerance, 0, guesses, met)
    : asymmetricEntryOf<f64>(from, to, conjugated, indptr, indices, data, tolerance, 0, guesses, met);
  store<f64>(sums, f64(found >= 0));
}
