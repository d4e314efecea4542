// Reading and rearranging compressed rows.
import { at, offset, put } from './access.inline';
import { findEntry, lowerBound, prefetchRows } from './csr.inline';
import { conjugate, minus, roughMagnitude, zero } from './scalar.inline';

/** Turns the counts in starts[1..count] into running totals, and returns the last, even past 2^31. */
export function accumulate(count: i32, starts: usize): f64 {
  let total: i64 = 0;
  for (let i = 1; i <= count; i++) {
    total += at<i32>(starts, i);
    put<i32>(starts, i, <i32>total);
  }
  return <f64>total;
}

// @inline
function moveValue(complex: bool, source: usize, k: i32, target: usize, slot: i32): void {
  if (complex) put<v128>(target, slot, at<v128>(source, k));
  else put<f64>(target, slot, at<f64>(source, k));
}

export function csrDiagonal(
  from: i32,
  to: i32,
  complex: bool,
  indptr: usize,
  indices: usize,
  data: usize,
  d: usize,
): void {
  for (let i = from; i < to; i++) {
    const k = findEntry(indptr, indices, i, i);
    if (k >= 0) moveValue(complex, data, k, d, i);
  }
}

// A transposition cuts the rows into parts of `partRows`, each with a cursor for every column.

export function countColumns(
  from: i32,
  to: i32,
  partRows: i32,
  cols: i32,
  indptr: usize,
  indices: usize,
  allCursors: usize,
): void {
  const counts = offset<i32>(allCursors, (from / partRows) * cols);
  for (let k = at<i32>(indptr, from), end = at<i32>(indptr, to); k < end; k++) {
    const j = at<i32>(indices, k);
    put<i32>(counts, j, at<i32>(counts, j) + 1);
  }
}

/** Turns each part's counts into the places where it starts to write. */
export function startColumns(parts: i32, cols: i32, cursors: usize, outIndptr: usize): void {
  for (let j = 0, total = 0; j < cols; j++) {
    for (let place = j; place < parts * cols; place += cols) {
      const count = at<i32>(cursors, place);
      put<i32>(cursors, place, total);
      total += count;
    }
    put<i32>(outIndptr, j + 1, total);
  }
}

export function fillColumns(
  from: i32,
  to: i32,
  partRows: i32,
  cols: i32,
  conjugated: bool,
  complex: bool,
  indptr: usize,
  indices: usize,
  data: usize,
  allCursors: usize,
  outIndices: usize,
  outData: usize,
): void {
  const cursors = offset<i32>(allCursors, (from / partRows) * cols);
  for (let i = from; i < to; i++) {
    for (let k = at<i32>(indptr, i), end = at<i32>(indptr, i + 1); k < end; k++) {
      const j = at<i32>(indices, k);
      const slot = at<i32>(cursors, j);
      put<i32>(cursors, j, slot + 1);
      put<i32>(outIndices, slot, i);
      if (complex && conjugated) put<v128>(outData, slot, conjugate<v128>(at<v128>(data, k)));
      else moveValue(complex, data, k, outData, slot);
    }
  }
}

/** Writes the length of each row of the strict lower or upper triangle into the next row's place. */
export function countTriangle(
  from: i32,
  to: i32,
  lower: bool,
  indptr: usize,
  indices: usize,
  outIndptr: usize,
): void {
  for (let i = from; i < to; i++) {
    const start = at<i32>(indptr, i);
    const end = at<i32>(indptr, i + 1);
    const split = lowerBound(indices, start, end, lower ? i : i + 1);
    put<i32>(outIndptr, i + 1, lower ? split - start : end - split);
  }
}

export function fillTriangle(
  from: i32,
  to: i32,
  lower: bool,
  complex: bool,
  indptr: usize,
  indices: usize,
  data: usize,
  outIndptr: usize,
  outIndices: usize,
  outData: usize,
): void {
  for (let i = from; i < to; i++) {
    let slot = at<i32>(outIndptr, i);
    const end = at<i32>(outIndptr, i + 1);
    for (
      let k = lower ? at<i32>(indptr, i) : at<i32>(indptr, i + 1) - (end - slot);
      slot < end;
      k++, slot++
    ) {
      put<i32>(outIndices, slot, at<i32>(indices, k));
      moveValue(complex, data, k, outData, slot);
    }
  }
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

/** With `balance` it reads the upper triangle only, and stores there how many more entries lie below than it met. */
function asymmetricEntryOf<T>(
  from: i32,
  to: i32,
  conjugated: bool,
  indptr: usize,
  indices: usize,
  data: usize,
  tolerance: f64,
  balance: usize,
): i32 {
  let unmatched = 0;
  for (let i = from; i < to; i++) {
    if (balance && (i & 15) === 0) prefetchMirrors(i, min(i + 16, to), indptr, indices, data, isVector<T>());
    let ownSize: f64 = -1;
    const end = at<i32>(indptr, i + 1);
    const start = balance ? lowerBound(indices, at<i32>(indptr, i), end, i) : at<i32>(indptr, i);
    unmatched += start - at<i32>(indptr, i);
    for (let k = start; k < end; k++) {
      const j = at<i32>(indices, k);
      const opposite = j === i ? k : findEntry(indptr, indices, j, i);
      unmatched -= i32(opposite >= 0 && j !== i);
      const mirror = opposite < 0 ? zero<T>() : at<T>(data, opposite);
      const gap = roughMagnitude<T>(minus<T>(at<T>(data, k), conjugated ? conjugate<T>(mirror) : mirror));
      if (gap <= tolerance * roughMagnitude<T>(mirror)) continue;
      if (ownSize < 0) ownSize = rowSize<T>(indptr, data, i);
      if (gap > tolerance * min<f64>(ownSize, rowSize<T>(indptr, data, j))) return k;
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
  indptr: usize,
  indices: usize,
  data: usize,
  tolerance: f64,
): i32 {
  return complex
    ? asymmetricEntryOf<v128>(from, to, conjugated, indptr, indices, data, tolerance, 0)
    : asymmetricEntryOf<f64>(from, to, conjugated, indptr, indices, data, tolerance, 0);
}

/**
 * sums[0] = 1 if the upper triangle of these rows holds such an entry. The total of sums[1] counts the entries
 * below the diagonal that have no mirror image, and so went unseen.
 */
export function hasAsymmetricEntry(
  from: i32,
  to: i32,
  sums: usize,
  complex: bool,
  conjugated: bool,
  indptr: usize,
  indices: usize,
  data: usize,
  tolerance: f64,
): void {
  const found = complex
    ? asymmetricEntryOf<v128>(from, to, conjugated, indptr, indices, data, tolerance, sums + 8)
    : asymmetricEntryOf<f64>(from, to, conjugated, indptr, indices, data, tolerance, sums + 8);
  store<f64>(sums, f64(found >= 0));
}

/** Rounds each value to single precision. */
export function roundValues(from: i32, to: i32, values: usize, out: usize): void {
  for (let k = from; k < to; k++) put<f64>(out, k, <f64>(<f32>at<f64>(values, k)));
}
