// MINRES (Paige and Saunders, "Solution of sparse indefinite systems of linear equations"; on singular systems:
// Sugihara, "Right Preconditioned MINRES for Positive Semidefinite Systems").
// A is Hermitian, and M is Hermitian, definite and fixed. Minimises sqrt(r' M r). Stores six vectors,
// one more with Eisenstat's trick, and one more to watch for singularity.
import { lazily } from '../../runtime/arena.js';
import { clear, combineThree, norm, normFrom } from '../kernels/vector.js';
import type { Recurrence } from '../monitor/recurrence.js';
import { type Operator, vectorFor } from '../operators/operator.js';
import type { NullDefect } from '../spectrum/null-space.js';
import { indefinitePreconditioner, singularSystem } from './halts.js';
import { lanczosProcess } from './lanczos-process.js';
import { SingularityWatch } from './singularity-watch.js';
import * as kernels from '../kernels/wrappers.generated.js';

/** A pivot below this share of the tridiagonal matrix's norm is zero to rounding. */
const SINGULAR_PIVOT = 10 * Number.EPSILON;
/** Below this share, the step's direction may be a null vector. */
const SMALL_PIVOT = 1e-12;

/** With `defect`, a system that has no solution ends as least squares. */
export function minres(A: Operator, M: Operator, defect?: NullDefect): Recurrence {
  const vectors = Array.from({ length: 6 }, () => vectorFor(A));
  const lanczos = lanczosProcess(A, M);
  const watch =
    defect &&
    new SingularityWatch(
      A,
      M,
      defect,
      lazily(() => minres(A, M)),
    );

  return {
    run(x, r, monitor) {
      // The Lanczos vectors v, and z = M v, are kept unnormalised: beta is their norm, sqrt(v' M v).
      let [v, vPrevious, z, q, w, wPrevious] = vectors;
      for (const vector of [vPrevious, w, wPrevious]) clear(vector);
      const rho = lanczos.start(r, v, z);
      const sign = Math.sign(rho);
      if (!(sign * rho > 0)) return indefinitePreconditioner(M);
      let [beta, betaPrevious] = [Math.sqrt(sign * rho), Infinity];
      let [eta, solutionNorm] = [beta, norm(x)];
      let [c, cPrevious, s, sPrevious] = [1, 1, 0, 0];
      let [tridiagonalNorm, lanczosNorm] = [0, 0];

      for (let isFirst = true; ; isFirst = false) {
        // Lanczos step: z = M v / beta;  alpha = z' A z;
        // vNext = A z - (alpha / beta) v - (beta / betaPrevious) vPrevious;  betaNext = sqrt(vNext' M vNext)
        const alpha = lanczos.multiply(sign / beta, v, z, q);
        const coupling = isFirst ? 0 : beta;
        const squares = combineThree(1, q, -alpha / beta, v, -beta / betaPrevious, vPrevious, vPrevious);
        [v, vPrevious] = [vPrevious, v];
        const betaNextSquared = sign * lanczos.precondition(v, q, squares);
        if (!(betaNextSquared >= -Number.EPSILON * alpha * alpha)) return indefinitePreconditioner(M);
        const betaNext = Math.sqrt(Math.max(0, betaNextSquared));
        tridiagonalNorm = Math.max(tridiagonalNorm, Math.hypot(coupling, alpha, betaNext));
        lanczosNorm = Math.hypot(lanczosNorm, coupling, alpha, betaNext);

        // Apply the last two Givens rotations to the new column (coupling, alpha, betaNext) of the Lanczos matrix.
        // It becomes (epsilon, delta, gammaBar, betaNext), from two rows above the diagonal to one below.
        const gammaBar = c * alpha - cPrevious * s * coupling;
        const delta = s * alpha + cPrevious * c * coupling;
        const epsilon = sPrevious * coupling;
        // Choose the next rotation, which removes betaNext: (c, s) = (gammaBar, betaNext) / gamma, R's pivot.
        const gamma = Math.hypot(gammaBar, betaNext);
        const before = { slope: Math.hypot(gammaBar, c * betaNext), eta: Math.abs(eta), solutionNorm };
        // A tiny pivot: x may be a least-squares solution, and the new direction a null vector.
        if (!(gamma > SMALL_PIVOT * tridiagonalNorm)) {
          const halt =
            watch?.review(x, monitor.rhs, before, tridiagonalNorm, true) ??
            watch?.reviewDirection(x, monitor.rhs, (direction) =>
              combineThree(1, z, -delta, w, -epsilon, wPrevious, direction),
            );
          if (halt || !(gamma > SINGULAR_PIVOT * tridiagonalNorm)) return halt ?? singularSystem();
        }
        watch?.offer(x, before, tridiagonalNorm, isFirst);
        [cPrevious, sPrevious, c, s] = [c, s, gammaBar / gamma, betaNext / gamma];

        // Update: wNext = (z - delta w - epsilon wPrevious) / gamma;  x += c eta wNext
        solutionNorm = normFrom(
          kernels.advanceMinres(1 / gamma, z, -delta / gamma, w, -epsilon / gamma, wPrevious, c * eta, x),
          x,
        );
        [w, wPrevious] = [wPrevious, w];
        // Residual: r = s^2 r - (c eta / gamma) vNext;  eta = -s eta, and |eta| = sqrt(r' M r)
        const update = { keep: s * s, add: (-c * eta) / gamma, v, eta: Math.abs(s * eta), solutionNorm };
        eta *= -s;
        const halt = watch?.review(x, monitor.rhs, update, tridiagonalNorm);
        if (halt) return halt;

        const optimality = watch?.optimality(solutionNorm, tridiagonalNorm);
        const details = { preconditionedNorm: update.eta, lanczosNorm, solutionNorm, optimality };
        if (monitor.step(lanczos.residualNorm(update, x, r, monitor), details) || betaNext === 0)
          return watch?.review(x, monitor.rhs, update, tridiagonalNorm, true);
        [z, q, betaPrevious, beta] = [q, z, beta, betaNext];
      }
    },
  };
}
