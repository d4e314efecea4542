// A real matrix in slices of four rows, for its product with one vector. A slice is a list of steps; a step
// holds one value for each row, and zeros pad the shorter rows. Its columns are stored in one of three ways:
//   banded  the four columns are consecutive: one 32-bit word, and x is read without a gather
//   narrow  a base column for the slice, then four 16-bit offsets a step
//   wide    four 32-bit columns a step
// Each row adds its terms in the order of its columns, so the bits are those of the compressed-row product.
import { addProducts, at, laneSum, offset, put } from './access.inline';

const BANDED: u8 = 0;
const NARROW: u8 = 1;
const WIDE: u8 = 2;
const NO_COLUMN = i32.MAX_VALUE;

// @inline
function diagonalAt(indices: usize, k: i32, end: i32, lane: i32): i32 {
  return k < end ? at<i32>(indices, k) - lane : NO_COLUMN;
}

// @inline
function putValue(values: usize, single: bool, slot: i32, value: f64): void {
  if (single) put<f32>(values, slot, <f32>value);
  else put<f64>(values, slot, value);
}

/**
 * Walks the diagonals that the rows of a slice touch, and writes them out if `words` is given.
 * Returns their number, or NO_COLUMN if they are more than `most` or one runs off the matrix.
 */
// @inline
function walkDiagonals(
  rows: usize,
  indices: usize,
  data: usize,
  cols: i32,
  words: usize,
  values: usize,
  single: bool,
  most: i32,
): i32 {
  let k0 = at<i32>(rows, 0);
  let k1 = at<i32>(rows, 1);
  let k2 = at<i32>(rows, 2);
  let k3 = at<i32>(rows, 3);
  const end0 = k1;
  const end1 = k2;
  const end2 = k3;
  const end3 = at<i32>(rows, 4);
  let steps = 0;
  while (true) {
    const d0 = diagonalAt(indices, k0, end0, 0);
    const d1 = diagonalAt(indices, k1, end1, 1);
    const d2 = diagonalAt(indices, k2, end2, 2);
    const d3 = diagonalAt(indices, k3, end3, 3);
    const column = min(min(d0, d1), min(d2, d3));
    if (column === NO_COLUMN) break;
    if (column < 0 || column + 4 > cols || steps === most) return NO_COLUMN;
    if (words) {
      put<i32>(words, steps, column);
      if (d0 === column) putValue(values, single, 4 * steps, at<f64>(data, k0));
      if (d1 === column) putValue(values, single, 4 * steps + 1, at<f64>(data, k1));
      if (d2 === column) putValue(values, single, 4 * steps + 2, at<f64>(data, k2));
      if (d3 === column) putValue(values, single, 4 * steps + 3, at<f64>(data, k3));
    }
    k0 += i32(d0 === column);
    k1 += i32(d1 === column);
    k2 += i32(d2 === column);
    k3 += i32(d3 === column);
    steps++;
  }
  return steps;
}

/** Whether each row of a slice has the columns of the one before, plus one. */
// @inline
function isFullBand(rows: usize, indices: usize): bool {
  const length = at<i32>(rows, 1) - at<i32>(rows, 0);
  for (let lane = 1; lane < 4; lane++)
    if (at<i32>(rows, lane + 1) - at<i32>(rows, lane) !== length) return false;
  for (let k = at<i32>(rows, 0), end = at<i32>(rows, 3); k < end; k++)
    if (at<i32>(indices, k + length) !== at<i32>(indices, k) + 1) return false;
  return true;
}

// @inline
function lowestColumn(rows: usize, indices: usize): i32 {
  let lowest = NO_COLUMN;
  for (let lane = 0; lane < 4; lane++) {
    lowest = min(lowest, diagonalAt(indices, at<i32>(rows, lane), at<i32>(rows, lane + 1), 0));
  }
  return lowest;
}

/**
 * Chooses each slice's kind, and writes its steps and words into the next slice's place in the two start arrays.
 * sums[0] counts the values that single precision does not hold exactly, unless they may be `rounded`.
 */
export function measureSlices(
  from: i32,
  to: i32,
  sums: usize,
  indptr: usize,
  indices: usize,
  data: usize,
  cols: i32,
  kinds: usize,
  stepStart: usize,
  wordStart: usize,
  rounded: bool,
): void {
  for (let slice = from; slice < to; slice++) {
    const rows = offset<i32>(indptr, 4 * slice);
    let longest = 0;
    let highest = 0;
    for (let lane = 0; lane < 4; lane++) {
      const end = at<i32>(rows, lane + 1);
      const length = end - at<i32>(rows, lane);
      longest = max(longest, length);
      if (length > 0) highest = max(highest, at<i32>(indices, end - 1));
    }
    const diagonals = isFullBand(rows, indices)
      ? longest
      : walkDiagonals(rows, indices, data, cols, 0, 0, false, longest + (longest >> 2));
    const kind =
      diagonals !== NO_COLUMN ? BANDED : highest - lowestColumn(rows, indices) < 65536 ? NARROW : WIDE;
    put<u8>(kinds, slice, kind);
    put<i32>(stepStart, slice + 1, kind === BANDED ? diagonals : longest);
    put<i32>(
      wordStart,
      slice + 1,
      kind === BANDED ? diagonals : kind === NARROW ? 2 * longest + 1 : 4 * longest,
    );
  }
  let inexact = 0;
  const last = at<i32>(indptr, 4 * (rounded ? from : to));
  for (let k = at<i32>(indptr, 4 * from); k < last && inexact === 0; k++) {
    inexact += i32(<f64>(<f32>at<f64>(data, k)) !== at<f64>(data, k));
  }
  store<f64>(sums, <f64>inexact);
}

export function fillSlices(
  from: i32,
  to: i32,
  indptr: usize,
  indices: usize,
  data: usize,
  cols: i32,
  kinds: usize,
  stepStart: usize,
  wordStart: usize,
  allWords: usize,
  allValues: usize,
  single: bool,
): void {
  for (let slice = from; slice < to; slice++) {
    const rows = offset<i32>(indptr, 4 * slice);
    const kind = at<u8>(kinds, slice);
    const firstStep = at<i32>(stepStart, slice);
    const words = offset<i32>(allWords, at<i32>(wordStart, slice));
    const values = allValues + ((<usize>firstStep) << (single ? 4 : 5));
    if (kind === BANDED) {
      const steps = at<i32>(stepStart, slice + 1) - firstStep;
      const start = at<i32>(rows, 0);
      if (at<i32>(rows, 4) - start === 4 * steps) {
        for (let step = 0; step < steps; step++) {
          put<i32>(words, step, at<i32>(indices, start + step));
          for (let lane = 0; lane < 4; lane++)
            putValue(values, single, 4 * step + lane, at<f64>(data, start + lane * steps + step));
        }
      } else walkDiagonals(rows, indices, data, cols, words, values, single, steps);
      continue;
    }
    const base = lowestColumn(rows, indices);
    if (kind === NARROW) store<i32>(words, base);
    for (let lane = 0; lane < 4; lane++) {
      for (let k = at<i32>(rows, lane), end = at<i32>(rows, lane + 1), slot = lane; k < end; k++, slot += 4) {
        if (kind === NARROW) put<u16>(words + 4, slot, <u16>(at<i32>(indices, k) - base));
        else put<i32>(words, slot, at<i32>(indices, k));
        putValue(values, single, slot, at<f64>(data, k));
      }
    }
  }
}

// @inline
function valuePair<V>(values: usize, half: usize): v128 {
  if (sizeof<V>() === 4) return f64x2.promote_low_f32x4(v128.load64_zero(values + 8 * half));
  else return v128.load(values + 16 * half);
}

// @inline
function gather(x: usize, first: i32, second: i32): v128 {
  return v128.load64_lane(offset<f64>(x, second), v128.load64_zero(offset<f64>(x, first)), 1);
}

// @inline
function relaxed(r: v128, byte: usize, d: usize, gain: f64, x: usize, own: f64, y: usize, old: f64): v128 {
  const step = f64x2.mul(f64x2.mul(v128.load(d + byte), f64x2.splat(gain)), r);
  const value = addProducts(step, v128.load(x + byte), f64x2.splat(own));
  return old === 0 ? value : addProducts(value, v128.load(y + byte), f64x2.splat(old));
}

function multiplySlices<V>(
  from: i32,
  to: i32,
  kinds: usize,
  stepStart: usize,
  wordStart: usize,
  allWords: usize,
  allValues: usize,
  x: usize,
  alpha: f64,
  z: usize,
  y: usize,
  w: usize,
  d: usize,
  gain: f64,
  own: f64,
  old: f64,
): f64 {
  const stepBytes = 4 * sizeof<V>();
  const scale = f64x2.splat(alpha);
  let products = f64x2.splat(0);
  let words = offset<i32>(allWords, at<i32>(wordStart, from));
  let values = allValues + <usize>at<i32>(stepStart, from) * stepBytes;
  for (let slice = from; slice < to; slice++) {
    const end = allValues + <usize>at<i32>(stepStart, slice + 1) * stepBytes;
    const kind = at<u8>(kinds, slice);
    let low = f64x2.splat(0);
    let high = low;
    if (kind === BANDED) {
      for (; values < end; values += stepBytes, words += 4) {
        const source = offset<f64>(x, load<i32>(words));
        low = addProducts(low, valuePair<V>(values, 0), v128.load(source));
        high = addProducts(high, valuePair<V>(values, 1), v128.load(source, 16));
      }
    } else if (kind === NARROW) {
      const near = offset<f64>(x, load<i32>(words));
      for (words += 4; values < end; values += stepBytes, words += 8) {
        low = addProducts(low, valuePair<V>(values, 0), gather(near, load<u16>(words), load<u16>(words, 2)));
        high = addProducts(
          high,
          valuePair<V>(values, 1),
          gather(near, load<u16>(words, 4), load<u16>(words, 6)),
        );
      }
    } else {
      for (; values < end; values += stepBytes, words += 16) {
        low = addProducts(low, valuePair<V>(values, 0), gather(x, load<i32>(words), load<i32>(words, 4)));
        high = addProducts(
          high,
          valuePair<V>(values, 1),
          gather(x, load<i32>(words, 8), load<i32>(words, 12)),
        );
      }
    }
    const byte = (<usize>slice) << 5;
    low = f64x2.mul(low, scale);
    high = f64x2.mul(high, scale);
    if (z) {
      low = f64x2.add(low, v128.load(z + byte));
      high = f64x2.add(high, v128.load(z + byte, 16));
    }
    if (d) {
      low = relaxed(low, byte, d, gain, x, own, y, old);
      high = relaxed(high, byte + 16, d, gain, x, own, y, old);
    }
    v128.store(y + byte, low);
    v128.store(y + byte, high, 16);
    if (w)
      products = f64x2.add(
        products,
        addProducts(f64x2.mul(low, v128.load(w + byte)), high, v128.load(w + byte, 16)),
      );
  }
  return laneSum(products);
}

/**
 * y = alpha A x + z and sums[0] = w.y, over the slices from..to. z and w may be absent (0).
 * With d it is a smoothing step instead: y = gain d (alpha A x + z) + own x + old y.
 */
export function slicedProduct(
  from: i32,
  to: i32,
  sums: usize,
  kinds: usize,
  stepStart: usize,
  wordStart: usize,
  words: usize,
  values: usize,
  single: bool,
  x: usize,
  alpha: f64,
  z: usize,
  y: usize,
  w: usize,
  d: usize,
  gain: f64,
  own: f64,
  old: f64,
): void {
  const sum = single
    ? multiplySlices<f32>(
        from,
        to,
        kinds,
        stepStart,
        wordStart,
        words,
        values,
        x,
        alpha,
        z,
        y,
        w,
        d,
        gain,
        own,
        old,
      )
    : multiplySlices<f64>(
        from,
        to,
        kinds,
        stepStart,
        wordStart,
        words,
        values,
        x,
        alpha,
        z,
        y,
        w,
        d,
        gain,
        own,
        old,
      );
  store<f64>(sums, sum);
}
