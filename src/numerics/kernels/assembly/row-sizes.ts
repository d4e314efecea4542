// Passes over compressed rows that measure, scale and solve single rows.
import { at, offset, put, swapLanes } from './access.inline';
import { Doubles, Ints, OptionalBytes, OptionalDoubles, Sums } from './arrays.inline';
import { valueAt } from './dense/value.inline';
import { magnitude, minus, reciprocal, times, timesReal, zero } from './scalar.inline';

// @inline
function sizeAt(complex: bool, array: usize, index: i32): f64 {
  return complex ? magnitude<v128>(valueAt(true, array, index)) : abs<f64>(at<f64>(array, index));
}

/**
 * out = the largest modulus in each row, or 0 if that is below `tiny`. sums[0] counts the zeros.
 * @over rowCut(A)
 * @sums 1
 * @needs out: A.rows
 */
export function largestInRows(
  from: i32,
  to: i32,
  sums: Sums,
  complex: bool,
  indptr: Ints,
  data: Doubles,
  tiny: f64,
  out: Doubles,
): void {
  let zeros = 0;
  for (let i = from; i < to; i++) {
    let most = f64x2.splat(0);
    for (let k = at<i32>(indptr, i), end = at<i32>(indptr, i + 1); k < end; k++)
      most = f64x2.pmax(most, f64x2.splat(sizeAt(complex, data, k)));
    const size = f64x2.extract_lane(most, 0);
    put<f64>(out, i, size > tiny ? size : 0);
    zeros += i32(!(size > tiny));
  }
  store<f64>(sums, <f64>zeros);
}

/**
 * Y = |A| |X| + |B|, for X and B in the field of A and a real Y. With `groups`, only the entries of A that join two.
 * @over rowCut(A, columns)
 * @needs x: widthOf(A.field) * A.cols * columns; b: widthOf(A.field) * A.rows * columns; y: A.rows * columns
 */
export function absoluteProduct(
  from: i32,
  to: i32,
  complex: bool,
  indptr: Ints,
  indices: Ints,
  data: Doubles,
  groups: OptionalBytes,
  x: Doubles,
  b: Doubles,
  y: Doubles,
  columns: i32,
): void {
  for (let i = from; i < to; i++) {
    for (let c = 0; c < columns; c++) {
      let sum = sizeAt(complex, b, i * columns + c);
      for (let k = at<i32>(indptr, i), end = at<i32>(indptr, i + 1); k < end; k++) {
        const j = at<i32>(indices, k);
        if (!groups || at<u8>(groups, j) !== at<u8>(groups, i))
          sum += sizeAt(complex, data, k) * sizeAt(complex, x, j * columns + c);
      }
      put<f64>(y, i * columns + c, sum);
    }
  }
}

/**
 * Y = diag(d)^-1 X, for a real d and rows of `width` doubles.
 * @over workCut(d.length, 2 * x.length)
 * @needs x y: width * d.length
 */
export function divideRows(from: i32, to: i32, d: Doubles, x: Doubles, y: Doubles, width: i32): void {
  for (let i = from; i < to; i++)
    for (let k = i * width; k < (i + 1) * width; k++) put<f64>(y, k, at<f64>(x, k) / at<f64>(d, i));
}

/**
 * out = the values of diag(left) A diag(right).
 * @over rowCut(A)
 * @needs left: A.rows; right: A.cols; out: widthOf(A.field) * A.indptr[A.rows]
 */
export function scaleEntries(
  from: i32,
  to: i32,
  complex: bool,
  indptr: Ints,
  indices: Ints,
  data: Doubles,
  left: Doubles,
  right: OptionalDoubles,
  out: Doubles,
): void {
  for (let i = from; i < to; i++) {
    for (let k = at<i32>(indptr, i), end = at<i32>(indptr, i + 1); k < end; k++) {
      const factor = right ? at<f64>(right, at<i32>(indices, k)) : 1;
      if (complex)
        put<v128>(out, k, timesReal<v128>(timesReal<v128>(at<v128>(data, k), at<f64>(left, i)), factor));
      else put<f64>(out, k, at<f64>(data, k) * at<f64>(left, i) * factor);
    }
  }
}

function solveRowsOf<T>(
  count: i32,
  rows: usize,
  unknowns: usize,
  indptr: usize,
  indices: usize,
  data: usize,
  b: usize,
  x: usize,
  columns: i32,
): void {
  for (let p = 0; p < count; p++) {
    const i = at<i32>(rows, p);
    const own = at<i32>(unknowns, p);
    for (let c = 0; c < columns; c++) {
      let sum = at<T>(b, i * columns + c);
      let pivot = zero<T>();
      for (let k = at<i32>(indptr, i), end = at<i32>(indptr, i + 1); k < end; k++) {
        const j = at<i32>(indices, k);
        if (j === own) pivot = at<T>(data, k);
        else sum = minus<T>(sum, times<T>(at<T>(data, k), at<T>(x, j * columns + c)));
      }
      if (isVector<T>()) put<T>(x, own * columns + c, times<T>(sum, reciprocal<T>(pivot)));
      else put<f64>(x, own * columns + c, <f64>sum / <f64>pivot);
    }
  }
}

/**
 * Solves equation rows[p] of A X = B for unknown unknowns[p], for each p in turn: Gauss-Seidel on those rows.
 * @needs rows unknowns: count; b x: widthOf(A.field) * A.rows * columns
 */
export function solveRows(
  count: i32,
  rows: Ints,
  unknowns: Ints,
  complex: bool,
  indptr: Ints,
  indices: Ints,
  data: Doubles,
  b: Doubles,
  x: Doubles,
  columns: i32,
): void {
  if (complex) solveRowsOf<v128>(count, rows, unknowns, indptr, indices, data, b, x, columns);
  else solveRowsOf<f64>(count, rows, unknowns, indptr, indices, data, b, x, columns);
}

// @inline
function roughSizeAt(complex: bool, data: usize, k: i32): v128 {
  const parts = f64x2.abs(valueAt(complex, data, k));
  return complex ? f64x2.pmax(parts, swapLanes(parts)) : parts;
}

/**
 * out_i = the largest |a_ij| weights_j, where the larger of its parts stands for the size of a complex entry.
 * @over rowCut(A)
 * @needs weights: A.cols; out: A.rows
 */
export function largestWeightedInRows(
  from: i32,
  to: i32,
  complex: bool,
  indptr: Ints,
  indices: Ints,
  data: Doubles,
  weights: Doubles,
  out: Doubles,
): void {
  for (let i = from; i < to; i++) {
    let most = f64x2.splat(0);
    for (let k = at<i32>(indptr, i), end = at<i32>(indptr, i + 1); k < end; k++)
      most = f64x2.pmax(
        most,
        f64x2.mul(roughSizeAt(complex, data, k), valueAt(false, weights, at<i32>(indices, k))),
      );
    v128.store64_lane(offset<f64>(out, i), most, 0);
  }
}

/**
 * Likewise out_j = the largest weights_i |a_ij|.
 * @needs weights: rows; out: cols
 */
export function largestWeightedInColumns(
  rows: i32,
  cols: i32,
  complex: bool,
  indptr: Ints,
  indices: Ints,
  data: Doubles,
  weights: Doubles,
  out: Doubles,
): void {
  for (let j = 0; j < cols; j++) put<f64>(out, j, 0);
  for (let i = 0; i < rows; i++) {
    const weight = valueAt(false, weights, i);
    for (let k = at<i32>(indptr, i), end = at<i32>(indptr, i + 1); k < end; k++) {
      const place = offset<f64>(out, at<i32>(indices, k));
      v128.store64_lane(
        place,
        f64x2.pmax(v128.load64_zero(place), f64x2.mul(roughSizeAt(complex, data, k), weight)),
        0,
      );
    }
  }
}
