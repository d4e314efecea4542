// Interpolation from the coarse points of a splitting, where numbers[i] is a point's coarse number or -1.
// Direct: Stueben, "Algebraic multigrid (AMG): an introduction with applications".
// Extended: "extended+i" of De Sterck, Falgout, Nolting and Yang, "Distance-two interpolation for parallel
// algebraic multigrid".
import { at, put } from '../access.inline';
import { Bytes, Doubles, Ints } from '../arrays.inline';
import { addTerm, collectRow, firstRow, isCollected, listOf, marksOf, valuesOf } from '../rows.inline';
import { plus, realPart, reciprocal, scalarOf, times, timesReal, zero } from '../scalar.inline';
import { IGNORED, pull, scaleRow, STRONG, truncateRow } from './coupling.inline';

/** Lumping may shrink the diagonal to no less than this share, or the weights would explode. */
const LEAST_DIAGONAL = 1e-3;

/** Nobody looks past a point with very many neighbours: the work would grow with the square of their number. */
// @inline
function isHub(indptr: usize, row: i32): bool {
  return at<i32>(indptr, row + 1) - at<i32>(indptr, row) > 512;
}

function directRow<T>(
  i: i32,
  collector: usize,
  indptr: usize,
  indices: usize,
  data: usize,
  inverse: usize,
  kinds: usize,
  numbers: usize,
): i32 {
  const marks = marksOf(collector, 0);
  const list = listOf(collector, 0);
  const values = valuesOf(collector, 0);
  let diagonal = scalarOf<T>(1, 0);
  let pulling = zero<T>();
  let chosen = zero<T>();
  let count = 0;
  for (let k = at<i32>(indptr, i), end = at<i32>(indptr, i + 1); k < end; k++) {
    if (at<u8>(kinds, k) === IGNORED) continue;
    const a = times<T>(at<T>(data, k), at<T>(inverse, i));
    if (realPart<T>(a) < 0) pulling = plus<T>(pulling, a);
    else diagonal = plus<T>(diagonal, a);
    const coarse = at<i32>(numbers, at<i32>(indices, k));
    if (coarse < 0 || !(at<u8>(kinds, k) & STRONG)) continue;
    chosen = plus<T>(chosen, a);
    count = addTerm<T>(marks, list, values, count, coarse, a);
  }
  scaleRow<T>(
    list,
    values,
    count,
    times<T>(timesReal<T>(pulling, -1), reciprocal<T>(times<T>(chosen, diagonal))),
  );
  return count;
}

/** Lists the coarse points that a row follows. */
// @inline
function listLeaders(
  row: i32,
  marks: usize,
  list: usize,
  count: i32,
  indptr: usize,
  indices: usize,
  kinds: usize,
  numbers: usize,
): i32 {
  for (let k = at<i32>(indptr, row), end = at<i32>(indptr, row + 1); k < end; k++) {
    const coarse = at<i32>(numbers, at<i32>(indices, k));
    const place = max(coarse, 0);
    const fresh = at<u8>(kinds, k) & STRONG & i32(coarse >= 0) & ~at<u8>(marks, place);
    put<u8>(marks, place, at<u8>(marks, place) | (<u8>fresh));
    put<i32>(list, count, coarse);
    count += fresh;
  }
  return count;
}

/**
 * Shares out `a`, the coupling of point i with the fine point j, among i and the listed points, in proportion
 * to their pull on j. Returns the share of i.
 */
// @inline
function distribute<T>(
  i: i32,
  j: i32,
  a: T,
  collector: usize,
  indptr: usize,
  indices: usize,
  data: usize,
  d: T,
  numbers: usize,
): T {
  const marks = marksOf(collector, 0);
  const values = valuesOf(collector, 0);
  const positions = listOf(collector, 1);
  let count = 0;
  let own = zero<T>();
  for (let k = at<i32>(indptr, j), end = at<i32>(indptr, j + 1); k < end; k++) {
    const coarse = at<i32>(numbers, at<i32>(indices, k));
    const pulls = i32(pull<T>(at<T>(data, k), d) > 0);
    put<i32>(positions, count, k);
    count += pulls & i32(coarse >= 0) & at<u8>(marks, max(coarse, 0));
    own = select<T>(at<T>(data, k), own, (pulls & i32(at<i32>(indices, k) === i)) !== 0);
  }
  if (count === 0) return a;
  let total = own;
  for (let m = 0; m < count; m++) total = plus<T>(total, at<T>(data, at<i32>(positions, m)));
  const factor = times<T>(a, reciprocal<T>(total));
  for (let m = 0; m < count; m++) {
    const k = at<i32>(positions, m);
    const coarse = at<i32>(numbers, at<i32>(indices, k));
    put<T>(values, coarse, plus<T>(at<T>(values, coarse), times<T>(factor, at<T>(data, k))));
  }
  return times<T>(factor, own);
}

function extendedRow<T>(
  i: i32,
  collector: usize,
  indptr: usize,
  indices: usize,
  data: usize,
  inverse: usize,
  kinds: usize,
  numbers: usize,
  most: i32,
): i32 {
  const marks = marksOf(collector, 0);
  const list = listOf(collector, 0);
  const values = valuesOf(collector, 0);
  const start = at<i32>(indptr, i);
  const end = at<i32>(indptr, i + 1);
  let count = listLeaders(i, marks, list, 0, indptr, indices, kinds, numbers);
  for (let k = start; k < end; k++) {
    const j = at<i32>(indices, k);
    if (at<u8>(kinds, k) & STRONG & i32(at<i32>(numbers, j) < 0) && !isHub(indptr, j))
      count = listLeaders(j, marks, list, count, indptr, indices, kinds, numbers);
  }
  let diagonal = scalarOf<T>(1, 0);
  for (let k = start; k < end; k++) {
    const kind = at<u8>(kinds, k);
    if (kind === IGNORED) continue;
    const j = at<i32>(indices, k);
    const a = times<T>(at<T>(data, k), at<T>(inverse, i));
    const coarse = at<i32>(numbers, j);
    if (coarse >= 0 && at<u8>(marks, coarse)) put<T>(values, coarse, plus<T>(at<T>(values, coarse), a));
    else if (kind & STRONG && !isHub(indptr, j))
      diagonal = plus<T>(
        diagonal,
        distribute<T>(i, j, a, collector, indptr, indices, data, at<T>(inverse, j), numbers),
      );
    else diagonal = plus<T>(diagonal, a);
  }
  if (realPart<T>(diagonal) < LEAST_DIAGONAL) diagonal = scalarOf<T>(1, 0);
  scaleRow<T>(list, values, count, timesReal<T>(reciprocal<T>(diagonal), -1));
  truncateRow<T>(list, values, count, most);
  return count;
}

function interpolationOf<T>(
  from: i32,
  to: i32,
  collector: usize,
  indptr: usize,
  indices: usize,
  data: usize,
  inverse: usize,
  kinds: usize,
  numbers: usize,
  most: i32,
): void {
  const list = listOf(collector, 0);
  for (let i = firstRow(collector) + from, last = i + to - from; i < last; i++) {
    if (isCollected(collector, i)) continue;
    const own = at<i32>(numbers, i);
    const count =
      own >= 0
        ? addTerm<T>(marksOf(collector, 0), list, valuesOf(collector, 0), 0, own, scalarOf<T>(1, 0))
        : most > 0
          ? extendedRow<T>(i, collector, indptr, indices, data, inverse, kinds, numbers, most)
          : directRow<T>(i, collector, indptr, indices, data, inverse, kinds, numbers);
    if (!collectRow<T>(collector, i, count)) return;
  }
}

/**
 * Rows of the extended interpolation with at most `most` weights each, or of the direct one if that is 0.
 * @over cut
 * @needs numbers inverse: A.rows
 */
export function interpolationRows(
  from: i32,
  to: i32,
  collector: Ints,
  complex: bool,
  indptr: Ints,
  indices: Ints,
  data: Doubles,
  inverse: Doubles,
  kinds: Bytes,
  numbers: Ints,
  most: i32,
): void {
  if (complex)
    interpolationOf<v128>(from, to, collector, indptr, indices, data, inverse, kinds, numbers, most);
  else interpolationOf<f64>(from, to, collector, indptr, indices, data, inverse, kinds, numbers, most);
}
