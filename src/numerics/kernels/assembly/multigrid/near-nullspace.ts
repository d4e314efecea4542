// The prolongator of smoothed aggregation for `width` given vectors, which are the columns of a row-major array.
import { at, offset, put } from '../access.inline';
import { Doubles, Ints } from '../arrays.inline';
import { addTerm, collectRow, firstRow, isCollected, listOf, marksOf, valuesOf } from '../rows.inline';
import { conjugate, minus, plus, realPart, scalarOf, times, timesReal, zero } from '../scalar.inline';

/** A vector that loses all but this share of its squared length to the earlier ones depends on them. */
const DEPENDENT = 1e-20;

// @inline
function innerProduct<T>(rows: usize, end: usize, Q: usize, width: i32, a: i32, b: i32): T {
  let sum = zero<T>();
  for (let place = rows; place < end; place += 4) {
    const row = offset<T>(Q, load<i32>(place) * width);
    sum = plus<T>(sum, times<T>(conjugate<T>(at<T>(row, a)), at<T>(row, b)));
  }
  return sum;
}

function orthonormalize<T>(rows: usize, end: usize, Q: usize, width: i32, R: usize): void {
  for (let c = 0; c < width; c++) {
    const before = realPart<T>(innerProduct<T>(rows, end, Q, width, c, c));
    for (let step = 0; step < 2 * c; step++) {
      const b = step % c;
      const share = innerProduct<T>(rows, end, Q, width, b, c);
      put<T>(R, b * width + c, plus<T>(at<T>(R, b * width + c), share));
      for (let place = rows; place < end; place += 4) {
        const row = offset<T>(Q, load<i32>(place) * width);
        put<T>(row, c, minus<T>(at<T>(row, c), times<T>(share, at<T>(row, b))));
      }
    }
    const after = realPart<T>(innerProduct<T>(rows, end, Q, width, c, c));
    const length = after > DEPENDENT * before ? sqrt(after) : 0;
    put<T>(R, c * width + c, scalarOf<T>(length, 0));
    for (let place = rows; place < end; place += 4) {
      const row = offset<T>(Q, load<i32>(place) * width);
      put<T>(row, c, timesReal<T>(at<T>(row, c), length > 0 ? 1 / length : 0));
    }
  }
}

/**
 * Factors each aggregate's rows of the vectors as Q R: Q in their place, and R, the coarse vectors, stacked.
 * @over cut
 * @needs R: widthOf(field) * cut.count * width * width
 */
export function factorOnAggregates(
  from: i32,
  to: i32,
  complex: bool,
  starts: Ints,
  members: Ints,
  Q: Doubles,
  width: i32,
  R: Doubles,
): void {
  for (let a = from; a < to; a++) {
    const rows = offset<i32>(members, at<i32>(starts, a));
    const end = offset<i32>(members, at<i32>(starts, a + 1));
    if (complex) orthonormalize<v128>(rows, end, Q, width, offset<v128>(R, a * width * width));
    else orthonormalize<f64>(rows, end, Q, width, offset<f64>(R, a * width * width));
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
  owners: usize,
  Q: usize,
  width: i32,
  omega: f64,
): void {
  const marks = marksOf(collector, 0);
  const list = listOf(collector, 0);
  const values = valuesOf(collector, 0);
  for (let i = firstRow(collector) + from, last = i + to - from; i < last; i++) {
    if (isCollected(collector, i)) continue;
    const factor = timesReal<T>(at<T>(inverse, i), -omega);
    let count = 0;
    for (let k = at<i32>(indptr, i), end = at<i32>(indptr, i + 1); k < end; k++) {
      const j = at<i32>(indices, k);
      const first = (at<i32>(owners, j) - 1) * width;
      if (first < 0) continue;
      if (at<u8>(marks, first) === 0)
        for (let c = 0; c < width; c++) count = addTerm<T>(marks, list, values, count, first + c, zero<T>());
      const weight = plus<T>(times<T>(factor, at<T>(data, k)), scalarOf<T>(f64(j === i), 0));
      const source = offset<T>(Q, j * width);
      const target = offset<T>(values, first);
      for (let c = 0; c < width; c++)
        put<T>(target, c, plus<T>(at<T>(target, c), times<T>(weight, at<T>(source, c))));
    }
    if (!collectRow<T>(collector, i, count)) return;
  }
}

/**
 * Rows of (I - omega D^-1 A) T, where row j of T is that of Q, in the columns of aggregate owners[j] - 1.
 * @over cut
 * @needs owners: A.rows; Q: widthOf(A.field) * A.rows * width
 */
export function smoothedVectorRows(
  from: i32,
  to: i32,
  collector: Ints,
  complex: bool,
  indptr: Ints,
  indices: Ints,
  data: Doubles,
  inverse: Doubles,
  owners: Ints,
  Q: Doubles,
  width: i32,
  omega: f64,
): void {
  if (complex)
    smoothedRowsOf<v128>(from, to, collector, indptr, indices, data, inverse, owners, Q, width, omega);
  else smoothedRowsOf<f64>(from, to, collector, indptr, indices, data, inverse, owners, Q, width, omega);
}
