// When no other plan would do better.
import { float64, scoped } from '../../runtime/arena.js';
import { norm, scaleRows } from '../kernels/vector.js';
import type { SolveTask } from '../monitor/solver.js';
import type { SparseMatrix } from '../sparse/matrix.js';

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
