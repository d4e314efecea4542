// Reading and rearranging compressed rows.
import { at, offset, put } from './access.inline';
import { Doubles, Ints } from './arrays.inline';
import { findEntry, lowerBound } from './csr.inline';
import { conjugate } from './scalar.inline';

/**
 * Turns the counts in starts[1..count] into running totals, and returns the last, even past 2^31.
 * @needs starts: count + 1
 */
export function accumulate(count: i32, starts: Ints): f64 {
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

/**
 * d = diag(A)
 * @over { ...rowCut(A), count: Math.min(A.rows, A.cols) }
 * @needs d: widthOf(A.field) * Math.min(A.rows, A.cols)
 */
export function csrDiagonal(
  from: i32,
  to: i32,
  complex: bool,
  indptr: Ints,
  indices: Ints,
  data: Doubles,
  d: Doubles,
): void {
  for (let i = from; i < to; i++) {
    const k = findEntry(indptr, indices, i, i);
    if (k >= 0) moveValue(complex, data, k, d, i);
  }
}

// A transposition cuts the rows into parts of `partRows`, each with a cursor for every column.

/**
 * Counts the entries of each column, in each part of the rows.
 * @over { count: A.rows, grain: partRows }
 * @needs allCursors: cols * Math.ceil(A.rows / partRows)
 */
export function countColumns(
  from: i32,
  to: i32,
  partRows: i32,
  cols: i32,
  indptr: Ints,
  indices: Ints,
  allCursors: Ints,
): void {
  const counts = offset<i32>(allCursors, (from / partRows) * cols);
  for (let k = at<i32>(indptr, from), end = at<i32>(indptr, to); k < end; k++) {
    const j = at<i32>(indices, k);
    put<i32>(counts, j, at<i32>(counts, j) + 1);
  }
}

/**
 * Turns each part's counts into the places where it starts to write.
 * @needs cursors: parts * cols; outIndptr: cols + 1
 */
export function startColumns(parts: i32, cols: i32, cursors: Ints, outIndptr: Ints): void {
  for (let j = 0, total = 0; j < cols; j++) {
    for (let place = j; place < parts * cols; place += cols) {
      const count = at<i32>(cursors, place);
      put<i32>(cursors, place, total);
      total += count;
    }
    put<i32>(outIndptr, j + 1, total);
  }
}

/**
 * Writes the transpose, from the cursors that `startColumns` set.
 * @over { count: A.rows, grain: partRows }
 * @needs outIndices: A.indptr[A.rows]; outData: widthOf(A.field) * A.indptr[A.rows]
 */
export function fillColumns(
  from: i32,
  to: i32,
  partRows: i32,
  cols: i32,
  conjugated: bool,
  complex: bool,
  indptr: Ints,
  indices: Ints,
  data: Doubles,
  allCursors: Ints,
  outIndices: Ints,
  outData: Doubles,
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

/**
 * Writes the length of each row of the strict lower or upper triangle into the next row's place. The triangle keeps to
 * the diagonal blocks of `partRows` rows.
 * @over rowCut(A)
 * @needs outIndptr: A.rows + 1
 */
export function countTriangle(
  from: i32,
  to: i32,
  lower: bool,
  partRows: i32,
  indptr: Ints,
  indices: Ints,
  outIndptr: Ints,
): void {
  for (let i = from, part = from - (from % partRows); i < to; i++) {
    if (i - part === partRows) part = i;
    let start = at<i32>(indptr, i);
    let end = at<i32>(indptr, i + 1);
    if (lower) {
      while (start < end && at<i32>(indices, start) < part) start++;
      end = lowerBound(indices, start, end, i);
    } else {
      while (start < end && at<i32>(indices, end - 1) - part >= partRows) end--;
      start = lowerBound(indices, start, end, i + 1);
    }
    put<i32>(outIndptr, i + 1, end - start);
  }
}

/**
 * Copies the entries that `countTriangle` counted.
 * @over rowCut(A)
 */
export function fillTriangle(
  from: i32,
  to: i32,
  lower: bool,
  partRows: i32,
  complex: bool,
  indptr: Ints,
  indices: Ints,
  data: Doubles,
  outIndptr: Ints,
  outIndices: Ints,
  outData: Doubles,
): void {
  for (let i = from, part = from - (from % partRows); i < to; i++) {
    if (i - part === partRows) part = i;
    let slot = at<i32>(outIndptr, i);
    const end = at<i32>(outIndptr, i + 1);
    if (slot === end) continue;
    let k = lower ? at<i32>(indptr, i) : at<i32>(indptr, i + 1);
    if (lower) while (at<i32>(indices, k) < part) k++;
    else while (at<i32>(indices, k - 1) - part >= partRows) k--;
    for (k -= lower ? 0 : end - slot; slot < end; k++, slot++) {
      put<i32>(outIndices, slot, at<i32>(indices, k));
      moveValue(complex, data, k, outData, slot);
    }
  }
}

/**
 * Rounds each value to single precision.
 * @over vectorCut(out.length)
 * @needs values: out.length
 */
export function roundValues(from: i32, to: i32, values: Doubles, out: Doubles): void {
  for (let k = from; k < to; k++) put<f64>(out, k, <f64>(<f32>at<f64>(values, k)));
}
