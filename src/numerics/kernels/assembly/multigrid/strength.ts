// Which couplings of a matrix are strong. `inverse` holds the reciprocals of its diagonal.
import { at, put } from '../access.inline';
import { Bytes, Doubles, Ints } from '../arrays.inline';
import { addTerm, collectRow, firstRow, isCollected, listOf, marksOf, valuesOf } from '../rows.inline';
import { magnitude, roughMagnitude } from '../scalar.inline';
import { IGNORED, MUTUAL, pull, STRONG, WEAK } from './coupling.inline';

/** A row whose pulls add up to less than this is left to the smoother. */
const LEAST_TOTAL_PULL = 0.2;

function strongestOf<T>(from: i32, to: i32, indptr: usize, data: usize, inverse: usize, out: usize): void {
  for (let i = from; i < to; i++) {
    const d = at<T>(inverse, i);
    let most = f64x2.splat(0);
    let sum = most;
    // Vector maxima have no branch to mispredict.
    for (let k = at<i32>(indptr, i), end = at<i32>(indptr, i + 1); k < end; k++) {
      const size = f64x2.pmax(f64x2.splat(0), f64x2.splat(pull<T>(at<T>(data, k), d)));
      sum = f64x2.add(sum, size);
      most = f64x2.pmax(most, size);
    }
    const total = f64x2.extract_lane(sum, 0);
    const strongest = f64x2.extract_lane(most, 0);
    put<f64>(out, i, total > LEAST_TOTAL_PULL ? strongest / magnitude<T>(d) : 0);
  }
}

/**
 * The size of each row's strongest coupling, or 0 if the row needs no coarse level.
 * @over rowCut(A)
 * @needs inverse out: A.rows
 */
export function strongestCouplings(
  from: i32,
  to: i32,
  complex: bool,
  indptr: Ints,
  data: Doubles,
  inverse: Doubles,
  out: Doubles,
): void {
  if (complex) strongestOf<v128>(from, to, indptr, data, inverse, out);
  else strongestOf<f64>(from, to, indptr, data, inverse, out);
}

function markOf<T>(
  from: i32,
  to: i32,
  indptr: usize,
  indices: usize,
  data: usize,
  inverse: usize,
  strongest: usize,
  threshold: f64,
  kinds: usize,
): void {
  for (let i = from; i < to; i++) {
    const d = at<T>(inverse, i);
    const own = at<f64>(strongest, i);
    const unit = threshold * magnitude<T>(d);
    const bar = own > 0 ? unit * own : Infinity;
    for (let k = at<i32>(indptr, i), end = at<i32>(indptr, i + 1); k < end; k++) {
      const j = at<i32>(indices, k);
      const other = at<f64>(strongest, j);
      const size = pull<T>(at<T>(data, k), d);
      const kind = select<u8>(select<u8>(MUTUAL, STRONG, size > unit * other), WEAK, size > bar);
      put<u8>(kinds, k, select<u8>(IGNORED, kind, (i32(j === i) | i32(other === 0)) !== 0));
    }
  }
}

/**
 * Gives each entry its kind, against `threshold` times the strongest coupling of its row.
 * @over rowCut(A)
 * @needs strongest: A.rows; kinds: A.indptr[A.rows]
 */
export function markCouplings(
  from: i32,
  to: i32,
  complex: bool,
  indptr: Ints,
  indices: Ints,
  data: Doubles,
  inverse: Doubles,
  strongest: Doubles,
  threshold: f64,
  kinds: Bytes,
): void {
  if (complex) markOf<v128>(from, to, indptr, indices, data, inverse, strongest, threshold, kinds);
  else markOf<f64>(from, to, indptr, indices, data, inverse, strongest, threshold, kinds);
}

/**
 * Rows of the real matrix of the nodes: the sum of each block's magnitudes, negated off the diagonal. A node's
 * unknowns begin at its place in `starts`.
 * @over cut
 * @needs nodeOf: A.cols
 */
export function nodeMatrixRows(
  from: i32,
  to: i32,
  collector: Ints,
  complex: bool,
  indptr: Ints,
  indices: Ints,
  data: Doubles,
  starts: Ints,
  nodeOf: Ints,
): void {
  const marks = marksOf(collector, 0);
  const list = listOf(collector, 0);
  const values = valuesOf(collector, 0);
  for (let node = firstRow(collector) + from, last = node + to - from; node < last; node++) {
    if (isCollected(collector, node)) continue;
    let count = 0;
    const end = at<i32>(indptr, at<i32>(starts, node + 1));
    for (let k = at<i32>(indptr, at<i32>(starts, node)); k < end; k++) {
      const other = at<i32>(nodeOf, at<i32>(indices, k));
      const size = complex ? roughMagnitude<v128>(at<v128>(data, k)) : abs(at<f64>(data, k));
      count = addTerm<f64>(marks, list, values, count, other, select<f64>(size, -size, other === node));
    }
    if (!collectRow<f64>(collector, node, count)) return;
  }
}
