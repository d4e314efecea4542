// The structure of a Cholesky factor from the graph alone. Vertices are named by their places in the ordering.
import { Ints } from '../arrays.inline';
import { prefetchRows } from '../csr.inline';
import { add, after, fill, get, set } from './integers.inline';

const AHEAD = 32;

/** An ordering meets the rows of the graph far apart. */
// @inline
function readAhead(i: i32, end: i32, starts: usize, neighbours: usize, order: usize): void {
  if ((i & (AHEAD - 1)) === 0) prefetchRows(order, i, min(i + AHEAD, end), starts, neighbours, 0, false);
}

/**
 * Liu, "The role of elimination trees in sparse factorization". A root's parent is -1.
 * @needs parent ancestor: to
 */
export function eliminationTree(
  from: i32,
  to: i32,
  starts: Ints,
  neighbours: Ints,
  order: Ints,
  place: Ints,
  parent: Ints,
  ancestor: Ints,
): void {
  for (let i = from; i < to; i++) {
    readAhead(i, to, starts, neighbours, order);
    set(parent, i, -1);
    set(ancestor, i, -1);
    for (let k = get(starts, get(order, i)), end = get(starts, get(order, i) + 1); k < end; k++) {
      for (let j = get(place, get(neighbours, k)); j >= 0 && j < i;) {
        const above = get(ancestor, j);
        set(ancestor, j, i);
        if (above < 0) set(parent, j, i);
        j = above;
      }
    }
  }
}

/**
 * Renumbers `order`, `place` and `parent` so that every subtree is a range. `scratch` has 3 n places.
 * @needs parent: n; scratch: 3 * n
 */
export function postorderTree(n: i32, order: Ints, place: Ints, parent: Ints, scratch: Ints): void {
  const room = scratch;
  const renamed = after(scratch, n);
  const oldParent = after(scratch, 2 * n);
  fill(room, n, 1);
  for (let j = 0; j < n; j++) if (get(parent, j) >= 0) add(room, get(parent, j), get(room, j));
  // Going down, a node's entry turns from the size of its subtree into the end of the room left for its children.
  for (let j = n - 1, rootsEnd = n; j >= 0; j--) {
    const above = get(parent, j);
    const size = get(room, j);
    const end = above < 0 ? rootsEnd : add(room, above, -size);
    if (above < 0) rootsEnd -= size;
    set(renamed, j, end - 1);
    set(room, j, end - 1);
    set(oldParent, j, above);
    set(place, get(order, j), end - 1);
  }
  for (let j = 0; j < n; j++)
    set(parent, get(renamed, j), get(oldParent, j) < 0 ? -1 : get(renamed, get(oldParent, j)));
  for (let v = 0; v < n; v++) set(order, get(place, v), v);
}

// @inline
function findRoot(link: usize, node: i32): i32 {
  while (get(link, node) !== node) {
    set(link, node, get(link, get(link, node)));
    node = get(link, node);
  }
  return node;
}

/**
 * The entries of each column, for a postordered tree (Gilbert, Ng and Peyton, "An efficient algorithm to compute
 * row and column counts for sparse Cholesky factorization"). Each row's subtree adds 1 at every vertex that it
 * reaches first and takes 1 off where two such paths meet, so that sums over subtrees count the rows.
 * @needs parent counts: n; scratch: 3 * n
 */
export function columnCounts(
  n: i32,
  starts: Ints,
  neighbours: Ints,
  order: Ints,
  place: Ints,
  parent: Ints,
  counts: Ints,
  scratch: Ints,
): void {
  const lastSeen = scratch;
  const link = after(scratch, n);
  fill(lastSeen, n, -1);
  fill(counts, n, 0);
  for (let j = 0; j < n; j++) set(link, j, j);
  for (let j = 0; j < n; j++) {
    readAhead(j, n, starts, neighbours, order);
    if (get(lastSeen, j) < 0) add(counts, j, 1);
    for (let k = get(starts, get(order, j)), end = get(starts, get(order, j) + 1); k < end; k++) {
      const i = get(place, get(neighbours, k));
      if (i < j) continue;
      add(counts, j, 1);
      if (get(lastSeen, i) >= 0) add(counts, findRoot(link, get(lastSeen, i)), -1);
      set(lastSeen, i, j);
    }
    if (get(parent, j) < 0) continue;
    set(link, j, get(parent, j));
    add(counts, get(parent, j), get(counts, j) - 1);
  }
}

/**
 * Appends each of the rows from..to to the border of every front that it reaches, so that borders ascend.
 * @needs frontOf: to
 */
export function listBorders(
  from: i32,
  to: i32,
  starts: Ints,
  neighbours: Ints,
  order: Ints,
  place: Ints,
  frontOf: Ints,
  parent: Ints,
  lastRow: Ints,
  cursor: Ints,
  borders: Ints,
): void {
  for (let i = from; i < to; i++) {
    readAhead(i, to, starts, neighbours, order);
    set(lastRow, get(frontOf, i), i);
    for (let k = get(starts, get(order, i)), end = get(starts, get(order, i) + 1); k < end; k++) {
      const j = get(place, get(neighbours, k));
      if (j > i) continue;
      for (let f = get(frontOf, j); get(lastRow, f) !== i; f = get(parent, f)) {
        set(lastRow, f, i);
        set(borders, add(cursor, f, 1), i);
      }
    }
  }
}
