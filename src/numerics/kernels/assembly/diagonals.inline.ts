// Reads eight compressed rows side by side, four to a SIMD word.
import { offset } from './access.inline';

const NO_COLUMN = i32.MAX_VALUE;

/** The columns at four rows' cursors, less each row's lane: the diagonals that they have come to. */
export function diagonalsAt(indices: usize, cursors: v128, ends: v128, lanes: v128): v128 {
  let columns = v128.load32_zero(offset<i32>(indices, i32x4.extract_lane(cursors, 0)));
  columns = v128.load32_lane(offset<i32>(indices, i32x4.extract_lane(cursors, 1)), columns, 1);
  columns = v128.load32_lane(offset<i32>(indices, i32x4.extract_lane(cursors, 2)), columns, 2);
  columns = v128.load32_lane(offset<i32>(indices, i32x4.extract_lane(cursors, 3)), columns, 3);
  return v128.bitselect(i32x4.sub(columns, lanes), i32x4.splat(NO_COLUMN), i32x4.lt_s(cursors, ends));
}

export function leastInAllLanes(four: v128): v128 {
  const two = i32x4.min_s(four, v128.shuffle<i32>(four, four, 2, 3, 0, 1));
  return i32x4.min_s(two, v128.shuffle<i32>(two, two, 1, 0, 3, 2));
}

function twoValues(data: usize, first: i32, second: i32): v128 {
  return v128.load64_lane(offset<f64>(data, second), v128.load64_zero(offset<f64>(data, first)), 1);
}

/** Writes the values at four rows' cursors, or zero for a row that is not `present`. */
export function putFour(out: usize, single: bool, data: usize, cursors: v128, present: v128): void {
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
 * Walks the diagonals that eight rows touch between their cursors and their ends, and writes their banded steps if
 * `out` is given. Returns their number, or -1 if they are more than `most` or one leaves the columns from..to.
 */
export function walkDiagonals(
  low: v128,
  high: v128,
  lowEnds: v128,
  highEnds: v128,
  indices: usize,
  data: usize,
  from: i32,
  to: i32,
  out: usize,
  single: bool,
  most: i32,
): i32 {
  const half: usize = single ? 16 : 32;
  for (let steps = 0; steps <= most; steps++) {
    const lowDiagonals = diagonalsAt(indices, low, lowEnds, i32x4(0, 1, 2, 3));
    const highDiagonals = diagonalsAt(indices, high, highEnds, i32x4(4, 5, 6, 7));
    const least = leastInAllLanes(i32x4.min_s(lowDiagonals, highDiagonals));
    const column = i32x4.extract_lane(least, 0);
    if (column === NO_COLUMN) return steps;
    const left = i32x4.max_s(i32x4.sub(lowEnds, low), i32x4.sub(highEnds, high));
    if (column < from || column + 8 > to || v128.any_true(i32x4.gt_s(left, i32x4.splat(most - steps))))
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
