import type { DenseArray } from '../../data/arrays.js';
import { Complex, setValueAt, valueAt } from '../../data/scalar.js';
import { scoped } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import { axpy, dot, scale } from '../kernels/vector.js';
import { denseAdjoint, denseCopy, denseIdentity, denseZeros, rowOf } from './array.js';
import { viewOf } from './product.js';
import {
  accumulateReflectors,
  applyReflectors,
  makeReflector,
  phaseOf,
  REFLECTOR_BLOCK,
} from './reflectors.js';

/**
 * Householder QR of an m x n array: A = Q R, where R is upper triangular with a real diagonal that is not negative.
 * A thin Q has min(m, n) columns and a full one m, orthonormal also if A lacks full rank.
 */
export function denseQr(A: DenseArray, shape: 'thin' | 'full' = 'thin'): { Q: DenseArray; R: DenseArray } {
  const { rows, cols, field } = A;
  const steps = Math.min(rows, cols);
  const Q = denseZeros(rows, shape === 'thin' ? steps : rows, field);
  const R = denseZeros(Q.cols, cols, field);
  scoped(() => {
    // The work is done on the adjoint, whose rows are contiguous.
    const G = denseAdjoint(denseCopy(A));
    const phases: Complex[] = [];
    for (let first = 0; first < steps; first += REFLECTOR_BLOCK) {
      const end = Math.min(steps, first + REFLECTOR_BLOCK);
      for (let k = first; k < end; k++) {
        checkpoint();
        const v = rowOf(G, k, k);
        const beta = makeReflector(field, v);
        phases.push(phaseOf(beta));
        setValueAt(field, R.data, k * cols + k, new Complex(beta.abs()));
        for (let i = k + 1; i < end; i++) axpy(dot(field, v, rowOf(G, i, k)).negated(), v, rowOf(G, i, k));
        moveColumn(G, k, phases, R);
      }
      applyReflectors(G, first, end - first, first, viewOf(G, end, first), false);
    }
    for (let j = steps; j < cols; j++) moveColumn(G, j, phases, R);
    const adjointQ = denseIdentity(Q.cols, field, rows);
    accumulateReflectors(G, steps, 0, adjointQ);
    phases.forEach((phase, k) => scale(phase, rowOf(adjointQ, k)));
    denseAdjoint(adjointQ, Q);
  });
  return { Q, R };
}

/** Moves what lies above the diagonal in column j of R out of row j of G. */
function moveColumn(G: DenseArray, j: number, phases: Complex[], R: DenseArray): void {
  const row = rowOf(G, j, 0, Math.min(j, G.cols));
  for (let i = 0; i < Math.min(j, G.cols); i++)
    setValueAt(R.field, R.data, i * R.cols + j, valueAt(R.field, row, i).conjugate().times(phases[i]));
  row.fill(0);
}
