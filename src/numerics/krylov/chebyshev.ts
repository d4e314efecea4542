// Chebyshev iteration (Golub and Varga, "Chebyshev semi-iterative methods, successive overrelaxation iterative
// methods, and second order Richardson iterative methods"). Needs the eigenvalues of M A to be real, of one
// sign and near a known interval, and M to be fixed. Its coefficients take no inner product. Stores two vectors.
import { axpy, clear, combine, normFrom } from '../kernels/vector.js';
import type { Recurrence } from '../monitor/recurrence.js';
import { type Operator, vectorFor } from '../operators/operator.js';

export type Interval = readonly [lower: number, upper: number];

/** The weights of each step's update d = keep d + add M r. The first step is damped Richardson. */
export function* chebyshevWeights([lower, upper]: Interval): Generator<{ keep: number; add: number }, never> {
  const centre = (upper + lower) / 2;
  const halfWidth = (upper - lower) / 2;
  yield { keep: 0, add: 1 / centre };
  for (let rho = halfWidth / centre; ;) {
    // next = 1 / (2 centre / halfWidth - rho);  keep = next rho;  add = 2 next / halfWidth
    const denominator = 2 * centre - rho * halfWidth;
    const next = halfWidth / denominator;
    yield { keep: next * rho, add: 2 / denominator };
    rho = next;
  }
}

export function chebyshevIteration(A: Operator, M: Operator, bounds: Interval): Recurrence {
  const d = vectorFor(A);
  const z = vectorFor(A);
  return {
    run(x, r, monitor) {
      clear(d);
      for (const { keep, add } of chebyshevWeights(bounds)) {
        // Direction: d = keep d + add M r
        M.apply(r, z);
        combine(keep, d, add, z, d);
        // Update: x += d;  r -= A d
        axpy(1, d, x);
        A.apply(d, z);
        if (monitor.step(normFrom(axpy(-1, z, r), r))) break;
      }
      return undefined;
    },
  };
}
