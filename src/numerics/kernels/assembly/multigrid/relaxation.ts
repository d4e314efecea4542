// Smoothing on compressed rows, with interleaved columns. `d` holds the reciprocals of the diagonal.
import { at, offset, put } from '../access.inline';
import { Doubles, Ints, OptionalDoubles } from '../arrays.inline';
import { lowerBound } from '../csr.inline';
import { magnitude, minus, plus, times, timesReal } from '../scalar.inline';

function correctOf<T>(
  from: i32,
  to: i32,
  d: usize,
  r: usize,
  x: usize,
  y: usize,
  columns: i32,
  gain: f64,
  own: f64,
  old: f64,
): void {
  for (let i = from, k = from * columns; i < to; i++) {
    const weight = timesReal<T>(at<T>(d, i), gain);
    for (const end = k + columns; k < end; k++) {
      let value = times<T>(weight, at<T>(r, k));
      if (x) value = plus<T>(value, timesReal<T>(at<T>(x, k), own));
      if (old !== 0) value = plus<T>(value, timesReal<T>(at<T>(y, k), old));
      put<T>(y, k, value);
    }
  }
}

/**
 * Y = gain diag(d) R + own X + old Y, where X may be absent.
 * @over workCut(d.length / widthOf(field), 2 * y.length)
 * @needs r x y: d.length * columns
 * @work 1.5 * y.length
 */
export function addScaledResidual(
  from: i32,
  to: i32,
  complex: bool,
  d: Doubles,
  r: Doubles,
  x: OptionalDoubles,
  y: Doubles,
  columns: i32,
  gain: f64,
  own: f64,
  old: f64,
): void {
  if (complex) correctOf<v128>(from, to, d, r, x, y, columns, gain, own, old);
  else correctOf<f64>(from, to, d, r, x, y, columns, gain, own, old);
}

/** sum - (entries start..end of a row) . x */
// @inline
function lessProducts<T>(
  sum: T,
  start: i32,
  end: i32,
  indices: usize,
  data: usize,
  x: usize,
  columns: i32,
): T {
  for (let k = start; k < end; k++)
    sum = minus<T>(sum, times<T>(at<T>(data, k), at<T>(x, at<i32>(indices, k) * columns)));
  return sum;
}

function sweepOf<T>(
  from: i32,
  to: i32,
  indptr: usize,
  indices: usize,
  data: usize,
  d: usize,
  forward: bool,
  b: usize,
  x: usize,
  y: usize,
  columns: i32,
): void {
  for (let step = from; step < to; step++) {
    const i = forward ? step : from + to - 1 - step;
    const start = at<i32>(indptr, i);
    const end = at<i32>(indptr, i + 1);
    // Entries first..last meet the rows that this sweep has passed.
    const first = lowerBound(indices, start, end, forward ? from : i + 1);
    const last = lowerBound(indices, first, end, forward ? i : to);
    for (let c = 0, k = i * columns; c < columns; c++, k++) {
      let sum = at<T>(b, k);
      if (x) {
        sum = lessProducts<T>(sum, start, first, indices, data, offset<T>(x, c), columns);
        sum = lessProducts<T>(sum, last, end, indices, data, offset<T>(x, c), columns);
      }
      sum = times<T>(at<T>(d, i), lessProducts<T>(sum, first, last, indices, data, offset<T>(y, c), columns));
      put<T>(y, k, x ? plus<T>(at<T>(x, k), sum) : sum);
    }
  }
}

/**
 * One Gauss-Seidel sweep over these rows, from X (zero if absent) into Y. Other rows keep their values of X.
 * @over cut
 * @needs b x y: widthOf(A.field) * A.rows * columns
 * @work 3 * widthOf(A.field) * columns * A.indptr[A.rows]
 */
export function gaussSeidelSweep(
  from: i32,
  to: i32,
  complex: bool,
  indptr: Ints,
  indices: Ints,
  data: Doubles,
  d: Doubles,
  forward: bool,
  b: Doubles,
  x: OptionalDoubles,
  y: Doubles,
  columns: i32,
): void {
  if (complex) sweepOf<v128>(from, to, indptr, indices, data, d, forward, b, x, y, columns);
  else sweepOf<f64>(from, to, indptr, indices, data, d, forward, b, x, y, columns);
}

function dampOf<T>(
  from: i32,
  to: i32,
  indptr: usize,
  indices: usize,
  data: usize,
  hermitian: bool,
  d: usize,
  out: usize,
): void {
  for (let i = from; i < to; i++) {
    let outside: f64 = 0;
    let others: f64 = 0;
    for (let k = at<i32>(indptr, i), end = at<i32>(indptr, i + 1); k < end; k++) {
      const j = at<i32>(indices, k);
      const size = magnitude<T>(at<T>(data, k));
      if (j < from || j >= to) outside += size;
      if (j !== i) others += size;
    }
    const unit = magnitude<T>(at<T>(d, i));
    const damping = max((2 / 3.0) * (1 + outside * unit), hermitian ? 1 : max(1, others * unit));
    put<T>(out, i, timesReal<T>(at<T>(d, i), 1 / damping));
  }
}

/**
 * Damps d where a sweep over these rows could diverge: where much of a row lies outside them (Baker, Falgout,
 * Kolev and Yang, "Multigrid smoothers for ultraparallel computing"), or outweighs a nonsymmetric diagonal.
 * @over cut
 * @needs d out: widthOf(A.field) * A.rows
 */
export function dampForSweeps(
  from: i32,
  to: i32,
  complex: bool,
  indptr: Ints,
  indices: Ints,
  data: Doubles,
  hermitian: bool,
  d: Doubles,
  out: Doubles,
): void {
  if (complex) dampOf<v128>(from, to, indptr, indices, data, hermitian, d, out);
  else dampOf<f64>(from, to, indptr, indices, data, hermitian, d, out);
}
