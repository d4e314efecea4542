// Passes over several separate vectors at once. `basis` lists their offsets. A range of w stays in the
// cache while the basis streams past it, so w travels to and from memory once.
import { at, offset, put } from './access.inline';
import { Doubles, Ints, Sums } from './arrays.inline';
import { combine, combineComplex, combineThree, dot, dotComplex } from './vector';

/**
 * sums[2j] + i sums[2j + 1] = conj(v_j) . w
 * @over { count: w.length, grain: BASIS_GRAIN }
 * @sums 2 * count
 * @needs basis: count
 * @work 0.6 * count * w.length
 */
export function basisDots(
  from: i32,
  to: i32,
  sums: Sums,
  complex: bool,
  basis: Ints,
  count: i32,
  w: Doubles,
): void {
  for (let j = 0; j < count; j++) {
    const sum = offset<v128>(sums, j);
    put<f64>(sum, 1, 0);
    if (complex) dotComplex(from, to, sum, at<usize>(basis, j), w);
    else dot(from, to, sum, at<usize>(basis, j), w);
  }
}

/**
 * w += sum of c_j v_j, with c as pairs of doubles; sums[0] = |w|^2
 * @over { count: w.length, grain: BASIS_GRAIN }
 * @sums 1
 * @needs basis: count; c: 2 * count
 * @work 0.6 * count * w.length
 */
export function basisUpdate(
  from: i32,
  to: i32,
  sums: Sums,
  complex: bool,
  basis: Ints,
  count: i32,
  c: Doubles,
  w: Doubles,
): void {
  for (let j = 0; j < count; j++) {
    const v = at<usize>(basis, j);
    const re = at<f64>(c, 2 * j);
    if (complex) {
      combineComplex(from, to, sums, re, at<f64>(c, 2 * j + 1), v, 1, 0, w, w);
    } else if (j + 1 < count) {
      j++;
      combineThree(from, to, sums, re, v, at<f64>(c, 2 * j), at<usize>(basis, j), 1, w, w);
    } else {
      combine(from, to, sums, re, v, 1, w, w);
    }
  }
}
