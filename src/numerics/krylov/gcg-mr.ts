// GCG-MR (Axelsson, Blaheta and Neytcheva, "A black-box generalized conjugate gradient minimum residual method based
// on variable preconditioners and local element approximations"). Takes any A, and an M that may change at every
// step. Minimises ||r|| over the directions held. Stores 2 (depth + 1) vectors, or 4 depth with the delayed update.
import { Complex } from '../../data/scalar.js';
import { axpy, dot, norm, normFrom, realDot, scale } from '../kernels/vector.js';
import { withTighterInnerSolves } from '../monitor/inner-solve.js';
import { perSolve } from '../monitor/per-solve.js';
import type { Halt, Recurrence } from '../monitor/recurrence.js';
import { type Operator, residual } from '../operators/operator.js';
import { type Direction, Directions } from './directions.js';
import { GramMatrix } from './gram.js';

export interface GcgMrOptions {
  depth: number;
  /** Repeats a step with tighter inner solves when r' A M r is not positive. */
  signCheck: boolean;
}

export interface GcgMr extends Recurrence {
  /** How often the sign check has applied the preconditioner again in this solve. */
  repeatedSteps(): number;
}

const MOST_TIGHTENINGS = 3;
/** A cosine, or a share left after orthogonalising, that is zero to rounding. */
const NEGLIGIBLE = 1e-14;
/** A share left after orthogonalising that calls for a fresh product. */
const CANCELLED = 0.03;

const NO_DESCENT: Halt = {
  status: 'stagnated',
  diagnosis:
    "The preconditioned residual gives no direction that lowers the residual: r' A T r vanished. Use a stronger " +
    'preconditioner or a tighter inner solve, or gmres, which can step past this. The matrix may also be singular.',
  recoverable: true,
};

/** Makes d = M r, adjusted by `orthogonalise`, and w = A d of unit length. `find` returns false if that is no use. */
function directionFinder(
  A: Operator,
  M: Operator,
  signCheck: boolean,
  orthogonalise?: (d: Float64Array) => void,
): { find(r: Float64Array, into: Direction): boolean; repeatedSteps(): number } {
  const check = perSolve(() => ({ repeats: 0, helps: signCheck && !M.fixed }));
  return {
    repeatedSteps: () => check().repeats,
    find(r, { d, w }) {
      const rNorm = norm(r);
      for (let level = 0; ; level++, check().repeats++) {
        withTighterInnerSolves(level, () => M.apply(r, d));
        orthogonalise?.(d);
        A.apply(d, w);
        const size = norm(w);
        // Sign check: cosine = w' r / (||w|| ||r||) should be positive. If not, repeat with tighter inner solves.
        const cosine = dot(A.field, w, r).over(size * rNorm);
        if (!(cosine.re > NEGLIGIBLE) && check().helps) {
          if (level < MOST_TIGHTENINGS) continue;
          // The sign is the preconditioner's own, then, and a negative one does no harm.
          check().helps = false;
        }
        if (!(cosine.abs() > NEGLIGIBLE)) return false;
        for (const vector of [d, w]) scale(1 / size, vector);
        return true;
      }
    },
  };
}

/** Algorithm 1: the products A d are kept orthonormal. */
export function gcgMrOnProducts(A: Operator, M: Operator, { depth, signCheck }: GcgMrOptions): GcgMr {
  const directions = new Directions(A);
  const { find, repeatedSteps } = directionFinder(A, M, signCheck);
  const orthogonalise = (next: Direction): void => {
    for (const { d, w, weight } of directions.held) {
      const c = dot(A.field, w, next.w).over(-weight);
      axpy(c, d, next.d);
      next.weight = axpy(c, w, next.w);
    }
  };
  return {
    repeatedSteps,
    run(x, r, monitor) {
      directions.truncate(0);
      for (;;) {
        const next = directions.next();
        // New direction: d = M r;  w = A d
        if (!find(r, next)) return NO_DESCENT;
        // Orthogonalise against each held pair: c = w_j' w / w_j' w_j;  d -= c d_j;  w -= c w_j
        next.weight = 1;
        orthogonalise(next);
        if (!(next.weight > NEGLIGIBLE ** 2)) return NO_DESCENT;
        if (next.weight < CANCELLED ** 2) {
          // What is left of w is no longer A d to many digits, and r would drift from the true residual.
          A.apply(next.d, next.w);
          orthogonalise(next);
        }
        // Line search: a = w' r / w' w;  x += a d;  r -= a w
        const a = dot(A.field, next.w, r).over(next.weight);
        axpy(a, next.d, x);
        if (monitor.step(normFrom(axpy(a.negated(), next.w, r), r))) return undefined;
        directions.keep();
        directions.truncate(depth);
      }
    },
  };
}

/** Algorithm 2: the directions are kept orthogonal, and each step solves the normal equations of their products. */
export function gcgMrOnDirections(
  A: Operator,
  M: Operator,
  { depth, signCheck, delayedUpdate }: GcgMrOptions & { delayedUpdate: boolean },
): GcgMr {
  const directions = new Directions(A);
  const { held } = directions;
  const gram = new GramMatrix();
  const { find, repeatedSteps } = directionFinder(A, M, signCheck, (next) => {
    for (const { d, weight } of held.slice(-depth)) axpy(dot(A.field, d, next).over(-weight), d, next);
  });
  const truncate = (count: number): void => {
    directions.truncate(count);
    gram.truncate(count);
  };

  /** Takes in a new direction, if there is one that is independent of those held. */
  function extend(r: Float64Array): boolean {
    const next = directions.next();
    if (!find(r, next)) return false;
    if (!delayedUpdate) truncate(depth - 1);
    if (!gram.append(held.map(({ w }) => dot(A.field, next.w, w)))) return false;
    next.weight = realDot(next.d, next.d);
    directions.keep();
    return true;
  }

  return {
    repeatedSteps,
    run(x, r, monitor) {
      truncate(0);
      /** The coefficients of the directions that have been applied to r, and not yet to x. */
      let pending: Complex[] = [];
      const updateX = (): void => {
        pending.forEach((a, j) => axpy(a, held[j].d, x));
        pending = [];
      };
      for (let isFresh = true; ;) {
        // New direction: d = M r, orthogonal to the last `depth` directions;  w = A d. If it is dependent, restart.
        if (!extend(r)) {
          updateX();
          if (isFresh) return NO_DESCENT;
          truncate(0);
          isFresh = true;
          continue;
        }
        isFresh = false;
        // Least squares over the held pairs (D, W): (W' W) a = W' r;  r -= W a
        let squares = 0;
        pending = gram.solve(held.map(({ w }) => dot(A.field, w, r))).map((a, j) => {
          squares = axpy(a.negated(), held[j].w, r);
          return a.plus(pending[j] ?? Complex.ZERO);
        });
        // Update: x += D a, at once or, if delayed, when 2 depth pairs are held
        const lagging = delayedUpdate && held.length < 2 * depth;
        if (!lagging) updateX();
        if (monitor.step(normFrom(squares, r), { lagging })) {
          updateX();
          return undefined;
        }
        if (delayedUpdate && !lagging) {
          residual(A, monitor.rhs, x, r);
          truncate(depth);
        }
      }
    },
  };
}
