// Proofs that a program has no solution. The steps of the method turn into them when it has none.
import { InputError } from '../../errors.js';
import { float64, scoped } from '../../kernels/arena.js';
import { largest, realDot } from '../../kernels/vector.js';
import { applyDot } from '../../operators/operator.js';
import { partsOf, type Program } from './program.js';

/** A proof covers the points that are up to so many times as large as the iterate. */
const REACH = 1e8;
/** A sum has a sign once it passes this share of its terms. */
const CLEAR = 1e-9;

/** Farkas's lemma: q' (A x - b) is positive all over the bounds. */
function separates({ A, b, bounds }: Program, q: Float64Array, radius: number): boolean {
  const slopes = float64(A.cols);
  A.applyAdjoint(q, slopes);
  let least = -realDot(q, b);
  let terms = q.reduce((sum, value, j) => sum + Math.abs(value * b[j]), 0);
  slopes.forEach((slope, i) => {
    const term = slope * (slope > 0 ? Math.max(bounds.lower[i], -radius) : Math.min(bounds.upper[i], radius));
    least += term;
    terms += Math.abs(term);
  });
  return least > CLEAR * terms;
}

/** Whether the objective falls without end along the part of dx that no bound stops. */
function descendsForever({ Q, A, c, bounds, curvature }: Program, dx: Float64Array): boolean {
  const [ray, work, image] = [float64(A.cols), float64(A.cols), float64(A.rows)];
  const length = largest(dx);
  dx.forEach(
    (move, i) => (ray[i] = Number.isFinite((move > 0 ? bounds.upper : bounds.lower)[i]) ? 0 : move / length),
  );
  const sumOf = (term: (move: number, i: number) => number): number =>
    ray.reduce((sum, move, i) => sum + term(move, i), 0);
  if (!(largest(ray) === 1 && -realDot(c, ray) > Math.sqrt(CLEAR) * largest(c))) return false;
  if (applyDot(Q, ray, work) > 4 * Number.EPSILON * sumOf((move, i) => curvature[i] * move ** 2))
    return false;
  if (A.rows === 0) return true;
  // Each row is held to what it makes of a vector of the same length whose entries do not cancel.
  const sizes = float64(A.rows);
  work.forEach((_, i) => (work[i] = Math.sin(i + 1)));
  A.apply(work, sizes);
  A.apply(ray, image);
  return image.every((value, j) => Math.abs(value) <= CLEAR * Math.abs(sizes[j]));
}

/** Throws if the point or the step from it proves that there is no solution. */
export function requireSolvable(program: Program, point: Float64Array, step: Float64Array): void {
  const [[x, p], [dx, dp]] = [partsOf(program, point), partsOf(program, step)];
  const radius = REACH * (largest(x) || 1);
  if (p.length > 0 && [p, dp].some((q) => scoped(() => separates(program, q, radius)))) {
    throw new InputError(
      'infeasible',
      'No point within the bounds satisfies the equations of the problem. Widen the bounds, or correct the equations.',
    );
  }
  if (!program.isStrictlyConvex && scoped(() => descendsForever(program, dx))) {
    const longest = largest(dx);
    const entry = dx.findIndex((move) => Math.abs(move) === longest);
    throw new InputError(
      'unbounded',
      `The objective falls without end along a direction that no constraint stops, most of all in entry ${entry} (counting from 0). Bound it.`,
    );
  }
}
