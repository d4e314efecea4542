// Conjugate gradients (Hestenes and Stiefel, "Methods of conjugate gradients for solving linear systems").
// A and M are Hermitian and definite, and M is fixed. Minimises the A-norm of the error. Stores two vectors.
import { axpy, combine, normFrom } from '../kernels/vector.js';
import type { Recurrence } from '../monitor/recurrence.js';
import { isIdentity } from '../operators/algebra.js';
import { applyDot, type Operator, vectorFor } from '../operators/operator.js';
import { indefiniteMatrix, indefinitePreconditioner } from './halts.js';
import * as kernels from '../kernels/wrappers.generated.js';

export function cg(A: Operator, M: Operator): Recurrence {
  const p = vectorFor(A);
  const q = vectorFor(A);
  const d = M.realDiagonal;

  return {
    minimisesError: true,
    run(x, r, monitor) {
      // p = M r;  rho = r' M r
      let rho = applyDot(M, r, p);
      // A negative definite matrix or preconditioner does as well as a positive one; only a change of sign is a fault.
      const preconditionerSign = Math.sign(rho);
      let matrixSign = 0;
      for (;;) {
        if (!(preconditionerSign * rho > 0)) return indefinitePreconditioner(M);
        // Step length: q = A p;  alpha = rho / p' q
        const curvature = applyDot(A, p, q);
        matrixSign ||= Math.sign(curvature);
        if (!(matrixSign * curvature > 0)) return indefiniteMatrix();
        const alpha = rho / curvature;
        const previousRho = rho;

        if (d) {
          // With a diagonal preconditioner z = d r is never stored, and the step takes two more passes in all.
          // r -= alpha q;  rho = r' (d r)
          const sums = kernels.reduceResidual(alpha, q, d, r);
          const squares = sums[0];
          rho = sums[1];
          // x += alpha p;  p = d r + (rho / previousRho) p
          kernels.advanceDirection(alpha, rho / previousRho, d, r, p, x);
          if (monitor.step(normFrom(squares, r))) return undefined;
        } else {
          // Update: x += alpha p;  r -= alpha q
          axpy(alpha, p, x);
          const squares = axpy(-alpha, q, r);
          if (monitor.step(normFrom(squares, r))) return undefined;
          // Next direction: z = M r;  rho = r' z;  p = z + (rho / previousRho) p
          const z = isIdentity(M) ? r : q;
          rho = isIdentity(M) ? squares : applyDot(M, r, z);
          combine(1, z, rho / previousRho, p, p);
        }
      }
    },
  };
}
