// Copies compressed rows into slices (see slice.inline.ts).
import { at, offset, put } from './access.inline';
import { Bytes, Doubles, Ints, OptionalBytes, Sums } from './arrays.inline';
import { diagonalsAt, leastInAllLanes, putFour, walkDiagonals } from './diagonals.inline';
import { BANDED, columnBytes, kindOf, NARROW, stepsOf, WIDE, WINDOW_SLICES } from './slice.inline';
import { threadIndex } from './thread.inline';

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

/** Where four lanes' rows start, or with `indptr` one place on, where they end. */
// @inline
function fourPlaces(indptr: usize, lanes: usize, lane: i32): v128 {
  if (!lanes) return v128.load(offset<i32>(indptr, lane));
  const window = offset<i32>(indptr, lane & -(8 * WINDOW_SLICES));
  return i32x4(
    at<i32>(window, at<u8>(lanes, lane)),
    at<i32>(window, at<u8>(lanes, lane + 1)),
    at<i32>(window, at<u8>(lanes, lane + 2)),
    at<i32>(window, at<u8>(lanes, lane + 3)),
  );
}

// @inline
function lowestColumn(indices: usize, low: v128, high: v128, lowEnds: v128, highEnds: v128): i32 {
  const first = diagonalsAt(indices, low, lowEnds, i32x4.splat(0));
  const second = diagonalsAt(indices, high, highEnds, i32x4.splat(0));
  return i32x4.extract_lane(leastInAllLanes(i32x4.min_s(first, second)), 0);
}

/** The kind of a slice that is not banded. */
// @inline
function gatheredKind(indptr: usize, indices: usize, lanes: usize, slice: i32): i32 {
  let lowest = i32.MAX_VALUE;
  let highest = 0;
  for (let lane = 8 * slice; lane < 8 * slice + 8; lane++) {
    const row = lanes ? (lane & -(8 * WINDOW_SLICES)) + at<u8>(lanes, lane) : lane;
    const end = at<i32>(indptr, row + 1);
    if (end === at<i32>(indptr, row)) continue;
    lowest = min(lowest, at<i32>(indices, at<i32>(indptr, row)));
    highest = max(highest, at<i32>(indices, end - 1));
  }
  return highest - lowest < 65536 ? NARROW : WIDE;
}

/**
 * Sorts the rows of each window by falling length, and shapes its slices. sums[0] counts the steps. `counts` has 256 places
 * a thread.
 * @over workCut(Math.ceil(shapes.length / 32), A.indptr[A.rows])
 * @sums 1
 * @needs lanes: 8 * slices; shapes: slices
 */
export function sortSlices(
  from: i32,
  to: i32,
  sums: Sums,
  indptr: Ints,
  indices: Ints,
  slices: i32,
  lanes: Bytes,
  shapes: Ints,
  counts: Ints,
): void {
  const places = offset<i32>(counts, 256 * threadIndex());
  let total: f64 = 0;
  for (let window = from; window < to; window++) {
    const first = 8 * WINDOW_SLICES * window;
    const end = min(first + 8 * WINDOW_SLICES, 8 * slices);
    for (let length = 0; length < 256; length += 4) v128.store(offset<i32>(places, length), i32x4.splat(0));
    for (let i = first; i < end; i++) {
      const length = min(255, at<i32>(indptr, i + 1) - at<i32>(indptr, i));
      put<i32>(places, length, at<i32>(places, length) + 1);
    }
    for (let length = 255, place = first; length >= 0; length--) {
      const count = at<i32>(places, length);
      put<i32>(places, length, place);
      place += count;
    }
    for (let slice = first >> 3; slice < end >> 3; slice++) put<i32>(shapes, slice, 0);
    for (let i = first; i < end; i++) {
      const length = at<i32>(indptr, i + 1) - at<i32>(indptr, i);
      const lane = at<i32>(places, min(255, length));
      put<i32>(places, min(255, length), lane + 1);
      put<u8>(lanes, lane, <u8>(i - first));
      put<i32>(shapes, lane >> 3, max(length, at<i32>(shapes, lane >> 3)));
    }
    for (let slice = first >> 3; slice < end >> 3; slice++) {
      total += at<i32>(shapes, slice);
      put<i32>(shapes, slice, 4 * at<i32>(shapes, slice) + gatheredKind(indptr, indices, lanes, slice));
    }
  }
  store<f64>(sums, total);
}

/**
 * Chooses each slice's shape. sums[0] counts the steps, and sums[1] those that are banded.
 * @over workCut(shapes.length, A.indptr[A.rows])
 * @sums 2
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
  let banded: f64 = 0;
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
      kind = gatheredKind(indptr, indices, 0, slice);
      steps = longest;
    } else banded += steps;
    put<i32>(shapes, slice, 4 * steps + kind);
    total += steps;
  }
  store<f64>(sums, total);
  store<f64>(sums, banded, 8);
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
 * Deals the slices out among `streams` stretches of memory. Writes the byte at which each starts, and returns the bytes of all.
 * @needs shapes starts: slices
 */
export function placeSlices(slices: i32, shapes: Ints, single: bool, streams: i32, starts: Ints): f64 {
  let total: u64 = 0;
  for (let stream = 0; stream < streams; stream++) {
    for (let slice = stream; slice < slices; slice += streams) {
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
  slice: i32,
  lanes: usize,
  indptr: usize,
  indices: usize,
  data: usize,
  kind: i32,
  steps: i32,
  out: usize,
  single: bool,
): void {
  const half: usize = single ? 16 : 32;
  const lowEnds = fourPlaces(indptr + 4, lanes, 8 * slice);
  const highEnds = fourPlaces(indptr + 4, lanes, 8 * slice + 4);
  let low = fourPlaces(indptr, lanes, 8 * slice);
  let high = fourPlaces(indptr, lanes, 8 * slice + 4);
  const base = i32x4.splat(kind === BANDED ? 0 : lowestColumn(indices, low, high, lowEnds, highEnds));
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
  lanes: OptionalBytes,
): void {
  for (let slice = from; slice < to; slice++) {
    const rows = offset<i32>(indptr, 8 * slice);
    const kind = kindOf(shapes, slice);
    const steps = stepsOf(shapes, slice);
    const out = content + at<usize>(starts, slice);
    if (kind !== BANDED) fillByRank(slice, lanes, indptr, indices, data, kind, steps, out, single);
    else if (at<i32>(rows, 8) - at<i32>(rows, 0) === 8 * steps)
      fillByRank(slice, 0, indptr, indices, data, BANDED, steps, out, single);
    else walkSlice(rows, indices, data, cols, out, single, steps);
  }
}
