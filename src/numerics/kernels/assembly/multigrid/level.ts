// Figures of a level's matrix, one for each row.
import { at, put } from '../access.inline';
import { magnitude, reciprocal, roughMagnitude, squaredMagnitude } from '../scalar.inline';

// @inline
function magnitudeAt(complex: bool, values: usize, k: i32): f64 {
  return complex ? magnitude<v128>(at<v128>(values, k)) : abs(at<f64>(values, k));
}

/** Inverts a diagonal in place. An entry of at most `noise` times its row's size gets 0. */
export function invertAboveNoise(
  from: i32,
  to: i32,
  complex: bool,
  d: usize,
  sizes: usize,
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

/** sum |a_ij / a_ii| */
export function relativeRowSums(
  from: i32,
  to: i32,
  complex: bool,
  indptr: usize,
  data: usize,
  inverse: usize,
  out: usize,
): void {
  for (let i = from; i < to; i++) {
    let sum: f64 = 0;
    for (let k = at<i32>(indptr, i), end = at<i32>(indptr, i + 1); k < end; k++)
      sum += magnitudeAt(complex, data, k);
    put<f64>(out, i, sum * magnitudeAt(complex, inverse, i));
  }
}

export function magnitudes(from: i32, to: i32, complex: bool, values: usize, out: usize): void {
  for (let i = from; i < to; i++) put<f64>(out, i, magnitudeAt(complex, values, i));
}

/** factor * sum |r_ij|^2 sizes_j */
export function restrictSizes(
  from: i32,
  to: i32,
  complex: bool,
  indptr: usize,
  indices: usize,
  data: usize,
  sizes: usize,
  factor: f64,
  out: usize,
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
