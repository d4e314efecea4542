// When to leave a plan for the next, and when no other would do better.
import { norm, scaleRows } from '../../numerics/kernels/vector.js';
import type { SolveTask } from '../../numerics/monitor/solver.js';
import type { SparseMatrix } from '../../numerics/sparse/matrix.js';
import { float64, scoped } from '../../runtime/arena.js';

/** Too few steps say little of the rate: the first ones are often the slowest. */
const FIRST_LOOK_SHARE = 0.15;
const LOOK_EVERY = 5;

const lowest = (history: readonly number[], end: number): number =>
  history.slice(0, end).reduce((a, b) => Math.min(a, b));

/** Ends a solve whose rate over the later half of its steps would not reach the tolerance within `patience` steps. */
export function impatience(
  patience: number,
  tolerance: number,
): (history: readonly number[]) => string | undefined {
  return (history) => {
    const steps = history.length - 1;
    if (steps < FIRST_LOOK_SHARE * patience || steps % LOOK_EVERY !== 0) return undefined;
    const half = Math.ceil(steps / 2);
    const [earlier, now] = [lowest(history, half + 1), lowest(history, steps + 1)];
    const remaining =
      now <= tolerance ? 0 : ((steps - half) * Math.log(now / tolerance)) / Math.log(earlier / now);
    // Krylov methods speed up as they go, and the steps that are spent would be lost.
    if (remaining <= patience) return undefined;
    return `After ${steps} steps the residual was ${now.toExponential(1)}, and falling too slowly.`;
  };
}

/** An x that has blown up along a null vector has a small backward error too, but not so small a residual. */
const LARGEST_FLOOR = 1e-6;
const FLOOR_ROUNDINGS = 10;

/** Whether a relative residual is no more than the rounding in A x itself. */
export function isAtRoundingFloor(
  A: SparseMatrix,
  { b, x, stoppingRule }: SolveTask,
  relativeResidual: number,
): boolean {
  if (stoppingRule || A.rows !== A.cols || relativeResidual > LARGEST_FLOOR) return false;
  return scoped(() => {
    const terms = float64(x.length);
    scaleRows(A.field, A.diagonal(), x, terms);
    return relativeResidual <= FLOOR_ROUNDINGS * Number.EPSILON * Math.max(1, norm(terms) / norm(b));
  });
}
