import { InputError } from '../../data/errors.js';
import { type Bounds, firstCrossed } from '../../numerics/control/problems/linear-quadratic.js';
import type { BoundsSpec } from '../../schema/control/define.js';
import { NodalReader } from './nodal.js';

/** Refuses bounds between which no number lies. `place` names the lower side in the request, and `where` an entry. */
export function orderedBounds(
  bounds: Bounds,
  place: string,
  where = (i: number): string => `entry ${i} (counting from 0)`,
): Bounds {
  const { lower, upper } = bounds;
  const i = firstCrossed(bounds);
  if (i < 0) return bounds;
  const fault =
    lower[i] > upper[i]
      ? `above upper, which is ${upper[i]}. Put them in order`
      : `and upper is ${upper[i]}. Leave a finite number between them`;
  throw new InputError('crossed-bounds', `${place} is ${lower[i]} at ${where(i)}, ${fault}.`);
}

/** At all nodes. Absent if neither side is given. */
export function readBounds(
  given: BoundsSpec | undefined,
  place: string,
  read: NodalReader,
  time?: number,
): Bounds | undefined {
  if (given?.lower === undefined && given?.upper === undefined) return undefined;
  const lower = read.side(given.lower, `${place}.lower`, -Infinity, time);
  const upper = read.side(given.upper, `${place}.upper`, Infinity, time);
  return orderedBounds({ lower, upper }, `${place}.lower`, (i) => `node ${i} (counting from 0)`);
}
