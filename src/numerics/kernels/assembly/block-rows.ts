// A real sparse matrix against interleaved columns, which reads each entry once for a cache line of them. S is the
// type of the entries and of the columns alike: f64, or f32 for twice the columns at a time. A row of the block is
// `width` bytes long: a multiple of 8 for f64, and of 16 for f32.
import { at, offset } from './access.inline';
import { ByteCount, Doubles, DoublesOrFloats, Ints, OptionalDoubles } from './arrays.inline';
import { lowerBound } from './csr.inline';

// @inline
function spread<S>(value: f64): v128 {
  return v128.splat<S>(<S>value);
}

// @inline
function plusTimes<S>(sum: v128, a: v128, b: v128): v128 {
  return v128.add<S>(sum, v128.mul<S>(a, b));
}

// @inline
function lanesAt(address: usize, bytes: i32): v128 {
  return bytes === 8 ? v128.load64_zero(address) : v128.load(address);
}

// @inline
function finishLanes<S>(
  sum: v128,
  byte: usize,
  bytes: i32,
  alpha: v128,
  z: usize,
  relaxing: bool,
  weight: v128,
  x: usize,
  own: v128,
  keeps: bool,
  old: v128,
  y: usize,
): void {
  let value = v128.mul<S>(sum, alpha);
  if (z) value = v128.add<S>(value, lanesAt(z + byte, bytes));
  if (relaxing) {
    value = v128.mul<S>(value, weight);
    if (x) value = plusTimes<S>(value, own, lanesAt(x + byte, bytes));
    if (keeps) value = plusTimes<S>(value, old, lanesAt(y + byte, bytes));
  }
  if (bytes === 8) v128.store64_lane(y + byte, value, 0);
  else v128.store(y + byte, value);
}

/** `bytes` (8, 16, 32 or 64) of each of the rows from..to, starting `left` bytes into the row. */
// @inline
function strip<S>(
  bytes: i32,
  sweeping: bool,
  relaxing: bool,
  from: i32,
  to: i32,
  forward: bool,
  indptr: usize,
  indices: usize,
  data: usize,
  width: usize,
  left: usize,
  x: usize,
  alpha: f64,
  z: usize,
  y: usize,
  d: usize,
  gain: f64,
  own: f64,
  old: f64,
): void {
  const alphas = spread<S>(alpha);
  const owns = spread<S>(own);
  const olds = spread<S>(old);
  const keeps = old !== 0;
  const kept = own !== 0 ? x : 0;
  for (let step = from; step < to; step++) {
    const i = forward ? step : from + to - 1 - step;
    // A sweep has passed `passed` rows from `first` on, and reads those from Y.
    const first = forward ? from : i + 1;
    const passed = <u32>(step - from);
    let k = at<i32>(indptr, i);
    let end = at<i32>(indptr, i + 1);
    if (!x) {
      if (sweeping) k = lowerBound(indices, k, end, first);
      end = sweeping ? lowerBound(indices, k, end, first + passed) : k;
    }
    let s0 = f64x2.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    for (; k < end; k++) {
      const j = at<i32>(indices, k);
      const source =
        (sweeping ? select<usize>(y, x, <u32>(j - first) < passed) : x) + left + <usize>j * width;
      const a = v128.load_splat<S>(offset<S>(data, k));
      s0 = plusTimes<S>(s0, a, lanesAt(source, bytes));
      if (bytes >= 32) s1 = plusTimes<S>(s1, a, v128.load(source, 16));
      if (bytes === 64) {
        s2 = plusTimes<S>(s2, a, v128.load(source, 32));
        s3 = plusTimes<S>(s3, a, v128.load(source, 48));
      }
    }
    const byte = <usize>i * width + left;
    const weight = spread<S>(relaxing && d ? gain * at<f64>(d, i) : 1);
    finishLanes<S>(s0, byte, bytes, alphas, z, relaxing, weight, kept, owns, keeps, olds, y);
    if (bytes >= 32)
      finishLanes<S>(s1, byte + 16, bytes, alphas, z, relaxing, weight, kept, owns, keeps, olds, y);
    if (bytes === 64) {
      finishLanes<S>(s2, byte + 32, bytes, alphas, z, relaxing, weight, kept, owns, keeps, olds, y);
      finishLanes<S>(s3, byte + 48, bytes, alphas, z, relaxing, weight, kept, owns, keeps, olds, y);
    }
  }
}

/** Bytes left..right of the rows, in the widest strips that fit. */
// @inline
function strips<S>(
  sweeping: bool,
  relaxing: bool,
  from: i32,
  to: i32,
  forward: bool,
  indptr: usize,
  indices: usize,
  data: usize,
  width: usize,
  left: usize,
  right: usize,
  x: usize,
  alpha: f64,
  z: usize,
  y: usize,
  d: usize,
  gain: f64,
  own: f64,
  old: f64,
): void {
  for (; left + 64 <= right; left += 64)
    strip<S>(
      64,
      sweeping,
      relaxing,
      from,
      to,
      forward,
      indptr,
      indices,
      data,
      width,
      left,
      x,
      alpha,
      z,
      y,
      d,
      gain,
      own,
      old,
    );
  const rest = right - left;
  if (rest & 32)
    strip<S>(
      32,
      sweeping,
      relaxing,
      from,
      to,
      forward,
      indptr,
      indices,
      data,
      width,
      left,
      x,
      alpha,
      z,
      y,
      d,
      gain,
      own,
      old,
    );
  if (rest & 16)
    strip<S>(
      16,
      sweeping,
      relaxing,
      from,
      to,
      forward,
      indptr,
      indices,
      data,
      width,
      left + (rest & 32),
      x,
      alpha,
      z,
      y,
      d,
      gain,
      own,
      old,
    );
  if (rest & 8)
    strip<S>(
      8,
      sweeping,
      relaxing,
      from,
      to,
      forward,
      indptr,
      indices,
      data,
      width,
      right - 8,
      x,
      alpha,
      z,
      y,
      d,
      gain,
      own,
      old,
    );
}

/** The row block size: these rows stay in the cache from one strip to the next. */
const BAND = 64;

function multiplyOf<S>(
  from: i32,
  to: i32,
  indptr: usize,
  indices: usize,
  data: usize,
  width: usize,
  x: usize,
  alpha: f64,
  z: usize,
  y: usize,
): void {
  for (let i = from; i < to; i += BAND)
    strips<S>(
      false,
      false,
      i,
      min(to, i + BAND),
      true,
      indptr,
      indices,
      data,
      width,
      0,
      width,
      x,
      alpha,
      z,
      y,
      0,
      0,
      0,
      0,
    );
}

/**
 * Y = alpha A X + Z, where Z may be absent (0) or be Y.
 * @over rowCut(A, width / 8)
 * @needs x: (A.cols * width) / 8; y z: (A.rows * width) / 8
 * @work (1 + width / 12) * A.indptr[A.rows]
 */
export function multiplyBlock(
  from: i32,
  to: i32,
  single: bool,
  indptr: Ints,
  indices: Ints,
  data: DoublesOrFloats,
  width: ByteCount,
  x: Doubles,
  alpha: f64,
  z: OptionalDoubles,
  y: Doubles,
): void {
  if (single) multiplyOf<f32>(from, to, indptr, indices, data, width, x, alpha, z, y);
  else multiplyOf<f64>(from, to, indptr, indices, data, width, x, alpha, z, y);
}

function relaxOf<S>(
  from: i32,
  to: i32,
  indptr: usize,
  indices: usize,
  data: usize,
  width: usize,
  d: usize,
  b: usize,
  x: usize,
  y: usize,
  gain: f64,
  own: f64,
  old: f64,
): void {
  for (let i = from; i < to; i += BAND)
    strips<S>(
      false,
      true,
      i,
      min(to, i + BAND),
      true,
      indptr,
      indices,
      data,
      width,
      0,
      width,
      x,
      -1,
      b,
      y,
      d,
      gain,
      own,
      old,
    );
}

/**
 * Y = gain diag(d) (B - A X) + own X + old Y, where X may be absent.
 * @over rowCut(A, width / 8)
 * @needs d: A.rows; b x y: (A.rows * width) / 8
 * @work x ? (1 + width / 12) * A.indptr[A.rows] : y.length
 */
export function relaxBlock(
  from: i32,
  to: i32,
  single: bool,
  indptr: Ints,
  indices: Ints,
  data: DoublesOrFloats,
  width: ByteCount,
  d: Doubles,
  b: Doubles,
  x: OptionalDoubles,
  y: Doubles,
  gain: f64,
  own: f64,
  old: f64,
): void {
  if (single) relaxOf<f32>(from, to, indptr, indices, data, width, d, b, x, y, gain, own, old);
  else relaxOf<f64>(from, to, indptr, indices, data, width, d, b, x, y, gain, own, old);
}

function sweepOf<S>(
  from: i32,
  to: i32,
  indptr: usize,
  indices: usize,
  data: usize,
  width: usize,
  d: usize,
  forward: bool,
  b: usize,
  x: usize,
  y: usize,
): void {
  strips<S>(true, true, from, to, forward, indptr, indices, data, width, 0, width, x, -1, b, y, d, 1, 1, 0);
}

/**
 * `gaussSeidelSweep` for a real block.
 * @over cut
 * @needs d: A.rows; b x y: (A.rows * width) / 8
 * @work (2 + width / 12) * A.indptr[A.rows]
 */
export function sweepBlock(
  from: i32,
  to: i32,
  single: bool,
  indptr: Ints,
  indices: Ints,
  data: DoublesOrFloats,
  width: ByteCount,
  d: Doubles,
  forward: bool,
  b: Doubles,
  x: OptionalDoubles,
  y: Doubles,
): void {
  if (single) sweepOf<f32>(from, to, indptr, indices, data, width, d, forward, b, x, y);
  else sweepOf<f64>(from, to, indptr, indices, data, width, d, forward, b, x, y);
}

/**
 * `substitute` for the columns from..to of a real block.
 * @over cut
 * @needs d: n; b x: n * columns
 * @work (2 + columns) * A.indptr[A.rows]
 */
export function substituteBlock(
  from: i32,
  to: i32,
  n: i32,
  lower: bool,
  indptr: Ints,
  indices: Ints,
  data: Doubles,
  d: OptionalDoubles,
  b: Doubles,
  x: Doubles,
  columns: i32,
): void {
  for (let done = 0; done < n; done += BAND) {
    const first = lower ? done : max(0, n - done - BAND);
    const end = lower ? min(n, done + BAND) : n - done;
    strips<f64>(
      false,
      true,
      first,
      end,
      lower,
      indptr,
      indices,
      data,
      8 * columns,
      8 * from,
      8 * to,
      x,
      -1,
      b,
      x,
      d,
      1,
      0,
      0,
    );
  }
}
