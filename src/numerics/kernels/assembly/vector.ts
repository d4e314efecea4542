// Passes over the doubles from..to of vectors. A range starts at a multiple of 8.
import { addProducts, at, laneSum, offset, put, swapLanes } from './access.inline';
import { Doubles, Ints, Sums } from './arrays.inline';
import { plus, scalarOf, times } from './scalar.inline';
import { assignThreadIndex } from './thread.inline';

export function joinTeam(index: i32): void {
  assignThreadIndex(index);
}

// @inline
function pair(array: usize, index: i32): v128 {
  return v128.load(offset<f64>(array, index));
}

// @inline
function putPair(array: usize, index: i32, value: v128): void {
  v128.store(offset<f64>(array, index), value);
}

/**
 * y = 0
 * @over vectorCut(y.length)
 */
export function clear(from: i32, to: i32, y: Doubles): void {
  memory.fill(offset<f64>(y, from), 0, (<usize>(to - from)) << 3);
}

/**
 * y = x
 * @over vectorCut(x.length)
 * @needs y: x.length
 * @work x.length
 */
export function copy(from: i32, to: i32, x: Doubles, y: Doubles): void {
  let i = from;
  for (; i + 4 <= to; i += 4) {
    putPair(y, i, pair(x, i));
    putPair(y, i + 2, pair(x, i + 2));
  }
  for (; i < to; i++) put<u64>(y, i, at<u64>(x, i));
}

/**
 * y = a x
 * @over vectorCut(x.length)
 * @needs y: x.length
 * @work x.length
 */
export function scale(from: i32, to: i32, a: f64, x: Doubles, y: Doubles): void {
  const aa = f64x2.splat(a);
  let i = from;
  for (; i + 4 <= to; i += 4) {
    putPair(y, i, f64x2.mul(aa, pair(x, i)));
    putPair(y, i + 2, f64x2.mul(aa, pair(x, i + 2)));
  }
  for (; i < to; i++) put<f64>(y, i, a * at<f64>(x, i));
}

/**
 * out = a x + b y; sums[0] = |out|^2, which costs nothing beside the memory traffic.
 * @over vectorCut(out.length)
 * @sums 1
 * @needs x y: out.length
 * @work 1.5 * out.length
 */
export function combine(
  from: i32,
  to: i32,
  sums: Sums,
  a: f64,
  x: Doubles,
  b: f64,
  y: Doubles,
  out: Doubles,
): void {
  const aa = f64x2.splat(a);
  const bb = f64x2.splat(b);
  let low = f64x2.splat(0);
  let high = low;
  let i = from;
  for (; i + 4 <= to; i += 4) {
    const first = addProducts(f64x2.mul(aa, pair(x, i)), bb, pair(y, i));
    const second = addProducts(f64x2.mul(aa, pair(x, i + 2)), bb, pair(y, i + 2));
    putPair(out, i, first);
    putPair(out, i + 2, second);
    low = addProducts(low, first, first);
    high = addProducts(high, second, second);
  }
  let sum = laneSum(f64x2.add(low, high));
  for (; i < to; i++) {
    const value = a * at<f64>(x, i) + b * at<f64>(y, i);
    put<f64>(out, i, value);
    sum += value * value;
  }
  store<f64>(sums, sum);
}

/**
 * out = a x + b y + c z; sums[0] = |out|^2
 * @over vectorCut(out.length)
 * @sums 1
 * @needs x y z: out.length
 * @work 2 * out.length
 */
export function combineThree(
  from: i32,
  to: i32,
  sums: Sums,
  a: f64,
  x: Doubles,
  b: f64,
  y: Doubles,
  c: f64,
  z: Doubles,
  out: Doubles,
): void {
  const aa = f64x2.splat(a);
  const bb = f64x2.splat(b);
  const cc = f64x2.splat(c);
  let squares = f64x2.splat(0);
  let i = from;
  for (; i + 2 <= to; i += 2) {
    const value = addProducts(addProducts(f64x2.mul(aa, pair(x, i)), bb, pair(y, i)), cc, pair(z, i));
    putPair(out, i, value);
    squares = addProducts(squares, value, value);
  }
  let sum = laneSum(squares);
  if (i < to) {
    const value = a * at<f64>(x, i) + b * at<f64>(y, i) + c * at<f64>(z, i);
    put<f64>(out, i, value);
    sum += value * value;
  }
  store<f64>(sums, sum);
}

/**
 * `combine` with complex coefficients.
 * @over vectorCut(out.length)
 * @sums 1
 * @needs x y: out.length
 * @work 1.5 * out.length
 */
export function combineComplex(
  from: i32,
  to: i32,
  sums: Sums,
  aRe: f64,
  aIm: f64,
  x: Doubles,
  bRe: f64,
  bIm: f64,
  y: Doubles,
  out: Doubles,
): void {
  const a = scalarOf<v128>(aRe, aIm);
  const b = scalarOf<v128>(bRe, bIm);
  let squares = f64x2.splat(0);
  for (let i = from; i < to; i += 2) {
    const value = plus<v128>(times<v128>(a, pair(x, i)), times<v128>(b, pair(y, i)));
    putPair(out, i, value);
    squares = addProducts(squares, value, value);
  }
  store<f64>(sums, laneSum(squares));
}

/**
 * x . y
 * @over vectorCut(x.length)
 * @sums 1
 * @needs y: x.length
 * @work x.length
 */
export function dot(from: i32, to: i32, sums: Sums, x: Doubles, y: Doubles): void {
  let s0 = f64x2.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  let i = from;
  for (; i + 8 <= to; i += 8) {
    s0 = addProducts(s0, pair(x, i), pair(y, i));
    s1 = addProducts(s1, pair(x, i + 2), pair(y, i + 2));
    s2 = addProducts(s2, pair(x, i + 4), pair(y, i + 4));
    s3 = addProducts(s3, pair(x, i + 6), pair(y, i + 6));
  }
  let sum = laneSum(f64x2.add(f64x2.add(s0, s1), f64x2.add(s2, s3)));
  for (; i < to; i++) sum += at<f64>(x, i) * at<f64>(y, i);
  store<f64>(sums, sum);
}

/**
 * sums[0] + i sums[1] = conj(x) . y
 * @over vectorCut(x.length)
 * @sums 2
 * @needs y: x.length
 * @work x.length
 */
export function dotComplex(from: i32, to: i32, sums: Sums, x: Doubles, y: Doubles): void {
  let straight = f64x2.splat(0);
  let crossed = straight;
  for (let i = from; i < to; i += 2) {
    straight = addProducts(straight, pair(x, i), pair(y, i));
    crossed = addProducts(crossed, pair(x, i), swapLanes(pair(y, i)));
  }
  put<f64>(sums, 0, laneSum(straight));
  put<f64>(sums, 1, f64x2.extract_lane(crossed, 0) - f64x2.extract_lane(crossed, 1));
}

/**
 * sums[0] = the largest absolute value, or NaN if there is one. Without their signs, doubles sort as integers do.
 * @over vectorCut(x.length)
 * @sums max
 */
export function largest(from: i32, to: i32, sums: Sums, x: Doubles): void {
  let size: u64 = 0;
  for (let i = from; i < to; i++) size = max<u64>(size, at<u64>(x, i) << 1);
  store<u64>(sums, size >> 1);
}

/**
 * The sum of (x_i / size)^2, for norms whose plain squares leave the range of a double.
 * @needs x: count
 */
export function scaledSquares(count: i32, x: Doubles, size: f64): f64 {
  let sum: f64 = 0;
  for (let i = 0; i < count; i++) {
    const value = at<f64>(x, i) / size;
    sum += value * value;
  }
  return sum;
}

function scaleRowsOf<T>(from: i32, to: i32, d: usize, x: usize, y: usize, columns: i32): void {
  for (let i = from; i < to; i++) {
    const factor = at<T>(d, i);
    for (let k = i * columns, end = k + columns; k < end; k++) put<T>(y, k, times<T>(factor, at<T>(x, k)));
  }
}

/**
 * Y = diag(d) X, over the rows from..to.
 * @over workCut(d.length / widthOf(field), 2 * x.length)
 * @needs x y: d.length * columns
 * @work 1.5 * x.length
 */
export function scaleRows(
  from: i32,
  to: i32,
  complex: bool,
  d: Doubles,
  x: Doubles,
  y: Doubles,
  columns: i32,
): void {
  if (complex) {
    scaleRowsOf<v128>(from, to, d, x, y, columns);
    return;
  }
  let i = from;
  if (columns === 1) for (; i + 2 <= to; i += 2) putPair(y, i, f64x2.mul(pair(d, i), pair(x, i)));
  scaleRowsOf<f64>(i, to, d, x, y, columns);
}

/**
 * Copies `width` doubles of each of the rows from..to between arrays whose rows differ in length.
 * @over cut
 * @needs x: (cut.count - 1) * xStride + width; y: (cut.count - 1) * yStride + width
 */
export function copyStrided(
  from: i32,
  to: i32,
  width: i32,
  x: Doubles,
  xStride: i32,
  y: Doubles,
  yStride: i32,
): void {
  for (let i = from; i < to; i++) {
    for (let k = 0; k < width; k++) put<f64>(y, i * yStride + k, at<f64>(x, i * xStride + k));
  }
}

/**
 * Row i of y = row `rows[i]` of x, each `width` doubles long.
 * @over workCut(rows.length, 2 * y.length)
 * @needs y: width * rows.length
 * @work 2 * y.length
 */
export function gatherRows(from: i32, to: i32, width: i32, rows: Ints, x: Doubles, y: Doubles): void {
  for (let i = from; i < to; i++) {
    const source = at<i32>(rows, i) * width;
    for (let k = 0; k < width; k++) put<f64>(y, i * width + k, at<f64>(x, source + k));
  }
}

/**
 * Row `rows[i]` of y = row i of x.
 * @over workCut(rows.length, 2 * x.length)
 * @needs x: width * rows.length
 * @work 2 * x.length
 */
export function scatterRows(from: i32, to: i32, width: i32, rows: Ints, x: Doubles, y: Doubles): void {
  for (let i = from; i < to; i++) {
    const target = at<i32>(rows, i) * width;
    for (let k = 0; k < width; k++) put<f64>(y, target + k, at<f64>(x, i * width + k));
  }
}

/**
 * r -= alpha q; sums = (r.r, r.(d r))
 * @over vectorCut(r.length)
 * @sums 2
 * @needs q d: r.length
 * @work 2 * r.length
 */
export function reduceResidual(
  from: i32,
  to: i32,
  sums: Sums,
  alpha: f64,
  q: Doubles,
  d: Doubles,
  r: Doubles,
): void {
  const step = f64x2.splat(-alpha);
  let plain = f64x2.splat(0);
  let weighted = plain;
  let i = from;
  for (; i + 2 <= to; i += 2) {
    const value = addProducts(pair(r, i), step, pair(q, i));
    putPair(r, i, value);
    const square = f64x2.mul(value, value);
    plain = f64x2.add(plain, square);
    weighted = addProducts(weighted, square, pair(d, i));
  }
  let plainSum = laneSum(plain);
  let weightedSum = laneSum(weighted);
  if (i < to) {
    const value = at<f64>(r, i) - alpha * at<f64>(q, i);
    put<f64>(r, i, value);
    plainSum += value * value;
    weightedSum += value * value * at<f64>(d, i);
  }
  put<f64>(sums, 0, plainSum);
  put<f64>(sums, 1, weightedSum);
}

/**
 * x += alpha p; p = d r + beta p
 * @over vectorCut(r.length)
 * @needs d p x: r.length
 * @work 2.5 * r.length
 */
export function advanceDirection(
  from: i32,
  to: i32,
  alpha: f64,
  beta: f64,
  d: Doubles,
  r: Doubles,
  p: Doubles,
  x: Doubles,
): void {
  const aa = f64x2.splat(alpha);
  const bb = f64x2.splat(beta);
  let i = from;
  for (; i + 2 <= to; i += 2) {
    const direction = pair(p, i);
    putPair(x, i, addProducts(pair(x, i), aa, direction));
    putPair(p, i, addProducts(f64x2.mul(pair(d, i), pair(r, i)), bb, direction));
  }
  if (i < to) {
    put<f64>(x, i, at<f64>(x, i) + alpha * at<f64>(p, i));
    put<f64>(p, i, at<f64>(d, i) * at<f64>(r, i) + beta * at<f64>(p, i));
  }
}
