// Passes over a block of interleaved columns, each with coefficients and sums of its own. The block is read as one
// flat array along which these repeat every `period` doubles, an even number. A range starts at a multiple of it.
// A coefficient takes two periods: (re, re), then (-im, im). The sums take three: squares, products, crossed products.
import { addProducts, at, laneSum, offset, put, swapLanes } from './access.inline';
import { Doubles, OptionalDoubles, Sums } from './arrays.inline';

// @inline
function read(address: usize, half: bool): v128 {
  return half ? v128.load64_zero(address) : v128.load(address);
}

// @inline
function term(coefficient: usize, bytes: usize, complex: bool, value: v128): v128 {
  const straight = f64x2.mul(v128.load(coefficient), value);
  return complex ? addProducts(straight, v128.load(coefficient + bytes), swapLanes(value)) : straight;
}

// @inline
function addTo(sum: usize, a: v128, b: v128): void {
  v128.store(sum, addProducts(v128.load(sum), a, b));
}

// @inline
function addDot(sum: usize, bytes: usize, complex: bool, left: v128, right: v128): void {
  addTo(sum + bytes, left, right);
  if (complex) addTo(sum + 2 * bytes, left, swapLanes(right));
}

// @inline
function combinePair(
  i: usize,
  half: bool,
  sum: usize,
  bytes: usize,
  complex: bool,
  c: usize,
  x: usize,
  y: usize,
  z: usize,
  out: usize,
  w: usize,
): void {
  let value = f64x2.add(
    term(c, bytes, complex, read(x + i, half)),
    term(c + 2 * bytes, bytes, complex, read(y + i, half)),
  );
  if (z) value = f64x2.add(value, term(c + 4 * bytes, bytes, complex, read(z + i, half)));
  if (half) v128.store64_lane(out + i, value, 0);
  else v128.store(out + i, value);
  addTo(sum, value, value);
  if (w) addDot(sum, bytes, complex, read(w + i, half), value);
}

// @inline
function combineRange(
  from: i32,
  to: i32,
  sums: usize,
  bytes: usize,
  complex: bool,
  c: usize,
  x: usize,
  y: usize,
  z: usize,
  out: usize,
  w: usize,
): void {
  const end = offset<f64>(0, to & ~1);
  for (let start = offset<f64>(0, from); start < end; start += bytes) {
    for (let k: usize = 0, stop = min(bytes, end - start); k < stop; k += 16)
      combinePair(start + k, false, sums + k, bytes, complex, c + k, x, y, z, out, w);
  }
}

/**
 * Out = X a + Y b + Z c, with the squares of Out and its products with W. Z and W may be absent (0).
 * @over periodCut(out.length, period)
 * @sums 3 * period
 * @needs x y z w: out.length; c: 6 * period
 * @work 2 * out.length
 */
export function combineColumns(
  from: i32,
  to: i32,
  sums: Sums,
  period: i32,
  complex: bool,
  c: Doubles,
  x: Doubles,
  y: Doubles,
  z: OptionalDoubles,
  out: Doubles,
  w: OptionalDoubles,
): void {
  const bytes = offset<f64>(0, period);
  memory.fill(sums, 0, 3 * bytes);
  if (complex) combineRange(from, to, sums, bytes, true, c, x, y, z, out, w);
  else if (z || w) combineRange(from, to, sums, bytes, false, c, x, y, z, out, w);
  else combineRange(from, to, sums, bytes, false, c, x, y, 0, out, 0);
  const k = offset<f64>(0, (to - 1) % period);
  if (to & 1) combinePair(offset<f64>(0, to - 1), true, sums + k, bytes, false, c + k, x, y, z, out, w);
}

// @inline
function dotPair(i: usize, half: bool, sum: usize, bytes: usize, complex: bool, x: usize, y: usize): void {
  const left = read(x + i, half);
  addTo(sum, left, left);
  addDot(sum, bytes, complex, left, read(y + i, half));
}

/**
 * The squares of X, and its products with Y.
 * @over periodCut(x.length, period)
 * @sums 3 * period
 * @needs y: x.length
 * @work x.length
 */
export function dotColumns(
  from: i32,
  to: i32,
  sums: Sums,
  period: i32,
  complex: bool,
  x: Doubles,
  y: Doubles,
): void {
  const bytes = offset<f64>(0, period);
  const end = offset<f64>(0, to & ~1);
  memory.fill(sums, 0, 3 * bytes);
  for (let start = offset<f64>(0, from); start < end; start += bytes) {
    for (let k: usize = 0, stop = min(bytes, end - start); k < stop; k += 16)
      dotPair(start + k, false, sums + k, bytes, complex, x, y);
  }
  if (to & 1) dotPair(end, true, offset<f64>(sums, (to - 1) % period), bytes, false, x, y);
}

/**
 * For one real column, with the sums in registers: y += a x unless x is absent (0); sums = (y.y, w.y).
 * @over vectorCut(y.length)
 * @sums 2
 * @needs x w: y.length
 * @work 1.5 * y.length
 */
export function addAndMeasure(
  from: i32,
  to: i32,
  sums: Sums,
  a: f64,
  x: OptionalDoubles,
  y: Doubles,
  w: Doubles,
): void {
  const factor = f64x2.splat(a);
  let squares = f64x2.splat(0);
  let moreSquares = squares;
  let products = squares;
  let moreProducts = squares;
  let i = from;
  for (; i + 4 <= to; i += 4) {
    const byte = offset<f64>(0, i);
    let low = v128.load(y + byte);
    let high = v128.load(y + byte, 16);
    if (x) {
      v128.store(y + byte, (low = addProducts(low, factor, v128.load(x + byte))));
      v128.store(y + byte, (high = addProducts(high, factor, v128.load(x + byte, 16))), 16);
    }
    squares = addProducts(squares, low, low);
    moreSquares = addProducts(moreSquares, high, high);
    products = addProducts(products, low, v128.load(w + byte));
    moreProducts = addProducts(moreProducts, high, v128.load(w + byte, 16));
  }
  let square = laneSum(f64x2.add(squares, moreSquares));
  let product = laneSum(f64x2.add(products, moreProducts));
  for (; i < to; i++) {
    if (x) put<f64>(y, i, at<f64>(y, i) + a * at<f64>(x, i));
    square += at<f64>(y, i) * at<f64>(y, i);
    product += at<f64>(y, i) * at<f64>(w, i);
  }
  put<f64>(sums, 0, square);
  put<f64>(sums, 1, product);
}

/**
 * For each of `count` moves (source, target, factor), over the rows from..to: y[target] = factor x[source].
 * @over workCut(x.length / xStride, (count * x.length) / xStride)
 * @needs moves: 2 * count; y: (yStride * x.length) / xStride
 */
export function moveColumns(
  from: i32,
  to: i32,
  moves: Doubles,
  count: i32,
  x: Doubles,
  xStride: i32,
  y: Doubles,
  yStride: i32,
): void {
  for (let i = from; i < to; i++) {
    const source = offset<f64>(x, i * xStride);
    const target = offset<f64>(y, i * yStride);
    for (let move = moves, end = offset<v128>(moves, count); move < end; move += 16)
      put<f64>(target, load<i32>(move, 4), load<f64>(move, 8) * at<f64>(source, load<i32>(move)));
  }
}

/**
 * Rounds rows of `columns` doubles to rows of `lanes` floats, padded with zeros.
 * @over workCut(x.length / columns, x.length)
 * @needs y: (lanes * x.length) / columns / 2
 */
export function packColumns(from: i32, to: i32, columns: i32, lanes: i32, x: Doubles, y: Doubles): void {
  for (let i = from; i < to; i++) {
    const source = offset<f64>(x, i * columns);
    const target = offset<f32>(y, i * lanes);
    let c = 0;
    for (; c + 2 <= columns; c += 2)
      v128.store64_lane(
        offset<f32>(target, c),
        f32x4.demote_f64x2_zero(v128.load(offset<f64>(source, c))),
        0,
      );
    for (; c < lanes; c++) put<f32>(target, c, c < columns ? <f32>at<f64>(source, c) : 0);
  }
}

/**
 * The reverse of `packColumns`.
 * @over workCut(y.length / columns, y.length)
 * @needs x: (lanes * y.length) / columns / 2
 */
export function unpackColumns(from: i32, to: i32, columns: i32, lanes: i32, x: Doubles, y: Doubles): void {
  for (let i = from; i < to; i++) {
    const source = offset<f32>(x, i * lanes);
    const target = offset<f64>(y, i * columns);
    let c = 0;
    for (; c + 2 <= columns; c += 2)
      v128.store(offset<f64>(target, c), f64x2.promote_low_f32x4(v128.load64_zero(offset<f32>(source, c))));
    if (c < columns) put<f64>(target, c, <f64>at<f32>(source, c));
  }
}

/**
 * sums = 1 if any of x is not zero, and 0 otherwise.
 * @over vectorCut(x.length)
 * @sums 1
 */
export function findNonzero(from: i32, to: i32, sums: Sums, x: Doubles): void {
  let bits: u64 = 0;
  for (let i = from; i < to; i++) bits |= at<u64>(x, i);
  put<f64>(sums, 0, bits << 1 ? 1 : 0);
}
