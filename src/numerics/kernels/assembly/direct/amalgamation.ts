// Groups the columns of a factor into fronts (Ashcraft and Grimes, "The influence of relaxed supernode partitions
// on the multifrontal method"). A front is known by its last column, its head.
import { at, put } from '../access.inline';
import { Ints } from '../arrays.inline';
import { add, after, fill, get, set } from './integers.inline';

/** The share of stored zeros that a front may have, by its pivot count: small fronts cost more than their entries. */
// @inline
function toleratedZeros(pivots: i32): f64 {
  return pivots <= 4 ? 0.6 : pivots <= 16 ? 0.3 : pivots <= 48 ? 0.1 : 0.03;
}

/**
 * Gives each column its head, and each head its number of pivots. `scratch` has 4 n places.
 * @needs parent counts head pivots: n; scratch: 4 * n
 */
export function amalgamate(
  n: i32,
  parent: Ints,
  counts: Ints,
  head: Ints,
  pivots: Ints,
  scratch: Ints,
): void {
  const entries = scratch;
  const firstChild = after(scratch, 2 * n);
  const sibling = after(scratch, 3 * n);
  fill(firstChild, n, -1);
  for (let j = 0; j < n; j++) {
    const count = get(counts, j);
    set(head, j, j);
    set(pivots, j, 1);
    put<f64>(entries, j, <f64>count);
    for (let child = get(firstChild, j); child >= 0; child = get(sibling, child)) {
      const joined = get(pivots, child) + get(pivots, j);
      const stored = <f64>joined * (<f64>count + <f64>(joined - 1) / 2);
      const filled = at<f64>(entries, child) + at<f64>(entries, j);
      const addsZeros = count + get(pivots, j) > get(counts, child);
      if (addsZeros && stored - filled > toleratedZeros(joined) * stored) continue;
      set(head, child, j);
      set(pivots, j, joined);
      put<f64>(entries, j, filled);
    }
    const above = get(parent, j);
    if (above < 0) continue;
    // A parent takes its widest child first, which adds the fewest zeros.
    const widest = get(firstChild, above);
    const link =
      widest < 0 || count >= get(counts, widest) ? after(firstChild, above) : after(sibling, widest);
    set(sibling, j, get(link, 0));
    set(link, 0, j);
  }
  for (let j = n - 1; j >= 0; j--) set(head, j, get(head, get(head, j)));
}

/**
 * Numbers the heads by depth, deepest first, and returns the number of levels. Within a level they keep their
 * postorder, so siblings are adjacent. `cursor` is zeroed scratch.
 * @needs parent head frontOf cursor: n
 */
export function numberByLevel(
  n: i32,
  parent: Ints,
  head: Ints,
  frontOf: Ints,
  levelStart: Ints,
  cursor: Ints,
): i32 {
  let levels = 0;
  for (let j = n - 1; j >= 0; j--) {
    if (get(head, j) !== j) continue;
    const depth = get(parent, j) >= 0 ? get(frontOf, get(head, get(parent, j))) + 1 : 0;
    set(frontOf, j, depth);
    add(cursor, depth, 1);
    levels = max<i32>(levels, depth + 1);
  }
  for (let level = 0; level < levels; level++) {
    set(levelStart, level + 1, get(levelStart, level) + get(cursor, levels - 1 - level));
    set(cursor, levels - 1 - level, get(levelStart, level));
  }
  for (let j = 0; j < n; j++) if (get(head, j) === j) set(frontOf, j, add(cursor, get(frontOf, j), 1));
  return levels;
}

/**
 * Gives each front its parent, and writes the number of its pivots, children and border rows one place after it.
 * @needs parent counts head pivots frontOf: n
 */
export function countFrontParts(
  n: i32,
  parent: Ints,
  counts: Ints,
  head: Ints,
  pivots: Ints,
  frontOf: Ints,
  frontParent: Ints,
  pivotStart: Ints,
  childStart: Ints,
  borderStart: Ints,
): void {
  for (let j = 0; j < n; j++) {
    if (get(head, j) !== j) continue;
    const f = get(frontOf, j);
    const above = get(parent, j) >= 0 ? get(frontOf, get(head, get(parent, j))) : -1;
    set(frontParent, f, above);
    set(pivotStart, f + 1, get(pivots, j));
    set(borderStart, f + 1, get(counts, j) - 1);
    if (above >= 0) add(childStart, above + 1, 1);
  }
}

/**
 * Lists the vertices front by front, with the front of each. `cursor` starts at each front's first place.
 * @needs postorder head frontOf order frontAt: n
 */
export function listByFront(
  n: i32,
  postorder: Ints,
  head: Ints,
  frontOf: Ints,
  cursor: Ints,
  order: Ints,
  frontAt: Ints,
): void {
  for (let j = 0; j < n; j++) {
    const f = get(frontOf, get(head, j));
    const k = add(cursor, f, 1);
    set(order, k, get(postorder, j));
    set(frontAt, k, f);
  }
}
