// The three preconditioners of Pearson and Gondzio for the Newton systems of a control problem,
//   [Ay, 0, K'; 0, Au, -B'; K, -B, 0],   Ay = M + Dy,   Au = controlCost M + Du.
// All rest on the matching factor F = K + B W, W = sqrt(diag(Ay) / diag(Au)), which in time is applied by sweeps.
import { float64, float64From } from '../../../runtime/arena.js';
import { asSetup, checkpoint } from '../../../runtime/supervision.js';
import { axpy, clear, combine, scale } from '../../kernels/vector.js';
import type { Interval } from '../../krylov/chebyshev.js';
import { gmres } from '../../krylov/gmres.js';
import { minres } from '../../krylov/minres.js';
import type { Outcome } from '../../monitor/solver.js';
import { preconditionedResidualRule } from '../../monitor/stopping-rule.js';
import {
  adjoint,
  describe,
  diagonalOperator,
  identity,
  product,
  scaled,
  sum,
} from '../../operators/algebra.js';
import { blockOperator, splitRows } from '../../operators/blocks.js';
import type { Operator } from '../../operators/operator.js';
import { blockDiagonal } from '../../preconditioners/block-diagonal.js';
import { chebyshevPolynomial } from '../../preconditioners/chebyshev.js';
import { saddlePointPreconditioner, tridiagonalSaddlePoint } from '../../preconditioners/saddle-point.js';
import { addMatrices, diagonalMatrix } from '../../sparse/algebra.js';
import { SparseMatrix } from '../../sparse/matrix.js';
import { saddlePoint } from '../methods/all-at-once.js';
import { atStep, type Evolution } from '../problems/evolution.js';
import { type Inverter, solveInner } from './inner.js';
import { plusScaled, schurInverse } from './matching.js';
import { restartFor } from './newton-step.js';

export interface KrylovOptions {
  preconditioner: 'block-diagonal' | 'block-triangular' | 'reordered-triangular';
  innerTolerance: number;
  /** On the left, the preconditioner hides the rows that the barrier has made small. */
  side?: 'left' | 'right';
  /** Whether F takes B, or only its diagonal. */
  matching: 'full' | 'diagonal';
  /** For a block of F. */
  invertFactor: Inverter;
  /** For a block of Ay or Au. Without it they get Chebyshev steps. */
  invertMass?: Inverter;
  /** Of one step's B, for the reordered form. */
  controlInverse(): Operator;
  chebyshevSteps: number;
  massSpectrum: Interval;
}

/** Ay or Au. */
interface Leading {
  matrix: Operator;
  inverse: Operator;
  diagonal: Float64Array;
}

type KrylovSolve = (rhs: Float64Array, step: Float64Array) => Outcome;

const RESTART = 100;

function leadingBlock(
  { M, isLumped }: Evolution,
  cost: number,
  D: Float64Array,
  options: KrylovOptions,
): Leading {
  const { invertMass, chebyshevSteps, massSpectrum } = options;
  const [diagonal, reciprocal] = [float64(D.length), float64(D.length)];
  combine(cost, M.diagonal(), 1, D, diagonal);
  diagonal.forEach((entry, i) => (reciprocal[i] = 1 / entry));
  const jacobi = diagonalOperator('jacobi', 'real', reciprocal);
  if (isLumped) return { matrix: diagonalOperator('mass', 'real', diagonal), inverse: jacobi, diagonal };
  const matrix = sum(scaled(cost, M), diagonalOperator('barrier', 'real', D));
  if (!invertMass) {
    // A diagonal that is added only draws the spectrum towards 1.
    const spectrum: Interval = [Math.min(1, massSpectrum[0]), Math.max(1, massSpectrum[1])];
    return { matrix, inverse: chebyshevPolynomial(matrix, jacobi, chebyshevSteps, spectrum), diagonal };
  }
  const inverses = M.weights.map((weight, i) => {
    const barrier = diagonalMatrix('real', atStep(D, i, M.block.rows));
    return invertMass(new SparseMatrix(addMatrices(cost * weight, M.block.csr, 1, barrier), 'mass'));
  });
  return { matrix, inverse: blockDiagonal(inverses), diagonal };
}

function factorInverse({ K, B }: Evolution, Ay: Leading, Au: Leading, options: KrylovOptions): Operator {
  const nodes = K.block.rows;
  // The added term must not cancel against a K or a B that was sent with the other sign.
  const sign =
    K.block.diagonal().reduce((votes, k, i) => votes + Math.sign(k * B.block.diagonal()[i]), 0) < 0 ? -1 : 1;
  const matched = options.matching === 'full' ? B.block.csr : diagonalMatrix('real', B.block.diagonal());
  const inverses = B.weights.map((weight, i) => {
    checkpoint();
    const au = atStep(Au.diagonal, i, nodes);
    const W = atStep(Ay.diagonal, i, nodes).map((ay, node) => Math.sqrt(ay) / Math.sqrt(au[node]));
    return options.invertFactor(plusScaled(K.block.csr, sign * weight, matched, undefined, W));
  });
  return K.sweep(inverses);
}

/** Takes the control from the state equation, the adjoint from the control equation, and the state last. */
function reordered(
  { K, B, size }: Evolution,
  system: Operator,
  Au: Leading,
  F: Operator,
  blockInverse: Operator,
): Operator {
  const inverse = B.sweep(B.weights.map((weight) => scaled(1 / weight, blockInverse)));
  const schur = product(F, B, Au.inverse, adjoint(B), adjoint(F));
  const work = float64(size);
  return {
    ...describe(system),
    hermitian: false,
    apply(r, z) {
      const [[ry, ru, rp], [zy, zu, zp]] = [r, z].map((v) => splitRows(v, [size, size, size]));
      inverse.apply(rp, zu);
      scale(-1, zu);
      Au.matrix.apply(zu, work);
      axpy(-1, ru, work);
      inverse.applyAdjoint(work, zp);
      K.applyAdjoint(zp, work);
      combine(1, ry, -1, work, work);
      schur.apply(work, zy);
    },
    applyAdjoint() {
      throw new TypeError('The reordered preconditioner has no adjoint apply.');
    },
  };
}

/** The inverse roots of the diagonals of Ay, Au and the Schur complement. The barrier spreads them over many decades. */
function equilibration(
  { K, B, size }: Evolution,
  { diagonal: ay }: Leading,
  { diagonal: au }: Leading,
): Float64Array {
  const [k, b, weights] = [K.diagonal(), B.diagonal(), float64(3 * size)];
  for (let i = 0; i < size; i++) {
    weights[i] = 1 / Math.sqrt(ay[i]);
    weights[size + i] = 1 / Math.sqrt(au[i]);
    weights[2 * size + i] = 1 / (Math.hypot(k[i] * weights[i], b[i] * weights[size + i]) || 1);
  }
  return weights;
}

/** Minimises the residual as `left` weighs it, with P on the right. */
function gmresBetween(left: Operator, system: Operator, P: Operator, tolerance: number): KrylovSolve {
  const [A, b] = [product(left, system), float64(system.rows)];
  const recurrence = gmres(A, P, { restart: restartFor(A, RESTART), flexible: false });
  return (rhs, step) => {
    left.apply(rhs, b);
    clear(step);
    return solveInner({ A, P, recurrence }, b, step, tolerance);
  };
}

/** Sets up for the barrier's diagonal D. A solve starts from zero. */
export function krylovNewton(problem: Evolution, options: KrylovOptions, D: Float64Array): KrylovSolve {
  const { K, B, size, controlCost } = problem;
  const { preconditioner, innerTolerance } = options;
  const [Dy, Du] = splitRows(D, [size, size]);
  const [Ay, Au] = asSetup(() => [
    leadingBlock(problem, 1, Dy, options),
    leadingBlock(problem, controlCost, Du, options),
  ]);
  const F = asSetup(() => factorInverse(problem, Ay, Au, options));
  const coupling = blockOperator([[K, scaled(-1, B)]]);
  const A = saddlePoint(blockDiagonal([Ay.matrix, Au.matrix]), coupling);
  const inverses = [blockDiagonal([Ay.inverse, Au.inverse]), schurInverse(F, Ay.matrix)];
  if (preconditioner === 'block-diagonal') {
    const P = blockDiagonal(inverses);
    const system = { A, P, recurrence: minres(A, P), stoppingRule: preconditionedResidualRule };
    return (rhs, step) => {
      clear(step);
      return solveInner(system, rhs, step, innerTolerance);
    };
  }
  const P =
    preconditioner === 'block-triangular'
      ? saddlePointPreconditioner(tridiagonalSaddlePoint(inverses, [coupling]), 'lower')
      : reordered(problem, A, Au, F, options.controlInverse());
  if (options.side === 'left') return gmresBetween(P, A, identity(A.rows, 'real'), innerTolerance);
  const weights = equilibration(problem, Ay, Au);
  const weigh = diagonalOperator('weights', 'real', weights);
  const unweigh = diagonalOperator('weights', 'real', float64From(weights.map((weight) => 1 / weight)));
  return gmresBetween(weigh, A, product(P, unweigh), innerTolerance);
}
