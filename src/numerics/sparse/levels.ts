// What the levels of a breadth-first search show of the space that a graph lies in.
import type { CsrMatrix } from '../../data/arrays.js';
import { RandomStream } from '../random.js';

export type Geometry = 'planar' | 'solid' | 'network';

/** Within 30 steps lie up to 3,721 points of a 9-point grid, and at least 5,456 of a large 7-point one. */
const BALL = { radius: 30, rows: 5000 };

const MOST_CENTRES = 16;

/** A seeded row that is coupled to others, as one with a prescribed value is not. */
function centreOf({ rows, indptr }: CsrMatrix): number {
  const stream = new RandomStream();
  for (let tries = 1; ; tries++) {
    const row = stream.index(rows);
    if (indptr[row + 1] - indptr[row] > 1 || tries === MOST_CENTRES) return row;
  }
}

/** How many rows lie within each distance of the centre, until they are more than the ball holds. */
function ballSizes(A: CsrMatrix): number[] {
  const { rows, indptr, indices } = A;
  const seen = new Uint8Array(rows);
  let level = [centreOf(A)];
  seen[level[0]] = 1;
  const sizes = [1];
  while (level.length > 0 && sizes.length <= BALL.radius && sizes.at(-1)! <= BALL.rows) {
    const next: number[] = [];
    for (const i of level) {
      for (let k = indptr[i]; k < indptr[i + 1]; k++) {
        if (!seen[indices[k]]) next.push(indices[k]);
        seen[indices[k]] = 1;
      }
    }
    sizes.push(sizes.at(-1)! + next.length);
    level = next;
  }
  return sizes;
}

/**
 * A ball in a mesh of d dimensions grows like radius^d. In a `network`, such as a social graph, it grows exponentially, and
 * no order makes neighbours near.
 */
export function geometryOf(A: CsrMatrix): Geometry {
  const sizes = ballSizes(A);
  const radius = sizes.length - 1;
  if (sizes[radius] <= BALL.rows) return 'planar';
  const inner = Math.ceil(radius / 2);
  const dimension = Math.log(sizes[radius] / sizes[inner]) / Math.log((radius + 0.5) / (inner + 0.5));
  return radius < 3 || dimension > 4.5 ? 'network' : dimension < 2.35 ? 'planar' : 'solid';
}
