// Between the order of a matrix and that of its pivots.
import { at } from '../access.inline';
import { Doubles, Ints } from '../arrays.inline';
import { putValue, valueAt } from '../dense/value.inline';
import { timesReal } from '../scalar.inline';
import { get } from './integers.inline';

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
