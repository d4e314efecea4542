// For kernels that make the rows of a matrix without knowing their lengths (see sparse/row-collector.ts).
// A row is summed in a thread's accumulator, then sorted into that thread's pool.
import { at, offset, put } from './access.inline';
import { plus, roughMagnitude, zero } from './scalar.inline';
import { threadIndex } from './thread.inline';

// A collector starts with the first row of the batch and the addresses of the rows' lengths and places. A desk
// for each thread follows: the cursor and the end of its pool, the bytes that it lacked, its scratch, and its
// accumulators.
export function firstRow(collector: usize): i32 {
  return load<i32>(collector);
}

export function isCollected(collector: usize, row: i32): bool {
  return at<usize>(load<usize>(collector, 8), row) !== 0;
}

function deskOf(collector: usize): usize {
  return collector + 64 * <usize>(threadIndex() + 1);
}

export function scratchOf(collector: usize): usize {
  return load<usize>(deskOf(collector), 12);
}

/** An accumulator is a byte for each column, set while it is in use; the list of those; and a value for each. */
export function marksOf(collector: usize, which: i32): usize {
  return at<usize>(deskOf(collector), 4 + 3 * which);
}

export function listOf(collector: usize, which: i32): usize {
  return at<usize>(deskOf(collector), 5 + 3 * which);
}

export function valuesOf(collector: usize, which: i32): usize {
  return at<usize>(deskOf(collector), 6 + 3 * which);
}

/** Adds a term, and returns the new length of the list. */
export function addTerm<T>(marks: usize, list: usize, values: usize, count: i32, column: i32, term: T): i32 {
  put<T>(values, column, plus<T>(at<T>(values, column), term));
  // On an unstructured mesh a branch here is mispredicted at every third term.
  const isNew = 1 - at<u8>(marks, column);
  put<u8>(marks, column, 1);
  put<i32>(list, count, column);
  return count + isNew;
}

/** Reads a column's sum and leaves its place clean. */
export function takeTerm<T>(marks: usize, values: usize, column: i32): T {
  const value = at<T>(values, column);
  put<T>(values, column, zero<T>());
  put<u8>(marks, column, 0);
  return value;
}

/** Places each column by counting the lesser ones: quadratic, but with no branch to mispredict. */
function sortByRank(list: usize, count: i32, sorted: usize): void {
  const end = offset<i32>(list, count);
  v128.store(end, i32x4.splat(i32.MAX_VALUE));
  for (let own = list; own < end; own += 4) {
    const column = v128.load32_splat(own);
    let lesser = i32x4.splat(0);
    for (let other = list; other < end; other += 16)
      lesser = i32x4.sub(lesser, i32x4.lt_s(v128.load(other), column));
    lesser = i32x4.add(lesser, v128.shuffle<i32>(lesser, lesser, 2, 3, 0, 1));
    put<i32>(sorted, i32x4.extract_lane(lesser, 0) + i32x4.extract_lane(lesser, 1), load<i32>(own));
  }
}

function sortColumns(marks: usize, list: usize, count: i32, sorted: usize): void {
  let lowest = i32.MAX_VALUE;
  let highest = 0;
  for (let k = 0; count > 24 && k < count; k++) {
    lowest = min(lowest, at<i32>(list, k));
    highest = max(highest, at<i32>(list, k));
  }
  if (count <= 24 || 2 * <i64>count * count < highest - lowest) {
    sortByRank(list, count, sorted);
  } else {
    for (let first = lowest, slot = 0; first <= highest; first += 16) {
      let used = i8x16.bitmask(i8x16.neg(v128.load(marks + first)));
      for (; used; used &= used - 1) put<i32>(sorted, slot++, first + ctz(used));
    }
  }
}

/** Moves the first accumulator into the pool, less its zeros. False if the pool is full: the row comes again. */
export function collectRow<T>(collector: usize, row: i32, count: i32): bool {
  const desk = deskOf(collector);
  const marks = marksOf(collector, 0);
  const list = listOf(collector, 0);
  const values = valuesOf(collector, 0);
  const columns = load<usize>(desk);
  const bytes = <usize>count * (4 + sizeof<T>());
  const fits = bytes <= load<usize>(desk, 4) - columns;
  if (fits) {
    sortColumns(marks, list, count, columns);
    let kept = 0;
    for (let k = 0; k < count; k++) {
      const column = at<i32>(columns, k);
      put<i32>(columns, kept, column);
      put<u8>(marks, column, 0);
      kept += i32(roughMagnitude<T>(at<T>(values, column)) !== 0);
    }
    const data = offset<i32>(columns, kept);
    for (let k = 0; k < kept; k++) put<T>(data, k, takeTerm<T>(marks, values, at<i32>(columns, k)));
    put<i32>(load<usize>(collector, 4), row + 1, kept);
    put<usize>(load<usize>(collector, 8), row, columns);
    store<usize>(desk, offset<T>(data, kept));
  } else {
    for (let k = 0; k < count; k++) takeTerm<T>(marks, values, at<i32>(list, k));
    store<usize>(desk, bytes, 8);
  }
  return fits;
}
