import { at } from './access.inline';

/** The first position in start..end whose column is at least `column`. */
export function lowerBound(indices: usize, start: i32, end: i32, column: i32): i32 {
  let low = start;
  let high = end;
  while (high - low > 8) {
    const middle = (low + high) >>> 1;
    if (at<i32>(indices, middle) < column) low = middle + 1;
    else high = middle;
  }
  while (low < high && at<i32>(indices, low) < column) low++;
  return low;
}

/** The position of entry (row, column), or -1. */
export function findEntry(indptr: usize, indices: usize, row: i32, column: i32): i32 {
  const end = at<i32>(indptr, row + 1);
  const k = lowerBound(indices, at<i32>(indptr, row), end, column);
  return k < end && at<i32>(indices, k) === column ? k : -1;
}

/**
 * Reads the starts of the rows listed at from..to, and nothing depends on it. WebAssembly has no prefetch, but
 * in such a loop the cache misses overlap, which they do not among the branches of the real work.
 */
export function prefetchRows(
  list: usize,
  from: i32,
  to: i32,
  indptr: usize,
  indices: usize,
  data: usize,
  complex: bool,
): void {
  for (let k = from; k < to; k++) at<i32>(indptr, at<i32>(list, k));
  for (let k = from; k < to; k++) {
    const start = at<i32>(indptr, at<i32>(list, k));
    at<i32>(indices, start);
    if (data) at<f64>(data, complex ? 2 * start : start);
  }
}
