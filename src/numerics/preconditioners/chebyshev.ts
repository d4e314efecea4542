import { InputError } from '../../data/errors.js';
import { workspace } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import { axpy, combine, copy, scale } from '../kernels/vector.js';
import { chebyshevWeights, type Interval } from '../krylov/chebyshev.js';
import { adjoint, type Apply, describe } from '../operators/algebra.js';
import { type Operator, residual } from '../operators/operator.js';
import { powerEstimate, ritzValues } from '../spectrum/lanczos.js';

/** Estimates come from inside the spectrum, and an eigenvalue above the interval does the most harm. */
const SAFETY = 1.1;

/**
 * An interval for the eigenvalues of M A from `steps` products, whose ends differ by at most `widestRatio`.
 * Eigenvalues nearer zero are still reduced, only more slowly.
 */
export function estimateBounds(A: Operator, M: Operator, steps: number, widestRatio: number): Interval {
  const hermitian = A.hermitian && M.hermitian;
  const ritz = hermitian ? ritzValues(A, M, steps) : [0, powerEstimate(A, M, steps)];
  const [lowest, highest] = [ritz[0], ritz[ritz.length - 1]];
  const [near, far] = highest >= -lowest ? [lowest, highest] : [highest, lowest];
  if (!(Math.abs(far) > 0 && near / far > -1e-8)) {
    throw new InputError(
      'not-positive-definite',
      'chebyshev needs eigenvalues of one sign, but the preconditioned matrix is indefinite. ' +
        'Use minres or gmres with another preconditioner, or leave the choice to auto.',
    );
  }
  const ends = [far * Math.max(near / far / SAFETY, SAFETY / widestRatio), SAFETY * far];
  return [Math.min(...ends), Math.max(...ends)];
}

/** `steps` steps of Chebyshev iteration from zero: a fixed polynomial in M A, times M. */
export function chebyshevPolynomial(A: Operator, M: Operator, steps: number, bounds: Interval): Operator {
  const [direction, remainder, smoothed] = [workspace(), workspace(), workspace()];
  const iterate =
    (matrix: Operator, inner: Operator): Apply =>
    (b, x, columns) => {
      const [d, r, z] = [direction(b.length), remainder(b.length), smoothed(b.length)];
      const weights = chebyshevWeights(bounds);
      inner.apply(b, d, columns);
      scale(weights.next().value.add, d);
      copy(d, x);
      for (let step = 1; step < steps; step++) {
        checkpoint();
        const { keep, add } = weights.next().value;
        residual(matrix, b, x, r, columns);
        inner.apply(r, z, columns);
        combine(keep, d, add, z, d);
        axpy(1, d, x);
      }
    };
  const hermitian = A.hermitian && M.hermitian;
  return {
    ...describe(M),
    name: 'chebyshev',
    hermitian,
    positiveDefinite: (hermitian && M.positiveDefinite && bounds[0] > 0) || undefined,
    apply: iterate(A, M),
    applyAdjoint: iterate(adjoint(A), adjoint(M)),
  };
}
