// Figures of a level's matrix, one for each row.
import { at, put } from '../access.inline';
import { Doubles, Ints } from '../arrays.inline';
import { magnitude, reciprocal, roughMagnitude, squaredMagnitude } from '../scalar.inline';

// @inline
function magnitudeAt(complex: bool, values: usize, k: i32): f64 {
  return complex ? magnitude<v128>(at<v128>(values, k)) : abs(at<f64>(values, k));
}

/**
 * Inverts a diagonal in place. An entry of at most `noise` times its row's size gets 0.
 * @over vectorCut(sizes.length)
 * @needs d: widthOf(field) * sizes.length
 */
export function invertAboveNoise(
  from: i32,
  to: i32,
  complex: bool,
  d: Doubles,
  sizes: Doubles,
  noise: f64,
): void {
  for (let i = from; i < to; i++) {
    const floor = max(noise * at<f64>(sizes, i), 1e-300);
    if (complex) {
      const value = at<v128>(d, i);
      put<v128>(d, i, roughMagnitude<v128>(value) > floor ? reciprocal<v128>(value) : f64x2.splat(0));
    } else put<f64>(d, i, abs(at<f64>(d, i)) > floor ? 1 / at<f64>(d, i) : 0);
  }
}

/**
 * sum |a_ij / a_ii|
 * @over rowCut(A)
 * @needs inverse out: A.rows
 */
export function relativeRowSums(
  from: i32,
  to: i32,
  complex: bool,
  indptr: Ints,
  data: Doubles,
  inverse: Doubles,
  out: Doubles,
): void {
  for (let i = from; i < to; i++) {
    let sum: f64 = 0;
    for (let k = at<i32>(indptr, i), end = at<i32>(indptr, i + 1); k < end; k++)
      sum += magnitudeAt(complex, data, k);
    put<f64>(out, i, sum * magnitudeAt(complex, inverse, i));
  }
}

/**
 * out = |values|
 * @over vectorCut(out.length)
 * @needs values: widthOf(field) * out.length
 */
export function magnitudes(from: i32, to: i32, complex: bool, values: Doubles, out: Doubles): void {
  for (let i = from; i < to; i++) put<f64>(out, i, magnitudeAt(complex, values, i));
}

/**
 * factor * sum |r_ij|^2 sizes_j
 * @over rowCut(A)
 * @needs sizes: A.cols; out: A.rows
 */
export function restrictSizes(
  from: i32,
  to: i32,
  complex: bool,
  indptr: Ints,
  indices: Ints,
  data: Doubles,
  sizes: Doubles,
  factor: f64,
  out: Doubles,
): void {
  for (let i = from; i < to; i++) {
    let sum: f64 = 0;
    for (let k = at<i32>(indptr, i), end = at<i32>(indptr, i + 1); k < end; k++) {
      const square = complex
        ? squaredMagnitude<v128>(at<v128>(data, k))
        : squaredMagnitude<f64>(at<f64>(data, k));
      sum += square * at<f64>(sizes, at<i32>(indices, k));
    }
    put<f64>(out, i, factor * sum);
  }
}
