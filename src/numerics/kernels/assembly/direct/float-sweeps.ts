// The sweeps of sweeps.ts for factors that are kept as floats, on one column of doubles. They go row by row.
import { addProducts, laneSum, swapLanes } from '../access.inline';
import { Doubles, Ints } from '../arrays.inline';
import { widened } from '../dense/floats.inline';
import { bytesOf, putValue, valueAt } from '../dense/value.inline';
import { times } from '../scalar.inline';
import { after, get } from './integers.inline';
import { addressIn, ELIMINATED, FACTOR, LABELS, recordOf, SIZE } from './record.inline';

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
      s0 = addProducts(s0, widened(row), v128.load64_splat(x));
      s1 = addProducts(s1, widened(row), v128.load64_splat(x, 8));
    }
    v128.store(y, f64x2.sub(v128.load(y), addProducts(s0, f64x2(-1, 1), swapLanes(s1))));
    return;
  }
  for (; x + 64 <= end; x += 64, row += 32) {
    s0 = addProducts(s0, widened(row), v128.load(x));
    s1 = addProducts(s1, widened(row + 8), v128.load(x, 16));
    s2 = addProducts(s2, widened(row + 16), v128.load(x, 32));
    s3 = addProducts(s3, widened(row + 24), v128.load(x, 48));
  }
  let sum = laneSum(f64x2.add(f64x2.add(s0, s1), f64x2.add(s2, s3)));
  for (; x < end; x += 8, row += 4) sum += <f64>load<f32>(row) * load<f64>(x);
  store<f64>(y, load<f64>(y) - sum);
}

/** x = L^-1 x, or with `ofUpper` U^-T x. `work` holds a front's rows. */
export function sweepFloatsForward(
  fronts: i32,
  table: Ints,
  complex: bool,
  general: bool,
  ofUpper: bool,
  x: Doubles,
  work: Doubles,
): void {
  for (let f = 0, own = x; f < fronts; f++) {
    const record = recordOf(table, f);
    const done = get(record, ELIMINATED);
    const rest = get(record, SIZE) - done;
    const square = addressIn(record, FACTOR);
    const beside = square + floatsOf(complex, done * (ofUpper ? done : done + rest));
    const labels = after(addressIn(record, LABELS), general && ofUpper ? 2 * done + rest : done);
    for (let j = 0; j < rest; j++) putValue(complex, work, j, valueAt(complex, x, get(labels, j)));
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
      subtractMultiple(complex, rest, value, beside + floatsOf(complex, i * rest), work);
    }
    for (let j = 0; j < rest; j++) putValue(complex, x, get(labels, j), valueAt(complex, work, j));
    own += bytesOf(complex, done);
  }
}

/**
 * x = U^-1 x, or without `ofUpper` L^-T x, for x of n rows.
 * @needs x: widthOf(field) * n
 */
export function sweepFloatsBackward(
  fronts: i32,
  table: Ints,
  complex: bool,
  general: bool,
  ofUpper: bool,
  x: Doubles,
  work: Doubles,
  n: i32,
): void {
  for (let f = fronts - 1, own = x + bytesOf(complex, n); f >= 0; f--) {
    const record = recordOf(table, f);
    const done = get(record, ELIMINATED);
    const rest = get(record, SIZE) - done;
    const square = addressIn(record, FACTOR);
    const beside = square + floatsOf(complex, done * (ofUpper ? done : done + rest));
    const labels = after(addressIn(record, LABELS), general && ofUpper ? 2 * done + rest : done);
    own -= bytesOf(complex, done);
    for (let j = 0; j < rest; j++) putValue(complex, work, j, valueAt(complex, x, get(labels, j)));
    for (let i = 0; i < done; i++)
      subtractProduct(complex, rest, beside + floatsOf(complex, i * rest), work, own + bytesOf(complex, i));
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
}
