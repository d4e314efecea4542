// Control problems without bounds, whose state may be complex (time-harmonic) or free of divergence (flow):
//
//   minimise (y - target)' M (y - target) / 2 + controlCost u' M u / 2   with   K y + D' pressure = M u + source,  D y = 0
import { float64, scoped } from '../../../runtime/arena.js';
import { axpy, combine, largest, norm, realDot } from '../../kernels/vector.js';
import { adjoint, inField } from '../../operators/algebra.js';
import { applyDot, type Operator, vectorFor } from '../../operators/operator.js';
import type { SparseMatrix } from '../../sparse/matrix.js';
import { type Assessment, type Iterate, relative } from '../shared/monitor.js';

/** The vectors are of K's field. `load` and `constant` are the linear and the constant term of the tracking. */
export interface EqualityProblem {
  K: SparseMatrix;
  M: SparseMatrix;
  D?: SparseMatrix;
  target: Float64Array;
  load: Float64Array;
  constant: number;
  source: Float64Array;
  controlCost: number;
}

export type FlowIterate = Iterate & Record<'pressure' | 'adjointPressure', Float64Array>;

/** A field that is zero at the optimum is still small or large beside the target, which counts with this share. */
const IDLE = 1e-4;

function image(A: Operator, x: Float64Array): Float64Array {
  const y = vectorFor(A);
  A.apply(x, y);
  return y;
}

/** The norm of the signed terms' sum, beside the terms themselves and `floor`. */
function imbalance(floor: number, ...terms: [sign: number, term: Float64Array | undefined][]): number {
  const sum = float64(terms[0][1]!.length);
  let scale = floor;
  for (const [sign, term] of terms) {
    if (!term) continue;
    axpy(sign, term, sum);
    scale += Math.abs(sign) * norm(term);
  }
  return relative(norm(sum), scale);
}

export function assessEquality(problem: EqualityProblem, point: Iterate & Partial<FlowIterate>): Assessment {
  const { K, D, target, load, source, controlCost } = problem;
  const { state, control, adjoint: p, pressure, adjointPressure } = point;
  const M = inField(problem.M, K.field);
  return scoped(() => {
    const [miss, work] = [vectorFor(K), vectorFor(K)];
    combine(1, state, -1, target, miss);
    const tracking =
      problem.constant + realDot(miss, image(M, target)) - realDot(miss, load) + applyDot(M, miss, work) / 2;
    const gradientOf = (q?: Float64Array): Float64Array | undefined => D && q && image(adjoint(D), q);
    const divergenceOf = (v: Float64Array, floor: number): number =>
      relative(norm(image(D!, v)), largest(D!.csr.data) * (norm(v) + floor));
    const [idle, floor] = [IDLE * norm(load), IDLE * norm(target)];
    return {
      objective: tracking + (controlCost * applyDot(M, control, work)) / 2,
      optimality: {
        state: imbalance(
          idle / Math.sqrt(controlCost),
          [1, image(K, state)],
          [1, gradientOf(pressure)],
          [-1, image(M, control)],
          [-1, source],
        ),
        adjoint: imbalance(
          0,
          [1, image(adjoint(K), p)],
          [1, gradientOf(adjointPressure)],
          [1, image(M, state)],
          [-1, load],
        ),
        control: imbalance(0, [controlCost, control], [-1, p]),
        ...(D && {
          divergence: Math.max(divergenceOf(state, floor), divergenceOf(p, Math.sqrt(controlCost) * floor)),
        }),
      },
    };
  });
}
