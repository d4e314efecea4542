// Substitution with the unit triangles of a multifrontal factorisation, on interleaved columns in pivot order.
// Transposed, the sweeps exchange L and U; neither conjugates.
import { at, offset, put } from '../access.inline';
import { Doubles, Ints } from '../arrays.inline';
import { solveUnitTriangle, subtractDots, subtractRows } from '../dense/rows';
import { bytesOf, putValue, valueAt } from '../dense/value.inline';
import { timesReal } from '../scalar.inline';
import { after, get, set } from './integers.inline';
import { addressIn, ELIMINATED, FACTOR, LABELS, recordOf, SIZE } from './record.inline';

/**
 * Lists the rows (side 0) or columns (side 1) in pivot order, and renames the labels to places in that order.
 * @needs sequence renamed: n
 */
export function settleLabels(
  n: i32,
  fronts: i32,
  table: Ints,
  side: i32,
  sequence: Ints,
  renamed: Ints,
): void {
  for (let f = fronts - 1, end = n; f >= 0; f--) {
    const record = recordOf(table, f);
    const labels = after(addressIn(record, LABELS), side * get(record, SIZE));
    for (let k = get(record, ELIMINATED) - 1; k >= 0; k--) {
      set(sequence, --end, get(labels, k));
      set(renamed, get(labels, k), end);
    }
    for (let k = 0; k < get(record, SIZE); k++) set(labels, k, get(renamed, get(labels, k)));
  }
}

/** X = L^-1 X, or with `ofUpper` U^-T X, which is all that a symmetric matrix has. `work` holds a front's rows. */
export function sweepForward(
  fronts: i32,
  table: Ints,
  complex: bool,
  general: bool,
  ofUpper: bool,
  x: Doubles,
  columns: i32,
  work: Doubles,
): void {
  for (let f = 0, own = x; f < fronts; f++) {
    const record = recordOf(table, f);
    const done = get(record, ELIMINATED);
    const rest = get(record, SIZE) - done;
    const square = addressIn(record, FACTOR);
    const beside = square + bytesOf(complex, done * (ofUpper ? done : done + rest));
    const labels = after(addressIn(record, LABELS), general && ofUpper ? 2 * done + rest : done);
    solveUnitTriangle(
      0,
      columns,
      complex,
      true,
      done,
      square,
      ofUpper ? 1 : done,
      ofUpper ? done : 1,
      own,
      columns,
    );
    if (columns > 1) {
      for (let j = 0; j < rest; j++)
        subtractRows(
          complex,
          columns,
          done,
          beside + bytesOf(complex, j),
          rest,
          own,
          columns,
          x + bytesOf(complex, get(labels, j) * columns),
        );
    } else {
      gather(complex, rest, labels, x, work);
      subtractRows(complex, rest, done, own, 1, beside, rest, work);
      if (complex) for (let j = 0; j < rest; j++) put<v128>(x, get(labels, j), at<v128>(work, j));
      else for (let j = 0; j < rest; j++) put<f64>(x, get(labels, j), at<f64>(work, j));
    }
    own += bytesOf(complex, done * columns);
  }
}

// @inline
function gather(complex: bool, count: i32, labels: usize, x: usize, work: usize): void {
  if (complex) for (let j = 0; j < count; j++) put<v128>(work, j, at<v128>(x, get(labels, j)));
  else for (let j = 0; j < count; j++) put<f64>(work, j, at<f64>(x, get(labels, j)));
}

/** X = U^-1 X, or without `ofUpper` L^-T X, for X of n rows. */
export function sweepBackward(
  fronts: i32,
  table: Ints,
  complex: bool,
  general: bool,
  ofUpper: bool,
  x: Doubles,
  columns: i32,
  work: Doubles,
  n: i32,
): void {
  const doubles = complex ? 2 * columns : columns;
  for (let f = fronts - 1, own = x + bytesOf(complex, n * columns); f >= 0; f--) {
    const record = recordOf(table, f);
    const done = get(record, ELIMINATED);
    const rest = get(record, SIZE) - done;
    const square = addressIn(record, FACTOR);
    const beside = square + bytesOf(complex, done * (ofUpper ? done : done + rest));
    const labels = after(addressIn(record, LABELS), general && ofUpper ? 2 * done + rest : done);
    own -= bytesOf(complex, done * columns);
    if (columns > 1) {
      for (let j = 0; j < rest; j++) {
        const row = offset<f64>(x, get(labels, j) * doubles);
        for (let c = 0; c < doubles; c++) put<f64>(work, j * doubles + c, at<f64>(row, c));
      }
      for (let i = 0; i < done; i++)
        subtractRows(
          complex,
          columns,
          rest,
          beside + bytesOf(complex, i * rest),
          1,
          work,
          columns,
          own + bytesOf(complex, i * columns),
        );
    } else {
      gather(complex, rest, labels, x, work);
      subtractDots(0, done, complex, rest, beside, rest, work, own);
    }
    solveUnitTriangle(
      0,
      columns,
      complex,
      false,
      done,
      square,
      ofUpper ? done : 1,
      ofUpper ? 1 : done,
      own,
      columns,
    );
  }
}

/**
 * Row k of Y = scale[k] times row order[k] of X, or with `outward` the other way round.
 * @over workCut(order.length, x.length)
 * @needs scale: order.length; x y: widthOf(field) * order.length * columns
 */
export function permuteScaled(
  from: i32,
  to: i32,
  complex: bool,
  outward: bool,
  order: Ints,
  scale: Doubles,
  x: Doubles,
  y: Doubles,
  columns: i32,
): void {
  for (let k = from; k < to; k++) {
    const source = (outward ? k : get(order, k)) * columns;
    const target = (outward ? get(order, k) : k) * columns;
    for (let c = 0; c < columns; c++)
      putValue(complex, y, target + c, timesReal<v128>(valueAt(complex, x, source + c), at<f64>(scale, k)));
  }
}
