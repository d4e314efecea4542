// MINRES (Paige and Saunders, "Solution of sparse indefinite systems of linear equations").
// A is Hermitian, and M is Hermitian, definite and fixed. Minimises sqrt(r' M r). Stores seven vectors.
import { axpy, clear, combine, combineThree, copy, normFrom, scale } from '../kernels/vector.js';
import type { Recurrence } from '../monitor/recurrence.js';
import { applyDot, type Operator, vectorFor } from '../operators/operator.js';
import { indefinitePreconditioner, singularSystem } from './halts.js';

/** A pivot below this share of the tridiagonal matrix's norm is zero to rounding. */
const SINGULAR_PIVOT = 10 * Number.EPSILON;

export function minres(A: Operator, M: Operator): Recurrence {
  const vectors = Array.from({ length: 6 }, () => vectorFor(A));

  return {
    run(x, r, monitor) {
      // The Lanczos vectors v, and z = M v, are kept unnormalised: gamma is their norm.
      let [v, vPrevious, z, q, w, wPrevious] = vectors;
      for (const vector of [vPrevious, w, wPrevious]) clear(vector);
      copy(r, v);
      const rho = applyDot(M, v, z);
      const sign = Math.sign(rho);
      if (!(sign * rho > 0)) return indefinitePreconditioner(M);
      let gamma = Math.sqrt(sign * rho);
      let eta = gamma;
      let gammaPrevious = Infinity;
      let [c, cPrevious, s, sPrevious] = [1, 1, 0, 0];
      let [tridiagonalNorm, lanczosNorm] = [0, 0];

      for (;;) {
        scale(sign / gamma, z);
        const delta = applyDot(A, z, q);
        const coupling = gammaPrevious === Infinity ? 0 : gamma;
        combineThree(1, q, -delta / gamma, v, -gamma / gammaPrevious, vPrevious, vPrevious);
        [v, vPrevious] = [vPrevious, v];
        const gammaNextSquared = sign * applyDot(M, v, q);
        if (!(gammaNextSquared >= -Number.EPSILON * delta * delta)) return indefinitePreconditioner(M);
        const gammaNext = Math.sqrt(Math.max(0, gammaNextSquared));

        const a0 = c * delta - cPrevious * s * coupling;
        const a1 = Math.hypot(a0, gammaNext);
        const a2 = s * delta + cPrevious * c * coupling;
        const a3 = sPrevious * coupling;
        tridiagonalNorm = Math.max(tridiagonalNorm, Math.hypot(coupling, delta, gammaNext));
        if (!(a1 > SINGULAR_PIVOT * tridiagonalNorm)) return singularSystem();
        [cPrevious, sPrevious, c, s] = [c, s, a0 / a1, gammaNext / a1];

        combineThree(1 / a1, z, -a2 / a1, w, -a3 / a1, wPrevious, wPrevious);
        [w, wPrevious] = [wPrevious, w];
        const solutionNorm = normFrom(axpy(c * eta, w, x), x);
        lanczosNorm = Math.hypot(lanczosNorm, coupling, delta, gammaNext);
        // The residual itself, since its 2-norm is what the user asks for and |eta| is its M-norm.
        const squares = combine(s * s, r, (-c * eta) / a1, v, r);
        eta *= -s;
        if (
          monitor.step(normFrom(squares, r), { preconditionedNorm: Math.abs(eta), lanczosNorm, solutionNorm })
        )
          return undefined;
        if (gammaNext === 0) return undefined;
        [z, q, gammaPrevious, gamma] = [q, z, gamma, gammaNext];
      }
    },
  };
}
