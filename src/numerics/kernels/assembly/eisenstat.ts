// The two sweeps of Eisenstat's trick, on a Hermitian matrix that is scaled so that its triangular factors are
// I + L and I + U. A sweep waits on its previous row, so the vector work that is folded in costs next to nothing.
import { at, put } from './access.inline';
import { Doubles, Ints } from './arrays.inline';
import { minus, plus, times, timesReal, zero } from './scalar.inline';

// @inline
function term<T>(k: i32, indices: usize, data: usize, x: usize): T {
  return times<T>(at<T>(data, k), at<T>(x, at<i32>(indices, k)));
}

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
  if (first === last) return b;
  const nearest = last - step;
  let sum = b;
  let k = first;
  if ((nearest - k) & 1) {
    sum = minus<T>(sum, term<T>(k, indices, data, x));
    k += step;
  }
  for (; k !== nearest; k += 2 * step)
    sum = minus<T>(sum, plus<T>(term<T>(k, indices, data, x), term<T>(k + step, indices, data, x)));
  if (at<i32>(indices, k) === previous) return minus<T>(sum, times<T>(at<T>(data, k), previousValue));
  return minus<T>(sum, term<T>(k, indices, data, x));
}

// @inline
function backward<T>(
  start: i32,
  end: i32,
  indptr: usize,
  indices: usize,
  data: usize,
  factor: f64,
  v: usize,
  y: usize,
): void {
  let value = zero<T>();
  for (let i = end - 1, previous = -1, first = at<i32>(indptr, end) - 1; i >= start; previous = i--) {
    const last = at<i32>(indptr, i) - 1;
    value = eliminated<T>(
      timesReal<T>(at<T>(v, i), factor),
      first,
      last,
      -1,
      indices,
      data,
      y,
      previous,
      value,
    );
    put<T>(y, i, value);
    first = last;
  }
}

/**
 * y = (I + U)^-1 (factor v), in the stretches from..to, each of which is a first row and an end.
 * @over stretchCut(stretches)
 * @needs v y: widthOf(A.field) * A.rows
 */
export function eisenstatBackward(
  from: i32,
  to: i32,
  stretches: Ints,
  complex: bool,
  indptr: Ints,
  indices: Ints,
  data: Doubles,
  factor: f64,
  v: Doubles,
  y: Doubles,
): void {
  for (let s = from; s < to; s++) {
    const start = at<i32>(stretches, 2 * s);
    const end = at<i32>(stretches, 2 * s + 1);
    if (complex) backward<v128>(start, end, indptr, indices, data, factor, v, y);
    else backward<f64>(start, end, indptr, indices, data, factor, v, y);
  }
}

// @inline
function forward<T>(
  start: i32,
  end: i32,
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
): void {
  let value = zero<T>();
  for (let i = start, previous = -1, first = at<i32>(indptr, start); i < end; previous = i++) {
    const last = at<i32>(indptr, i + 1);
    const yi = at<T>(y, i);
    const b = plus<T>(timesReal<T>(at<T>(v, i), factor), timesReal<T>(yi, at<f64>(excess, i)));
    value = eliminated<T>(b, first, last, 1, indices, data, p, previous, value);
    put<T>(p, i, value);
    put<T>(q, i, timesReal<T>(plus<T>(yi, value), gain));
    put<T>(y, i, timesReal<T>(yi, at<f64>(scaling, i)));
    first = last;
  }
}

/**
 * p = (I + L)^-1 (factor v + excess y), q = gain (y + p), y = scaling y, in the stretches from..to.
 * @over stretchCut(stretches)
 * @needs excess scaling: A.rows; v y p q: widthOf(A.field) * A.rows
 */
export function eisenstatForward(
  from: i32,
  to: i32,
  stretches: Ints,
  complex: bool,
  indptr: Ints,
  indices: Ints,
  data: Doubles,
  excess: Doubles,
  scaling: Doubles,
  factor: f64,
  gain: f64,
  v: Doubles,
  y: Doubles,
  p: Doubles,
  q: Doubles,
): void {
  for (let s = from; s < to; s++) {
    const start = at<i32>(stretches, 2 * s);
    const end = at<i32>(stretches, 2 * s + 1);
    if (complex) forward<v128>(start, end, indptr, indices, data, excess, scaling, factor, gain, v, y, p, q);
    else forward<f64>(start, end, indptr, indices, data, excess, scaling, factor, gain, v, y, p, q);
  }
}
