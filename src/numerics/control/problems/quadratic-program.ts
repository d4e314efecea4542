// A convex quadratic program, and its optimality conditions from x and the multipliers p of the equalities alone:
//   minimise x' Q x / 2 + c' x   with   A x = b   and   lower <= x <= upper.
// The gradient Q x + c + A' p vanishes but for the multipliers of the bounds: positive at a lower, negative at an upper.
import { type CsrMatrix, entryCount } from '../../../data/arrays.js';
import { float64, scoped } from '../../../runtime/arena.js';
import { factorise } from '../../direct/factorise.js';
import { axpy, largest, norm, realDot } from '../../kernels/vector.js';
import { addMatrices, diagonalMatrix } from '../../sparse/algebra.js';
import { SparseMatrix } from '../../sparse/matrix.js';
import { type Assessment, type Iterate, relative } from '../shared/monitor.js';
import { type Bounds, clip } from './linear-quadratic.js';
import { absoluteProduct } from './residuals.js';

/** In an iterate `state` is x, `adjoint` is p, and `control` is empty. Without equalities A has no rows. */
export interface QuadraticProgram {
  readonly Q: SparseMatrix;
  readonly c: Float64Array;
  readonly A: SparseMatrix;
  readonly b: Float64Array;
  readonly bounds: Bounds;
}

/** Terms that cancel count in a residual's scale with this share. */
const CANCELLED = 1e-6;
/** But for no more than this multiple of the linear term, or a point far out on a ray would pass. */
const MOST_CANCELLED = 100;
/** A negative eigenvalue below this share of the diagonal is taken for rounding. */
const SEMIDEFINITE = 1e-10;

/** The diagonal of A diag(d)^-1 A', with 1 for an empty row. */
export function schurDiagonal({ rows, indptr, indices, data }: CsrMatrix, d: Float64Array): Float64Array {
  return new Float64Array(rows).map((sum, i) => {
    for (let k = indptr[i]; k < indptr[i + 1]; k++) sum += data[k] ** 2 / d[indices[k]];
    return sum || 1;
  });
}

export function isSemidefinite(Q: SparseMatrix, rounding = SEMIDEFINITE): boolean {
  const size = entryCount(Q.csr) > 0 ? largest(Q.csr.data) : 0;
  if (size === 0) return true;
  return scoped(() => {
    const shift = diagonalMatrix(
      'real',
      Q.diagonal().map((entry) => Math.abs(entry) || SEMIDEFINITE * size),
    );
    const shifted = new SparseMatrix(addMatrices(1, Q.csr, rounding, shift));
    return factorise(shifted).factors.inertia?.negative === 0;
  });
}

/** The figure of stationarity, with the multipliers of the bounds that it rests on. It allocates. */
export function stationarity(
  { Q, c, A, bounds }: QuadraticProgram,
  { state: x, adjoint: p }: Iterate,
): { residual: number; multipliers: Float64Array } {
  const [gradient, multipliers] = [float64(x.length), float64(x.length)];
  Q.apply(x, gradient);
  let cancelled = norm(absoluteProduct(Q.csr, x));
  const forcing = norm(gradient) + norm(c);
  const energy = x.reduce((sum, value, i) => sum + Math.abs(c[i] * value), Math.abs(realDot(x, gradient)));
  axpy(1, c, gradient);
  if (A.rows > 0) {
    A.adjoint().fusedAdd(1, p, gradient, gradient, 1);
    cancelled += norm(absoluteProduct(A.adjoint().csr, p));
  }
  const scale = forcing + Math.min(CANCELLED * cancelled, MOST_CANCELLED * norm(c) || Infinity);
  // An entry is either left over, or a multiplier that adds to the duality gap: whichever weighs less.
  let gap = 0;
  gradient.forEach((slope, i) => {
    const share = Math.abs(slope * (x[i] - (slope > 0 ? bounds.lower[i] : bounds.upper[i])));
    if (!(share === 0 || share / energy < Math.abs(slope) / scale)) return;
    gap += share;
    multipliers[i] = slope;
    gradient[i] = 0;
  });
  return { residual: Math.max(relative(norm(gradient), scale), relative(gap, energy)), multipliers };
}

/** The same for each entry by itself: its slope beside its own terms, or its distance from the bound that takes the slope. */
function worstEntry({ Q, c, A, bounds }: QuadraticProgram, { state: x, adjoint: p }: Iterate): number {
  const widened = (v: Float64Array): Float64Array => {
    const floor = CANCELLED * largest(v);
    return v.map((value) => Math.abs(value) + floor);
  };
  const [extent, gradient, costless] = [widened(x), float64(x.length), CANCELLED * largest(c)];
  const terms = absoluteProduct(Q.csr, extent);
  Q.fusedAdd(1, x, c, gradient, 1);
  if (A.rows > 0) {
    A.adjoint().fusedAdd(1, p, gradient, gradient, 1);
    axpy(1, absoluteProduct(A.adjoint().csr, widened(p)), terms);
  }
  return gradient.reduce((worst, slope, i) => {
    const distance = Math.abs(x[i] - (slope > 0 ? bounds.lower[i] : bounds.upper[i]));
    const asResidual = relative(Math.abs(slope), terms[i] + (Math.abs(c[i]) || costless));
    return Math.max(
      worst,
      distance < Infinity ? Math.min(asResidual, relative(distance, extent[i])) : asResidual,
    );
  }, 0);
}

/** The worst row, each beside its own terms. */
function equalityResidual({ Q, c, A, b }: QuadraticProgram, x: Float64Array): number {
  const [r, terms, rowSizes] = [float64(A.rows), absoluteProduct(A.csr, x), absoluteProduct(A.csr)];
  A.fusedAdd(-1, x, b, r, 1);
  // Where x vanishes, it is still small or large beside the minimiser without constraints.
  const idle = CANCELLED * largest(x) + (CANCELLED ** 2 * largest(c)) / (largest(Q.diagonal()) || Infinity);
  return r.reduce(
    (worst, miss, i) =>
      Math.max(worst, relative(Math.abs(miss), Math.abs(b[i]) + terms[i] + idle * rowSizes[i])),
    0,
  );
}

function boundsResidual(bounds: Bounds, x: Float64Array): number {
  const floor = CANCELLED * largest(x);
  return x.reduce(
    (worst, value, i) =>
      Math.max(worst, relative(Math.abs(value - clip(value, bounds, i)), Math.abs(value) + floor)),
    0,
  );
}

export function assessProgram(program: QuadraticProgram, point: Iterate): Assessment {
  const { Q, c, A, bounds } = program;
  const x = point.state;
  return scoped(() => ({
    objective: Q.fusedDot(x, float64(x.length)) / 2 + realDot(c, x),
    optimality: {
      stationarity: Math.max(stationarity(program, point).residual, worstEntry(program, point)),
      ...(A.rows > 0 && { equalities: equalityResidual(program, x) }),
      bounds: boundsResidual(bounds, x),
    },
  }));
}
