// The micro-kernels of the dense product, on factors that packing.ts has laid out.
import { addFused, swapLanes } from '../access.inline';

// @inline
function addToRow(c: usize, width: i32, low: v128, high: v128): void {
  if (width >= 2) v128.store(c, f64x2.add(v128.load(c), low));
  else store<f64>(c, load<f64>(c) + f64x2.extract_lane(low, 0));
  if (width >= 4) v128.store(c, f64x2.add(v128.load(c, 16), high), 16);
  else if (width === 3) store<f64>(c, load<f64>(c, 16) + f64x2.extract_lane(high, 0), 16);
}

/** Four packed rows, of which `height` are wanted, times packed columns first..width. */
function multiplyStrip(
  height: i32,
  first: i32,
  width: i32,
  depth: i32,
  left: usize,
  right: usize,
  c: usize,
  step: usize,
): void {
  const end = left + 32 * depth;
  let b = right + 8 * first * depth;
  for (let j = first; j < width; j += 4) {
    let s00 = f64x2.splat(0),
      s01 = s00,
      s10 = s00,
      s11 = s00,
      s20 = s00,
      s21 = s00,
      s30 = s00,
      s31 = s00;
    let a = left;
    do {
      const low = v128.load(b);
      const high = v128.load(b, 16);
      let factor = v128.load64_splat(a);
      s00 = addFused(s00, factor, low);
      s01 = addFused(s01, factor, high);
      factor = v128.load64_splat(a, 8);
      s10 = addFused(s10, factor, low);
      s11 = addFused(s11, factor, high);
      factor = v128.load64_splat(a, 16);
      s20 = addFused(s20, factor, low);
      s21 = addFused(s21, factor, high);
      factor = v128.load64_splat(a, 24);
      s30 = addFused(s30, factor, low);
      s31 = addFused(s31, factor, high);
      a += 32;
      b += 32;
    } while (a < end);
    const target = c + 8 * j;
    addToRow(target, width - j, s00, s01);
    if (height > 1) addToRow(target + step, width - j, s10, s11);
    if (height > 2) addToRow(target + 2 * step, width - j, s20, s21);
    if (height > 3) addToRow(target + 3 * step, width - j, s30, s31);
  }
}

// @inline
function addFloats(c: usize, width: i32, four: v128): void {
  addToRow(c, width, f64x2.promote_low_f32x4(four), f64x2.promote_low_f32x4(swapLanes(four)));
}

// @inline
function addFloatProducts(sum: v128, a: v128, b: v128): v128 {
  return f32x4.relaxed_madd(a, b, sum);
}

/** The same on packed floats, eight columns at a time. Only the sums over this depth are in single precision. */
function multiplyFloatStrip(
  height: i32,
  first: i32,
  width: i32,
  depth: i32,
  left: usize,
  right: usize,
  c: usize,
  step: usize,
): void {
  const end = left + 16 * depth;
  for (let j = first; j < width; j += 8) {
    let b = right + 4 * j * depth;
    const beside: usize = width - j > 4 ? 16 * depth : 0;
    let s00 = f32x4.splat(0),
      s01 = s00,
      s10 = s00,
      s11 = s00,
      s20 = s00,
      s21 = s00,
      s30 = s00,
      s31 = s00;
    let a = left;
    do {
      const low = v128.load(b);
      const high = v128.load(b + beside);
      let factor = v128.load32_splat(a);
      s00 = addFloatProducts(s00, factor, low);
      s01 = addFloatProducts(s01, factor, high);
      factor = v128.load32_splat(a, 4);
      s10 = addFloatProducts(s10, factor, low);
      s11 = addFloatProducts(s11, factor, high);
      factor = v128.load32_splat(a, 8);
      s20 = addFloatProducts(s20, factor, low);
      s21 = addFloatProducts(s21, factor, high);
      factor = v128.load32_splat(a, 12);
      s30 = addFloatProducts(s30, factor, low);
      s31 = addFloatProducts(s31, factor, high);
      a += 16;
      b += 16;
    } while (a < end);
    const target = c + 8 * j;
    addFloats(target, width - j, s00);
    if (height > 1) addFloats(target + step, width - j, s10);
    if (height > 2) addFloats(target + 2 * step, width - j, s20);
    if (height > 3) addFloats(target + 3 * step, width - j, s30);
    if (!beside) continue;
    addFloats(target + 32, width - j - 4, s01);
    if (height > 1) addFloats(target + 32 + step, width - j - 4, s11);
    if (height > 2) addFloats(target + 32 + 2 * step, width - j - 4, s21);
    if (height > 3) addFloats(target + 32 + 3 * step, width - j - 4, s31);
  }
}

/**
 * C += left right, where `width` and `depth` count real numbers and `step` is the bytes of a row of C. With a `slope`,
 * row i is wanted only from place slope i on.
 */
export function multiplyStrips(
  single: bool,
  slope: i32,
  height: i32,
  width: i32,
  depth: i32,
  left: usize,
  right: usize,
  c: usize,
  step: usize,
): void {
  for (let i = 0; i < height; i += 4, c += 4 * step) {
    if (single) multiplyFloatStrip(height - i, slope * i, width, depth, left + 4 * i * depth, right, c, step);
    else multiplyStrip(height - i, slope * i, width, depth, left + 8 * i * depth, right, c, step);
  }
}
