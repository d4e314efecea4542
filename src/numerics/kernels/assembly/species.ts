import { at, put } from './access.inline';
import { Doubles, OptionalDoubles } from './arrays.inline';

/**
 * y = [d_u upper; lower d_v] x + z, with diagonal blocks of order `nodes`. d, x, y and z hold the first species and
 * then the second. z may be absent, and y may be x or z.
 * @over vectorCut(nodes)
 * @needs x y z: 2 * nodes
 */
export function mixSpecies(
  from: i32,
  to: i32,
  nodes: i32,
  d: Doubles,
  upper: Doubles,
  lower: Doubles,
  x: Doubles,
  z: OptionalDoubles,
  y: Doubles,
): void {
  for (let i = from; i < to; i++) {
    const j = nodes + i;
    const u = at<f64>(x, i);
    const v = at<f64>(x, j);
    put<f64>(y, i, at<f64>(d, i) * u + at<f64>(upper, i) * v + (z ? at<f64>(z, i) : 0));
    put<f64>(y, j, at<f64>(d, j) * v + at<f64>(lower, i) * u + (z ? at<f64>(z, j) : 0));
  }
}
