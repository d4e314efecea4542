// Copies compressed rows into slices (see slice.inline.ts).
import { at, offset, put } from './access.inline';
import { Bytes, Doubles, Ints, Sums } from './arrays.inline';
import { diagonalsAt, leastInAllLanes, putFour, walkDiagonals } from './diagonals.inline';
import { BANDED, columnBytes, kindOf, NARROW, stepsOf, WIDE } from './slice.inline';

/** One core reads four streams of memory 1.6 times as fast as one, so the slices are dealt out among four. */
const STREAMS = 4;

// @inline
function walkSlice(
  rows: usize,
  indices: usize,
  data: usize,
  cols: i32,
  out: usize,
  single: bool,
  most: i32,
): i32 {
  const low = v128.load(rows);
  const high = v128.load(rows, 16);
  return walkDiagonals(
    low,
    high,
    v128.load(rows, 4),
    v128.load(rows, 20),
    indices,
    data,
    0,
    cols,
    out,
    single,
    most,
  );
}

/** Whether each row of a slice has the columns of the one before, plus one. */
// @inline
function isFullBand(rows: usize, indices: usize, length: i32): bool {
  if (at<i32>(rows, 8) - at<i32>(rows, 0) !== 8 * length) return false;
  const last = offset<i32>(indices, at<i32>(rows, 7) - 4);
  const shift = offset<i32>(0, length);
  let same = i32x4.splat(-1);
  for (let next = offset<i32>(indices, at<i32>(rows, 0)); length > 0; next += 16) {
    const place = min(next, last);
    same = v128.and(same, i32x4.eq(v128.load(place + shift), i32x4.add(v128.load(place), i32x4.splat(1))));
    if (place === last) break;
  }
  return i32x4.all_true(same);
}

// @inline
function lowestColumn(rows: usize, indices: usize): i32 {
  const low = diagonalsAt(indices, v128.load(rows), v128.load(rows, 4), i32x4.splat(0));
  const high = diagonalsAt(indices, v128.load(rows, 16), v128.load(rows, 20), i32x4.splat(0));
  return i32x4.extract_lane(leastInAllLanes(i32x4.min_s(low, high)), 0);
}

// @inline
function highestColumn(rows: usize, indices: usize): i32 {
  let highest = 0;
  for (let lane = 0; lane < 8; lane++) {
    const end = at<i32>(rows, lane + 1);
    if (end > at<i32>(rows, lane)) highest = max(highest, at<i32>(indices, end - 1));
  }
  return highest;
}

/**
 * Chooses each slice's shape. sums[0] counts the steps.
 * @over workCut(shapes.length, A.indptr[A.rows])
 * @sums 1
 */
export function shapeSlices(
  from: i32,
  to: i32,
  sums: Sums,
  indptr: Ints,
  indices: Ints,
  cols: i32,
  shapes: Ints,
): void {
  let total: f64 = 0;
  for (let slice = from; slice < to; slice++) {
    const rows = offset<i32>(indptr, 8 * slice);
    const lowLacks = i32x4.sub(v128.load(rows), v128.load(rows, 4));
    const highLacks = i32x4.sub(v128.load(rows, 16), v128.load(rows, 20));
    const longest = -i32x4.extract_lane(leastInAllLanes(i32x4.min_s(lowLacks, highLacks)), 0);
    let kind = BANDED;
    let steps = isFullBand(rows, indices, longest)
      ? longest
      : walkSlice(rows, indices, 0, cols, 0, false, longest + (longest >> 1));
    if (steps < 0) {
      kind = highestColumn(rows, indices) - lowestColumn(rows, indices) < 65536 ? NARROW : WIDE;
      steps = longest;
    }
    put<i32>(shapes, slice, 4 * steps + kind);
    total += steps;
  }
  store<f64>(sums, total);
}

/**
 * sums[0] = 1 if single precision does not hold each of these values exactly.
 * @over { count: data.length, grain: 4 * VECTOR_GRAIN }
 * @sums 1
 */
export function needsDoubles(from: i32, to: i32, sums: Sums, data: Doubles): void {
  let k = from;
  for (; k + 2 <= to; k += 2) {
    const two = v128.load(offset<f64>(data, k));
    if (v128.any_true(f64x2.ne(f64x2.promote_low_f32x4(f32x4.demote_f64x2_zero(two)), two))) break;
  }
  while (k < to && <f64>(<f32>at<f64>(data, k)) === at<f64>(data, k)) k++;
  store<f64>(sums, f64(k < to));
}

/**
 * Writes the byte at which each slice starts, and returns the bytes of all.
 * @needs shapes starts: slices
 */
export function placeSlices(slices: i32, shapes: Ints, single: bool, starts: Ints): f64 {
  let total: u64 = 0;
  for (let stream = 0; stream < STREAMS; stream++) {
    for (let slice = stream; slice < slices; slice += STREAMS) {
      const kind = kindOf(shapes, slice);
      put<u32>(starts, slice, <u32>total);
      total +=
        <u64>stepsOf(shapes, slice) * (columnBytes(kind) + (single ? 32 : 64)) + 4 * u64(kind === NARROW);
    }
  }
  return <f64>total;
}

/** Step k takes entry k of each row. A row that has ended gets the value zero and the slice's lowest column. */
// @inline
function fillByRank(
  rows: usize,
  indices: usize,
  data: usize,
  kind: i32,
  steps: i32,
  out: usize,
  single: bool,
): void {
  const half: usize = single ? 16 : 32;
  const lowEnds = v128.load(rows, 4);
  const highEnds = v128.load(rows, 20);
  const base = i32x4.splat(kind === BANDED ? 0 : lowestColumn(rows, indices));
  let low = v128.load(rows);
  let high = v128.load(rows, 16);
  if (kind === NARROW) v128.store32_lane((out += 4) - 4, base, 0);
  for (; steps > 0; steps--, out += 2 * half) {
    const lowPresent = i32x4.lt_s(low, lowEnds);
    const highPresent = i32x4.lt_s(high, highEnds);
    if (kind === BANDED) store<i32>(out, at<i32>(indices, i32x4.extract_lane(low, 0)));
    else {
      const first = v128.bitselect(diagonalsAt(indices, low, lowEnds, i32x4.splat(0)), base, lowPresent);
      const second = v128.bitselect(diagonalsAt(indices, high, highEnds, i32x4.splat(0)), base, highPresent);
      v128.store(
        out,
        kind === WIDE ? first : i16x8.narrow_i32x4_u(i32x4.sub(first, base), i32x4.sub(second, base)),
      );
      if (kind === WIDE) v128.store(out, second, 16);
    }
    out += columnBytes(kind);
    putFour(out, single, data, low, lowPresent);
    putFour(out + half, single, data, high, highPresent);
    low = i32x4.sub(low, lowPresent);
    high = i32x4.sub(high, highPresent);
  }
}

/**
 * Copies the rows of A into their slices.
 * @over cut
 * @needs shapes starts: cut.count
 */
export function fillSlices(
  from: i32,
  to: i32,
  indptr: Ints,
  indices: Ints,
  data: Doubles,
  cols: i32,
  shapes: Ints,
  starts: Ints,
  content: Bytes,
  single: bool,
): void {
  for (let slice = from; slice < to; slice++) {
    const rows = offset<i32>(indptr, 8 * slice);
    const kind = kindOf(shapes, slice);
    const steps = stepsOf(shapes, slice);
    const out = content + at<usize>(starts, slice);
    if (kind !== BANDED) fillByRank(rows, indices, data, kind, steps, out, single);
    else if (at<i32>(rows, 8) - at<i32>(rows, 0) === 8 * steps)
      fillByRank(rows, indices, data, BANDED, steps, out, single);
    else walkSlice(rows, indices, data, cols, out, single, steps);
  }
}
