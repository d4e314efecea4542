import { unitScale, widthOf } from '../../data/scalar.js';
import { float64, scoped } from '../../runtime/arena.js';
import { uninterrupted } from '../../runtime/supervision.js';
import { getColumn, norm, scale } from '../kernels/vector.js';
import { type Operator, residual, vectorFor } from '../operators/operator.js';
import { normalResidual, share, weightedNorm } from './further-rules.js';
import type { Outcome, SolveTask } from './solver.js';

export type LeastSquaresEvidence = {
  minimisedNorm: 'euclidean' | 'preconditioned';
  /** ||r|| */
  residualNorm: number;
  /** ||A' r|| / ||A' b|| */
  normalResidual: number;
  /** sqrt(r' W r) */
  weightedResidualNorm?: number;
  /** ||A' W r|| / ||A' W b|| */
  weightedNormalResidual?: number;
};

/** The recomputed figures of the first column that ended as least squares, if any did. W is the weight, if not I. */
export function leastSquaresEvidence(
  A: Operator,
  W: Operator | undefined,
  task: SolveTask,
  outcomes: Outcome[],
): LeastSquaresEvidence | undefined {
  const column = outcomes.findIndex(({ status }) => status === 'least-squares');
  if (column < 0) return undefined;
  const recompute = (): LeastSquaresEvidence => {
    const [b, r, x] = [vectorFor(A), vectorFor(A), float64(A.cols * widthOf(A.field))];
    getColumn(A.field, task.b, column, b);
    getColumn(A.field, task.x, column, x);
    const factor = unitScale(norm(b));
    for (const vector of [b, x]) scale(factor, vector);
    residual(A, b, x, r);
    const relative = (sizeOf: (v: Float64Array) => number): number => share(sizeOf(r), sizeOf(b));
    return {
      minimisedNorm: W ? 'preconditioned' : 'euclidean',
      residualNorm: norm(r) / factor,
      normalResidual: relative(normalResidual(A)),
      ...(W && {
        weightedResidualNorm: weightedNorm(W, r, vectorFor(W)) / factor,
        weightedNormalResidual: relative(normalResidual(A, W)),
      }),
    };
  };
  return uninterrupted(() => scoped(recompute));
}
