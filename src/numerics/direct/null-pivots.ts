// Tells the null pivots of a singular matrix from the small ones of a matrix that is only ill-conditioned.
import { widthOf } from '../../data/scalar.js';
import { float64From, scoped } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import { denseZeros, rowOf } from '../dense/array.js';
import type { Pivots } from '../dense/pivots.js';
import { norm } from '../kernels/vector.js';
import { vectorFor } from '../operators/operator.js';
import { RandomStream } from '../random.js';
import { csrProduct } from '../sparse/csr.js';
import type { SparseMatrix } from '../sparse/matrix.js';
import type { Triangles } from './triangles.js';

/** A pivot of the scaled matrix that is small enough to be looked into. */
const SUSPECT = 1e-7;
/** The rounding error of a pivot, in units of the lengths of its two vectors. */
const ROUNDING = 16 * Number.EPSILON;
const PROBES = 4;
/** The relative residual that dropping pivots may leave. */
const HARMLESS = 1e-11;

/**
 * Pivot k is y' A z, where y and z are row k of L^-1 and column k of U^-1, so rounding moves it by about
 * eps ||y|| ||z||. One solve with random columns estimates these lengths for all pivots at once.
 */
function withinRounding(suspects: number[], pivots: Pivots, triangles: Triangles): number[] {
  return scoped(() => {
    const [left, right] = [false, true].map((adjoint) => {
      checkpoint();
      const probes = denseZeros(pivots.count, PROBES, pivots.field);
      triangles.solveLower(new RandomStream().fillSigned(probes.data), adjoint);
      return probes;
    });
    const variance = (PROBES * widthOf(pivots.field)) / 3;
    const lengths = (k: number): number => (norm(rowOf(left, k)) * norm(rowOf(right, k))) / variance;
    return suspects.filter((k) => pivots.sizeAt(k) <= ROUNDING * Math.max(1, lengths(k)));
  });
}

/** The relative residual with which the factors solve a random consistent system. */
function trialResidual(A: SparseMatrix, pivots: Pivots, triangles: Triangles): number {
  checkpoint();
  return scoped(() => {
    const [x, b] = [vectorFor(A), vectorFor(A)];
    csrProduct(A.csr, new RandomStream().fillSigned(x), b);
    const size = norm(b);
    triangles.solve(pivots.inverse(), b, x, false);
    csrProduct(A.csr, x, b, 1, -1, b);
    return norm(b) / size;
  });
}

/**
 * Annuls the pivots that are no more than rounding error, if the matrix as it was sent can do without them all.
 * If it cannot, its pivots fall off with no gap to mark a rank, and it is only ill-conditioned.
 */
export function annulNoise(A: SparseMatrix, pivots: Pivots, triangles: Triangles): void {
  const suspects = pivots.blocksUpTo(SUSPECT);
  if (suspects.length === 0) return;
  const noise = withinRounding(suspects, pivots, triangles);
  if (noise.length === 0) return;
  scoped(() => {
    const original = float64From(pivots.values);
    const allowed = Math.max(HARMLESS, 10 * trialResidual(A, pivots, triangles));
    for (const k of noise) pivots.annul(k);
    if (trialResidual(A, pivots, triangles) > allowed) pivots.values.set(original);
  });
}
