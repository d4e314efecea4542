// Solves the Newton system of the dual method, whose control equation has no residual: by a factorisation, or by
// GMRES on state and adjoint alone.
import { arenaUsage, float64, scoped } from '../../../runtime/arena.js';
import { asSetup } from '../../../runtime/supervision.js';
import { factorisationCost, factorise } from '../../direct/factorise.js';
import { axpy, clear, combine, copy, norm, scale, scaleRows } from '../../kernels/vector.js';
import { gmres } from '../../krylov/gmres.js';
import { innerSolve } from '../../monitor/inner-solve.js';
import { identity, product } from '../../operators/algebra.js';
import { splitRows } from '../../operators/blocks.js';
import { type Operator, residual } from '../../operators/operator.js';
import { SparseMatrix } from '../../sparse/matrix.js';
import type { Iterate } from '../shared/monitor.js';
import { freeControl } from './free-control.js';
import type { Inverter } from './inner.js';
import { keptMatching } from './matching.js';
import type { NewtonSystem } from './newton-system.js';

/** The residuals of the adjoint and the state equation. */
export type Defects = readonly [adjoint: Float64Array, state: Float64Array];

/** Writes the step, and returns whether the solve succeeded. It allocates. */
export type StepSolver = (
  system: NewtonSystem,
  defects: Defects,
  tolerance: number,
  step: Iterate,
) => boolean;

const REFINEMENTS = 5;
const KRYLOV_STEPS = 120;
/** A Krylov solve that leaves more than this share of its residual has failed. */
const FAILED = 0.5;
/** The numbers that the GMRES basis may hold: 1 GiB. */
const BASIS_VALUES = 2 ** 27;

/** As many of the steps as there is room for. */
export function restartFor(A: Operator, steps: number): number {
  return Math.min(steps, Math.max(20, Math.floor(BASIS_VALUES / A.rows)));
}

function approximateInverse(A: Operator, P: Operator, tolerance: number, maxIterations: number): Operator {
  const recurrence = gmres(A, P, { restart: restartFor(A, maxIterations), flexible: false });
  return innerSolve(A, recurrence, { tolerance, maxIterations });
}

/**
 * The residual is mostly that of rough errors, and says little of the sets that a step will find. So GMRES is
 * preconditioned on the left, where it sees the error itself; but a poor P could mislead it, and is then put on the
 * right. Returns the share of the residual that is left.
 */
function solveForSmallError(
  A: Operator,
  P: Operator,
  b: Float64Array,
  x: Float64Array,
  tolerance: number,
): number {
  const [r, z] = [float64(A.rows), float64(A.rows)];
  const share = (): number => (residual(A, b, x, r), norm(r) / (norm(b) || 1));
  P.apply(b, z);
  scoped(() =>
    approximateInverse(product(P, A), identity(A.rows, 'real'), tolerance, KRYLOV_STEPS).apply(z, x),
  );
  const left = share();
  if (!(left > FAILED)) return left;
  approximateInverse(A, P, FAILED / (2 * left), KRYLOV_STEPS).apply(r, z);
  axpy(1, z, x);
  return share();
}

export const directStep: StepSolver = (system, defects, _tolerance, step) => {
  const A = asSetup(() => new SparseMatrix(system.assemble()));
  const { factors } = asSetup(() => factorise(A, {}));
  const [b, x] = [float64(A.rows), float64(A.rows)];
  const [first, , last] = splitRows(b, system.sizes);
  copy(defects[0], first);
  copy(defects[1], last);
  approximateInverse(A, factors, 1e-10, REFINEMENTS).apply(b, x);
  const [dy, du, dp] = splitRows(x, system.sizes);
  copy(dy, step.state);
  copy(dp, step.adjoint);
  clear(step.control);
  system.free.forEach((node, k) => (step.control[node] = du[k]));
  return true;
};

/** An operator on two blocks of `size` rows each, of which no adjoint is ever asked. */
function onPairs(size: number, map: (x: Float64Array[], y: Float64Array[]) => void): Operator {
  return {
    name: 'the Newton system',
    rows: 2 * size,
    cols: 2 * size,
    field: 'real',
    hermitian: false,
    positiveDefinite: undefined,
    fixed: true,
    apply: (x, y) => map(splitRows(x, [size, size]), splitRows(y, [size, size])),
    applyAdjoint() {
      throw new TypeError('The Newton system has no adjoint apply.');
    },
  };
}

/**
 * With s = sqrt(cost) and the control eliminated, the system is [L, s K'; s K, -C] for (dy, dp / s). The
 * preconditioner has the matching Schur complement Z L^-1 Z', Z = s K + W L, and is applied in the manner of PRESB
 * (Axelsson): one solve with Z, one with Z', and none with L.
 */
export function krylovStep(invert: Inverter): StepSolver {
  const matchingFor = keptMatching(invert);
  return (system, defects, tolerance, step) => {
    const { L, cost, operators } = system;
    const { K, B, size } = operators;
    const s = Math.sqrt(cost);
    const { inverse: Z, weights } = asSetup(() => matchingFor(system));
    const control = asSetup(() => freeControl(system, tolerance / 2));
    const work = float64(size);
    const A = onPairs(size, ([y, p], [first, second]) => {
      L.apply(y, first);
      K.adjoint().fusedAdd(s, p, first, first, 1);
      control(p, work);
      B.fusedAdd(-1, work, undefined, second, 1);
      K.fusedAdd(s, y, second, second, 1);
    });
    const P = onPairs(size, ([first, second], [y, p]) => {
      scaleRows('real', weights, first, work);
      combine(1 / s, work, 1 / s, second, work);
      Z.apply(work, y);
      L.fusedAdd(-1, y, first, work, 1);
      Z.applyAdjoint(work, p);
      scale(1 / s, p);
      scaleRows('real', weights, p, work);
      axpy(1, work, y);
    });
    const [b, x] = [float64(2 * size), float64(2 * size)];
    copy(defects[0], b.subarray(0, size));
    scale(s, defects[1], b.subarray(size));
    const left = solveForSmallError(A, P, b, x, tolerance);
    copy(x.subarray(0, size), step.state);
    scale(s, x.subarray(size), step.adjoint);
    control(x.subarray(size), step.control);
    scale(1 / s, step.control);
    return left <= FAILED;
  };
}

/** Turns to factorisations for good once a Krylov solve fails, provided that one fits. */
export function withFallback(krylov: StepSolver): StepSolver {
  let factorises = false;
  return (system, ...rest) => {
    if (!factorises && scoped(() => krylov(system, ...rest))) return true;
    const bytes = arenaUsage().available / 2;
    factorises ||= scoped(
      () => factorisationCost(new SparseMatrix(system.assemble()), { bytes }) !== undefined,
    );
    return factorises && directStep(system, ...rest);
  };
}
