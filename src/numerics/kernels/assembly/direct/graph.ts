// Undirected graphs in compressed rows, without loops.
import { Ints } from '../arrays.inline';
import { add, after, fill, get, set } from './integers.inline';

/**
 * The pattern of A with column j renamed `columnName[j]`, joined with its transpose. Returns the entries kept.
 * @needs columnName cursor: n
 */
export function symmetrisePattern(
  n: i32,
  indptr: Ints,
  indices: Ints,
  columnName: Ints,
  starts: Ints,
  neighbours: Ints,
  cursor: Ints,
): i32 {
  for (let i = 0; i < n; i++) {
    add(cursor, i, get(indptr, i + 1) - get(indptr, i));
    for (let k = get(indptr, i), end = get(indptr, i + 1); k < end; k++)
      add(cursor, get(columnName, get(indices, k)), 1);
  }
  for (let i = 0; i < n; i++) {
    set(starts, i + 1, get(starts, i) + get(cursor, i));
    set(cursor, i, get(starts, i));
  }
  for (let i = 0; i < n; i++) {
    for (let k = get(indptr, i), end = get(indptr, i + 1); k < end; k++) {
      const j = get(columnName, get(indices, k));
      set(neighbours, add(cursor, i, 1), j);
      set(neighbours, add(cursor, j, 1), i);
    }
  }
  const seenIn = cursor;
  fill(seenIn, n, -1);
  let kept = 0;
  for (let i = 0, k = 0; i < n; i++) {
    set(seenIn, i, i);
    for (const end = get(starts, i + 1); k < end; k++) {
      const j = get(neighbours, k);
      if (get(seenIn, j) !== i) set(neighbours, kept++, j);
      set(seenIn, j, i);
    }
    set(starts, i + 1, kept);
  }
  return kept;
}

/**
 * The sum of the degrees of order[from..to].
 * @needs order: to
 */
export function degreeSum(starts: Ints, order: Ints, from: i32, to: i32): i32 {
  let sum = 0;
  for (let k = from; k < to; k++) sum += get(starts, get(order, k) + 1) - get(starts, get(order, k));
  return sum;
}

/** Lists in `queue` the component of `seed`, breadth first, among vertices whose `label` is -1, and labels it. */
function labelComponent(
  starts: usize,
  neighbours: usize,
  seed: i32,
  name: i32,
  label: usize,
  queue: usize,
): i32 {
  let count = 1;
  set(queue, 0, seed);
  set(label, seed, name);
  for (let head = 0; head < count; head++) {
    const v = get(queue, head);
    for (let k = get(starts, v), end = get(starts, v + 1); k < end; k++) {
      const u = get(neighbours, k);
      if (get(label, u) !== -1) continue;
      set(label, u, name);
      set(queue, count++, u);
    }
  }
  return count;
}

/**
 * Lists the vertices whose `label` is -1, component by component, and labels each with its component's first place.
 * @needs label order: n
 */
export function breadthFirstOrder(n: i32, starts: Ints, neighbours: Ints, label: Ints, order: Ints): void {
  for (let v = 0, count = 0; v < n; v++)
    if (get(label, v) === -1)
      count += labelComponent(starts, neighbours, v, count, label, after(order, count));
}

/** place[order[k]] = k */
export function invertPermutation(n: i32, order: Ints, place: Ints): void {
  for (let k = 0; k < n; k++) set(place, get(order, k), k);
}
