// Aggregates and their smoothed prolongator (Vanek, Mandel and Brezina, "Algebraic multigrid by smoothed
// aggregation for second and fourth order elliptic problems"). owners[i] is 1 + the aggregate of node i, or 0.
import { at, put } from '../access.inline';
import { Bytes, Doubles, Ints } from '../arrays.inline';
import { addTerm, collectRow, firstRow, isCollected, listOf, marksOf, valuesOf } from '../rows.inline';
import { plus, realPart, reciprocal, roughMagnitude, scalarOf, times, timesReal } from '../scalar.inline';
import { MUTUAL, pull, STRONG, truncateRow, WEAK } from './coupling.inline';

/**
 * Makes an aggregate of each node whose mutual neighbours are all free. Returns the number of aggregates.
 * @needs owners: A.rows; kinds: A.indptr[A.rows]
 */
export function seedAggregates(
  from: i32,
  to: i32,
  indptr: Ints,
  indices: Ints,
  kinds: Bytes,
  owners: Ints,
  count: i32,
): i32 {
  for (let i = from; i < to; i++) {
    if (at<i32>(owners, i) !== 0) continue;
    const start = at<i32>(indptr, i);
    const end = at<i32>(indptr, i + 1);
    let neighbours = 0;
    let k = start;
    for (; k < end; k++) {
      if (at<u8>(kinds, k) !== MUTUAL) continue;
      if (at<i32>(owners, at<i32>(indices, k)) !== 0) break;
      neighbours++;
    }
    if (k < end || neighbours === 0) continue;
    put<i32>(owners, i, ++count);
    for (k = start; k < end; k++)
      if (at<u8>(kinds, k) === MUTUAL) put<i32>(owners, at<i32>(indices, k), count);
  }
  return count;
}

/**
 * Each free node joins the aggregate of its strongest neighbour that has one.
 * @over rowCut(A)
 * @needs owners grown: A.rows
 */
export function growAggregates(
  from: i32,
  to: i32,
  complex: bool,
  indptr: Ints,
  indices: Ints,
  data: Doubles,
  kinds: Bytes,
  owners: Ints,
  grown: Ints,
): void {
  for (let i = from; i < to; i++) {
    let owner = at<i32>(owners, i);
    if (owner === 0) {
      let strongest: f64 = 0;
      for (let k = at<i32>(indptr, i), end = at<i32>(indptr, i + 1); k < end; k++) {
        const candidate = at<i32>(owners, at<i32>(indices, k));
        const size = complex ? roughMagnitude<v128>(at<v128>(data, k)) : abs(at<f64>(data, k));
        if (at<u8>(kinds, k) & STRONG && candidate !== 0 && size > strongest) {
          strongest = size;
          owner = candidate;
        }
      }
    }
    put<i32>(grown, i, owner);
  }
}

/**
 * Row i gets one entry if it has an aggregate.
 * @over vectorCut(owners.length)
 * @needs lengths: owners.length + 1
 */
export function countMembers(from: i32, to: i32, owners: Ints, lengths: Ints): void {
  for (let i = from; i < to; i++) put<i32>(lengths, i + 1, i32(at<i32>(owners, i) > 0));
}

/**
 * Row i gets a 1 in the column of its aggregate.
 * @over vectorCut(owners.length)
 */
export function fillMembers(
  from: i32,
  to: i32,
  owners: Ints,
  indptr: Ints,
  indices: Ints,
  data: Doubles,
): void {
  for (let i = from; i < to; i++) {
    if (at<i32>(owners, i) <= 0) continue;
    put<i32>(indices, at<i32>(indptr, i), at<i32>(owners, i) - 1);
    put<f64>(data, at<i32>(indptr, i), 1);
  }
}

function smoothedRowsOf<T>(
  from: i32,
  to: i32,
  collector: usize,
  indptr: usize,
  indices: usize,
  data: usize,
  inverse: usize,
  kinds: usize,
  owners: usize,
  omega: f64,
  most: i32,
): void {
  const marks = marksOf(collector, 0);
  const list = listOf(collector, 0);
  const values = valuesOf(collector, 0);
  for (let i = firstRow(collector) + from, last = i + to - from; i < last; i++) {
    if (isCollected(collector, i)) continue;
    const start = at<i32>(indptr, i);
    const end = at<i32>(indptr, i + 1);
    const d = at<T>(inverse, i);
    // Weak entries go to the diagonal, which must still outweigh the strong ones. Factors of 0 or 1 stand for branches.
    let lumped = scalarOf<T>(1, 0);
    let pulls: f64 = 0;
    for (let k = start; k < end; k++) {
      const kind = at<u8>(kinds, k);
      lumped = plus<T>(lumped, timesReal<T>(times<T>(d, at<T>(data, k)), f64(kind === WEAK)));
      pulls += pull<T>(at<T>(data, k), d) * f64(kind & STRONG);
    }
    if (realPart<T>(lumped) <= pulls) lumped = scalarOf<T>(pulls > 0 ? pulls : 1, 0);
    const factor = timesReal<T>(times<T>(d, reciprocal<T>(lumped)), -omega);
    const own = at<i32>(owners, i);
    let count = own === 0 ? 0 : addTerm<T>(marks, list, values, 0, own - 1, scalarOf<T>(1 - omega, 0));
    for (let k = start; k < end; k++) {
      const owner = at<i32>(owners, at<i32>(indices, k));
      const counts = at<u8>(kinds, k) & STRONG & i32(owner !== 0);
      // An entry that does not count adds zero to the row's own aggregate.
      const target = select<i32>(owner, own, counts);
      if (target === 0) continue;
      const term = timesReal<T>(times<T>(factor, at<T>(data, k)), f64(counts));
      count = addTerm<T>(marks, list, values, count, target - 1, term);
    }
    truncateRow<T>(list, values, count, most);
    if (!collectRow<T>(collector, i, count)) return;
  }
}

/**
 * Rows of (I - omega D^-1 F) T, where F is the matrix of strong couplings and T is 1 on each aggregate.
 * @over cut
 * @needs owners inverse: A.rows
 */
export function smoothedAggregateRows(
  from: i32,
  to: i32,
  collector: Ints,
  complex: bool,
  indptr: Ints,
  indices: Ints,
  data: Doubles,
  inverse: Doubles,
  kinds: Bytes,
  owners: Ints,
  omega: f64,
  most: i32,
): void {
  if (complex)
    smoothedRowsOf<v128>(from, to, collector, indptr, indices, data, inverse, kinds, owners, omega, most);
  else smoothedRowsOf<f64>(from, to, collector, indptr, indices, data, inverse, kinds, owners, omega, most);
}
