// Bramble and Pasciak, "A preconditioning technique for indefinite systems resulting from mixed approximations of
// elliptic problems". For K = [A B'; B -C] and P = [A0 0; B -S0], P^-1 K is self-adjoint and positive in the inner
// product of H = diag(A - A0, S0), provided that A - A0 is positive definite. This is CG in that inner product,
// arranged to need neither A0 nor S0, only their inverses: one solve with each in a step. Stores five vectors.
import { axpy, combine, copy, normFrom, realDot } from '../kernels/vector.js';
import type { Halt, Recurrence } from '../monitor/recurrence.js';
import { scaled } from '../operators/algebra.js';
import { blockOperator } from '../operators/blocks.js';
import { applyAdd, applyDot, type Operator, vectorFor } from '../operators/operator.js';

export interface BramblePasciakOptions {
  /** -1 for the system -[A B'; B -C]. */
  sign?: number;
  /** Takes an operator on the unknowns in block order to one in the order of K, if they differ. */
  reorder?(blockwise: Operator): Operator;
}

/** The leading block of P^-1 r follows by recurrence, and is recomputed whenever z' H z has fallen by this factor. */
const REFRESH = 1e-5;

const NO_INNER_PRODUCT: Halt = {
  status: 'breakdown',
  diagnosis:
    'The inner product of bramble-pasciak-cg is not positive: the scaled preconditioner of the leading block does ' +
    'not lie below that block, or a block is not definite. Lower scaling, or use minres.',
  recoverable: true,
};

/**
 * `leadingInverse` is A0^-1, with any scaling in it, and `schurInverse` is S0^-1, both in the field of K. Each step
 * reports P^-1 r as its preconditioned residual, and the H-norm of that as its preconditioned norm.
 */
export function bramblePasciakCg(
  K: Operator,
  leadingInverse: Operator,
  schurInverse: Operator,
  { sign = 1, reorder = (blockwise) => blockwise }: BramblePasciakOptions = {},
): Recurrence {
  const sizes = [leadingInverse.rows, schurInverse.rows];
  // Each acts on its own block of a whole vector, and leaves zeros in the other.
  const [leading, trailing] = [leadingInverse, schurInverse].map((inverse, own) => {
    const block = sign < 0 ? scaled(-1, inverse) : inverse;
    const layout = sizes.map((_, i) => sizes.map((_, j) => (i === own && j === own ? block : null)));
    return reorder(blockOperator(layout, { sizes }));
  });
  const [zLeading, z, p, q, w] = Array.from({ length: 5 }, () => vectorFor(K));

  /** Completes z = P^-1 r from its leading block. Returns z' H z, where H z = K zLeading - r. */
  const precondition = (r: Float64Array): number => {
    applyAdd(K, -1, zLeading, r, w);
    trailing.apply(w, z);
    combine(1, zLeading, -1, z, z);
    return -sign * realDot(z, w);
  };

  return {
    run(x, r, monitor) {
      leading.apply(r, zLeading);
      let nu = precondition(r);
      let refreshedAt = nu;
      copy(z, p);
      for (;;) {
        // Step length: q = K p;  w = A0^-1 q, in the leading block;
        // sigma = p' H P^-1 K p = q' w - p' q;  alpha = nu / sigma
        const curvature = applyDot(K, p, q);
        const sigma = sign * (applyDot(leading, q, w) - curvature);
        if (!(nu > 0 && sigma > 0)) return NO_INNER_PRODUCT;
        const [alpha, previousNu] = [nu / sigma, nu];
        // Update: x += alpha p;  r -= alpha q
        axpy(alpha, p, x);
        const residualNorm = normFrom(axpy(-alpha, q, r), r);
        // Precondition: zLeading -= alpha w;  z = P^-1 r;  nu = z' H z
        if (nu < REFRESH * refreshedAt) {
          leading.apply(r, zLeading);
          refreshedAt = nu;
        } else axpy(-alpha, w, zLeading);
        nu = precondition(r);
        const details = { preconditionedResidual: z, preconditionedNorm: Math.sqrt(Math.abs(nu)) };
        if (monitor.step(residualNorm, details)) return undefined;
        // Next direction: p = z + (nu / previousNu) p
        combine(1, z, nu / previousNu, p, p);
      }
    },
  };
}
