// Steepest descent and flexible, truncated and full CG (Knyazev and Lashuk, "Steepest descent and conjugate gradient
// methods with variable preconditioning"). A is Hermitian and definite; M may change at every step. Each step lowers
// the A-norm of the error by at least as much as steepest descent would. Stores 2 (depth + 1) vectors.
import { axpy, dot, normFrom } from '../kernels/vector.js';
import type { Recurrence } from '../monitor/recurrence.js';
import { applyDot, type Operator } from '../operators/operator.js';
import { Directions } from './directions.js';
import { indefiniteMatrix, indefinitePreconditioner } from './halts.js';

export interface FlexibleCgOptions {
  /** The earlier directions to which a new one is made A-orthogonal. 0 is steepest descent. */
  depth: number;
  /** The restart length: the steps after which they are dropped. */
  restart?: number;
  /** The beta of ordinary CG, for depth 1. It keeps the guarantee only if M is fixed. */
  standardBeta?: boolean;
}

/** The factor by which a step is sure to lower the A-norm of the error, if M A has at most this condition number. */
export function descentBound(condition: number): number {
  return (condition - 1) / (condition + 1);
}

export function flexibleCg(
  A: Operator,
  M: Operator,
  { depth, restart = Infinity, standardBeta }: FlexibleCgOptions,
): Recurrence {
  const directions = new Directions(A);
  const { held } = directions;

  return {
    minimisesError: true,
    run(x, r, monitor) {
      directions.truncate(0);
      let [preconditionerSign, matrixSign, previousRho] = [0, 0, 0];
      for (let steps = 1; ; steps++) {
        const next = directions.next();
        const { d: p, w: q } = next;
        // Precondition: p = M r;  rho = r' p
        const rho = applyDot(M, r, p);
        preconditionerSign ||= Math.sign(rho);
        if (!(preconditionerSign * rho > 0)) return indefinitePreconditioner(M);
        // A-orthogonalise against each held direction: p += beta d, with beta = -(A d)' p / d' A d or rho / previousRho
        for (const { d, w, weight } of held)
          axpy(standardBeta ? rho / previousRho : dot(A.field, w, p).over(-weight), d, p);
        next.weight = applyDot(A, p, q);
        matrixSign ||= Math.sign(next.weight);
        if (!(matrixSign * next.weight > 0)) return indefiniteMatrix();

        // Line search, with q = A p: alpha = p' r / p' q;  x += alpha p;  r -= alpha q
        const alpha = dot(A.field, p, r).over(next.weight);
        axpy(alpha, p, x);
        if (monitor.step(normFrom(axpy(alpha.negated(), q, r), r))) return undefined;
        directions.keep();
        directions.truncate(steps % restart === 0 ? 0 : depth);
        previousRho = rho;
      }
    },
  };
}
