// Scalings, and the matching of rows to columns whose entries have the largest product (Duff and Koster, "On
// algorithms for permuting large entries to the diagonal of a sparse matrix"), by shortest augmenting paths.
import { at, put } from '../access.inline';
import { Doubles, Ints } from '../arrays.inline';
import { siftUp, takeTop } from './heap.inline';
import { after, get, set } from './integers.inline';

// The matching at work on this thread. An entry's cost less the prices of its row and column is never negative,
// and is zero if they are matched.
let rowStarts: usize = 0;
let columns: usize = 0;
let costs: usize = 0;
let rowPrice: usize = 0;
let colPrice: usize = 0;
let columnOf: usize = 0;
let rowOf: usize = 0;
let distance: usize = 0;
let cameFrom: usize = 0;
let heap: usize = 0;
let heapPlace: usize = 0;
let reached: usize = 0;
let reachedCount = 0;
let work: f64 = 0;

/** The distance of a column from which no free one can be reached. It stays out of later searches. */
const DEAD: f64 = -1;

// @inline
function slack(i: i32, k: i32): f64 {
  return max<f64>(0, at<f64>(costs, k) - at<f64>(rowPrice, i) - at<f64>(colPrice, get(columns, k)));
}

// @inline
function match(i: i32, j: i32): void {
  set(columnOf, i, j);
  set(rowOf, j, i);
}

/**
 * Matches along entries without slack, the diagonal first. The prices start at 0, the matches at -1. `space` has 6 n i32.
 * @needs rowPrices colPrices matchedColumn matchedRow: n; space: 6 * n
 */
export function beginMatching(
  n: i32,
  indptr: Ints,
  indices: Ints,
  entryCosts: Doubles,
  rowPrices: Doubles,
  colPrices: Doubles,
  matchedColumn: Ints,
  matchedRow: Ints,
  space: Ints,
): void {
  rowStarts = indptr;
  columns = indices;
  costs = entryCosts;
  rowPrice = rowPrices;
  colPrice = colPrices;
  columnOf = matchedColumn;
  rowOf = matchedRow;
  distance = space;
  cameFrom = after(distance, 2 * n);
  heap = after(cameFrom, n);
  heapPlace = after(heap, n);
  reached = after(heapPlace, n);
  for (let i = 0; i < n; i++) {
    let least = Infinity;
    for (let k = get(indptr, i); k < get(indptr, i + 1); k++) least = min<f64>(least, at<f64>(costs, k));
    put<f64>(rowPrice, i, least < Infinity ? least : 0);
    put<f64>(distance, i, Infinity);
  }
  for (let pass = 0; pass < 2; pass++) {
    for (let i = 0; i < n; i++) {
      for (let k = get(indptr, i); k < get(indptr, i + 1) && get(columnOf, i) < 0; k++) {
        const j = get(columns, k);
        if ((pass === 1 || j === i) && get(rowOf, j) < 0 && slack(i, k) === 0) match(i, j);
      }
    }
  }
}

/** Dijkstra's search from a free row. Returns the nearest free column, or -1. */
function search(root: i32): i32 {
  let nearest = -1;
  let bound = Infinity;
  let base: f64 = 0;
  reachedCount = 0;
  for (let i = root, size = 0; ;) {
    work -= <f64>(1 + get(rowStarts, i + 1) - get(rowStarts, i));
    for (let k = get(rowStarts, i), end = get(rowStarts, i + 1); k < end; k++) {
      const j = get(columns, k);
      const length = base + slack(i, k);
      const known = at<f64>(distance, j);
      if (length >= bound || length >= known) continue;
      if (known === Infinity) set(reached, reachedCount++, j);
      put<f64>(distance, j, length);
      set(cameFrom, j, i);
      if (get(rowOf, j) >= 0)
        siftUp(heap, heapPlace, distance, j, known === Infinity ? size++ : get(heapPlace, j));
      else {
        nearest = j;
        bound = length;
      }
    }
    if (size === 0 || at<f64>(distance, get(heap, 0)) >= bound) break;
    const j = takeTop(heap, heapPlace, distance, --size);
    base = at<f64>(distance, j);
    i = get(rowOf, j);
  }
  return nearest;
}

function augment(root: i32): void {
  const free = search(root);
  if (free < 0) {
    for (let k = 0; k < reachedCount; k++) put<f64>(distance, get(reached, k), DEAD);
    return;
  }
  const length = at<f64>(distance, free);
  put<f64>(rowPrice, root, at<f64>(rowPrice, root) + length);
  for (let k = 0; k < reachedCount; k++) {
    const j = get(reached, k);
    const lead = length - at<f64>(distance, j);
    put<f64>(distance, j, Infinity);
    if (lead <= 0) continue;
    put<f64>(colPrice, j, at<f64>(colPrice, j) - lead);
    put<f64>(rowPrice, get(rowOf, j), at<f64>(rowPrice, get(rowOf, j)) + lead);
  }
  for (let j = free; j >= 0;) {
    const i = get(cameFrom, j);
    const displaced = get(columnOf, i);
    match(i, j);
    j = displaced;
  }
}

/** Matches the free rows from `row` on, within an approximate budget of entries. Returns the row reached. */
export function continueMatching(row: i32, n: i32, entries: f64): i32 {
  for (work = entries; row < n && work > 0; row++) if (get(columnOf, row) < 0) augment(row);
  return row;
}
