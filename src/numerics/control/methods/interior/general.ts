// A general quadratic program as the interior point method sees it.
import { float64, float64From, scoped } from '../../../../runtime/arena.js';
import { largest, realDot } from '../../../kernels/vector.js';
import { directNewton, optimalityMatrix } from '../../kkt/interior-direct.js';
import { absoluteProduct, type QuadraticProgram } from '../../problems/quadratic-program.js';
import { descendsForever } from './certificates.js';
import type { NewtonSolver, Program } from './program.js';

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
  const { indptr, indices, data } = A.csr;
  const shift = float64(A.cols + A.rows);
  curvature.forEach((value, i) => (shift[i] = REGULARISATION * value));
  for (let j = 0; j < A.rows; j++) {
    let schur = 0;
    for (let k = indptr[j]; k < indptr[j + 1]; k++) schur += data[k] ** 2 / curvature[indices[k]];
    shift[A.cols + j] = -REGULARISATION * (schur || 1);
  }
  return shift;
}

export function generalProgram(model: QuadraticProgram): { program: Program; solver: NewtonSolver } {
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
    solver: directNewton(optimalityMatrix(Q.csr, A.csr), shiftFor(model, curvature)),
  };
}
