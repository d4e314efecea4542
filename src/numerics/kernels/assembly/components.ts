// The connected parts of a square matrix's graph, by union and find.
import { at, put } from './access.inline';
import { Doubles, Ints } from './arrays.inline';
import { valueAt } from './dense/value.inline';

// @inline
function rootOf(parent: usize, i: i32): i32 {
  while (at<i32>(parent, i) !== i) {
    put<i32>(parent, i, at<i32>(parent, at<i32>(parent, i)));
    i = at<i32>(parent, i);
  }
  return i;
}

/**
 * Joins rows along their entries, in a forest whose roots are the first rows. Stops once one tree holds all rows that are
 * coupled, of which there are `trees` at first. Returns how many are left.
 * @needs parent: rows
 */
export function joinRows(
  rows: i32,
  trees: i32,
  complex: bool,
  indptr: Ints,
  indices: Ints,
  data: Doubles,
  parent: Ints,
): i32 {
  for (let i = 0; i < rows; i++) put<i32>(parent, i, i);
  // The first entry of each row joins nearly all there is to join.
  for (let round = 0; round < 2; round++) {
    for (let i = 0; i < rows && trees > 1; i++) {
      const start = at<i32>(indptr, i);
      const end = round === 0 ? min(start + 1, at<i32>(indptr, i + 1)) : at<i32>(indptr, i + 1);
      for (let k = start; k < end; k++) {
        const j = at<i32>(indices, k);
        if (at<i32>(parent, j) === at<i32>(parent, i)) continue;
        if (!v128.any_true(f64x2.abs(valueAt(complex, data, k)))) continue;
        const a = rootOf(parent, i);
        const b = rootOf(parent, j);
        trees -= i32(a !== b);
        put<i32>(parent, max(a, b), min(a, b));
      }
    }
  }
  for (let i = 0; i < rows; i++) put<i32>(parent, i, at<i32>(parent, at<i32>(parent, i)));
  return trees;
}
