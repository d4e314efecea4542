// Substitution with a real unit triangle of an unstructured mesh, in single precision, in parts that do not meet. A row's
// level is one more than that of any row that it needs, so the rows of a level are independent. They are taken
// four at a time, with like lengths.
// A group is its number of steps and its four rows. A step is four columns and four values.
import { at, offset, put } from './access.inline';
import { Doubles, Ints, OptionalInts } from './arrays.inline';

const LANES = 4;
const GROUP_WORDS = 1 + LANES;
const STEP_WORDS = 2 * LANES;

// @inline
function lengthOf(indptr: usize, row: i32): i32 {
  return at<i32>(indptr, row + 1) - at<i32>(indptr, row);
}

/** A stable sort of rows from..to by keys below to - from: their `levels`, or without those their lengths. */
// @inline
function sortRows(
  from: i32,
  to: i32,
  indptr: usize,
  levels: usize,
  source: usize,
  counts: usize,
  target: usize,
): void {
  for (let k = from; k < to; k++) put<i32>(counts, k, 0);
  for (let round = 0; round < 2; round++) {
    for (let k = from; k < to; k++) {
      const row = source ? at<i32>(source, k) : k;
      const key = from + (levels ? at<i32>(levels, row) : lengthOf(indptr, row));
      const place = at<i32>(counts, key);
      put<i32>(counts, key, place + 1);
      if (round === 1) put<i32>(target, place, row);
    }
    for (let k = from, place = from; k < to && round === 0; k++) {
      const count = at<i32>(counts, k);
      put<i32>(counts, k, place);
      place += count;
    }
  }
}

/**
 * Lists the rows of the part from..to by level, and within a level by length.
 * @over cut
 * @needs levels order: cut.count; scratch: 2 * cut.count
 */
export function orderByLevel(
  from: i32,
  to: i32,
  lower: bool,
  rows: i32,
  indptr: Ints,
  indices: Ints,
  levels: Ints,
  order: Ints,
  scratch: Ints,
): void {
  for (let turn = from; turn < to; turn++) {
    const i = lower ? turn : from + to - 1 - turn;
    let level = 0;
    for (let k = at<i32>(indptr, i), end = at<i32>(indptr, i + 1); k < end; k++)
      level = max(level, at<i32>(levels, at<i32>(indices, k)) + 1);
    put<i32>(levels, i, level);
  }
  sortRows(from, to, indptr, 0, 0, offset<i32>(scratch, rows), scratch);
  sortRows(from, to, indptr, levels, scratch, offset<i32>(scratch, rows), order);
}

/**
 * With no `content` it writes the words of each part into the next part's start, and with it the groups. A group that is
 * short repeats its last row, and a row that is short its last column with the value zero.
 * @over cut
 * @needs levels order: cut.count
 */
export function recordLevels(
  from: i32,
  to: i32,
  partRows: i32,
  indptr: Ints,
  indices: Ints,
  data: Doubles,
  levels: Ints,
  order: Ints,
  starts: Ints,
  content: OptionalInts,
): void {
  let word = content ? at<i32>(starts, from / partRows) : 0;
  for (let first = from, end = from; first < to; first = end) {
    const level = at<i32>(levels, at<i32>(order, first));
    while (end < min(to, first + LANES) && at<i32>(levels, at<i32>(order, end)) === level) end++;
    const steps = lengthOf(indptr, at<i32>(order, end - 1));
    if (content) put<i32>(content, word, steps);
    for (let lane = 0; lane < LANES && content; lane++) {
      const row = at<i32>(order, min(first + lane, end - 1));
      const start = at<i32>(indptr, row);
      const length = lengthOf(indptr, row);
      put<i32>(content, word + 1 + lane, row);
      for (let step = 0, slot = word + GROUP_WORDS + lane; step < steps; step++, slot += STEP_WORDS) {
        const k = start + min(step, length - 1);
        put<i32>(content, slot, at<i32>(indices, k));
        put<f32>(content, slot + LANES, <f32>at<f64>(data, k) * f32(step < length));
      }
    }
    word += GROUP_WORDS + STEP_WORDS * steps;
  }
  if (!content) put<i32>(starts, from / partRows + 1, word);
}

/** The entries of x at two listed places. */
// @inline
function pairOf(x: usize, places: usize): v128 {
  return v128.load64_lane(
    offset<f64>(x, load<i32>(places, 4)),
    v128.load64_zero(offset<f64>(x, load<i32>(places))),
    1,
  );
}

// @inline
function lessPair(sum: v128, step: usize, x: usize): v128 {
  return f64x2.sub(sum, f64x2.mul(f64x2.promote_low_f32x4(v128.load64_zero(step, 16)), pairOf(x, step)));
}

// @inline
function storePair(x: usize, places: usize, pair: v128): void {
  v128.store64_lane(offset<f64>(x, load<i32>(places)), pair, 0);
  v128.store64_lane(offset<f64>(x, load<i32>(places, 4)), pair, 1);
}

/** x = (I + T)^-1 diag(d) b on one part. d may be absent, and x may be b. */
// @inline
function sweepLevels(part: i32, starts: usize, content: usize, d: usize, b: usize, x: usize): void {
  const end = offset<i32>(content, at<i32>(starts, part + 1));
  for (let next = offset<i32>(content, at<i32>(starts, part)); next < end;) {
    const rows = next + 4;
    let low = pairOf(b, rows);
    let high = pairOf(b, rows + 8);
    if (d) {
      low = f64x2.mul(low, pairOf(d, rows));
      high = f64x2.mul(high, pairOf(d, rows + 8));
    }
    const last = offset<i32>(next, GROUP_WORDS + STEP_WORDS * load<i32>(next));
    for (next += 4 * GROUP_WORDS; next < last; next += 4 * STEP_WORDS) {
      low = lessPair(low, next, x);
      high = lessPair(high, next + 8, x);
    }
    storePair(x, rows, low);
    storePair(x, rows + 8, high);
  }
}

/**
 * x = (I + U)^-1 diag(d) (I + L)^-1 b on the parts from..to.
 * @over { count: lowerStarts.length - 1, grain: 1 }
 * @needs b x: d.length
 */
export function levelledSweeps(
  from: i32,
  to: i32,
  lowerStarts: Ints,
  lowerContent: Ints,
  upperStarts: Ints,
  upperContent: Ints,
  d: Doubles,
  b: Doubles,
  x: Doubles,
): void {
  for (let part = from; part < to; part++) {
    sweepLevels(part, lowerStarts, lowerContent, 0, b, x);
    sweepLevels(part, upperStarts, upperContent, d, x, x);
  }
}
