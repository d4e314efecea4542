// The Newton systems of a control problem by MINRES or GMRES. In the order (q, y, u) they are double saddle points,
//   [A1 B1' 0; B1 -A2 B2'; 0 B2 A3],  A1 = lambda MQ + cost M,  B1 = -B,  A2 = damping K,  B2 = GU',  A3 = lambda K + HU,
// where K is the inner product and MQ = diag(M). With t the largest eigenvalue of MQ^-1 M, A1 is (lambda / t + cost) M
// on smooth vectors, so S1 is taken as A2 + M / (lambda / t + cost). The paper's A2 + MQ / (lambda + cost) is up to
// t^2 times too small there.
import type { CsrMatrix } from '../../../data/arrays.js';
import { float64, float64From, lazily, scoped } from '../../../runtime/arena.js';
import {
  asSetup,
  checkpoint,
  countInnerIterations,
  inLoop,
  reportStep,
} from '../../../runtime/supervision.js';
import { factorise } from '../../direct/factorise.js';
import { clear, copy, largest, norm, scale } from '../../kernels/vector.js';
import { cg } from '../../krylov/cg.js';
import type { Interval } from '../../krylov/chebyshev.js';
import { gmres } from '../../krylov/gmres.js';
import { minres } from '../../krylov/minres.js';
import { innerSolve } from '../../monitor/inner-solve.js';
import type { Monitor, Recurrence, StepDetails } from '../../monitor/recurrence.js';
import { adjoint, describe, diagonalOperator, identity, product } from '../../operators/algebra.js';
import { blockOperator, splitRows } from '../../operators/blocks.js';
import { applyDot, type Operator } from '../../operators/operator.js';
import { saddlePointPreconditioner, tridiagonalSaddlePoint } from '../../preconditioners/saddle-point.js';
import { addMatrices, diagonalMatrix, scaleMatrix } from '../../sparse/algebra.js';
import { adjointOf } from '../../sparse/csr.js';
import { SparseMatrix } from '../../sparse/matrix.js';
import { chebyshevStepsFor, massInverse } from '../problems/mass.js';
import type { Tracking } from '../problems/nonlinear/tracking.js';
import { saddlePointMatrix } from './blocks.js';
import { decoupled } from './factorised.js';
import { schurInverse } from './matching.js';
import { BREAKDOWN, type Inverter, type KktLimits, type KktSolve, SOLVED } from './solver.js';
import type { HomotopySystems } from './systems.js';

export interface BlockSolvers {
  /** MINRES with the block diagonal, or GMRES with the lower triangle. */
  form: 'diagonal' | 'lower';
  /** `spectrum` holds the eigenvalues of diag(A1)^-1 A1. */
  leading(A1: SparseMatrix, spectrum: Interval): Operator;
  /** `diagonal` is the paper's approximation of S1. */
  firstSchur?: 'mass' | 'diagonal';
  schur: Inverter;
  /** For the factor of the matching approximation of S2. Without it S2 is inverted through a factorisation. */
  matching?: Inverter;
}

const CHEBYSHEV = { mostSteps: 15, accuracy: 0.01 };

export const inverseByCycles = (energy: SparseMatrix, cycle: Operator): Operator =>
  innerSolve(energy, cg(energy, cycle), { tolerance: 1e-10, maxIterations: 200 });

/** The block is nearly diagonal for as long as lambda is above the cost, and then a step or two do. */
export function inverseByChebyshev(A1: SparseMatrix, spectrum: Interval): Operator {
  const steps = Math.min(CHEBYSHEV.mostSteps, chebyshevStepsFor(spectrum, CHEBYSHEV.accuracy));
  return massInverse(A1, spectrum, steps);
}

interface Blocks {
  A1: SparseMatrix;
  B1: SparseMatrix;
  minusA2: SparseMatrix;
  B2: SparseMatrix;
  A3: SparseMatrix;
}

/** Stops on the preconditioned residual, and recomputes nothing: the contraction of the trial answers for the step. */
class StepCounter implements Monitor {
  readonly restarts = 0;
  readonly target = 0;
  readonly tolerance: number;
  iterations = 0;

  /** `rhs` has a preconditioned norm of 1. */
  constructor(
    readonly rhs: Float64Array,
    private readonly limits: KktLimits,
  ) {
    this.tolerance = limits.tolerance;
  }

  step(residualNorm: number, { preconditionedNorm = residualNorm }: StepDetails = {}): boolean {
    countInnerIterations(1);
    reportStep(++this.iterations, preconditionedNorm);
    checkpoint();
    return !(preconditionedNorm > this.tolerance) || this.iterations >= this.limits.maxIterations!;
  }
}

function uncheckedSolve(A: Operator, P: Operator, form: BlockSolvers['form']): KktSolve {
  return (b, x, limits) =>
    scoped(() => {
      if (largest(b) === 0) return SOLVED;
      const [rhs, r] = [float64(b.length), float64(b.length)];
      const isDiagonal = form === 'diagonal';
      const size = isDiagonal ? Math.sqrt(applyDot(P, b, r)) : (P.apply(b, r), norm(r));
      if (!(size > 0 && size < Infinity)) return BREAKDOWN;
      scale(1 / size, isDiagonal ? b : r, rhs);
      copy(rhs, r);
      const recurrence: Recurrence = isDiagonal
        ? minres(A, P)
        : gmres(product(P, A), identity(A.rows, 'real'), { restart: limits.maxIterations!, flexible: false });
      const counter = new StepCounter(rhs, limits);
      const halt = inLoop({ phase: 'inner' }, () => recurrence.run(x, r, counter));
      scale(size, x);
      return halt ? BREAKDOWN : { ...SOLVED, iterations: counter.iterations };
    });
}

/** (A3 + B2 S1^-1 B2')^-1, as the first block of the inverse of [A3 B2; B2' -S1]. */
function basicInverse({ A3, B2 }: Blocks, S1: SparseMatrix): Operator {
  const whole = saddlePointMatrix(A3.csr, B2.adjoint().csr, scaleMatrix(-1, S1.csr));
  const { factors } = factorise(new SparseMatrix(whole));
  const [padded, solution] = [float64(2 * A3.rows), float64(2 * A3.rows)];
  const apply = (r: Float64Array, x: Float64Array): void => {
    copy(r, padded.subarray(0, r.length));
    factors.apply(padded, solution);
    copy(solution.subarray(0, x.length), x);
  };
  return { ...describe(S1), name: 'the Schur approximation', apply, applyAdjoint: apply };
}

/** The approximations of S1^-1 and S2^-1. They ignore the active set. */
function schurInverses(
  { energy, unit, M, massSpectrum, controlCost }: Tracking,
  blocks: Blocks,
  { firstSchur, schur, matching }: BlockSolvers,
  lambda: number,
  damping: number,
): Operator[] {
  const isDiagonal = firstSchur === 'diagonal';
  const cost = (lambda * unit ** 2) / (isDiagonal ? 1 : massSpectrum[1]) + controlCost;
  const S1 = new SparseMatrix(
    addMatrices(
      damping / unit,
      energy.csr,
      1 / cost,
      isDiagonal ? diagonalMatrix('real', M.diagonal()) : M.csr,
    ),
    'the first Schur complement',
  );
  if (!matching) return [schur(S1), basicInverse(blocks, S1)];
  // The added terms must not cancel against an operator that was sent with the other sign.
  const sign = blocks.B2.diagonal().reduce((trace, entry) => trace + entry, 0) < 0 ? -1 : 1;
  const added = addMatrices(Math.sqrt(lambda * damping), energy.csr, 1 / Math.sqrt(cost), M.csr);
  const D = addMatrices(1, blocks.B2.csr, sign, added);
  const invert = (factor: CsrMatrix): Operator => matching(new SparseMatrix(factor, 'the matching factor'));
  if (blocks.B2.hermitian) return [schur(S1), schurInverse(invert(D), S1)];
  // A diffusion that depends on the state scales the rows of B2. Multigrid does better once that is undone.
  const own = blocks.B2.diagonal();
  const weights = energy.diagonal().map((entry, i) => entry / (Math.abs(own[i]) + lambda * entry));
  const inverse = product(
    invert(scaleMatrix(1, D, weights)),
    diagonalOperator('row scaling', 'real', float64From(weights)),
  );
  return [schur(S1), schurInverse(inverse, S1)];
}

function doubleSaddlePoint({ A1, B1, minusA2, B2, A3 }: Blocks): Operator {
  const layout = [
    [A1, adjoint(B1), null],
    [B1, minusA2, adjoint(B2)],
    [null, B2, A3],
  ];
  return blockOperator(layout, { hermitian: true });
}

export function krylovSystems(problem: Tracking, solvers: BlockSolvers): HomotopySystems['linearise'] {
  const { A, energy, unit, B, controlMass, massSpectrum, controlCost } = problem;
  const sizes = [B.cols, B.rows, B.rows];
  const MQ = diagonalMatrix('real', controlMass.diagonal());
  const B1 = new SparseMatrix(scaleMatrix(-1, B.csr));
  const [given, found] = [float64(B.cols + 2 * B.rows), float64(B.cols + 2 * B.rows)];

  /** Runs a map in the order (q, y, u) on vectors in the order (q, u, y). */
  function reordered<T>(from: Float64Array, to: Float64Array, map: () => T): T {
    const swap = (source: Float64Array, target: Float64Array): void => {
      const parts = splitRows(target, sizes);
      splitRows(source, sizes).forEach((part, k) => copy(part, parts[(3 - k) % 3]));
    };
    swap(from, given);
    clear(found);
    const result = map();
    swap(found, to);
    return result;
  }

  function setUp(whole: Blocks, free: Float64Array, spectrum: Interval, schurs: () => Operator[]): KktSolve {
    const diagonal = whole.A1.diagonal();
    const blocks = {
      ...whole,
      A1: new SparseMatrix(decoupled(whole.A1.csr, free, (i) => diagonal[i])),
      B1: new SparseMatrix(scaleMatrix(1, B1.csr, undefined, free)),
    };
    const inverses = [solvers.leading(blocks.A1, spectrum), ...schurs()];
    const P = saddlePointPreconditioner(
      tridiagonalSaddlePoint(inverses, [blocks.B1, blocks.B2]),
      solvers.form,
    );
    const solve = uncheckedSolve(doubleSaddlePoint(blocks), P, solvers.form);
    return (b, step, limits) => reordered(b, step, () => solve(given, found, limits));
  }

  return (x, y, lambda, damping) => {
    const { GU, HU } = A.derivatives(x.subarray(B.cols), y);
    const sum = (...terms: [number, CsrMatrix, number, CsrMatrix]): SparseMatrix =>
      new SparseMatrix(addMatrices(...terms));
    const ofControl = lambda * unit ** 2;
    const whole = {
      A1: sum(ofControl, MQ, controlCost, controlMass.csr),
      B1,
      minusA2: new SparseMatrix(scaleMatrix(-damping / unit, energy.csr)),
      B2: new SparseMatrix(adjointOf(GU)),
      A3: sum(lambda * unit, energy.csr, 1, HU),
    };
    const schurs = lazily(() => schurInverses(problem, whole, solvers, lambda, damping));
    const narrowed = (end: number): number => (ofControl + controlCost * end) / (ofControl + controlCost);
    const spectrum: Interval = [narrowed(massSpectrum[0]), narrowed(massSpectrum[1])];
    const system = doubleSaddlePoint(whole);
    return {
      apply: (z, image) => reordered(z, image, () => system.apply(given, found)),
      solver: (free) => asSetup(() => setUp(whole, free, spectrum, schurs)),
    };
  };
}
