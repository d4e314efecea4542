// Proofs that a program has no solution. The steps of the method turn into them when it has none.
import { InputError } from '../../../../data/errors.js';
import { float64, scoped } from '../../../../runtime/arena.js';
import { largest, norm, realDot } from '../../../kernels/vector.js';
import { applyDot } from '../../../operators/operator.js';
import type { QuadraticProgram } from '../../problems/quadratic-program.js';
import { absoluteProduct } from '../../problems/residuals.js';
import { partsOf, type Program } from './program.js';

/** A proof covers the points that are up to 1e8 times as large as the iterate, its step, or the shortest solution. */
const REACH = 1e8;
/** A sum has a sign once it passes this share of its terms. */
const CLEAR = 1e-9;

/** No solution of A x = b is shorter. */
function leastSolution({ A, b }: Program): number {
  const image = float64(A.cols);
  if (A.rows > 0) A.applyAdjoint(b, image);
  return norm(image) && norm(b) * (norm(b) / norm(image));
}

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
export function descendsForever({ Q, A, c, bounds }: QuadraticProgram, dx: Float64Array): boolean {
  const [ray, work, image] = [float64(A.cols), float64(A.cols), float64(A.rows)];
  const length = largest(dx);
  dx.forEach((move, i) => {
    const isStopped = Number.isFinite((move > 0 ? bounds.upper : bounds.lower)[i]);
    if (!isStopped && Math.abs(move) > CLEAR * length) ray[i] = move / length;
  });
  const sumOf = (term: (move: number, i: number) => number): number =>
    ray.reduce((sum, move, i) => sum + term(move, i), 0);
  const steepest = ray.reduce((most, move, i) => Math.max(most, move && Math.abs(c[i])), 0);
  if (!(-realDot(c, ray) > Math.sqrt(CLEAR) * steepest)) return false;
  if (applyDot(Q, ray, work) > 4 * Number.EPSILON * sumOf((move, i) => Q.diagonal()[i] * move ** 2))
    return false;
  if (A.rows > 0) A.apply(ray, image);
  return absoluteProduct(A.csr, ray).every((terms, j) => Math.abs(image[j]) <= CLEAR * terms);
}

/** Throws if the point or the step from it proves that there is no solution. */
export function requireSolvable(program: Program, point: Float64Array, step: Float64Array): void {
  const [[x, p], [dx, dp]] = [partsOf(program, point), partsOf(program, step)];
  const radius =
    REACH *
    (Math.max(
      largest(x),
      largest(dx),
      scoped(() => leastSolution(program)),
    ) || 1);
  if (p.length > 0 && [p, dp].some((q) => scoped(() => separates(program, q, radius)))) {
    throw new InputError(
      'infeasible',
      'No point within the bounds satisfies the equations of the problem. Widen the bounds, or correct the equations.',
    );
  }
  if (scoped(() => program.descendsForever?.(dx))) {
    const longest = largest(dx);
    const entry = dx.findIndex((move) => Math.abs(move) === longest);
    throw new InputError(
      'unbounded',
      `The objective falls without end along a direction that no constraint stops, most of all in entry ${entry} (counting from 0). Bound it.`,
    );
  }
}
