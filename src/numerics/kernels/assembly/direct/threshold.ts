// Incomplete factorisations that drop small entries, row by row (Saad, "ILUT: a dual threshold incomplete LU
// factorization"). A row may use what the rows so far have left of `fill` times their entries in the matrix.
import { at, put } from '../access.inline';
import { Doubles, Ints, KernelRecord } from '../arrays.inline';
import { bytesOf, putValue, valueAt } from '../dense/value.inline';
import {
  conjugate,
  magnitude,
  minus,
  realPart,
  reciprocal,
  squaredMagnitude,
  times,
  timesReal,
} from '../scalar.inline';
import { siftUp, takeTop } from './heap.inline';
import { after, get, set } from './integers.inline';

/** A pivot below this share of its row's largest entry gives way to that entry. */
const PIVOT_SHARE = 0.1;
/** The share of its row's length that stands in for a pivot that has vanished. */
const SMALLEST_PIVOT = 1e-4;

// The factorisation at work on this thread. A matrix is given as the address of its three addresses.
let n = 0;
let complex = false;
let tolerance: f64 = 0;
let fill: f64 = 0;
let work: f64 = 0;
/** The row at work, spread out, with a list of its columns and for each column the last row that had it, plus 1. */
let row: usize = 0;
let present: usize = 0;
let presentCount = 0;
let seenIn: usize = 0;
let keys: usize = 0;
let heap: usize = 0;
let heapPlace: usize = 0;
/** What is left of the work space: 3 n i32 for the factorisation's own use. */
let spare: usize = 0;

// @inline
function startOf(matrix: usize, i: i32): i32 {
  return get(<usize>get(matrix, 0), i);
}

// @inline
function columnsOf(matrix: usize): usize {
  return <usize>get(matrix, 1);
}

// @inline
function valuesOf(matrix: usize): usize {
  return <usize>get(matrix, 2);
}

/**
 * `space` is 13 n zeroed i32.
 * @needs space: 13 * size
 */
export function beginThreshold(
  size: i32,
  isComplex: bool,
  dropTolerance: f64,
  fillLimit: f64,
  space: Ints,
): void {
  n = size;
  complex = isComplex;
  tolerance = dropTolerance;
  fill = fillLimit;
  row = space;
  keys = row + bytesOf(true, n);
  present = after(keys, 2 * n);
  seenIn = after(present, n);
  heap = after(seenIn, n);
  heapPlace = after(heap, n);
  spare = after(heapPlace, n);
}

// @inline
function touch(i: i32, j: i32): void {
  if (get(seenIn, j) === i + 1) return;
  set(seenIn, j, i + 1);
  set(present, presentCount++, j);
  putValue(complex, row, j, f64x2.splat(0));
}

/** Row i -= factor times entries from..to of a matrix. */
function subtractEntries(i: i32, factor: v128, matrix: usize, from: i32, to: i32): void {
  const columns = columnsOf(matrix);
  const values = valuesOf(matrix);
  work -= <f64>(1 + to - from);
  for (let k = from; k < to; k++) {
    const j = get(columns, k);
    touch(i, j);
    if (complex) put<v128>(row, j, minus<v128>(at<v128>(row, j), times<v128>(factor, at<v128>(values, k))));
    else put<f64>(row, j, at<f64>(row, j) - realPart<v128>(factor) * at<f64>(values, k));
  }
}

// @inline
function sizeAt(j: i32): f64 {
  return complex ? magnitude<v128>(at<v128>(row, j)) : abs<f64>(at<f64>(row, j));
}

/** Leaves in the heap's array the largest `most` of the listed columns that reach `floor`, and returns how many. */
function keepLargest(list: usize, count: i32, skipped: i32, floor: f64, most: f64): i32 {
  let kept = 0;
  for (let k = 0; k < count; k++) {
    const j = get(list, k);
    if (j === skipped || sizeAt(j) < floor) continue;
    put<f64>(keys, j, sizeAt(j));
    siftUp(heap, heapPlace, keys, j, kept++);
  }
  while (kept > 0 && <f64>kept > most) takeTop(heap, heapPlace, keys, --kept);
  return kept;
}

// @inline
function append(matrix: usize, slot: i32, column: i32, value: v128): void {
  set(columnsOf(matrix), slot, column);
  putValue(complex, valuesOf(matrix), slot, value);
}

/** Files row k of U under the column of its entry `slot`, which is the next to be used. */
function fileUnder(upper: usize, k: i32, slot: i32): void {
  if (slot >= startOf(upper, k + 1)) return;
  const column = get(columnsOf(upper), slot);
  set(spare, 2 * n + k, slot);
  set(spare, n + k, get(spare, column));
  set(spare, column, k + 1);
}

/**
 * A + shift diag(A) ~ U' D U with a unit U, from row i on, while U has room for a full row. An entry is dropped if,
 * before the division by the pivot, it is below the tolerance times the 1-norm of its row from the diagonal on.
 * `d` gets the reciprocals of D. Returns the row reached, or ~row if its pivot lacks the sign.
 */
export function continueIncompleteCholesky(
  i: i32,
  entries: f64,
  a: KernelRecord,
  shift: f64,
  sign: f64,
  upper: KernelRecord,
  capacity: i32,
  d: Doubles,
): i32 {
  for (work = entries; i < n && work > 0 && capacity - startOf(upper, i) >= n - i; i++) {
    let diagonal = startOf(a, i);
    while (get(columnsOf(a), diagonal) < i) diagonal++;
    presentCount = 0;
    subtractEntries(i, f64x2(-1, 0), a, diagonal, startOf(a, i + 1));
    let length: f64 = 0;
    for (let k = 0; k < presentCount; k++) length += sizeAt(get(present, k));
    const original = sizeAt(i);
    putValue(complex, row, i, timesReal<v128>(valueAt(complex, row, i), 1 + shift));
    for (let k = get(spare, i) - 1; k >= 0;) {
      const following = get(spare, n + k) - 1;
      const slot = get(spare, 2 * n + k);
      const factor = conjugate<v128>(valueAt(complex, valuesOf(upper), slot));
      subtractEntries(
        i,
        timesReal<v128>(factor, 1 / realPart<v128>(valueAt(complex, d, k))),
        upper,
        slot,
        startOf(upper, k + 1),
      );
      fileUnder(upper, k, slot + 1);
      k = following;
    }
    const inverse = 1 / realPart<v128>(valueAt(complex, row, i));
    if (!(sign * inverse > 0 && sign * inverse * original < 1e12)) return ~i;
    putValue(complex, d, i, f64x2(inverse, 0));

    const start = startOf(upper, i);
    const allowed = (fill * <f64>startOf(a, i + 1) - <f64>(i + 1)) / 2;
    const kept = keepLargest(present, presentCount, i, tolerance * length, allowed - <f64>start);
    for (let k = 0; k < kept; k++) {
      put<f64>(keys, get(heap, k), <f64>get(heap, k));
      siftUp(heap, heapPlace, keys, get(heap, k), k);
    }
    for (let k = 0; k < kept; k++) {
      const j = takeTop(heap, heapPlace, keys, kept - 1 - k);
      append(upper, start + k, j, timesReal<v128>(valueAt(complex, row, j), inverse));
    }
    set(<usize>get(upper, 0), i + 1, start + kept);
    fileUnder(upper, i, start);
  }
  return i;
}

/** Eliminates row i with the rows before it. Moves the columns used from `present` to `spare`, and counts them. */
function eliminateRow(i: i32, floor: f64, upper: usize, d: usize, place: usize): i32 {
  let used = 0;
  for (let sorted = 0, waiting = 0; ;) {
    for (; sorted < presentCount; sorted++) {
      const j = get(present, sorted);
      put<f64>(keys, j, <f64>get(place, j));
      if (get(place, j) < i) siftUp(heap, heapPlace, keys, j, waiting++);
    }
    if (waiting === 0) break;
    const j = takeTop(heap, heapPlace, keys, --waiting);
    if (sizeAt(j) < floor) continue;
    const k = get(place, j);
    set(spare, used++, j);
    subtractEntries(
      i,
      times<v128>(valueAt(complex, row, j), valueAt(complex, d, k)),
      upper,
      startOf(upper, k),
      startOf(upper, k + 1),
    );
  }
  let left = 0;
  for (let k = 0; k < presentCount; k++)
    if (get(place, get(present, k)) >= i) set(present, left++, get(present, k));
  presentCount = left;
  return used;
}

/** Moves the column of row i's pivot to place i, and returns it. */
function choosePivot(i: i32, order: usize, place: usize): i32 {
  const diagonal = get(order, i);
  let best = diagonal;
  for (let k = 0; k < presentCount; k++) if (sizeAt(get(present, k)) > sizeAt(best)) best = get(present, k);
  if (sizeAt(diagonal) >= PIVOT_SHARE * sizeAt(best)) return diagonal;
  set(order, get(place, best), diagonal);
  set(place, diagonal, get(place, best));
  set(order, i, best);
  set(place, best, i);
  return best;
}

/**
 * A(:, order) ~ L U with a unit L, from row i on, while both have room for a full row. An entry is dropped if, before
 * any division, it is below the tolerance times the 2-norm of its row. Both triangles name columns as A does, in
 * no order. `d` gets the reciprocals of the pivots. Returns the row reached.
 */
export function continueIncompleteLu(
  i: i32,
  entries: f64,
  a: KernelRecord,
  lower: KernelRecord,
  upper: KernelRecord,
  capacity: i32,
  d: Doubles,
  order: Ints,
  place: Ints,
): i32 {
  for (
    work = entries;
    i < n && work > 0 && capacity - max<i32>(startOf(lower, i), startOf(upper, i)) >= n;
    i++
  ) {
    presentCount = 0;
    touch(i, get(order, i));
    subtractEntries(i, f64x2(-1, 0), a, startOf(a, i), startOf(a, i + 1));
    let squares: f64 = 0;
    for (let k = 0; k < presentCount; k++)
      squares += squaredMagnitude<v128>(valueAt(complex, row, get(present, k)));
    const length = squares > 0 ? sqrt<f64>(squares) : 1;
    const floor = tolerance * length;
    const used = eliminateRow(i, floor, upper, d, place);
    const pivot = choosePivot(i, order, place);
    const vanished = sizeAt(pivot) < 1e-13 * length;
    const value = vanished
      ? f64x2(max<f64>(floor, SMALLEST_PIVOT * length), 0)
      : valueAt(complex, row, pivot);
    putValue(complex, d, i, reciprocal<v128>(value));

    const allowed =
      fill * <f64>startOf(a, i + 1) - <f64>(i + 1) - <f64>startOf(lower, i) - <f64>startOf(upper, i);
    const inUpper = keepLargest(
      present,
      presentCount,
      pivot,
      floor,
      max<f64>(allowed / 2, allowed - <f64>used),
    );
    for (let k = 0; k < inUpper; k++)
      append(upper, startOf(upper, i) + k, get(heap, k), valueAt(complex, row, get(heap, k)));
    set(<usize>get(upper, 0), i + 1, startOf(upper, i) + inUpper);
    const inLower = keepLargest(spare, used, -1, floor, allowed - <f64>inUpper);
    for (let k = 0; k < inLower; k++) {
      const j = get(heap, k);
      append(
        lower,
        startOf(lower, i) + k,
        j,
        times<v128>(valueAt(complex, row, j), valueAt(complex, d, get(place, j))),
      );
    }
    set(<usize>get(lower, 0), i + 1, startOf(lower, i) + inLower);
  }
  return i;
}
