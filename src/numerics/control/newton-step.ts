// Solves the Newton system of the dual method, whose control equation has no residual: by a factorisation, or by
// GMRES on state and adjoint alone.
import { factorise } from '../direct/factorise.js';
import { float64, int32From } from '../kernels/arena.js';
import {
  axpy,
  clear,
  combine,
  copy,
  gatherRows,
  norm,
  scale,
  scaleRows,
  scatterRows,
} from '../kernels/vector.js';
import { gmres } from '../krylov/gmres.js';
import { innerSolve } from '../monitor/inner-solve.js';
import { asSetup } from '../monitor/supervision.js';
import { type Operator, residual } from '../operators/operator.js';
import { SparseMatrix } from '../sparse/matrix.js';
import { chebyshevStepsFor, massInverse } from './mass.js';
import { matchingFactor } from './matching.js';
import type { Iterate } from './monitor.js';
import { type NewtonSystem, partsOf } from './newton-system.js';

/** An approximate inverse of a matrix like K, allocated in the current scope. */
export type Inverter = (matrix: SparseMatrix) => Operator;

/** The residuals of the adjoint and the state equation. */
export type Defects = readonly [adjoint: Float64Array, state: Float64Array];

/** Writes the step, and returns the share of the defects that it leaves. It allocates. */
export type StepSolver = (system: NewtonSystem, defects: Defects, tolerance: number, step: Iterate) => number;

const REFINEMENTS = 5;
const KRYLOV_STEPS = 120;
/** The numbers that the GMRES basis may hold: 1 GiB. */
const BASIS_VALUES = 2 ** 27;
const MOST_MASS_STEPS = 200;

function solveByGmres(
  A: Operator,
  P: Operator,
  b: Float64Array,
  x: Float64Array,
  tolerance: number,
  maxIterations: number,
): number {
  const restart = Math.min(maxIterations, Math.max(20, Math.floor(BASIS_VALUES / A.rows)));
  innerSolve(A, gmres(A, P, { restart, flexible: !P.fixed }), { tolerance, maxIterations }).apply(b, x);
  const r = float64(A.rows);
  residual(A, b, x, r);
  return norm(r) / (norm(b) || 1);
}

export const directStep: StepSolver = (system, defects, tolerance, step) => {
  const A = asSetup(() => new SparseMatrix(system.assemble()));
  const { factors } = asSetup(() => factorise(A, { factorisation: 'auto', ordering: 'auto' }));
  const [b, x] = [float64(A.rows), float64(A.rows)];
  const [first, , last] = partsOf(b, system.sizes);
  copy(defects[0], first);
  copy(defects[1], last);
  const left = solveByGmres(A, factors, b, x, Math.min(tolerance, 1e-10), REFINEMENTS);
  const [dy, du, dp] = partsOf(x, system.sizes);
  copy(dy, step.state);
  copy(dp, step.adjoint);
  clear(step.control);
  system.free.forEach((node, k) => (step.control[node] = du[k]));
  return left;
};

/** An operator on two blocks of `size` rows each, of which no adjoint is ever asked. */
function onPairs(
  size: number,
  fixed: boolean,
  map: (x: Float64Array[], y: Float64Array[]) => void,
): Operator {
  return {
    name: 'the Newton system',
    rows: 2 * size,
    cols: 2 * size,
    field: 'real',
    hermitian: false,
    positiveDefinite: undefined,
    fixed,
    apply: (x, y) => map(partsOf(x, [size, size]), partsOf(y, [size, size])),
    applyAdjoint() {
      throw new TypeError('The Newton system has no adjoint apply.');
    },
  };
}

/** p -> M_FF^-1 B_F' p at the free nodes, and 0 at the others. */
function controlOf(system: NewtonSystem, accuracy: number): (p: Float64Array, u: Float64Array) => void {
  const { B, M, size, massSpectrum } = system.operators;
  if (system.free.length === 0) return (_p, u) => clear(u);
  if (system.free.length === size && B === M) return copy;
  const steps = Math.min(MOST_MASS_STEPS, chebyshevStepsFor(massSpectrum, accuracy));
  const inverse = massInverse(system.freeMass(), massSpectrum, steps);
  const free = int32From(system.free);
  const [pull, answer] = [float64(free.length), float64(free.length)];
  return (p, u) => {
    B.applyAdjoint(p, u);
    gatherRows(free, u, pull);
    inverse.apply(pull, answer);
    clear(u);
    scatterRows(free, answer, u);
  };
}

/**
 * With s = sqrt(cost) and the control eliminated, the system is [L, s K'; s K, -C] for (dy, dp / s). The
 * preconditioner has the matching Schur complement Z L^-1 Z', Z = s K + W L, and is applied in the manner of PRESB
 * (Axelsson): one solve with Z, one with Z', and none with L.
 */
export function krylovStep(invert: Inverter): StepSolver {
  return (system, defects, tolerance, step) => {
    const { L, cost, operators } = system;
    const { K, B, size } = operators;
    const s = Math.sqrt(cost);
    const { factor, weights } = asSetup(() => matchingFactor(system));
    const Z = invert(factor);
    const control = controlOf(system, tolerance / 2);
    const work = float64(size);
    const A = onPairs(size, true, ([y, p], [first, second]) => {
      K.applyAdjoint(p, work);
      scale(s, work);
      L.fusedAdd(1, y, work, first, 1);
      control(p, work);
      B.apply(work, second);
      scale(-1, second);
      K.fusedAdd(s, y, second, second, 1);
    });
    const P = onPairs(size, Z.fixed, ([first, second], [y, p]) => {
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
    const left = solveByGmres(A, P, b, x, tolerance, KRYLOV_STEPS);
    copy(x.subarray(0, size), step.state);
    scale(s, x.subarray(size), step.adjoint);
    control(x.subarray(size), step.control);
    scale(1 / s, step.control);
    return left;
  };
}
