// A control problem as the interior point method sees it: x is state and control, and A = [K, -B].
import { float64 } from '../../../../runtime/arena.js';
import { largest, scale } from '../../../kernels/vector.js';
import { scaled } from '../../../operators/algebra.js';
import { blockOperator } from '../../../operators/blocks.js';
import { blockDiagonal } from '../../../preconditioners/block-diagonal.js';
import type { Evolution } from '../../problems/evolution.js';
import { objectiveOf } from '../../problems/optimality.js';
import type { Program } from './program.js';

function joined(
  { size, controls }: Evolution,
  absent: number,
  state?: Float64Array,
  control?: Float64Array,
): Float64Array {
  const x = float64(size + controls).fill(absent);
  if (state) x.set(state);
  if (control) x.set(control, size);
  return x;
}

/** The same where state and control do not meet node by node, with the largest entries for typical ones. */
function typicalCurvature(problem: Evolution): Float64Array {
  const { Q, R, B, rowSizes, controlCost } = problem;
  const [weight, cost, reach] = [largest(Q.diagonal()), largest(R.diagonal()), B.largestEntry || 1];
  const tracked = (weight * (reach / largest(rowSizes)) ** 2) / cost;
  const ofState = rowSizes.map((k) => weight + controlCost * cost * (k / reach) ** 2);
  return joined(
    problem,
    0,
    ofState,
    R.diagonal().map((r) => r * (controlCost + tracked)),
  );
}

/** To move the state at a node also costs the control that it takes, and the other way round. */
function curvatureOf(problem: Evolution): Float64Array {
  const { K, Q, R, B, size, controlCost } = problem;
  if (!problem.isDistributed) return typicalCurvature(problem);
  const [k, q, m, b] = [K, Q, R, B].map((matrix) => matrix.diagonal());
  const curvature = float64(2 * size);
  for (let i = 0; i < size; i++) {
    const gain = (k[i] / (b[i] || m[i])) ** 2;
    curvature[i] = m[i] * (q[i] / m[i] + controlCost * gain);
    curvature[size + i] = m[i] * (controlCost + (gain && 1 / gain));
  }
  return curvature;
}

export function controlProgram(problem: Evolution): Program {
  const { K, Q, R, B, size, controls, controlCost, sparsityCost, stateBounds, controlBounds } = problem;
  const [c, kinks] = [
    joined(problem, 0, problem.load),
    sparsityCost > 0 ? joined(problem, 0, undefined, problem.m) : undefined,
  ];
  scale(-1, c);
  if (kinks) scale(sparsityCost, kinks);
  return {
    Q: blockDiagonal([Q, scaled(controlCost, R)]),
    A: blockOperator([[K, scaled(-1, B)]]),
    c,
    b: problem.source,
    bounds: {
      lower: joined(problem, -Infinity, stateBounds?.lower, controlBounds?.lower),
      upper: joined(problem, Infinity, stateBounds?.upper, controlBounds?.upper),
    },
    kinks,
    curvature: curvatureOf(problem),
    isStrictlyConvex: true,
    sizes: [size, controls],
    objective: (point) => objectiveOf(problem, point).objective,
  };
}
