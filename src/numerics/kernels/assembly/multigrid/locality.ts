// Numbers neighbours near one another. order[k] is the old number of the new k, and places[i] - 1 the reverse.
import { at, put } from '../access.inline';
import { Doubles, Ints } from '../arrays.inline';
import { prefetchRows } from '../csr.inline';
import { addTerm, collectRow, firstRow, isCollected, listOf, marksOf, valuesOf } from '../rows.inline';

const AHEAD = 32;

/**
 * Visits the nodes at from..to of a breadth-first order, by the first row of each. `state` holds how many nodes
 * are in the order, and the first that may not be.
 * @needs state: 2
 */
export function visitNodes(
  from: i32,
  to: i32,
  blockSize: i32,
  indptr: Ints,
  indices: Ints,
  order: Ints,
  places: Ints,
  state: Ints,
): void {
  let listed = at<i32>(state, 0);
  let root = at<i32>(state, 1);
  for (let head = from; head < to; head++) {
    if (head === listed) {
      while (at<i32>(places, root) !== 0) root++;
      put<i32>(order, listed, root);
      put<i32>(places, root, ++listed);
    }
    if (blockSize === 1 && head % AHEAD === 0)
      prefetchRows(order, head, min(head + AHEAD, listed), indptr, indices, 0, false);
    const row = blockSize * at<i32>(order, head);
    // Without a branch on what is loaded, the cache misses of several rows overlap.
    for (let k = at<i32>(indptr, row), end = at<i32>(indptr, row + 1); k < end; k++) {
      const node = blockSize === 1 ? at<i32>(indices, k) : at<i32>(indices, k) / blockSize;
      const place = at<i32>(places, node);
      put<i32>(order, listed, node);
      listed += i32(place === 0);
      put<i32>(places, node, select<i32>(listed, place, place === 0));
    }
  }
  put<i32>(state, 0, listed);
  put<i32>(state, 1, root);
}

// @inline
function prefetchStretch(
  from: i32,
  to: i32,
  complex: bool,
  indptr: usize,
  indices: usize,
  data: usize,
  order: usize,
  places: usize,
): void {
  prefetchRows(order, from, to, indptr, indices, data, complex);
  for (let i = from; i < to; i++) {
    const end = at<i32>(indptr, at<i32>(order, i) + 1);
    at<f64>(data, complex ? 2 * end : end);
    for (let k = at<i32>(indptr, at<i32>(order, i)); k < end; k++) at<i32>(places, at<i32>(indices, k));
  }
}

/**
 * The same rows with new column numbers, each sorted again.
 * @over cut
 * @needs order places: A.rows
 */
export function renumberedRows(
  from: i32,
  to: i32,
  collector: Ints,
  complex: bool,
  indptr: Ints,
  indices: Ints,
  data: Doubles,
  order: Ints,
  places: Ints,
): void {
  const marks = marksOf(collector, 0);
  const list = listOf(collector, 0);
  const values = valuesOf(collector, 0);
  for (let i = firstRow(collector) + from, last = i + to - from; i < last; i++) {
    if (isCollected(collector, i)) continue;
    if (i % AHEAD === 0)
      prefetchStretch(i, min(i + AHEAD, last), complex, indptr, indices, data, order, places);
    const old = at<i32>(order, i);
    let count = 0;
    for (let k = at<i32>(indptr, old), end = at<i32>(indptr, old + 1); k < end; k++) {
      const column = at<i32>(places, at<i32>(indices, k)) - 1;
      count = complex
        ? addTerm<v128>(marks, list, values, count, column, at<v128>(data, k))
        : addTerm<f64>(marks, list, values, count, column, at<f64>(data, k));
    }
    if (!(complex ? collectRow<v128>(collector, i, count) : collectRow<f64>(collector, i, count))) return;
  }
}
