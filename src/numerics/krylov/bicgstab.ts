// BiCGStab, preconditioned on the right (van der Vorst, "Bi-CGSTAB: a fast and smoothly converging variant of
// Bi-CG for the solution of nonsymmetric linear systems"). Takes any A and a fixed M, and minimises nothing.
// A step costs two products. Stores six vectors.
import { axpy, combineThree, copy, dot, norm, normFrom } from '../kernels/vector.js';
import type { Halt, Recurrence } from '../monitor/recurrence.js';
import { type Operator, vectorFor } from '../operators/operator.js';
import { RandomStream } from '../random.js';
import { Complex } from '../scalar.js';

/** The cosine below which two vectors count as orthogonal. */
const ORTHOGONAL = Number.EPSILON;
/** Below this cosine the minimising omega would all but end the method, and a larger one is taken. */
const LEAST_COSINE = 1e-3;

const BREAKDOWN: Halt = {
  status: 'breakdown',
  diagnosis:
    'BiCGStab broke down, also from fresh shadow residuals: the matrix is singular or far from definite. ' +
    'Use gmres, or leave the method to auto.',
  recoverable: true,
};

export function bicgstab(A: Operator, M: Operator): Recurrence {
  const [shadow, p, v, t, pHat, sHat] = Array.from({ length: 6 }, () => vectorFor(A));
  const { field } = A;

  return {
    run(x, r, monitor) {
      if (monitor.restarts === 0) copy(r, shadow);
      else new RandomStream(7919 * monitor.restarts).fillSigned(shadow);
      const shadowNorm = norm(shadow);
      let residualNorm = norm(r);
      let rho = dot(field, shadow, r);
      copy(r, p);
      for (;;) {
        if (!(rho.abs() > ORTHOGONAL ** 2 * shadowNorm * residualNorm)) return BREAKDOWN;
        M.apply(p, pHat);
        A.apply(pHat, v);
        const alpha = rho.over(dot(field, shadow, v));
        if (!Number.isFinite(alpha.abs())) return BREAKDOWN;
        const halfwayNorm = normFrom(axpy(alpha.negated(), v, r), r);
        // A step this long is a division by rounding errors, and would wipe out what x has gained.
        if (!(ORTHOGONAL * 1e3 * halfwayNorm < residualNorm)) return BREAKDOWN;
        if (halfwayNorm <= monitor.target) {
          axpy(alpha, pHat, x);
          monitor.step(halfwayNorm);
          return undefined;
        }

        M.apply(r, sHat);
        A.apply(sHat, t);
        const tNorm = norm(t);
        if (!(tNorm > 0)) return BREAKDOWN;
        const cosine = dot(field, t, r).over(tNorm).over(halfwayNorm);
        const omega = (cosine.abs() < LEAST_COSINE ? new Complex(LEAST_COSINE) : cosine).times(
          halfwayNorm / tNorm,
        );
        combineThree(alpha, pHat, omega, sHat, 1, x, x);
        residualNorm = normFrom(axpy(omega.negated(), t, r), r);
        if (monitor.step(residualNorm)) return undefined;

        const previousRho = rho;
        rho = dot(field, shadow, r);
        const beta = rho.over(previousRho).times(alpha.over(omega));
        combineThree(1, r, beta.times(omega).negated(), v, beta, p, p);
      }
    },
  };
}
