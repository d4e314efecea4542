// Copies compressed rows into slices (see slice.inline.ts).
import { at, offset, put } from './access.inline';
import { BANDED, columnBytes, kindOf, NARROW, stepsOf, WIDE } from './slice.inline';

const NO_COLUMN = i32.MAX_VALUE;
/** One core reads four streams of memory 1.6 times as fast as one, so the slices are dealt out among four. */
const STREAMS = 4;

/** The columns at four rows' cursors, less each row's lane: the diagonals that they have come to. */
// @inline
function diagonalsAt(indices: usize, cursors: v128, ends: v128, lanes: v128): v128 {
  let columns = v128.load32_zero(offset<i32>(indices, i32x4.extract_lane(cursors, 0)));
  columns = v128.load32_lane(offset<i32>(indices, i32x4.extract_lane(cursors, 1)), columns, 1);
  columns = v128.load32_lane(offset<i32>(indices, i32x4.extract_lane(cursors, 2)), columns, 2);
  columns = v128.load32_lane(offset<i32>(indices, i32x4.extract_lane(cursors, 3)), columns, 3);
  return v128.bitselect(i32x4.sub(columns, lanes), i32x4.splat(NO_COLUMN), i32x4.lt_s(cursors, ends));
}

// @inline
function leastInAllLanes(four: v128): v128 {
  const two = i32x4.min_s(four, v128.shuffle<i32>(four, four, 2, 3, 0, 1));
  return i32x4.min_s(two, v128.shuffle<i32>(two, two, 1, 0, 3, 2));
}

// @inline
function twoValues(data: usize, first: i32, second: i32): v128 {
  return v128.load64_lane(offset<f64>(data, second), v128.load64_zero(offset<f64>(data, first)), 1);
}

/** Writes the values at four rows' cursors, or zero for a row that is not `present`. */
// @inline
function putFour(out: usize, single: bool, data: usize, cursors: v128, present: v128): void {
  const low = twoValues(data, i32x4.extract_lane(cursors, 0), i32x4.extract_lane(cursors, 1));
  const high = twoValues(data, i32x4.extract_lane(cursors, 2), i32x4.extract_lane(cursors, 3));
  if (single) {
    const four = v128.shuffle<f64>(f32x4.demote_f64x2_zero(low), f32x4.demote_f64x2_zero(high), 0, 2);
    v128.store(out, v128.and(four, present));
  } else {
    v128.store(out, v128.and(low, i64x2.extend_low_i32x4_s(present)));
    v128.store(out, v128.and(high, i64x2.extend_high_i32x4_s(present)), 16);
  }
}

/**
 * Walks the diagonals that the rows of a slice touch, and writes their steps if `out` is given.
 * Returns their number, or -1 if they are more than `most` or one runs off the matrix.
 */
// @inline
function walkDiagonals(
  rows: usize,
  indices: usize,
  data: usize,
  cols: i32,
  out: usize,
  single: bool,
  most: i32,
): i32 {
  const half: usize = single ? 16 : 32;
  const lowEnds = v128.load(rows, 4);
  const highEnds = v128.load(rows, 20);
  let low = v128.load(rows);
  let high = v128.load(rows, 16);
  for (let steps = 0; steps <= most; steps++) {
    const lowDiagonals = diagonalsAt(indices, low, lowEnds, i32x4(0, 1, 2, 3));
    const highDiagonals = diagonalsAt(indices, high, highEnds, i32x4(4, 5, 6, 7));
    const least = leastInAllLanes(i32x4.min_s(lowDiagonals, highDiagonals));
    const column = i32x4.extract_lane(least, 0);
    if (column === NO_COLUMN) return steps;
    const left = i32x4.max_s(i32x4.sub(lowEnds, low), i32x4.sub(highEnds, high));
    if (column < 0 || column + 8 > cols || v128.any_true(i32x4.gt_s(left, i32x4.splat(most - steps))))
      return -1;
    const lowPresent = i32x4.eq(lowDiagonals, least);
    const highPresent = i32x4.eq(highDiagonals, least);
    if (out) {
      store<i32>(out, column);
      putFour(out + 4, single, data, low, lowPresent);
      putFour(out + 4 + half, single, data, high, highPresent);
      out += 4 + 2 * half;
    }
    low = i32x4.sub(low, lowPresent);
    high = i32x4.sub(high, highPresent);
  }
  return -1;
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

/** Chooses each slice's shape. sums[0] counts the steps. */
export function shapeSlices(
  from: i32,
  to: i32,
  sums: usize,
  indptr: usize,
  indices: usize,
  cols: i32,
  shapes: usize,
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
      : walkDiagonals(rows, indices, 0, cols, 0, false, longest + (longest >> 1));
    if (steps < 0) {
      kind = highestColumn(rows, indices) - lowestColumn(rows, indices) < 65536 ? NARROW : WIDE;
      steps = longest;
    }
    put<i32>(shapes, slice, 4 * steps + kind);
    total += steps;
  }
  store<f64>(sums, total);
}

/** sums[0] = 1 if single precision does not hold each of these values exactly. */
export function needsDoubles(from: i32, to: i32, sums: usize, data: usize): void {
  let k = from;
  for (; k + 2 <= to; k += 2) {
    const two = v128.load(offset<f64>(data, k));
    if (v128.any_true(f64x2.ne(f64x2.promote_low_f32x4(f32x4.demote_f64x2_zero(two)), two))) break;
  }
  while (k < to && <f64>(<f32>at<f64>(data, k)) === at<f64>(data, k)) k++;
  store<f64>(sums, f64(k < to));
}

/** Writes the byte at which each slice starts, and returns the bytes of all. */
export function placeSlices(slices: i32, shapes: usize, single: bool, starts: usize): f64 {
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

export function fillSlices(
  from: i32,
  to: i32,
  indptr: usize,
  indices: usize,
  data: usize,
  cols: i32,
  shapes: usize,
  starts: usize,
  content: usize,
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
    else walkDiagonals(rows, indices, data, cols, out, single, steps);
  }
}
