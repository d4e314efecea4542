// Control problems without bounds, whose state may be complex (time-harmonic) or free of divergence (flow):
//
//   minimise (y - target)' M (y - target) / 2 + controlCost u' M u / 2   with   K y + D' pressure = M u + source,  D y = 0
import { float64, scoped } from '../../../runtime/arena.js';
import { axpy, combine, largest, norm, realDot } from '../../kernels/vector.js';
import { adjoint, inField } from '../../operators/algebra.js';
import { applyDot, type Operator, vectorFor } from '../../operators/operator.js';
import { rowMaxima } from '../../sparse/line-norms.js';
import type { SparseMatrix } from '../../sparse/matrix.js';
import { type Assessment, type Iterate, relative } from '../shared/monitor.js';
import {
  attainedShare,
  CANCELLED,
  type Equation,
  relativeResidual,
  rowScaledNorm,
  smallest,
  termSizes,
} from './residuals.js';

/** The vectors are of K's field. `load` and `constant` are the linear and the constant term of the tracking. */
export interface EqualityProblem {
  K: SparseMatrix;
  M: SparseMatrix;
  D?: SparseMatrix;
  /** The largest entry of each row of K, in size. */
  rowSizes: Float64Array;
  target: Float64Array;
  load: Float64Array;
  constant: number;
  source: Float64Array;
  controlCost: number;
}

export type FlowIterate = Iterate & Record<'pressure' | 'adjointPressure', Float64Array>;

function image(A: Operator, x: Float64Array): Float64Array {
  const y = vectorFor(A);
  A.apply(x, y);
  return y;
}

/** The figure of: the sum of `left` is the sum of `right`. The terms on the right drive the equation. */
function imbalance(left: Float64Array[], right: Float64Array[], scales: Omit<Equation, 'forcing'>): number {
  const r = float64(left[0].length);
  for (const term of left) axpy(1, term, r);
  for (const term of right) axpy(-1, term, r);
  return relativeResidual(r, { ...scales, forcing: [...left.slice(1), ...right] });
}

export function assessEquality(problem: EqualityProblem, point: Iterate & Partial<FlowIterate>): Assessment {
  const { K, D, target, load, source, controlCost, rowSizes } = problem;
  const { state, control, adjoint: p, pressure, adjointPressure } = point;
  const M = inField(problem.M, K.field);
  const masses = problem.M.diagonal();
  const [weight, weakest] = [largest(masses), smallest(rowSizes)];
  // Below these a state and an adjoint are 0 as far as the target can tell.
  const leastState = (attainedShare(1, controlCost, weight / weakest) * largest(load)) / weight;
  const leastAdjoint = (controlCost * weakest * leastState) / weight;
  return scoped(() => {
    const [miss, work] = [vectorFor(K), vectorFor(K)];
    combine(1, state, -1, target, miss);
    const tracking =
      problem.constant + realDot(miss, image(M, target)) - realDot(miss, load) + applyDot(M, miss, work) / 2;
    const gradientOf = (q?: Float64Array): Float64Array[] => (D && q ? [image(adjoint(D), q)] : []);
    const divergenceOf = (v: Float64Array, least: number): number =>
      relative(
        rowScaledNorm(image(D!, v), rowMaxima(D!.csr)),
        norm(v) + CANCELLED * least * Math.sqrt(v.length),
      );
    combine(controlCost, control, -1, p, work);
    return {
      objective: tracking + (controlCost * applyDot(M, control, miss)) / 2,
      optimality: {
        state: imbalance([image(K, state), ...gradientOf(pressure)], [image(M, control), source], {
          cancelling: termSizes(rowSizes, state, leastState),
          rowSizes,
        }),
        adjoint: imbalance([image(adjoint(K), p), image(M, state), ...gradientOf(adjointPressure)], [load], {
          cancelling: termSizes(rowSizes, p),
          limit: load,
          rowSizes: masses,
        }),
        control: relative(norm(work), controlCost * norm(control) + norm(p)),
        ...(D && { divergence: Math.max(divergenceOf(state, leastState), divergenceOf(p, leastAdjoint)) }),
      },
    };
  });
}
