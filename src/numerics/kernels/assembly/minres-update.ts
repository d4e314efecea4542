import { addProducts, at, laneSum, offset, put } from './access.inline';
import { Doubles, Sums } from './arrays.inline';

/**
 * older = a z + b w + c older; x += step older; sums[0] = |x|^2
 * @over vectorCut(x.length)
 * @sums 1
 * @needs z w older: x.length
 * @work 3 * x.length
 */
export function advanceMinres(
  from: i32,
  to: i32,
  sums: Sums,
  a: f64,
  z: Doubles,
  b: f64,
  w: Doubles,
  c: f64,
  older: Doubles,
  step: f64,
  x: Doubles,
): void {
  const aa = f64x2.splat(a);
  const bb = f64x2.splat(b);
  const cc = f64x2.splat(c);
  const steps = f64x2.splat(step);
  let squares = f64x2.splat(0);
  let i = from;
  for (; i + 2 <= to; i += 2) {
    const partial = addProducts(
      f64x2.mul(aa, v128.load(offset<f64>(z, i))),
      bb,
      v128.load(offset<f64>(w, i)),
    );
    const direction = addProducts(partial, cc, v128.load(offset<f64>(older, i)));
    const value = addProducts(v128.load(offset<f64>(x, i)), steps, direction);
    v128.store(offset<f64>(older, i), direction);
    v128.store(offset<f64>(x, i), value);
    squares = addProducts(squares, value, value);
  }
  let sum = laneSum(squares);
  if (i < to) {
    put<f64>(older, i, a * at<f64>(z, i) + b * at<f64>(w, i) + c * at<f64>(older, i));
    put<f64>(x, i, at<f64>(x, i) + step * at<f64>(older, i));
    sum += at<f64>(x, i) * at<f64>(x, i);
  }
  store<f64>(sums, sum);
}
