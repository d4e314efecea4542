// Operations on the rows of dense arrays. Lengths and strides count values.
import { addFused, addProducts, at, laneSum, put, swapLanes } from '../access.inline';
import { Doubles } from '../arrays.inline';
import { times } from '../scalar.inline';
import { bytesOf, conjugateIf, putValue, valueAt } from './value.inline';

/** Rows read side by side: few enough for the prefetcher to follow. */
const STREAMS = 8;

// @inline
function addMultiple(complex: bool, sum: v128, re: v128, im: v128, x: v128): v128 {
  const straight = addFused(sum, re, x);
  return complex ? addFused(straight, im, swapLanes(x)) : straight;
}

// @inline
function signedImaginary(complex: bool, c: usize): v128 {
  return complex ? f64x2.mul(v128.load64_splat(c, 8), f64x2(-1, 1)) : f64x2.splat(0);
}

// @inline
function subtractStreams(
  complex: bool,
  bytes: usize,
  count: i32,
  c: usize,
  cStep: usize,
  rows: usize,
  step: usize,
  y: usize,
): void {
  let j: usize = 0;
  for (; j + 64 <= bytes; j += 64) {
    let s0 = f64x2.splat(0),
      s1 = s0,
      s2 = s0,
      s3 = s0;
    for (let t = 0, a = c, x = rows + j; t < count; t++, a += cStep, x += step) {
      const re = v128.load64_splat(a);
      const im = signedImaginary(complex, a);
      s0 = addMultiple(complex, s0, re, im, v128.load(x));
      s1 = addMultiple(complex, s1, re, im, v128.load(x, 16));
      s2 = addMultiple(complex, s2, re, im, v128.load(x, 32));
      s3 = addMultiple(complex, s3, re, im, v128.load(x, 48));
    }
    v128.store(y + j, f64x2.sub(v128.load(y + j), s0));
    v128.store(y + j, f64x2.sub(v128.load(y + j, 16), s1), 16);
    v128.store(y + j, f64x2.sub(v128.load(y + j, 32), s2), 32);
    v128.store(y + j, f64x2.sub(v128.load(y + j, 48), s3), 48);
  }
  for (; j + 16 <= bytes; j += 16) {
    let sum = f64x2.splat(0);
    for (let t = 0, a = c, x = rows + j; t < count; t++, a += cStep, x += step)
      sum = addMultiple(complex, sum, v128.load64_splat(a), signedImaginary(complex, a), v128.load(x));
    v128.store(y + j, f64x2.sub(v128.load(y + j), sum));
  }
  if (j < bytes) {
    let sum: f64 = 0;
    for (let t = 0, a = c, x = rows + j; t < count; t++, a += cStep, x += step)
      sum += load<f64>(a) * load<f64>(x);
    store<f64>(y + j, load<f64>(y + j) - sum);
  }
}

/** y -= the sum over t < count of c[t] rows[t]. */
export function subtractRows(
  complex: bool,
  length: i32,
  count: i32,
  c: usize,
  cStride: i32,
  rows: usize,
  stride: i32,
  y: usize,
): void {
  const bytes = bytesOf(complex, length);
  const cStep = bytesOf(complex, cStride);
  const step = bytesOf(complex, stride);
  const group = step <= 256 ? count : STREAMS;
  for (let t = 0; t < count; t += group, c += cStep * group, rows += step * group) {
    if (complex) subtractStreams(true, bytes, min<i32>(group, count - t), c, cStep, rows, step, y);
    else subtractStreams(false, bytes, min<i32>(group, count - t), c, cStep, rows, step, y);
  }
}

/** y -= the sum of a[j] x[j], for one value y. */
export function subtractDot(complex: bool, length: i32, a: usize, x: usize, y: usize): void {
  const bytes = bytesOf(complex, length);
  let s0 = f64x2.splat(0),
    s1 = s0;
  let j: usize = 0;
  if (complex) {
    for (; j < bytes; j += 16) {
      s0 = addFused(s0, v128.load64_splat(a + j), v128.load(x + j));
      s1 = addFused(s1, v128.load64_splat(a + j, 8), v128.load(x + j));
    }
    v128.store(y, f64x2.sub(v128.load(y), addFused(s0, f64x2(-1, 1), swapLanes(s1))));
    return;
  }
  for (; j + 32 <= bytes; j += 32) {
    s0 = addFused(s0, v128.load(a + j), v128.load(x + j));
    s1 = addFused(s1, v128.load(a + j, 16), v128.load(x + j, 16));
  }
  let sum = laneSum(f64x2.add(s0, s1));
  for (; j < bytes; j += 8) sum += load<f64>(a + j) * load<f64>(x + j);
  store<f64>(y, load<f64>(y) - sum);
}

/**
 * y -= A x, on rows from..to.
 * @over cut
 * @needs x: widthOf(field) * length; y: widthOf(field) * cut.count
 */
export function subtractDots(
  from: i32,
  to: i32,
  complex: bool,
  length: i32,
  a: Doubles,
  stride: i32,
  x: Doubles,
  y: Doubles,
): void {
  for (let i = from; i < to; i++)
    subtractDot(complex, length, a + bytesOf(complex, i * stride), x, y + bytesOf(complex, i));
}

/**
 * Y -= C' R on rows from..to, for C and R of `count` rows, `gap` apart: too few to be worth packing.
 * @over cut
 */
export function subtractOuterProducts(
  from: i32,
  to: i32,
  complex: bool,
  length: i32,
  count: i32,
  c: Doubles,
  r: Doubles,
  gap: i32,
  y: Doubles,
  stride: i32,
): void {
  for (let i = from; i < to; i++)
    subtractRows(
      complex,
      length,
      count,
      c + bytesOf(complex, i),
      gap,
      r,
      gap,
      y + bytesOf(complex, i * stride),
    );
}

/** y = a x */
export function scaleRow(complex: bool, length: i32, re: f64, im: f64, x: usize, y: usize): void {
  const bytes = bytesOf(complex, length);
  const a = complex ? f64x2(re, im) : f64x2.splat(re);
  let j: usize = 0;
  for (; j + 16 <= bytes; j += 16)
    v128.store(y + j, complex ? times<v128>(a, v128.load(x + j)) : f64x2.mul(a, v128.load(x + j)));
  if (j < bytes) store<f64>(y + j, re * load<f64>(x + j));
}

/**
 * y = x or conj(x), with strides.
 * @needs x: widthOf(field) * ((count - 1) * xStride + 1); y: widthOf(field) * ((count - 1) * yStride + 1)
 */
export function copyValues(
  complex: bool,
  conjugated: bool,
  count: i32,
  x: Doubles,
  xStride: i32,
  y: Doubles,
  yStride: i32,
): void {
  if (!complex && xStride === 1 && yStride === 1) scaleRow(false, count, 1, 0, x, y);
  else
    for (let k = 0; k < count; k++)
      putValue(complex, y, k * yStride, conjugateIf(conjugated, valueAt(complex, x, k * xStride)));
}

/** Y = X', without conjugation, for an X of few columns. Both have this stride. */
export function transposeValues(complex: bool, rows: i32, cols: i32, x: usize, y: usize, stride: i32): void {
  for (let i = 0; i < rows; i += STREAMS)
    for (let j = 0; j < cols; j++)
      for (let k = i, end = min(rows, i + STREAMS); k < end; k++)
        putValue(complex, y, j * stride + k, valueAt(complex, x, k * stride + j));
}

export function swapValues(
  complex: bool,
  conjugated: bool,
  count: i32,
  x: usize,
  xStride: i32,
  y: usize,
  yStride: i32,
): void {
  for (let k = 0; k < count; k++) {
    const held = valueAt(complex, x, k * xStride);
    putValue(complex, x, k * xStride, conjugateIf(conjugated, valueAt(complex, y, k * yStride)));
    putValue(complex, y, k * yStride, conjugateIf(conjugated, held));
  }
}

/**
 * Rows from..to of the adjoint of a `rows` x `cols` array.
 * @over workCut(cols, a.length)
 * @needs a out: widthOf(field) * rows * cols
 */
export function adjointRows(
  from: i32,
  to: i32,
  complex: bool,
  rows: i32,
  cols: i32,
  a: Doubles,
  out: Doubles,
): void {
  for (let j = from; j < to; j++)
    copyValues(complex, true, rows, a + bytesOf(complex, j), cols, out + bytesOf(complex, j * rows), 1);
}

/** For one column, and a triangle whose columns are contiguous. */
function solveByColumns(complex: bool, lower: bool, n: i32, t: usize, colStride: i32, x: usize): void {
  for (let length = n - 1; length > 0; length--) {
    const j = lower ? n - 1 - length : length;
    const first = lower ? j + 1 : 0;
    const column = t + bytesOf(complex, j * colStride + first);
    if (complex || length > 16)
      subtractRows(complex, length, 1, x + bytesOf(complex, j), 1, column, 0, x + bytesOf(complex, first));
    else
      for (let i = 0; i < length; i++)
        put<f64>(x, first + i, at<f64>(x, first + i) - at<f64>(x, j) * at<f64>(column, i));
  }
}

/**
 * X = T^-1 X on columns from..to, for a triangle T of order n with a unit diagonal.
 * @over cut
 */
export function solveUnitTriangle(
  from: i32,
  to: i32,
  complex: bool,
  lower: bool,
  n: i32,
  t: Doubles,
  rowStride: i32,
  colStride: i32,
  x: Doubles,
  stride: i32,
): void {
  if (stride === 1 && colStride !== 1) return solveByColumns(complex, lower, n, t, colStride, x);
  for (let step = 1; step < n; step++) {
    const i = lower ? step : n - 1 - step;
    const first = lower ? 0 : i + 1;
    const c = t + bytesOf(complex, i * rowStride + first * colStride);
    const known = x + bytesOf(complex, first * stride + from);
    const y = x + bytesOf(complex, i * stride + from);
    if (stride === 1) subtractDot(complex, step, c, known, y);
    else subtractRows(complex, to - from, step, c, colStride, known, stride, y);
  }
}

/**
 * Applies rotations, each three doubles (i, cosine, sine), to doubles from..to of rows i and i + 1.
 * @over cut
 * @needs rotations: 3 * count
 */
export function rotateRows(
  from: i32,
  to: i32,
  count: i32,
  rotations: Doubles,
  a: Doubles,
  stride: i32,
): void {
  const step = bytesOf(false, stride);
  for (let r = rotations, last = rotations + 24 * count; r < last; r += 24) {
    const c = v128.load64_splat(r, 8);
    const s = v128.load64_splat(r, 16);
    let x = a + step * <usize>load<f64>(r) + bytesOf(false, from);
    const end = x + bytesOf(false, to - from);
    for (; x + 16 <= end; x += 16) {
      const u = v128.load(x);
      const v = v128.load(x + step);
      v128.store(x, addProducts(f64x2.mul(c, u), s, v));
      v128.store(x + step, f64x2.sub(f64x2.mul(c, v), f64x2.mul(s, u)));
    }
    if (x < end) {
      const u = load<f64>(x);
      const v = load<f64>(x + step);
      store<f64>(x, load<f64>(r, 8) * u + load<f64>(r, 16) * v);
      store<f64>(x + step, load<f64>(r, 8) * v - load<f64>(r, 16) * u);
    }
  }
}
