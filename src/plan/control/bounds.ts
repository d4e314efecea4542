import { InputError } from '../../data/errors.js';
import { type Bounds, firstCrossed } from '../../numerics/control/problems/linear-quadratic.js';
import { restrictVector } from '../../numerics/fem/dirichlet.js';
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

/** At all nodes, or at the given ones. Absent if neither side is given. */
export function readBounds(
  given: BoundsSpec | undefined,
  place: string,
  read: NodalReader,
  time?: number,
  nodes?: Int32Array,
  when = '',
): Bounds | undefined {
  if (given?.lower === undefined && given?.upper === undefined) return undefined;
  const side = (name: keyof Bounds, absent: number): Float64Array => {
    const all = read.side(given[name], `${place}.${name}`, absent, time);
    return nodes ? restrictVector(all, nodes) : all;
  };
  const bounds = { lower: side('lower', -Infinity), upper: side('upper', Infinity) };
  return orderedBounds(bounds, `${place}.lower`, (i) => `node ${nodes?.[i] ?? i} (counting from 0)${when}`);
}
