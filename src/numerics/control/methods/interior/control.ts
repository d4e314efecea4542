// A control problem as the interior point method sees it: x is state and control, and A = [K, -B].
import type { CsrMatrix } from '../../../../data/arrays.js';
import { float64, scoped } from '../../../../runtime/arena.js';
import { scale } from '../../../kernels/vector.js';
import { scaled } from '../../../operators/algebra.js';
import { blockOperator } from '../../../operators/blocks.js';
import { blockDiagonal } from '../../../preconditioners/block-diagonal.js';
import { joinBlocks, scaleMatrix } from '../../../sparse/algebra.js';
import { saddlePointMatrix, twoByTwo } from '../../kkt/blocks.js';
import type { Evolution } from '../../problems/evolution.js';
import { objectiveOf } from '../../problems/optimality.js';
import type { Program } from './program.js';

function joined(
  { size }: Evolution,
  absent: number,
  state?: Float64Array,
  control?: Float64Array,
): Float64Array {
  const x = float64(2 * size).fill(absent);
  if (state) x.set(state);
  if (control) x.set(control, size);
  return x;
}

/** To move the state at a node also costs the control that it takes, and the other way round. */
function curvatureOf({ K, M, B, size, controlCost }: Evolution): Float64Array {
  const [k, m, b] = [K, M, B].map((matrix) => matrix.diagonal());
  const curvature = float64(2 * size);
  for (let i = 0; i < size; i++) {
    const gain = (k[i] / (b[i] || m[i])) ** 2;
    curvature[i] = m[i] * (1 + controlCost * gain);
    curvature[size + i] = m[i] * (controlCost + (gain && 1 / gain));
  }
  return curvature;
}

export function controlProgram(problem: Evolution): Program {
  const { K, M, B, size, controlCost, sparsityCost, stateBounds, controlBounds } = problem;
  const [c, kinks] = [
    joined(problem, 0, problem.load),
    sparsityCost > 0 ? joined(problem, 0, undefined, problem.m) : undefined,
  ];
  scale(-1, c);
  if (kinks) scale(sparsityCost, kinks);
  return {
    Q: blockDiagonal([M, scaled(controlCost, M)]),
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
    sizes: [size, size],
    objective: (point) => scoped(() => objectiveOf(problem, point)),
  };
}

/** The matrix of the Newton systems, without the barrier's diagonal. */
export function assembleControl({ K, M, B, size, controlCost }: Evolution): CsrMatrix {
  const mass = M.assemble();
  const coupling = joinBlocks([[K.assemble(), scaleMatrix(-1, B.assemble())]], [size], [size, size]);
  return saddlePointMatrix(twoByTwo(mass, null, null, scaleMatrix(controlCost, mass)), coupling);
}
