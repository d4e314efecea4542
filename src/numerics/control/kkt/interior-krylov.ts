// The three preconditioners of Pearson and Gondzio for the Newton systems of a control problem,
//   [Ay, 0, K'; 0, Au, -B'; K, -B, 0],   Ay = M + Dy,   Au = controlCost M + Du.
// All rest on the matching factor F = K + B W, W = sqrt(diag(Ay) / diag(Au)), which in time is applied by sweeps.
import { float64 } from '../../../runtime/arena.js';
import { asSetup, checkpoint } from '../../../runtime/supervision.js';
import { axpy, combine, scale } from '../../kernels/vector.js';
import type { Interval } from '../../krylov/chebyshev.js';
import { minres } from '../../krylov/minres.js';
import { preconditionedResidualRule } from '../../monitor/stopping-rule.js';
import { adjoint, diagonalOperator, identity, product, scaled, sum } from '../../operators/algebra.js';
import { blockOperator, splitRows } from '../../operators/blocks.js';
import type { Operator } from '../../operators/operator.js';
import { blockDiagonal } from '../../preconditioners/block-diagonal.js';
import { chebyshevPolynomial } from '../../preconditioners/chebyshev.js';
import { addMatrices, diagonalMatrix } from '../../sparse/algebra.js';
import { SparseMatrix } from '../../sparse/matrix.js';
import { atStep, type Evolution, SpaceTime } from '../problems/evolution.js';
import { forwardOperator, lowerTriangular, restartedGmres, saddlePoint } from './blocks.js';
import { plusScaled, schurInverse } from './matching.js';
import { type Inverter, type KktSolver, krylovSolve, premultiplied, weightedSolve } from './solver.js';
import type { BarrierSystem } from './systems.js';

export interface KrylovOptions {
  preconditioner: 'block-diagonal' | 'block-triangular' | 'reordered-triangular';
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

const RESTART = 100;

function leadingBlock(
  M: SpaceTime,
  isLumped: boolean,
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
function reordered({ K, B, size }: Evolution, Au: Leading, F: Operator, blockInverse: Operator): Operator {
  const inverse = B.sweep(B.weights.map((weight) => scaled(1 / weight, blockInverse)));
  const schur = product(F, B, Au.inverse, adjoint(B), adjoint(F));
  const work = float64(size);
  return forwardOperator('The reordered preconditioner', 3 * size, (r, z) => {
    const [[ry, ru, rp], [zy, zu, zp]] = [r, z].map((v) => splitRows(v, [size, size, size]));
    inverse.apply(rp, zu);
    scale(-1, zu);
    Au.matrix.apply(zu, work);
    axpy(-1, ru, work);
    inverse.applyAdjoint(work, zp);
    K.applyAdjoint(zp, work);
    combine(1, ry, -1, work, work);
    schur.apply(work, zy);
  });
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

export function krylovBarrier(problem: Evolution, options: KrylovOptions): KktSolver<BarrierSystem> {
  const { K, Q, R, B, size, isLumped, controlCost } = problem;
  return ({ D, hasFixed }) =>
    asSetup(() => {
      const [Dy, Du] = splitRows(D, [size, size]);
      const [Ay, Au] = [
        leadingBlock(Q, isLumped, 1, Dy, options),
        leadingBlock(R, isLumped, controlCost, Du, options),
      ];
      const F = factorInverse(problem, Ay, Au, options);
      const coupling = blockOperator([[K, scaled(-1, B)]]);
      const A = saddlePoint(blockDiagonal([Ay.matrix, Au.matrix]), coupling);
      const inverses = [blockDiagonal([Ay.inverse, Au.inverse]), schurInverse(F, Ay.matrix)];
      if (options.preconditioner === 'block-diagonal')
        return krylovSolve(A, blockDiagonal(inverses), minres, { stoppingRule: preconditionedResidualRule });
      // The reordered form moves every control to meet the state equation, even one that is fixed.
      const P =
        options.preconditioner === 'block-triangular' || hasFixed
          ? lowerTriangular(inverses, coupling)
          : reordered(problem, Au, F, options.controlInverse());
      return options.side === 'left'
        ? premultiplied(P, krylovSolve(product(P, A), identity(A.rows, 'real'), restartedGmres(RESTART)))
        : weightedSolve(A, P, equilibration(problem, Ay, Au), restartedGmres(RESTART));
    });
}
