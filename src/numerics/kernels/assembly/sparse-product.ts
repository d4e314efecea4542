// Products of compressed-row matrices, row by row (Gustavson, "Two fast algorithms for sparse matrices").
import { at, offset, put } from './access.inline';
import { ByteCount, Doubles, Ints, KernelRecord, OptionalKernelRecord } from './arrays.inline';
import { bundleRows, multiplyBundle, RECORD_BYTES, VALUES } from './grouped-product.inline';
import {
  addTerm,
  collectRow,
  firstRow,
  isCollected,
  listOf,
  marksOf,
  scratchOf,
  takeTerm,
  valuesOf,
} from './rows.inline';
import { times } from './scalar.inline';

/** Adds `factor` times a row to an accumulator. */
// @inline
function addRow<T>(
  marks: usize,
  list: usize,
  values: usize,
  count: i32,
  factor: T,
  row: i32,
  indptr: usize,
  indices: usize,
  data: usize,
): i32 {
  for (let k = at<i32>(indptr, row), end = at<i32>(indptr, row + 1); k < end; k++)
    count = addTerm<T>(marks, list, values, count, at<i32>(indices, k), times<T>(factor, at<T>(data, k)));
  return count;
}

/** Sums a row of A B in accumulator `which`, and returns its length. */
function sumRow<T>(collector: usize, which: i32, row: i32, A: usize, B: usize): i32 {
  const marks = marksOf(collector, which);
  const list = listOf(collector, which);
  const values = valuesOf(collector, which);
  const indptr = load<usize>(B);
  const indices = load<usize>(B, 4);
  const data = load<usize>(B, 8);
  let count = 0;
  for (let k = at<i32>(load<usize>(A), row), end = at<i32>(load<usize>(A), row + 1); k < end; k++) {
    const factor = at<T>(load<usize>(A, 8), k);
    const j = at<i32>(load<usize>(A, 4), k);
    count = addRow<T>(marks, list, values, count, factor, j, indptr, indices, data);
  }
  return count;
}

/** Empties the second accumulator, of `length` entries, into the first, multiplied by C. */
function carryRow<T>(collector: usize, length: i32, C: usize): i32 {
  const marks = marksOf(collector, 0);
  const list = listOf(collector, 0);
  const values = valuesOf(collector, 0);
  const indptr = load<usize>(C);
  const indices = load<usize>(C, 4);
  const data = load<usize>(C, 8);
  const sourceMarks = marksOf(collector, 1);
  const sourceList = listOf(collector, 1);
  const sourceValues = valuesOf(collector, 1);
  let count = 0;
  for (let k = 0; k < length; k++) {
    const j = at<i32>(sourceList, k);
    const factor = takeTerm<T>(sourceMarks, sourceValues, j);
    count = addRow<T>(marks, list, values, count, factor, j, indptr, indices, data);
  }
  return count;
}

function productRows<T>(from: i32, to: i32, collector: usize, A: usize, B: usize, C: usize): void {
  for (let i = firstRow(collector) + from, end = i + to - from; i < end; i++) {
    if (isCollected(collector, i)) continue;
    const count = C
      ? carryRow<T>(collector, sumRow<T>(collector, 1, i, A, B), C)
      : sumRow<T>(collector, 0, i, A, B);
    if (!collectRow<T>(collector, i, count)) return;
  }
}

/**
 * Rows of A B, or of A B C. Each factor is the address of the addresses of its three arrays.
 * @over cut
 */
export function sparseProductRows(
  from: i32,
  to: i32,
  collector: Ints,
  complex: bool,
  A: KernelRecord,
  B: KernelRecord,
  C: OptionalKernelRecord,
): void {
  if (complex) productRows<v128>(from, to, collector, A, B, C);
  else productRows<f64>(from, to, collector, A, B, C);
}

/**
 * Rows of a real A B C, `group` at a time. A thread's scratch is two bundles of `room` bytes, then the places.
 * @over cut
 */
export function groupedProductRows(
  from: i32,
  to: i32,
  collector: Ints,
  rows: i32,
  group: i32,
  room: ByteCount,
  A: KernelRecord,
  B: KernelRecord,
  C: KernelRecord,
): void {
  const shift = firstRow(collector);
  const one = scratchOf(collector);
  const other = one + room;
  const places = other + room;
  const marks = marksOf(collector, 0);
  const list = listOf(collector, 0);
  const values = valuesOf(collector, 0);
  // A group belongs to the chunk in which it starts.
  for (let first = group * ((shift + from + group - 1) / group); first < shift + to; first += group) {
    const last = min(first + group, rows);
    if (isCollected(collector, last - 1)) continue;
    let end = bundleRows(A, first, last, places, one, room);
    if (end) end = multiplyBundle(one, end, B, places, other, room);
    if (end) end = multiplyBundle(other, end, C, places, one, room);
    for (let i = first; i < last; i++) {
      if (isCollected(collector, i)) continue;
      let count = end ? 0 : carryRow<f64>(collector, sumRow<f64>(collector, 1, i, A, B), C);
      for (let record = one; record < end; record += RECORD_BYTES)
        count = addTerm<f64>(
          marks,
          list,
          values,
          count,
          load<i32>(record),
          at<f64>(record + VALUES, i - first),
        );
      if (!collectRow<f64>(collector, i, count)) return;
    }
  }
}

/**
 * Copies collected rows from their places in the pools into a matrix.
 * @over rowCut(A)
 * @needs places: A.rows
 */
export function placeCollectedRows(
  from: i32,
  to: i32,
  places: Ints,
  complex: bool,
  indptr: Ints,
  indices: Ints,
  data: Doubles,
): void {
  for (let i = from; i < to; i++) {
    const start = at<i32>(indptr, i);
    const length = at<i32>(indptr, i + 1) - start;
    const columns = at<usize>(places, i);
    const values = offset<i32>(columns, length);
    for (let k = 0; k < length; k++) {
      put<i32>(indices, start + k, at<i32>(columns, k));
      if (complex) put<v128>(data, start + k, at<v128>(values, k));
      else put<f64>(data, start + k, at<f64>(values, k));
    }
  }
}
