// The packed matrix product (Goto and van de Geijn, "Anatomy of high-performance matrix multiplication"). A complex
// product is packed as a real one of twice the width and depth, so one 4 x 4 micro-kernel serves both fields.
import { addProducts, swapLanes } from '../access.inline';
import { Doubles } from '../arrays.inline';
import { conjugate, timesReal } from '../scalar.inline';
import { threadIndex } from '../thread.inline';
import { narrow } from './floats.inline';
import { bytesOf, conjugateIf } from './value.inline';

/** The rows and columns of a tile of C, and the depth in doubles that is packed at once. */
const TILE = 192;
const DEPTH = 192;
/** A tile that is smaller in any direction is not worth a native call. */
const NATIVE_FROM = 32;

/** From runtime/blas.ts. */
declare function nativeProduct(
  complex: bool,
  rows: i32,
  cols: i32,
  depth: i32,
  alpha: f64,
  a: usize,
  aRow: i32,
  aCol: i32,
  aConjugated: bool,
  b: usize,
  bRow: i32,
  bCol: i32,
  bConjugated: bool,
  c: usize,
  stride: i32,
): bool;

/** The doubles of packing space that a thread needs if no dimension exceeds `size`. */
export function packingDoubles(size: i32): i32 {
  return 3 * min<i32>(TILE, size + 4) * min<i32>(DEPTH, 2 * size) + 16;
}

/** The tiles along one side of a product. */
export function tilesAcross(cols: i32): i32 {
  return (cols + TILE - 1) / TILE;
}

/** The tiles of a product of this shape. */
export function tileCount(rows: i32, cols: i32): i32 {
  return tilesAcross(rows) * tilesAcross(cols);
}

/** Packs real lines four abreast. Lines past the last repeat it, and their products are never stored. */
function packReal(
  lines: i32,
  depth: i32,
  factor: f64,
  a: usize,
  across: usize,
  along: usize,
  out: usize,
): void {
  const scale = f64x2.splat(factor);
  // Adjacent lines are read across, in the order of memory.
  const adjacent = across === 8 ? lines & ~3 : 0;
  for (let t = 0; t < depth && adjacent > 0; t++) {
    for (let x = a + along * t, end = x + 8 * adjacent, y = out + 32 * t; x < end; x += 32, y += 32 * depth) {
      v128.store(y, f64x2.mul(scale, v128.load(x)));
      v128.store(y, f64x2.mul(scale, v128.load(x, 16)), 16);
    }
  }
  out += 8 * adjacent * depth;
  for (let i = adjacent; i < lines; i += 4) {
    const second = across * min<i32>(1, lines - 1 - i);
    const third = across * min<i32>(2, lines - 1 - i);
    const fourth = across * min<i32>(3, lines - 1 - i);
    for (let t = 0, x = a + across * i; t < depth; t++, x += along, out += 32) {
      v128.store(out, f64x2.mul(scale, f64x2(load<f64>(x), load<f64>(x + second))));
      v128.store(out, f64x2.mul(scale, f64x2(load<f64>(x + third), load<f64>(x + fourth))), 16);
    }
  }
}

function packComplexLeft(
  rows: i32,
  depth: i32,
  factor: f64,
  conjugated: bool,
  a: usize,
  across: usize,
  along: usize,
  out: usize,
): void {
  for (let i = 0; i < rows; i += 4) {
    for (let t = 0; t < depth; t++, out += 64) {
      for (let lane = 0; lane < 4; lane++) {
        const stored = v128.load(a + across * min<i32>(i + lane, rows - 1) + along * t);
        const value = timesReal<v128>(conjugateIf(conjugated, stored), factor);
        store<f64>(out + 8 * lane, f64x2.extract_lane(value, 0));
        store<f64>(out + 8 * lane, f64x2.extract_lane(value, 1), 32);
      }
    }
  }
}

/** Each value b becomes the two real rows b and i b. */
function packComplexRight(
  cols: i32,
  depth: i32,
  conjugated: bool,
  b: usize,
  across: usize,
  along: usize,
  out: usize,
): void {
  for (let j = 0; j < cols; j += 2) {
    for (let t = 0; t < depth; t++, out += 64) {
      for (let lane = 0; lane < 2; lane++) {
        const value = conjugateIf(
          conjugated,
          v128.load(b + across * min<i32>(j + lane, cols - 1) + along * t),
        );
        v128.store(out + 16 * lane, value);
        v128.store(out + 16 * lane, swapLanes(conjugate<v128>(value)), 32);
      }
    }
  }
}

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
      s00 = addProducts(s00, factor, low);
      s01 = addProducts(s01, factor, high);
      factor = v128.load64_splat(a, 8);
      s10 = addProducts(s10, factor, low);
      s11 = addProducts(s11, factor, high);
      factor = v128.load64_splat(a, 16);
      s20 = addProducts(s20, factor, low);
      s21 = addProducts(s21, factor, high);
      factor = v128.load64_splat(a, 24);
      s30 = addProducts(s30, factor, low);
      s31 = addProducts(s31, factor, high);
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
  return f32x4.add(sum, f32x4.mul(a, b));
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
 * C += alpha A B on tiles from..to of C. A and B have a stride for rows and one for columns, and may be conjugated.
 * With `single`, they are rounded to floats.
 * With `upper`, what lies below the diagonal of C is undefined afterwards. `packing` has `share` doubles a thread.
 * @over { count: tileCount(rows, cols), grain: 1 }
 */
export function multiplyTiles(
  from: i32,
  to: i32,
  complex: bool,
  upper: bool,
  single: bool,
  rows: i32,
  cols: i32,
  depth: i32,
  alpha: f64,
  a: Doubles,
  aRow: i32,
  aCol: i32,
  aConjugated: bool,
  b: Doubles,
  bRow: i32,
  bCol: i32,
  bConjugated: bool,
  c: Doubles,
  stride: i32,
  packing: Doubles,
  share: i32,
): void {
  const parts = complex ? 2 : 1;
  const across = tilesAcross(cols);
  const step = bytesOf(complex, stride);
  const left = packing + bytesOf(false, share * threadIndex());
  for (let tile = from; tile < to; tile++) {
    const top = TILE * (tile / across);
    const side = TILE * (tile % across);
    if (upper && side < top) continue;
    const height = min<i32>(TILE, rows - top);
    const width = min<i32>(TILE, cols - side);
    if (min(depth, min(height, width)) >= NATIVE_FROM) {
      const rowsOfA = a + bytesOf(complex, top * aRow);
      const colsOfB = b + bytesOf(complex, side * bCol);
      const corner = c + step * top + bytesOf(complex, side);
      if (
        nativeProduct(
          complex,
          height,
          width,
          depth,
          alpha,
          rowsOfA,
          aRow,
          aCol,
          aConjugated,
          colsOfB,
          bRow,
          bCol,
          bConjugated,
          corner,
          stride,
        )
      )
        continue;
    }
    for (let t = 0; t < depth; t += DEPTH / parts) {
      const count = min<i32>(DEPTH / parts, depth - t);
      const right = left + bytesOf(complex, ((height + 3) & ~3) * count);
      const aPart = a + bytesOf(complex, top * aRow + t * aCol);
      const bPart = b + bytesOf(complex, t * bRow + side * bCol);
      if (complex) {
        packComplexLeft(height, count, alpha, aConjugated, aPart, 16 * aRow, 16 * aCol, left);
        packComplexRight(width, count, bConjugated, bPart, 16 * bCol, 16 * bRow, right);
      } else {
        packReal(height, count, alpha, aPart, 8 * aRow, 8 * aCol, left);
        packReal(width, count, 1, bPart, 8 * bCol, 8 * bRow, right);
      }
      if (single) {
        narrow(parts * ((height + 3) & ~3) * count, left, left);
        narrow(parts * ((parts * width + 3) & ~3) * count, right, right);
      }
      for (let i = 0; i < height; i += 4) {
        const first = upper && side === top ? parts * i : 0;
        const target = c + step * (top + i) + bytesOf(complex, side);
        const strip = bytesOf(complex, i * count);
        if (single)
          multiplyFloatStrip(
            height - i,
            first,
            parts * width,
            parts * count,
            left + strip / 2,
            right,
            target,
            step,
          );
        else
          multiplyStrip(height - i, first, parts * width, parts * count, left + strip, right, target, step);
      }
    }
  }
}
