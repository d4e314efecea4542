// Biconjugate gradients, preconditioned on the right (Fletcher, "Conjugate gradient methods for indefinite
// systems"). Takes any A and a fixed M, and minimises nothing. A step costs a product with A and one with its
// adjoint. Stores five vectors.
import { axpy, combine, copy, dot, norm, normFrom } from '../kernels/vector.js';
import type { Recurrence } from '../monitor/recurrence.js';
import { type Operator, vectorFor } from '../operators/operator.js';
import { RandomStream } from '../random.js';

const BREAKDOWN = {
  status: 'breakdown',
  diagnosis:
    'BiCG broke down, also from fresh shadow residuals: the matrix is singular or far from definite. ' +
    'Use gmres, or leave the method to auto.',
  recoverable: true,
} as const;

export function bicg(A: Operator, M: Operator): Recurrence {
  const [shadow, p, shadowP, z, w] = Array.from({ length: 5 }, () => vectorFor(A));
  const { field } = A;

  return {
    run(x, r, monitor) {
      if (monitor.restarts === 0) copy(r, shadow);
      else new RandomStream(7919 * monitor.restarts).fillSigned(shadow);
      let [shadowNorm, residualNorm] = [norm(shadow), norm(r)];
      let rho = dot(field, shadow, r);
      copy(r, p);
      copy(shadow, shadowP);
      for (;;) {
        if (!(rho.abs() > Number.EPSILON ** 2 * shadowNorm * residualNorm)) return BREAKDOWN;
        M.apply(p, z);
        A.apply(z, w);
        const alpha = rho.over(dot(field, shadowP, w));
        const previousNorm = residualNorm;
        residualNorm = normFrom(axpy(alpha.negated(), w, r), r);
        if (!(Number.EPSILON * 1e3 * residualNorm < previousNorm)) return BREAKDOWN;
        axpy(alpha, z, x);
        if (monitor.step(residualNorm)) return undefined;

        A.applyAdjoint(shadowP, w);
        M.applyAdjoint(w, z);
        shadowNorm = normFrom(axpy(alpha.conjugate().negated(), z, shadow), shadow);
        const previousRho = rho;
        rho = dot(field, shadow, r);
        const beta = rho.over(previousRho);
        combine(1, r, beta, p, p);
        combine(1, shadow, beta.conjugate(), shadowP, shadowP);
      }
    },
  };
}
