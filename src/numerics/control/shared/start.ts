// Starts whose state follows from the control, and whose adjoint follows from the state.
import { float64, float64From, scoped } from '../../../runtime/arena.js';
import { clear, combine, copy, largest, norm, realDot, scale } from '../../kernels/vector.js';
import { SparseMatrix } from '../../sparse/matrix.js';
import type { LinearQuadratic } from '../problems/linear-quadratic.js';
import type { Tracking } from '../problems/nonlinear/tracking.js';
import { ControlResponse } from '../problems/response.js';
import { ControlMonitor, type Iterate, PARTS } from './monitor.js';

/** Solves A x = b accurately, for A = K or K'. */
export type StiffnessSolve = (A: SparseMatrix, b: Float64Array, x: Float64Array) => void;

const NEWTON = { steps: 30, reduction: 1e-4, negligible: 1e-12, gain: 0.999, shortest: 2 ** -20 };

/**
 * Lowers the residual of equation(x) = forcing by damped Newton steps. A step that fails to is dropped, as where the
 * Jacobian is singular.
 */
function improve(
  x: Float64Array,
  forcing: Float64Array,
  equation: (x: Float64Array, image: Float64Array) => void,
  solve: (r: Float64Array, step: Float64Array) => void,
): void {
  const [r, step, candidate] = Array.from({ length: 3 }, () => float64(x.length));
  const missAt = (at: Float64Array): number => {
    equation(at, r);
    combine(1, forcing, -1, r, r);
    return norm(r);
  };
  let miss = missAt(x);
  const goal = Math.max(NEWTON.reduction * miss, NEWTON.negligible * norm(forcing));
  for (let count = 0; count < NEWTON.steps && miss > goal; count++) {
    clear(step);
    scoped(() => solve(r, step));
    let [length, reached] = [2, Infinity];
    while (!(reached < NEWTON.gain * miss) && (length /= 2) >= NEWTON.shortest) {
      combine(1, x, length, step, candidate);
      reached = missAt(candidate);
    }
    if (length < NEWTON.shortest) return;
    copy(candidate, x);
    miss = reached;
  }
}

/** A state that is carried over from another mesh misses a nonlinear state equation. This mends it under its control. */
export function makeFeasible(
  { A, B, M, source, load }: Tracking,
  { control, state, adjoint }: Iterate,
  solve: StiffnessSolve,
): void {
  scoped(() => {
    const forcing = float64(state.length);
    const jacobian = (): SparseMatrix => new SparseMatrix(A.derivatives(state, adjoint).GU);
    B.fusedAdd(1, control, source, forcing, 1);
    improve(
      state,
      forcing,
      (u, image) => A.apply(u, image),
      (r, step) => solve(jacobian(), r, step),
    );
    M.fusedAdd(-1, state, load, forcing, 1);
    improve(
      adjoint,
      forcing,
      (y, image) => A.applyAdjoint(state, y, image),
      (r, step) => solve(jacobian().adjoint(), r, step),
    );
  });
}

/** For a linear state equation. What was given stays. */
export function completeStart(
  { K, M, B, source, load, size }: LinearQuadratic,
  point: Iterate,
  given: Partial<Record<keyof Iterate, unknown>>,
  solve: StiffnessSolve,
): void {
  const transposed = K.adjoint();
  scoped(() => {
    const b = float64(size);
    B.fusedAdd(1, point.control, source, b, 1);
    if (!given.state) solve(K, b, point.state);
    M.fusedAdd(-1, point.state, load, b, 1);
    if (!given.adjoint) solve(transposed, b, point.adjoint);
  });
}

/**
 * Without bounds, sparsity or a source the optimum is linear in the target. So a warm start is multiplied by the factor
 * that leaves the least residual in the adjoint equation, which takes out any change of the target's size.
 */
export function rescaleStart(problem: LinearQuadratic, point: Iterate): void {
  const { K, Q, load, source, size, controlBounds, stateBounds, sparsityCost } = problem;
  if (controlBounds || stateBounds || sparsityCost > 0 || largest(source) > 0) return;
  const factor = scoped(() => {
    const image = float64(size);
    K.applyAdjoint(point.adjoint, image);
    Q.fusedAdd(1, point.state, image, image, 1);
    return realDot(image, load) / norm(image) / norm(image);
  });
  if (Number.isFinite(factor)) for (const name of PARTS) scale(factor, point[name]);
}

const WEAK_ROUNDS = 8;

/** Control, state and adjoint in turn, each from its own equation. That contracts if the cost outweighs the tracking. */
export function settleWeakControl(
  problem: Tracking,
  point: Iterate,
  monitor: ControlMonitor,
  solve: StiffnessSolve,
): void {
  const { B, controlMass, massSpectrum, controlCost, controlBounds: bounds } = problem;
  const controlBounds = bounds && { lower: float64From(bounds.lower), upper: float64From(bounds.upper) };
  const { control } = point;
  const [pull, controls] = [float64(control.length), control.length];
  const response = new ControlResponse({
    R: controlMass,
    m: float64(controls),
    controls,
    isLumped: false,
    massSpectrum,
    sparsityCost: 0,
    controlBounds,
  });
  for (let round = 0; round < WEAK_ROUNDS && !monitor.converged; round++) {
    B.applyAdjoint(point.adjoint, pull);
    response.minimise(controlCost, pull, control, 0);
    makeFeasible(problem, point, solve);
    monitor.offer(point);
  }
}
