// A start for the dual Newton method that is found without touching the mesh. With V V' for the Hessian of the tracking
// and g for its slope at u = 0, the problem is: minimise |V' u|^2 / 2 - g' u + the control's own terms, within its bounds.
// That is a control problem too, whose state (V' u, g' u) has one entry more than V has columns.
import type { DenseArray } from '../../../data/arrays.js';
import { float64, float64From, scoped } from '../../../runtime/arena.js';
import { inLoop } from '../../../runtime/supervision.js';
import { denseAdjoint, denseZeros } from '../../dense/array.js';
import { joinColumns } from '../../dense/join.js';
import { addProduct, adjointView, denseProduct, viewOf } from '../../dense/product.js';
import { clear, copy, norm, realDot, scale } from '../../kernels/vector.js';
import { diagonalMatrix, identityMatrix } from '../../sparse/algebra.js';
import { toSparse } from '../../sparse/assemble.js';
import { SparseMatrix } from '../../sparse/matrix.js';
import type { LowRank } from '../kkt/low-rank.js';
import { reducedActiveSet, type ReducedSpace } from '../kkt/reduced-hessian.js';
import { asEvolution, type Evolution } from '../problems/evolution.js';
import { assess } from '../problems/optimality.js';
import { ControlMonitor, type Iterate, type Run } from '../shared/monitor.js';
import { followDualPath } from './dual-path.js';

/** A round that leaves more than this share of the residual shows that V V' is too far from G, or that rounding is reached. */
const CONTRACTION = 0.03;
const MAX_STEPS = 100;

/** y = K^-1 (B u + source), and p = K^-T (load - Q y). */
function followControl(
  { problem: { B, Q, source, load, size }, inverse }: ReducedSpace,
  point: Iterate,
): void {
  scoped(() => {
    const b = float64(size);
    B.fusedAdd(1, point.control, source, b);
    if (norm(b) === 0) clear(point.state);
    else inverse.apply(b, point.state);
    Q.fusedAdd(-1, point.state, load, b);
    inverse.applyAdjoint(b, point.adjoint);
  });
}

function smallProblem(problem: Evolution, V: DenseArray, g: Float64Array, level: number): Evolution {
  const size = V.cols + 1;
  const [identity, load] = [new SparseMatrix(identityMatrix(size)), float64(size)];
  load[V.cols] = level;
  const B = new SparseMatrix(
    toSparse(denseAdjoint(joinColumns([V, { rows: V.rows, cols: 1, field: 'real', data: g }]))),
  );
  const Q = new SparseMatrix(
    diagonalMatrix(
      'real',
      load.map((entry) => Number(entry === 0)),
    ),
  );
  const data = { load, target: float64(size), source: float64(size), constant: 0, split: undefined };
  return asEvolution({
    ...problem,
    ...data,
    size,
    K: identity,
    M: identity,
    Q,
    B,
    rowSizes: identity.diagonal(),
    isDistributed: false,
  });
}

/** Moves the control to the optimum of the small problem whose slope is exact at the point. */
function correctControl(
  space: ReducedSpace,
  { V, largest }: LowRank,
  point: Iterate,
  isWarm: boolean,
  tolerance: number,
): void {
  const { problem } = space;
  if (V.cols === 0) return;
  scoped(() => {
    // g = B' p + V V' u makes the slope exact at the present control.
    const g = denseZeros(V.rows, 1, 'real');
    problem.B.applyAdjoint(point.adjoint, g.data);
    const z = denseProduct(adjointView(viewOf(V)), { ...g, data: point.control });
    addProduct(1, viewOf(V), viewOf(z), viewOf(g));
    // Dividing g by this level gives the last entry of the state the units of the others.
    const level = norm(g.data) / norm(V.data) || 1;
    scale(1 / level, g.data);
    const small = smallProblem(problem, V, g.data, level);
    const start = {
      state: float64From([...z.data, realDot(g.data, point.control)]),
      control: float64From(point.control),
      adjoint: float64From([...z.data.map((value) => -value), level]),
    };
    const monitor = new ControlMonitor((iterate) => assess(small, iterate), start, tolerance, MAX_STEPS);
    const solver = reducedActiveSet({ ...space, problem: small, inverse: small.K }, V, false);
    const solvers = { solver, gain: () => Math.sqrt(largest * problem.controlCost) };
    inLoop({ phase: 'small-space' }, () =>
      followDualPath(small, solvers, isWarm, { point: start, monitor, steps: [] }),
    );
    copy(start.control, point.control);
  });
}

/** Goes on from the point's control, in rounds of two solves with K each, for as long as they gain much. */
export function iterateInSmallSpace(
  space: ReducedSpace,
  part: LowRank,
  isWarm: boolean,
  { point, monitor }: Pick<Run<never>, 'point' | 'monitor'>,
): void {
  followControl(space, point);
  for (let before = Infinity; ; before = monitor.residual, isWarm = true) {
    correctControl(space, part, point, isWarm, monitor.tolerance / 10);
    followControl(space, point);
    if (
      monitor.step(point, { kind: 'small-space' }) ||
      !(monitor.residual < CONTRACTION * Math.min(1, before))
    )
      return;
  }
}
