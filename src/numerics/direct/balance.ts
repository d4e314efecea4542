// Curtis and Reid, "On the automatic scaling of matrices for Gaussian elimination": the scales that bring the
// logarithms of the entries nearest to 0. Unlike equilibration, it undoes whatever units rows and columns came in.
import { type CsrMatrix, entryCount } from '../../data/arrays.js';
import { magnitudeAt } from '../../data/scalar.js';
import { float64 } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import { axpy, realDot } from '../kernels/vector.js';

const MOST_STEPS = 200;
/** It is enough that the mean binary logarithm of each row and column is within this of 0. */
const NEAR_ENOUGH = 0.25;

/** Binary, and -Infinity for a stored zero. */
export function entryLogarithms(A: CsrMatrix): Float64Array {
  const logarithms = float64(entryCount(A));
  for (let k = 0; k < logarithms.length; k++)
    logarithms[k] = Math.log2(Math.min(Number.MAX_VALUE, magnitudeAt(A.field, A.data, k)));
  return logarithms;
}

/** The binary logarithms of the scales of a square matrix, for its rows and then its columns, by CG with Jacobi. */
export function balancingExponents(
  { rows: n, indptr, indices }: CsrMatrix,
  logarithms: Float64Array,
): Float64Array {
  const [x, r, p, q, counts] = Array.from({ length: 5 }, () => float64(2 * n));
  for (let i = 0; i < n; i++) {
    for (let k = indptr[i]; k < indptr[i + 1]; k++) {
      if (logarithms[k] === -Infinity) continue;
      const j = n + indices[k];
      r[i] -= logarithms[k];
      r[j] -= logarithms[k];
      counts[i]++;
      counts[j]++;
    }
  }
  for (let step = 0, before = Infinity; step < MOST_STEPS; step++) {
    checkpoint();
    let worst = 0;
    for (let i = 0; i < 2 * n; i++) worst = Math.max(worst, Math.abs((q[i] = r[i] / (counts[i] || 1))));
    if (worst <= NEAR_ENOUGH) break;
    const energy = realDot(r, q);
    for (let i = 0; i < 2 * n; i++) {
      p[i] = q[i] + (energy / before) * p[i];
      q[i] = counts[i] * p[i];
    }
    for (let i = 0; i < n; i++) {
      for (let k = indptr[i]; k < indptr[i + 1]; k++) {
        if (logarithms[k] === -Infinity) continue;
        q[i] += p[n + indices[k]];
        q[n + indices[k]] += p[i];
      }
    }
    const length = energy / realDot(p, q);
    axpy(length, p, x);
    axpy(-length, q, r);
    before = energy;
  }
  return x;
}
