import { InputError } from '../../data/errors.js';
import type { Bounds } from '../../numerics/control/problems/linear-quadratic.js';

/** Refuses bounds between which no number lies. `place` names the lower side in the request, and `where` an entry. */
export function orderedBounds(
  bounds: Bounds,
  place: string,
  where = (i: number): string => `entry ${i} (counting from 0)`,
): Bounds {
  const { lower, upper } = bounds;
  const i = lower.findIndex((low, k) => !(low <= upper[k] && low < Infinity && upper[k] > -Infinity));
  if (i < 0) return bounds;
  const fault =
    lower[i] > upper[i]
      ? `above upper, which is ${upper[i]}. Put them in order`
      : `and upper is ${upper[i]}. Leave a finite number between them`;
  throw new InputError('crossed-bounds', `${place} is ${lower[i]} at ${where(i)}, ${fault}.`);
}
