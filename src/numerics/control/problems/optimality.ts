// The objective and the optimality conditions of a linear-quadratic problem, from state, control and adjoint alone.
// No method has a say here. The multipliers of the bounds are what the equations leave over, so a condition with
// bounds is met where a projected gradient step does not move.
import { float64, scoped } from '../../../runtime/arena.js';
import { axpy, combine, combineThree, largest, norm, realDot } from '../../kernels/vector.js';
import { applyDot, type Operator } from '../../operators/operator.js';
import { type Assessment, type Iterate, relative } from '../shared/monitor.js';
import { clip, largestViolation, type LinearQuadratic, shrink } from './linear-quadratic.js';
import {
  attainedShare,
  CANCELLED,
  relativeResidual,
  rowScaledNorm,
  smallest,
  termSizes,
} from './residuals.js';

type Products = Operator & Required<Pick<Operator, 'fusedAdd'>> & { diagonal(): Float64Array };

/** Steady or over several time steps: of a matrix, only its products and its diagonal count here. */
type Assessed = Omit<LinearQuadratic, 'K' | 'M' | 'B'> & Record<'K' | 'M' | 'B', Products>;

const temporaries = ({ size }: Assessed, count: number): Float64Array[] =>
  Array.from({ length: count }, () => float64(size));

/** A state below this size is 0 as far as the target can tell. */
function leastState({ M, B, load, rowSizes, controlCost }: Assessed): number {
  const weight = largest(M.diagonal());
  const gain = (largest(B.diagonal()) || weight) / smallest(rowSizes);
  return (attainedShare(weight, controlCost * weight, gain) * largest(load)) / weight;
}

export function objectiveOf(problem: Assessed, { state, control }: Iterate): number {
  const { M, m, target, load, controlCost, sparsityCost } = problem;
  const [miss, work] = temporaries(problem, 2);
  combine(1, state, -1, target, miss);
  M.fusedAdd(-1, target, load, work, 1);
  const tracking = problem.constant - realDot(miss, work) + applyDot(M, miss, work) / 2;
  let amount = 0;
  if (sparsityCost > 0) for (let i = 0; i < m.length; i++) amount += m[i] * Math.abs(control[i]);
  return tracking + (controlCost * applyDot(M, control, work)) / 2 + sparsityCost * amount;
}

/** K y = B u + source */
function stateResidual(problem: Assessed, { state, control }: Iterate): number {
  const { K, B, source, rowSizes } = problem;
  const [r, driven] = temporaries(problem, 2);
  B.apply(control, driven);
  K.apply(state, r);
  combineThree(1, driven, 1, source, -1, r, r);
  const cancelling = termSizes(rowSizes, state, leastState(problem));
  return relativeResidual(r, { forcing: [driven, source], cancelling, rowSizes });
}

/** A multiplier counts for no more than its distance from the bound, beside the size of the state. */
function projectedStep(problem: Assessed, state: Float64Array, r: Float64Array): void {
  const { M, load, stateBounds } = problem;
  if (!stateBounds) return;
  const d = M.diagonal();
  const stiffening = Math.max(1, rowScaledNorm(load, d) / (norm(state) + leastState(problem)) || 1);
  for (let i = 0; i < r.length; i++) {
    const weight = stiffening * d[i];
    r[i] = weight * (clip(state[i] + r[i] / weight, stateBounds, i) - state[i]);
  }
}

/** K' p = load - M y, but for a multiplier of the right sign where y is at a bound. */
export function adjointResidual(
  problem: Assessed,
  { state, adjoint }: Iterate,
  withoutMultipliers = (r: Float64Array): void => projectedStep(problem, state, r),
): number {
  const { K, M, load, rowSizes } = problem;
  const [r, tracked] = temporaries(problem, 2);
  M.apply(state, tracked);
  K.applyAdjoint(adjoint, r);
  combineThree(1, load, -1, tracked, -1, r, r);
  withoutMultipliers(r);
  return relativeResidual(r, {
    forcing: [tracked, load],
    cancelling: termSizes(rowSizes, adjoint),
    rowSizes: M.diagonal(),
  });
}

/** controlCost M u = B' p, with the multipliers of bounds and sparsity. In units of u, so that no cost is too small. */
function controlResidual(problem: Assessed, { control, adjoint }: Iterate): number {
  const { M, B, m, controlCost, sparsityCost, controlBounds } = problem;
  const [r, pull] = temporaries(problem, 2);
  const d = M.diagonal();
  B.applyAdjoint(adjoint, pull);
  M.fusedAdd(-controlCost, control, pull, r, 1);
  for (let i = 0; i < r.length; i++) {
    const weight = controlCost * d[i];
    const free = shrink(control[i] + r[i] / weight, (sparsityCost * m[i]) / weight);
    r[i] = clip(free, controlBounds, i);
    pull[i] = r[i] === free && free !== 0 ? pull[i] / weight : 0;
  }
  axpy(-1, control, r);
  return relative(norm(r), norm(control) + CANCELLED * norm(pull));
}

function boundsResidual(problem: Assessed, point: Iterate): number {
  const { controlBounds, stateBounds } = problem;
  const stateSize = Math.max(largest(point.state), leastState(problem) / 10);
  return Math.max(
    relative(largestViolation(point.control, controlBounds), largest(point.control)),
    relative(largestViolation(point.state, stateBounds), stateSize),
  );
}

export function assess(problem: Assessed, point: Iterate): Assessment {
  const figure = (of: (problem: Assessed, point: Iterate) => number): number =>
    scoped(() => of(problem, point));
  return {
    objective: figure(objectiveOf),
    optimality: {
      state: figure(stateResidual),
      adjoint: figure(adjointResidual),
      control: figure(controlResidual),
      ...((problem.controlBounds ?? problem.stateBounds) && { bounds: figure(boundsResidual) }),
    },
  };
}
