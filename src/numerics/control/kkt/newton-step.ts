// Solves the Newton system of the dual method, whose control equation has no residual: by a factorisation, or by
// GMRES on state and adjoint alone.
import type { CsrMatrix } from '../../../data/arrays.js';
import { float64, scoped } from '../../../runtime/arena.js';
import { asSetup } from '../../../runtime/supervision.js';
import { factorise } from '../../direct/factorise.js';
import { axpy, combine, copy, norm, scale, scaleRows } from '../../kernels/vector.js';
import { innerSolve } from '../../monitor/inner-solve.js';
import { identity, product } from '../../operators/algebra.js';
import { splitRows } from '../../operators/blocks.js';
import { type Operator, residual } from '../../operators/operator.js';
import { SparseMatrix } from '../../sparse/matrix.js';
import { iterateIn } from '../shared/monitor.js';
import { forwardOperator, restartedGmres } from './blocks.js';
import { freeControl } from './free-control.js';
import { keptMatching } from './matching.js';
import { BREAKDOWN, type Inverter, type KktSolver, SOLVED } from './solver.js';
import type { NewtonSystem } from './systems.js';

const REFINEMENTS = 5;
const KRYLOV_STEPS = 120;
/** A Krylov solve that leaves more than this share of its residual has failed. */
const FAILED = 0.5;

function approximateInverse(A: Operator, P: Operator, tolerance: number, maxIterations: number): Operator {
  return innerSolve(A, restartedGmres(maxIterations)(A, P), { tolerance, maxIterations });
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

export const directStep: KktSolver<{ assemble(): CsrMatrix }> = (system) => {
  const A = asSetup(() => new SparseMatrix(system.assemble()));
  const inverse = approximateInverse(A, asSetup(() => factorise(A)).factors, 1e-10, REFINEMENTS);
  return (rhs, step) => (inverse.apply(rhs, step), SOLVED);
};

const onPairs = (size: number, map: (x: Float64Array[], y: Float64Array[]) => void): Operator =>
  forwardOperator('The Newton system', 2 * size, (x, y) => map(splitRows(x, [1, 1]), splitRows(y, [1, 1])));

/**
 * With s = sqrt(cost) and the control eliminated, the system is [L, s K'; s K, -C] for (dy, dp / s). The
 * preconditioner has the matching Schur complement Z L^-1 Z', Z = s K + W L, and is applied in the manner of PRESB
 * (Axelsson): one solve with Z, one with Z', and none with L.
 */
export function krylovStep(invert: Inverter): KktSolver<NewtonSystem> {
  const matchingFor = keptMatching(invert);
  return (system) =>
    (rhs, step, { tolerance }) => {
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
      const [given, found] = [rhs, step].map((whole) => iterateIn(whole, system.sizes));
      copy(given.state, b.subarray(0, size));
      scale(s, given.adjoint, b.subarray(size));
      const measure = solveForSmallError(A, P, b, x, tolerance);
      copy(x.subarray(0, size), found.state);
      scale(s, x.subarray(size), found.adjoint);
      control(x.subarray(size), work);
      system.free.forEach((node, k) => (found.control[k] = (1 / s) * work[node]));
      return { ...(measure <= FAILED ? SOLVED : BREAKDOWN), measure };
    };
}
