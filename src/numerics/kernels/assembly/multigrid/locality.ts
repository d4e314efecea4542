// Numbers neighbours near one another. order[k] is the old number of the new k.
import { at, offset, put } from '../access.inline';
import { Doubles, Ints } from '../arrays.inline';
import { lowerBound, prefetchRows } from '../csr.inline';
import { threadIndex } from '../thread.inline';

const AHEAD = 32;

/**
 * Visits the nodes at from..to of a breadth-first order, by the first row of each. `state` holds how many nodes
 * are in the order, and the first that may not be. A node's place counts from 1.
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

/** Shorter rows are sorted by counting, for each column, the lesser ones: quadratic, but with no branch to mispredict. */
const LONGEST_RANKED = 256;

// @inline
function rankOf(list: usize, count: i32, k: i32): i32 {
  const column = v128.load32_splat(offset<i32>(list, k));
  let lesser = i32x4.splat(0);
  for (let other = list, end = offset<i32>(list, count); other < end; other += 32)
    lesser = i32x4.sub(
      lesser,
      i32x4.add(i32x4.lt_s(v128.load(other), column), i32x4.lt_s(v128.load(other, 16), column)),
    );
  lesser = i32x4.add(lesser, v128.shuffle<i32>(lesser, lesser, 2, 3, 0, 1));
  return i32x4.extract_lane(lesser, 0) + i32x4.extract_lane(lesser, 1);
}

function siftDown(heap: usize, count: i32, place: i32): void {
  const item = at<i32>(heap, place);
  for (let child = 2 * place + 1; child < count; place = child, child = 2 * child + 1) {
    if (child + 1 < count && at<i32>(heap, child + 1) > at<i32>(heap, child)) child++;
    if (at<i32>(heap, child) <= item) break;
    put<i32>(heap, place, at<i32>(heap, child));
  }
  put<i32>(heap, place, item);
}

function heapSort(list: usize, count: i32): void {
  for (let place = count >> 1; place >= 0; place--) siftDown(list, count, place);
  while (--count > 0) {
    const largest = at<i32>(list, 0);
    put<i32>(list, 0, at<i32>(list, count));
    put<i32>(list, count, largest);
    siftDown(list, count, 0);
  }
}

/** Whether a row has the same columns as the one before it, as those of one node do. */
// @inline
function repeatsColumns(indptr: usize, indices: usize, row: i32): bool {
  const start = at<i32>(indptr, row);
  const count = at<i32>(indptr, row + 1) - start;
  if (start - at<i32>(indptr, row - 1) !== count) return false;
  for (let k = start; k < start + count; k++)
    if (at<i32>(indices, k) !== at<i32>(indices, k - count)) return false;
  return true;
}

/**
 * Writes rows first + from .. first + to of A(order, order), whose row pointers are set. `lists` has 576 places a thread.
 * @over cut
 * @needs order places: A.rows
 */
export function renumberRows(
  from: i32,
  to: i32,
  first: i32,
  complex: bool,
  indptr: Ints,
  indices: Ints,
  data: Doubles,
  order: Ints,
  places: Ints,
  outIndptr: Ints,
  outIndices: Ints,
  outData: Doubles,
  lists: Ints,
): void {
  const list = offset<i32>(lists, 576 * threadIndex());
  const ranks = offset<i32>(list, LONGEST_RANKED + 8);
  for (let i = first + from, last = first + to, before = -2; i < last; i++) {
    if (i % AHEAD === 0) prefetchRows(order, i, min(i + AHEAD, last), indptr, indices, data, complex);
    const row = at<i32>(order, i);
    const start = at<i32>(indptr, row);
    const count = at<i32>(indptr, row + 1) - start;
    const out = at<i32>(outIndptr, i);
    const columns = offset<i32>(outIndices, out);
    const isLong = count > LONGEST_RANKED;
    if (isLong) {
      for (let k = 0; k < count; k++) put<i32>(columns, k, at<i32>(places, at<i32>(indices, start + k)));
      heapSort(columns, count);
    } else if (row !== before + 1 || !repeatsColumns(indptr, indices, row)) {
      for (let k = 0; k < count; k++) put<i32>(list, k, at<i32>(places, at<i32>(indices, start + k)));
      v128.store(offset<i32>(list, count), i32x4.splat(i32.MAX_VALUE));
      v128.store(offset<i32>(list, count), i32x4.splat(i32.MAX_VALUE), 16);
      for (let k = 0; k < count; k++) put<i32>(ranks, k, rankOf(list, count, k));
    }
    before = row;
    for (let k = 0; k < count; k++) {
      const rank = isLong
        ? lowerBound(columns, 0, count, at<i32>(places, at<i32>(indices, start + k)))
        : at<i32>(ranks, k);
      if (!isLong) put<i32>(columns, rank, at<i32>(list, k));
      if (complex) put<v128>(outData, out + rank, at<v128>(data, start + k));
      else put<f64>(outData, out + rank, at<f64>(data, start + k));
    }
  }
}
