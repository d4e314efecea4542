// Substitution with a real unit triangle in single precision, eight rows at a time, in parts that do not meet.
// A slice's record holds its eight entries next to the diagonal, then banded steps (see slice.inline.ts) for the
// others, which need only rows of earlier slices. A slice that is not of that shape has no record, and is read from
// the compressed rows. starts[s] is the word at which record s begins.
import { at, offset, put } from './access.inline';
import { Doubles, Ints, KernelRecord, OptionalBytes, OptionalDoubles, Sums } from './arrays.inline';
import { putFour, walkDiagonals } from './diagonals.inline';

const CHAIN_WORDS = 8;
const STEP_WORDS = 9;

/** -1 for each of four rows whose entry at `places` is there, and in the column `first` plus its lane. */
// @inline
function chained(indices: usize, places: v128, present: v128, first: i32): v128 {
  const safe = v128.and(places, present);
  const columns = i32x4(
    at<i32>(indices, i32x4.extract_lane(safe, 0)),
    at<i32>(indices, i32x4.extract_lane(safe, 1)),
    at<i32>(indices, i32x4.extract_lane(safe, 2)),
    at<i32>(indices, i32x4.extract_lane(safe, 3)),
  );
  return v128.and(present, i32x4.eq(columns, i32x4.add(i32x4.splat(first), i32x4(0, 1, 2, 3))));
}

/**
 * With no `content` it writes the length of each record into the next slice's start, and with it the records.
 * @over cut
 * @needs starts: cut.count + 1
 */
export function recordSweep(
  from: i32,
  to: i32,
  lower: bool,
  rows: i32,
  partRows: i32,
  indptr: Ints,
  indices: Ints,
  data: Doubles,
  starts: Ints,
  content: OptionalBytes,
): void {
  for (let slice = from; slice < to; slice++) {
    if (content && at<i32>(starts, slice + 1) === at<i32>(starts, slice)) continue;
    const row = 8 * slice;
    const pointers = offset<i32>(indptr, row);
    let low = v128.load(pointers);
    let high = v128.load(pointers, 16);
    let lowEnds = v128.load(pointers, 4);
    let highEnds = v128.load(pointers, 20);
    const lowNear = lower ? i32x4.sub(lowEnds, i32x4.splat(1)) : low;
    const highNear = lower ? i32x4.sub(highEnds, i32x4.splat(1)) : high;
    const neighbour = lower ? row - 1 : row + 1;
    const lowChained = chained(indices, lowNear, i32x4.lt_s(low, lowEnds), neighbour);
    const highChained = chained(indices, highNear, i32x4.lt_s(high, highEnds), neighbour + 4);
    if (lower) {
      lowEnds = i32x4.add(lowEnds, lowChained);
      highEnds = i32x4.add(highEnds, highChained);
    } else {
      low = i32x4.sub(low, lowChained);
      high = i32x4.sub(high, highChained);
    }
    let out: usize = 0;
    if (content) {
      out = offset<f32>(content, at<i32>(starts, slice));
      putFour(out, true, data, v128.and(lowNear, lowChained), lowChained);
      putFour(out + 16, true, data, v128.and(highNear, highChained), highChained);
      out += 4 * CHAIN_WORDS;
    }
    const part = row - (row % partRows);
    const first = lower ? part : row + 8;
    const end = lower ? row : min(rows, part + partRows);
    const most = 2 + ((at<i32>(pointers, 8) - at<i32>(pointers, 0)) >> 2);
    const steps = walkDiagonals(low, high, lowEnds, highEnds, indices, data, first, end, out, true, most);
    if (!content) put<i32>(starts, slice + 1, steps < 0 ? 0 : CHAIN_WORDS + STEP_WORDS * steps);
  }
}

// @inline
function twoFloats(place: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(place));
}

// @inline
function less(sum: v128, a: v128, b: v128): v128 {
  return f64x2.sub(sum, f64x2.mul(a, b));
}

/** Two rows at once, from their remainders s, their entries c next to the diagonal, and the x before them. */
// @inline
function solvePair(lower: bool, s: v128, c: v128, before: v128): v128 {
  const zero = f64x2.splat(0);
  const minusOne = f64x2.splat(-1);
  const inner = lower ? v128.shuffle<f64>(zero, s, 0, 2) : v128.shuffle<f64>(s, zero, 1, 2);
  const through = lower ? v128.shuffle<f64>(minusOne, c, 0, 2) : v128.shuffle<f64>(c, minusOne, 1, 2);
  const last = lower ? v128.shuffle<f64>(before, before, 1, 1) : v128.shuffle<f64>(before, before, 0, 0);
  return f64x2.add(less(s, c, inner), f64x2.mul(f64x2.mul(c, through), last));
}

/** Rows from..to of x = (I + T)^-1 x. The latest x comes last in each sum, so that the other terms need not wait for it. */
// @inline
function sweepRows(
  from: i32,
  to: i32,
  lower: bool,
  indptr: usize,
  indices: usize,
  data: usize,
  x: usize,
): void {
  for (let turn = from; turn < to; turn++) {
    const i = lower ? turn : from + to - 1 - turn;
    let sum = at<f64>(x, i);
    const end = lower ? at<i32>(indptr, i + 1) : at<i32>(indptr, i) - 1;
    for (let k = lower ? at<i32>(indptr, i) : at<i32>(indptr, i + 1) - 1; k !== end; k += lower ? 1 : -1)
      sum -= at<f64>(data, k) * at<f64>(x, at<i32>(indices, k));
    put<f64>(x, i, sum);
  }
}

// @inline
function sweepSlices(
  from: i32,
  to: i32,
  lower: bool,
  indptr: usize,
  indices: usize,
  data: usize,
  starts: usize,
  content: usize,
  d: usize,
  b: usize,
  x: usize,
): void {
  const whole = to & ~7;
  for (let i = whole; i < to; i++) put<f64>(x, i, lower ? at<f64>(b, i) : at<f64>(d, i) * at<f64>(b, i));
  if (!lower) sweepRows(whole, to, false, indptr, indices, data, x);
  let before = f64x2.splat(!lower && whole < to ? at<f64>(x, whole) : 0);
  for (let row = lower ? from : whole - 8; lower ? row < whole : row >= from; row += lower ? 8 : -8) {
    const byte = (<usize>row) << 3;
    let s0 = v128.load(b + byte);
    let s1 = v128.load(b + byte, 16);
    let s2 = v128.load(b + byte, 32);
    let s3 = v128.load(b + byte, 48);
    if (!lower) {
      s0 = f64x2.mul(s0, v128.load(d + byte));
      s1 = f64x2.mul(s1, v128.load(d + byte, 16));
      s2 = f64x2.mul(s2, v128.load(d + byte, 32));
      s3 = f64x2.mul(s3, v128.load(d + byte, 48));
    }
    const chain = offset<f32>(content, at<i32>(starts, row >> 3));
    const end = offset<f32>(content, at<i32>(starts, (row >> 3) + 1));
    for (let step = chain + 4 * CHAIN_WORDS; step < end; step += 4 * STEP_WORDS) {
      const source = offset<f64>(x, load<i32>(step));
      s0 = less(s0, twoFloats(step + 4), v128.load(source));
      s1 = less(s1, twoFloats(step + 12), v128.load(source, 16));
      s2 = less(s2, twoFloats(step + 20), v128.load(source, 32));
      s3 = less(s3, twoFloats(step + 28), v128.load(source, 48));
    }
    if (chain < end && lower) {
      s0 = solvePair(true, s0, twoFloats(chain), before);
      s1 = solvePair(true, s1, twoFloats(chain + 8), s0);
      s2 = solvePair(true, s2, twoFloats(chain + 16), s1);
      before = s3 = solvePair(true, s3, twoFloats(chain + 24), s2);
    } else if (chain < end) {
      s3 = solvePair(false, s3, twoFloats(chain + 24), before);
      s2 = solvePair(false, s2, twoFloats(chain + 16), s3);
      s1 = solvePair(false, s1, twoFloats(chain + 8), s2);
      before = s0 = solvePair(false, s0, twoFloats(chain), s1);
    }
    v128.store(x + byte, s0);
    v128.store(x + byte, s1, 16);
    v128.store(x + byte, s2, 32);
    v128.store(x + byte, s3, 48);
    if (chain < end) continue;
    sweepRows(row, row + 8, lower, indptr, indices, data, x);
    before = v128.load(x + byte + (lower ? 48 : 0));
  }
  if (lower) sweepRows(whole, to, true, indptr, indices, data, x);
}

/**
 * x = (I + U)^-1 diag(d) (I + L)^-1 b on the part from..to. Each triangle is the address of the addresses of its three
 * compressed arrays, its starts and its content.
 * @over cut
 * @needs d b x: cut.count
 */
export function slicedSweeps(
  from: i32,
  to: i32,
  L: KernelRecord,
  U: KernelRecord,
  d: Doubles,
  b: Doubles,
  x: Doubles,
): void {
  sweepSlices(
    from,
    to,
    true,
    at<usize>(L, 0),
    at<usize>(L, 1),
    at<usize>(L, 2),
    at<usize>(L, 3),
    at<usize>(L, 4),
    d,
    b,
    x,
  );
  sweepSlices(
    from,
    to,
    false,
    at<usize>(U, 0),
    at<usize>(U, 1),
    at<usize>(U, 2),
    at<usize>(U, 3),
    at<usize>(U, 4),
    d,
    x,
    x,
  );
}

/**
 * Multiplies each row by its entry of d, if d is given, and rounds it to single precision. What is out of that range
 * stays as it is, and sums[0] counts it.
 * @over rowCut(A)
 * @sums 1
 * @needs d: A.rows
 */
export function roundRows(
  from: i32,
  to: i32,
  sums: Sums,
  indptr: Ints,
  data: Doubles,
  d: OptionalDoubles,
): void {
  let misfits: f64 = 0;
  for (let i = from; i < to; i++) {
    const factor = d ? at<f64>(d, i) : 1;
    for (let k = at<i32>(indptr, i), end = at<i32>(indptr, i + 1); k < end; k++) {
      const exact = factor * at<f64>(data, k);
      const rounded = <f64>(<f32>exact);
      const holds = abs(rounded - exact) <= 1e-7 * abs(exact);
      put<f64>(data, k, holds ? rounded : exact);
      misfits += f64(!holds);
    }
  }
  store<f64>(sums, misfits);
}
