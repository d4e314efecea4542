// BiCGStab, preconditioned on the right (van der Vorst, "Bi-CGSTAB: a fast and smoothly converging variant of
// Bi-CG for the solution of nonsymmetric linear systems"), on one column or several: loop-interchanged or global.
// Takes any A and a fixed M, and minimises nothing. A step costs two products. Stores six blocks.
import { Complex } from '../../data/scalar.js';
import { blockPool } from '../block/pool.js';
import { copy } from '../kernels/vector.js';
import { type BlockRecurrence, forOneColumn } from '../monitor/block-recurrence.js';
import type { Recurrence } from '../monitor/recurrence.js';
import { Columns } from '../operators/columns.js';
import type { Operator } from '../operators/operator.js';
import {
  chooseShadow,
  type Coupling,
  LEAST_OVERLAP,
  LONGEST_STEP,
  negatives,
  quotients,
  SEPARATE,
  type ShadowOptions,
} from './shadow.js';

/** Below this cosine the minimising omega would all but end the method, and a larger one is taken. */
const LEAST_COSINE = 1e-3;

/** The omega that minimises ||s - omega t||, from t' s and the two norms. */
export function stabiliser(dot: Complex, tNorm: number, sNorm: number): Complex {
  const cosine = dot.over(tNorm).over(sNorm);
  return (cosine.abs() < LEAST_COSINE ? new Complex(LEAST_COSINE) : cosine).times(sNorm / tNorm);
}

export function columnwiseBicgstab(
  A: Operator,
  M: Operator,
  coupling: Coupling,
  options: ShadowOptions = {},
): BlockRecurrence {
  const pool = blockPool(A, 6);

  return {
    run(x, r, monitor) {
      const count = monitor.columns.length;
      const [shadow, p, v, t, pHat, sHat] = pool(count);
      const columns = new Columns(A.field, count);
      chooseShadow(options, monitor, r, shadow);
      const shadowNorms = coupling.norms(columns.norms(shadow));
      let state = columns.measure(r, shadow);
      let rho = coupling.dots(state.dots).map((dot) => dot.conjugate());
      let frozen = state.norms.map(() => false);
      copy(r, p);
      for (;;) {
        const sizes = coupling.norms(state.norms);
        let halt = coupling.fault(frozen, (j) => !(rho[j].abs() > LEAST_OVERLAP * shadowNorms[j] * sizes[j]));
        if (halt) return halt;
        // BiCG step: pHat = M p;  v = A pHat;  alpha = rho / shadow' v;  s = r - alpha v, held in r
        M.apply(p, pHat, count);
        A.apply(pHat, v, count);
        const alpha = quotients(rho, coupling.dots(columns.measure(shadow, v).dots), frozen);
        const halfway = columns.add(negatives(alpha), v, r);
        const sNorms = coupling.norms(halfway);
        halt = coupling.fault(frozen, (j) => !(sNorms[j] < LONGEST_STEP * sizes[j]));
        if (halt) return halt;
        if (halfway.every((norm, j) => !(norm > monitor.targets[j]))) {
          columns.add(alpha, pHat, x);
          monitor.step(halfway);
          return undefined;
        }

        // Minimal-residual step: sHat = M s;  t = A sHat;  omega = t' s / t' t
        M.apply(r, sHat, count);
        A.apply(sHat, t, count);
        frozen = coupling.frozen(halfway, monitor);
        const tSums = columns.measure(t, r);
        const tNorms = coupling.norms(tSums.norms);
        halt = coupling.fault(frozen, (j) => !(tNorms[j] > 0));
        if (halt) return halt;
        const omega = coupling
          .dots(tSums.dots)
          .map((dot, j) => (frozen[j] ? Complex.ZERO : stabiliser(dot, tNorms[j], sNorms[j])));
        // Update: x += alpha pHat + omega sHat;  r = s - omega t
        columns.combine(x, [
          [alpha, pHat],
          [omega, sHat],
          [1, x],
        ]);
        state = columns.addAndDot(negatives(omega), t, r, shadow);
        if (monitor.step(state.norms)) return undefined;

        frozen = coupling.frozen(state.norms, monitor).map((isFrozen, j) => isFrozen || frozen[j]);
        // Next direction: rho = shadow' r;  p = r + (rho / previousRho) (alpha / omega) (p - omega v)
        const previousRho = rho;
        rho = coupling.dots(state.dots);
        const gain = quotients(rho, previousRho, frozen).map((ratio, j) => ratio.times(alpha[j]));
        columns.combine(p, [
          [1, r],
          [negatives(gain), v],
          [quotients(gain, omega, frozen), p],
        ]);
      }
    },
  };
}

export function bicgstab(A: Operator, M: Operator): Recurrence {
  return forOneColumn(columnwiseBicgstab(A, M, SEPARATE));
}
