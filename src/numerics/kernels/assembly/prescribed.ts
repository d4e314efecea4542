// Finds the rows that prescribe an unknown, and cuts such unknowns out of the other rows.
import { at, put } from './access.inline';
import { Bytes, Doubles, Ints } from './arrays.inline';
import { putValue, sizeOf, valueAt } from './dense/value.inline';

/**
 * out = the sum of each row's sizes off the diagonal, over the size of its diagonal entry: NaN for a row of zeros.
 * @over rowCut(A)
 * @needs out: A.rows
 */
export function couplingShares(
  from: i32,
  to: i32,
  complex: bool,
  indptr: Ints,
  indices: Ints,
  data: Doubles,
  out: Doubles,
): void {
  for (let i = from; i < to; i++) {
    let diagonal: f64 = 0;
    let others: f64 = 0;
    for (let k = at<i32>(indptr, i), end = at<i32>(indptr, i + 1); k < end; k++) {
      const size = complex ? sizeOf(valueAt(true, data, k)) : abs<f64>(at<f64>(data, k));
      if (at<i32>(indices, k) === i) diagonal = size;
      else others += size;
    }
    put<f64>(out, i, others / diagonal);
  }
}

/**
 * Place i + 1 of `lengths` gets the entries that row i keeps: one if it is `fixed`, else those in free columns.
 * `cut` gets 1 for each row that loses an entry.
 * @over rowCut(A)
 * @needs fixed cut: A.rows; lengths: A.rows + 1
 */
export function countFreeEntries(
  from: i32,
  to: i32,
  indptr: Ints,
  indices: Ints,
  fixed: Bytes,
  lengths: Ints,
  cut: Bytes,
): void {
  for (let i = from; i < to; i++) {
    let count = 0;
    const end = at<i32>(indptr, i + 1);
    for (let k = at<i32>(indptr, i); k < end; k++) count += i32(at<u8>(fixed, at<i32>(indices, k)) === 0);
    put<u8>(cut, i, u8(count < end - at<i32>(indptr, i)));
    put<i32>(lengths, i + 1, at<u8>(fixed, i) ? 1 : count);
  }
}

/**
 * Copies those entries. A fixed row gets a zero on the diagonal.
 * @over rowCut(A)
 * @needs fixed: A.rows
 */
export function copyFreeEntries(
  from: i32,
  to: i32,
  complex: bool,
  indptr: Ints,
  indices: Ints,
  data: Doubles,
  fixed: Bytes,
  outIndptr: Ints,
  outIndices: Ints,
  outData: Doubles,
): void {
  for (let i = from; i < to; i++) {
    let slot = at<i32>(outIndptr, i);
    if (at<u8>(fixed, i)) {
      put<i32>(outIndices, slot, i);
      putValue(complex, outData, slot, f64x2.splat(0));
      continue;
    }
    for (let k = at<i32>(indptr, i), end = at<i32>(indptr, i + 1); k < end; k++) {
      if (at<u8>(fixed, at<i32>(indices, k))) continue;
      put<i32>(outIndices, slot, at<i32>(indices, k));
      putValue(complex, outData, slot++, valueAt(complex, data, k));
    }
  }
}
