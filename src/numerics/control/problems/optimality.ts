// The objective and the optimality conditions of a linear-quadratic problem, from state, control and adjoint alone.
// No method has a say here. The multipliers of the bounds are what the equations leave over, so a condition with
// bounds is met where a projected gradient step does not move.
import { float64, scoped } from '../../../runtime/arena.js';
import { combine, combineThree, largest, norm, realDot, scale } from '../../kernels/vector.js';
import { total } from '../../operators/blocks.js';
import { applyDot } from '../../operators/operator.js';
import { type Assessment, type Iterate, relative } from '../shared/monitor.js';
import { type AnyProblem, inTime } from './evolution.js';
import { clip, largestViolation, shrink, type TrackingTerm } from './linear-quadratic.js';
import { attainedShare, isWeak, relativeResidual, rowScaledNorm, smallest, termSizes } from './residuals.js';

/** Below this figure the terms that cancel in B' p may matter, and are worked out. */
const NEAR = 1e-2;

const temporaries = (length: number, count: number): Float64Array[] =>
  Array.from({ length: count }, () => float64(length));

/** The size of the target, as the objective sees it. */
const targetSize = ({ Q, load }: AnyProblem): number => largest(load) / largest(Q.diagonal()) || 0;

/** The state that the roughest control of size 1 brings. */
const leastGain = ({ B, rowSizes }: AnyProblem): number => inTime(B).largestEntry / smallest(rowSizes);

/** A state below this size is 0 as far as the target can tell. */
function leastState(problem: AnyProblem): number {
  const { Q, R, controlCost } = problem;
  const gain = leastGain(problem);
  return (
    attainedShare(largest(Q.diagonal()), controlCost * largest(R.diagonal()), gain) * targetSize(problem)
  );
}

/** Whether the state is tiny beside the target, and the cost can be the reason. */
export const isWeakAt = (problem: AnyProblem, { state }: Iterate): boolean =>
  isWeak(Math.max(largest(state), leastState(problem)), targetSize(problem));

/** A term over fewer steps than the state has belongs to the last ones. */
function trackingValue(
  { Q, target, load, constant }: Pick<AnyProblem, 'Q' | keyof TrackingTerm>,
  state: Float64Array,
): number {
  const [miss, work] = temporaries(target.length, 2);
  combine(1, state.subarray(-target.length), -1, target, miss);
  Q.fusedAdd(-1, target, load, work, 1);
  return constant - realDot(miss, work) + applyDot(Q, miss, work) / 2;
}

export function objectiveOf(
  problem: AnyProblem,
  { state, control }: Iterate,
): Required<Omit<Assessment, 'optimality'>> {
  const { R, m, split, controlCost, sparsityCost } = problem;
  const amount = (): number => control.reduce((sum, value, i) => sum + m[i] * Math.abs(value), 0);
  const objectiveTerms = scoped(() => ({
    tracking: trackingValue(split?.tracking ?? problem, state),
    control: (controlCost * applyDot(R, control, float64(control.length))) / 2,
    ...(sparsityCost > 0 && { sparsity: sparsityCost * amount() }),
    ...(split && { terminal: trackingValue(split.terminal, state) }),
  }));
  return { objective: total(Object.values(objectiveTerms)), objectiveTerms };
}

/** K y = B u + source */
function stateResidual(problem: AnyProblem, { state, control }: Iterate): number {
  const { K, B, source, rowSizes, size } = problem;
  const [r, driven] = temporaries(size, 2);
  B.apply(control, driven);
  K.apply(state, r);
  combineThree(1, driven, 1, source, -1, r, r);
  // Where nothing at all drives the state it is 0, and has only the target to be small beside.
  const isDriven = largest(driven) > 0 || largest(source) > 0;
  const cancelling = termSizes(rowSizes, state, isDriven ? leastState(problem) : targetSize(problem));
  return relativeResidual(r, { forcing: [driven, source], cancelling, rowSizes });
}

/** r = load - Q y - K' p, and Q y. */
function adjointDefect({ K, Q, load, size }: AnyProblem, { state, adjoint }: Iterate): Float64Array[] {
  const [r, tracked] = temporaries(size, 2);
  Q.apply(state, tracked);
  K.applyAdjoint(adjoint, r);
  combineThree(1, load, -1, tracked, -1, r, r);
  return [r, tracked];
}

/**
 * Leaves in r what a projected gradient step moves, and returns the multipliers. The step is as long beside the state
 * as r is beside the terms of its equation, so a multiplier must be near its bound in the state's own units.
 */
function projectedStep(
  problem: AnyProblem,
  state: Float64Array,
  r: Float64Array,
  tracked: Float64Array,
): Float64Array {
  const { M, load, stateBounds, size } = problem;
  const [d, multipliers] = [M.diagonal(), float64(size)];
  const terms = Math.max(rowScaledNorm(load, d), rowScaledNorm(tracked, d)) || rowScaledNorm(r, d);
  const stiffness = terms / (norm(state) + leastState(problem) || 1) || 1;
  for (let i = 0; i < size; i++) {
    const weight = stiffness * d[i];
    const wanted = state[i] + r[i] / weight;
    const allowed = clip(wanted, stateBounds, i);
    if (allowed !== wanted) [multipliers[i], r[i]] = [-r[i], weight * (allowed - state[i])];
  }
  return multipliers;
}

/** K' p = load - Q y, but for a multiplier of the right sign where y is at a bound, or what `penalise` takes away. */
export function adjointResidual(
  problem: AnyProblem,
  point: Iterate,
  penalise?: (r: Float64Array) => void,
): number {
  const { M, load, rowSizes, stateBounds, isDistributed } = problem;
  const [r, tracked] = adjointDefect(problem, point);
  const forcing = [tracked, load];
  if (penalise) penalise(r);
  else if (stateBounds) {
    const multipliers = projectedStep(problem, point.state, r, tracked);
    // Away from what is observed, they alone may drive the adjoint.
    if (!isDistributed) forcing.push(multipliers);
  }
  return relativeResidual(r, {
    forcing,
    cancelling: termSizes(rowSizes, point.adjoint),
    limit: load,
    rowSizes: M.diagonal(),
  });
}

/** Where a proximal gradient step takes each control, before and after its bounds stop it. `weights` are 1 / its length. */
function proximalStep(
  problem: AnyProblem,
  { control, adjoint }: Iterate,
): Record<'free' | 'bounded' | 'weights', Float64Array> {
  const { R, B, m, controls, controlCost, sparsityCost, controlBounds } = problem;
  const [free, bounded, weights] = temporaries(controls, 3);
  scale(controlCost, R.diagonal(), weights);
  B.applyAdjoint(adjoint, bounded);
  R.fusedAdd(-controlCost, control, bounded, free, 1);
  for (let i = 0; i < controls; i++) {
    free[i] = shrink(control[i] + free[i] / weights[i], (sparsityCost * m[i]) / weights[i]);
    bounded[i] = clip(free[i], controlBounds, i);
  }
  return { free, bounded, weights };
}

/** controlCost R u = B' p, with the multipliers of bounds and sparsity. In units of u, so that no cost is too small. */
function controlResidual(problem: AnyProblem, point: Iterate): number {
  const { free, bounded, weights } = proximalStep(problem, point);
  const r = float64(free.length);
  combine(1, bounded, -1, point.control, r);
  const figure = relative(norm(r), norm(point.control));
  const least = leastState(problem) / leastGain(problem) || 0;
  const isNear = figure < NEAR || problem.controls < problem.size;
  const cancelling = isNear ? inTime(problem.B).absoluteAdjoint(point.adjoint) : float64(r.length);
  for (let i = 0; i < r.length; i++) {
    cancelling[i] = bounded[i] === free[i] && free[i] !== 0 ? cancelling[i] / weights[i] + least : 0;
    // In the second norm each control has the units of the objective's root.
    weights[i] = 1 / Math.sqrt(weights[i]);
  }
  return relativeResidual(r, { forcing: [point.control], cancelling, rowSizes: weights });
}

function boundsResidual(problem: AnyProblem, point: Iterate): number {
  const { controlBounds, stateBounds } = problem;
  const stateSize = Math.max(largest(point.state), leastState(problem) / 10);
  return Math.max(
    relative(largestViolation(point.control, controlBounds), largest(point.control)),
    relative(largestViolation(point.state, stateBounds), stateSize),
  );
}

export function assess(problem: AnyProblem, point: Iterate): Assessment {
  const figure = (of: (problem: AnyProblem, point: Iterate) => number): number =>
    scoped(() => of(problem, point));
  return {
    ...objectiveOf(problem, point),
    optimality: {
      state: figure(stateResidual),
      adjoint: figure(adjointResidual),
      control: figure(controlResidual),
      ...((problem.controlBounds ?? problem.stateBounds) && { bounds: figure(boundsResidual) }),
    },
  };
}

/** The slope of the Lagrangian where a bound binds: positive at a lower one. Elsewhere it is 0. It allocates. */
export function controlMultipliers(problem: AnyProblem, point: Iterate): Float64Array {
  const { free, bounded, weights } = proximalStep(problem, point);
  return bounded.map((value, i) => weights[i] * (value - free[i]));
}

export function stateMultipliers(problem: AnyProblem, point: Iterate): Float64Array {
  const [r, tracked] = adjointDefect(problem, point);
  return projectedStep(problem, point.state, r, tracked);
}
