// Copies the factors of a dense product into the order in which strips.ts reads them: lines four abreast. A complex
// product is packed as a real one of twice the width and depth, so one micro-kernel serves both fields.
import { swapLanes } from '../access.inline';
import { conjugate, timesReal } from '../scalar.inline';
import { conjugateIf } from './value.inline';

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

/** The rows of `factor` A. Strides are in values. */
export function packLeft(
  complex: bool,
  rows: i32,
  depth: i32,
  factor: f64,
  conjugated: bool,
  a: usize,
  across: i32,
  along: i32,
  out: usize,
): void {
  if (complex) packComplexLeft(rows, depth, factor, conjugated, a, 16 * across, 16 * along, out);
  else packReal(rows, depth, factor, a, 8 * across, 8 * along, out);
}

/** The columns of B. */
export function packRight(
  complex: bool,
  cols: i32,
  depth: i32,
  conjugated: bool,
  b: usize,
  across: i32,
  along: i32,
  out: usize,
): void {
  if (complex) packComplexRight(cols, depth, conjugated, b, 16 * across, 16 * along, out);
  else packReal(cols, depth, 1, b, 8 * across, 8 * along, out);
}
