import { at, put } from './access.inline';
import { Bytes, Doubles, OptionalDoubles, Sums } from './arrays.inline';

/**
 * A proximal gradient step for sparsity and bounds: u = clip(shrink(ahead + slope / (weight d))), and `ahead` goes on
 * past it by `momentum`. `lower` and `upper` may both be absent. holds = 0 where u is free, 1 at its lower bound,
 * 2 at its upper one and 3 at zero. sums = the squares of the step, and of u.
 * @over vectorCut(u.length)
 * @sums 2
 * @needs d m lower upper slope ahead holds: u.length
 */
export function proximalStep(
  from: i32,
  to: i32,
  sums: Sums,
  weight: f64,
  d: Doubles,
  sparsity: f64,
  m: Doubles,
  lower: OptionalDoubles,
  upper: OptionalDoubles,
  slope: Doubles,
  momentum: f64,
  ahead: Doubles,
  u: Doubles,
  holds: Bytes,
): void {
  let moved: f64 = 0;
  let size: f64 = 0;
  for (let i = from; i < to; i++) {
    const reach = 1 / (weight * at<f64>(d, i));
    const start = at<f64>(ahead, i);
    let value = start + reach * at<f64>(slope, i);
    let hold: u8 = 0;
    if (sparsity > 0) {
      const threshold = reach * sparsity * at<f64>(m, i);
      if (abs(value) <= threshold) hold = 3;
      value = hold ? 0 : value - copysign(threshold, value);
    }
    if (lower && value < at<f64>(lower, i)) {
      value = at<f64>(lower, i);
      hold = 1;
    } else if (upper && value > at<f64>(upper, i)) {
      value = at<f64>(upper, i);
      hold = 2;
    }
    put<f64>(ahead, i, value + momentum * (value - at<f64>(u, i)));
    put<f64>(u, i, value);
    put<u8>(holds, i, hold);
    moved += (value - start) * (value - start);
    size += value * value;
  }
  put<f64>(sums, 0, moved);
  put<f64>(sums, 1, size);
}
