// One front's part of the sweeps of sweeps.ts, for factors that are kept as floats, on one column of doubles.
import { addFused, laneSum, swapLanes } from '../access.inline';
import { widened } from '../dense/floats.inline';
import { bytesOf } from '../dense/value.inline';
import { times } from '../scalar.inline';

// @inline
function floatsOf(complex: bool, count: i32): usize {
  return bytesOf(complex, count) >> 1;
}

/** y -= c row, for the one value c. */
// @inline
function subtractMultiple(complex: bool, length: i32, c: usize, row: usize, y: usize): void {
  const end = y + bytesOf(complex, length);
  if (complex) {
    for (; y < end; y += 16, row += 8)
      v128.store(y, f64x2.sub(v128.load(y), times<v128>(v128.load(c), widened(row))));
    return;
  }
  const factor = v128.load64_splat(c);
  for (; y + 32 <= end; y += 32, row += 16) {
    v128.store(y, f64x2.sub(v128.load(y), f64x2.mul(factor, widened(row))));
    v128.store(y, f64x2.sub(v128.load(y, 16), f64x2.mul(factor, widened(row + 8))), 16);
  }
  for (; y < end; y += 8, row += 4) store<f64>(y, load<f64>(y) - load<f64>(c) * <f64>load<f32>(row));
}

/** y -= row . x, for the one value y. */
// @inline
function subtractProduct(complex: bool, length: i32, row: usize, x: usize, y: usize): void {
  const end = x + bytesOf(complex, length);
  let s0 = f64x2.splat(0),
    s1 = s0,
    s2 = s0,
    s3 = s0;
  if (complex) {
    for (; x < end; x += 16, row += 8) {
      s0 = addFused(s0, widened(row), v128.load64_splat(x));
      s1 = addFused(s1, widened(row), v128.load64_splat(x, 8));
    }
    v128.store(y, f64x2.sub(v128.load(y), addFused(s0, f64x2(-1, 1), swapLanes(s1))));
    return;
  }
  for (; x + 64 <= end; x += 64, row += 32) {
    s0 = addFused(s0, widened(row), v128.load(x));
    s1 = addFused(s1, widened(row + 8), v128.load(x, 16));
    s2 = addFused(s2, widened(row + 16), v128.load(x, 32));
    s3 = addFused(s3, widened(row + 24), v128.load(x, 48));
  }
  let sum = laneSum(f64x2.add(f64x2.add(s0, s1), f64x2.add(s2, s3)));
  for (; x < end; x += 8, row += 4) sum += <f64>load<f32>(row) * load<f64>(x);
  store<f64>(y, load<f64>(y) - sum);
}

/** y -= the sum of c[i] times row i, for four real rows, which spares y three of its four passes. */
// @inline
function subtractFourRows(length: i32, c: usize, rows: usize, y: usize): void {
  const step = floatsOf(false, length);
  const c0 = v128.load64_splat(c),
    c1 = v128.load64_splat(c, 8),
    c2 = v128.load64_splat(c, 16),
    c3 = v128.load64_splat(c, 24);
  for (const end = y + bytesOf(false, length & ~1); y < end; y += 16, rows += 8) {
    const low = addFused(f64x2.mul(c0, widened(rows)), c1, widened(rows + step));
    const high = addFused(f64x2.mul(c2, widened(rows + 2 * step)), c3, widened(rows + 3 * step));
    v128.store(y, f64x2.sub(v128.load(y), f64x2.add(low, high)));
  }
  for (let i: usize = 0; length & 1 && i < 4; i++)
    store<f64>(y, load<f64>(y) - load<f64>(c + 8 * i) * <f64>load<f32>(rows + i * step));
}

/** Solves for the front's `own` rows, and takes their multiples from its `others`. */
export function floatsForward(
  complex: bool,
  ofUpper: bool,
  done: i32,
  rest: i32,
  square: usize,
  beside: usize,
  own: usize,
  others: usize,
): void {
  for (let i = 0; i < done; i++) {
    const value = own + bytesOf(complex, i);
    if (ofUpper)
      subtractMultiple(
        complex,
        done - i - 1,
        value,
        square + floatsOf(complex, i * done + i + 1),
        value + bytesOf(complex, 1),
      );
    else subtractProduct(complex, i, square + floatsOf(complex, i * done), own, value);
  }
  let i = 0;
  for (; !complex && i + 4 <= done; i += 4)
    subtractFourRows(rest, own + bytesOf(false, i), beside + floatsOf(false, i * rest), others);
  for (; i < done; i++)
    subtractMultiple(complex, rest, own + bytesOf(complex, i), beside + floatsOf(complex, i * rest), others);
}

/** Solves for the front's `own` rows, given its `others`. */
export function floatsBackward(
  complex: bool,
  ofUpper: bool,
  done: i32,
  rest: i32,
  square: usize,
  beside: usize,
  own: usize,
  others: usize,
): void {
  for (let i = 0; i < done; i++)
    subtractProduct(complex, rest, beside + floatsOf(complex, i * rest), others, own + bytesOf(complex, i));
  for (let i = done - 1; i >= 0; i--) {
    const value = own + bytesOf(complex, i);
    if (ofUpper)
      subtractProduct(
        complex,
        done - i - 1,
        square + floatsOf(complex, i * done + i + 1),
        value + bytesOf(complex, 1),
        value,
      );
    else subtractMultiple(complex, i, value, square + floatsOf(complex, i * done), own);
  }
}
