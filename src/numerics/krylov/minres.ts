// MINRES (Paige and Saunders, "Solution of sparse indefinite systems of linear equations"; on singular systems:
// Sugihara, "Right Preconditioned MINRES for Positive Semidefinite Systems").
// A is Hermitian, and M is Hermitian, definite and fixed. Minimises sqrt(r' M r). Stores seven vectors.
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
      // The Lanczos vectors v, and z = M v, are kept unnormalised: gamma is their norm.
      let [v, vPrevious, z, q, w, wPrevious] = vectors;
      for (const vector of [vPrevious, w, wPrevious]) clear(vector);
      const rho = lanczos.start(r, v, z);
      const sign = Math.sign(rho);
      if (!(sign * rho > 0)) return indefinitePreconditioner(M);
      let [gamma, gammaPrevious] = [Math.sqrt(sign * rho), Infinity];
      let [eta, solutionNorm] = [gamma, norm(x)];
      let [c, cPrevious, s, sPrevious] = [1, 1, 0, 0];
      let [tridiagonalNorm, lanczosNorm] = [0, 0];

      for (let isFirst = true; ; isFirst = false) {
        const delta = lanczos.multiply(sign / gamma, v, z, q);
        const coupling = isFirst ? 0 : gamma;
        const squares = combineThree(1, q, -delta / gamma, v, -gamma / gammaPrevious, vPrevious, vPrevious);
        [v, vPrevious] = [vPrevious, v];
        const gammaNextSquared = sign * lanczos.precondition(v, q, squares);
        if (!(gammaNextSquared >= -Number.EPSILON * delta * delta)) return indefinitePreconditioner(M);
        const gammaNext = Math.sqrt(Math.max(0, gammaNextSquared));
        tridiagonalNorm = Math.max(tridiagonalNorm, Math.hypot(coupling, delta, gammaNext));
        lanczosNorm = Math.hypot(lanczosNorm, coupling, delta, gammaNext);

        const a0 = c * delta - cPrevious * s * coupling;
        const a1 = Math.hypot(a0, gammaNext);
        const a2 = s * delta + cPrevious * c * coupling;
        const a3 = sPrevious * coupling;
        const before = { slope: Math.hypot(a0, c * gammaNext), eta: Math.abs(eta), solutionNorm };
        if (!(a1 > SMALL_PIVOT * tridiagonalNorm)) {
          const halt =
            watch?.review(x, monitor.rhs, before, tridiagonalNorm, true) ??
            watch?.reviewDirection(x, monitor.rhs, (way) => combineThree(1, z, -a2, w, -a3, wPrevious, way));
          if (halt || !(a1 > SINGULAR_PIVOT * tridiagonalNorm)) return halt ?? singularSystem();
        }
        watch?.offer(x, before, tridiagonalNorm, isFirst);
        [cPrevious, sPrevious, c, s] = [c, s, a0 / a1, gammaNext / a1];

        solutionNorm = normFrom(
          kernels.advanceMinres(1 / a1, z, -a2 / a1, w, -a3 / a1, wPrevious, c * eta, x),
          x,
        );
        [w, wPrevious] = [wPrevious, w];
        const update = { keep: s * s, add: (-c * eta) / a1, v, eta: Math.abs(s * eta), solutionNorm };
        eta *= -s;
        const halt = watch?.review(x, monitor.rhs, update, tridiagonalNorm);
        if (halt) return halt;

        const optimality = watch?.optimality(solutionNorm, tridiagonalNorm);
        const details = { preconditionedNorm: update.eta, lanczosNorm, solutionNorm, optimality };
        if (monitor.step(lanczos.residualNorm(update, x, r, monitor), details) || gammaNext === 0)
          return watch?.review(x, monitor.rhs, update, tridiagonalNorm, true);
        [z, q, gammaPrevious, gamma] = [q, z, gamma, gammaNext];
      }
    },
  };
}
