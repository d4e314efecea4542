// A general quadratic program as the interior point method sees it.
import { float64, float64From, scoped } from '../../../../runtime/arena.js';
import { largest, realDot } from '../../../kernels/vector.js';
import { saddlePointMatrix } from '../../kkt/blocks.js';
import { factorisedBarrier } from '../../kkt/factorised.js';
import { type QuadraticProgram, schurDiagonal } from '../../problems/quadratic-program.js';
import { absoluteProduct } from '../../problems/residuals.js';
import { descendsForever } from './certificates.js';
import type { BarrierSolver, Program } from './program.js';

/** Keeps the Newton system regular where Q is singular or equalities depend on each other. */
const REGULARISATION = 1e-12;

/** Q's diagonal, and where that is 0 the ratio of a typical gradient to a typical x. */
function curvatureOf({ Q, c, A, b }: QuadraticProgram): Float64Array {
  const size = absoluteProduct(A.csr).reduce(
    (most, sum, j) => Math.max(most, sum && Math.abs(b[j]) / sum),
    0,
  );
  const typical = largest(c) / (size || 1) || largest(Q.diagonal()) || 1;
  return float64From(Q.diagonal().map((entry) => (entry > 0 ? entry : typical)));
}

function shiftFor({ A }: QuadraticProgram, curvature: Float64Array): Float64Array {
  const schur = schurDiagonal(A.csr, curvature).map((entry) => -entry);
  return float64From([...curvature, ...schur].map((entry) => REGULARISATION * entry));
}

export function generalProgram(model: QuadraticProgram): { program: Program; solver: BarrierSolver } {
  const { Q, c, A } = model;
  const curvature = curvatureOf(model);
  return {
    program: {
      ...model,
      curvature,
      isStrictlyConvex: false,
      descendsForever: (dx) => descendsForever(model, dx),
      sizes: [Q.rows, 0],
      objective: ({ state: x }) => scoped(() => Q.fusedDot(x, float64(x.length))) / 2 + realDot(c, x),
    },
    solver: {
      setUp: factorisedBarrier(saddlePointMatrix(Q.csr, A.csr), shiftFor(model, curvature)),
      tolerance: 0,
    },
  };
}
