// The two sweeps of Eisenstat's trick, on a Hermitian matrix that is scaled so that its triangular factors are
// I + L and I + U. A sweep waits on its previous row, so the vector work that is folded in costs next to nothing.
import { at, put } from './access.inline';
import { conjugate, minus, plus, realPart, times, timesReal, zero } from './scalar.inline';

/** b - (a row of the triangle) x. The value of row `previous` comes from a register, not through memory. */
// @inline
function eliminated<T>(
  b: T,
  first: i32,
  last: i32,
  step: i32,
  indices: usize,
  data: usize,
  x: usize,
  previous: i32,
  previousValue: T,
): T {
  let sum = b;
  for (let k = first; k !== last; k += step) {
    const j = at<i32>(indices, k);
    if (j === previous) return minus<T>(sum, times<T>(at<T>(data, k), previousValue));
    sum = minus<T>(sum, times<T>(at<T>(data, k), at<T>(x, j)));
  }
  return sum;
}

// @inline
function backward<T>(
  n: i32,
  indptr: usize,
  indices: usize,
  data: usize,
  factor: f64,
  v: usize,
  y: usize,
): void {
  let value = zero<T>();
  for (let i = n - 1, first = at<i32>(indptr, n) - 1; i >= 0; i--) {
    const last = at<i32>(indptr, i) - 1;
    value = eliminated<T>(timesReal<T>(at<T>(v, i), factor), first, last, -1, indices, data, y, i + 1, value);
    put<T>(y, i, value);
    first = last;
  }
}

/** y = (I + U)^-1 (factor v) */
export function eisenstatBackward(
  n: i32,
  complex: bool,
  indptr: usize,
  indices: usize,
  data: usize,
  factor: f64,
  v: usize,
  y: usize,
): void {
  if (complex) backward<v128>(n, indptr, indices, data, factor, v, y);
  else backward<f64>(n, indptr, indices, data, factor, v, y);
}

// @inline
function forward<T>(
  n: i32,
  indptr: usize,
  indices: usize,
  data: usize,
  excess: usize,
  scaling: usize,
  factor: f64,
  gain: f64,
  v: usize,
  y: usize,
  p: usize,
  q: usize,
): f64 {
  let value = zero<T>();
  let sum: f64 = 0;
  for (let i = 0, first = 0; i < n; i++) {
    const last = at<i32>(indptr, i + 1);
    const t = timesReal<T>(at<T>(v, i), factor);
    const yi = at<T>(y, i);
    const b = plus<T>(t, timesReal<T>(yi, at<f64>(excess, i)));
    value = eliminated<T>(b, first, last, 1, indices, data, p, i - 1, value);
    const product = plus<T>(yi, value);
    put<T>(p, i, value);
    put<T>(q, i, timesReal<T>(product, gain));
    put<T>(y, i, timesReal<T>(yi, at<f64>(scaling, i)));
    sum += realPart<T>(times<T>(conjugate<T>(t), product));
    first = last;
  }
  return sum;
}

/** With t = factor v: p = (I + L)^-1 (t + excess y), q = gain (y + p), y = scaling y. Returns Re t'(y + p). */
export function eisenstatForward(
  n: i32,
  complex: bool,
  indptr: usize,
  indices: usize,
  data: usize,
  excess: usize,
  scaling: usize,
  factor: f64,
  gain: f64,
  v: usize,
  y: usize,
  p: usize,
  q: usize,
): f64 {
  return complex
    ? forward<v128>(n, indptr, indices, data, excess, scaling, factor, gain, v, y, p, q)
    : forward<f64>(n, indptr, indices, data, excess, scaling, factor, gain, v, y, p, q);
}
