// Vecharynski and Knyazev, "Preconditioned steepest descent-like methods for symmetric indefinite systems".
// A is Hermitian and nonsingular; T is Hermitian, definite and fixed. A step takes two products with each, and
// minimises sqrt(r' T r) over two directions (PSDI, five vectors) or one (PSDI-1D, four).
import { axpy, combineThree, normFrom, realDot } from '../kernels/vector.js';
import { perSolve } from '../monitor/per-solve.js';
import type { Halt, Recurrence } from '../monitor/recurrence.js';
import { applyDot, type Operator, vectorFor } from '../operators/operator.js';
import { RandomStream } from '../random.js';
import { indefinitePreconditioner, singularSystem } from './halts.js';

/** Below this the squared sine of the angle between the two directions is rounding. */
const PARALLEL = 1e-12;
/** w = T r is updated, not recomputed. Once r' w has fallen by this factor, what is left of it may be rounding. */
const REFRESH = 1e-12;

/** One step on x, r and w = T r. `sign` is that of T. Returns the sum of r's squares. */
type Step = (x: Float64Array, r: Float64Array, w: Float64Array, sign: number) => number | Halt;

function descent(T: Operator, step: Step): Recurrence {
  const w = vectorFor(T);
  return {
    run(x, r, monitor) {
      let refreshedAt = applyDot(T, r, w);
      const sign = Math.sign(refreshedAt);
      if (!(sign * refreshedAt > 0)) return indefinitePreconditioner(T);
      for (;;) {
        const squares = step(x, r, w, sign);
        if (typeof squares !== 'number') return squares;
        let rho = realDot(r, w);
        if (!(rho / refreshedAt > REFRESH)) rho = refreshedAt = applyDot(T, r, w);
        const details = { preconditionedNorm: Math.sqrt(Math.abs(rho)), preconditionedResidual: w };
        if (monitor.step(normFrom(squares, r), details)) return undefined;
        if (!(sign * rho > 0)) return indefinitePreconditioner(T);
      }
    },
  };
}

/** Why (A v)' T (A v) is not positive. */
const faultOf = (T: Operator, curvature: number): Halt =>
  curvature < 0 ? indefinitePreconditioner(T) : singularSystem();

export function psdi(A: Operator, T: Operator): Recurrence {
  const [Aw, s, As, q] = Array.from({ length: 4 }, () => vectorFor(A));
  return descent(T, (x, r, w, sign) => {
    // Second direction: s = T A w;  q = T A s
    // Inner products: xi = w' A w;  mu = w' A s;  eta = s' A s;  nu = q' A s
    const xi = applyDot(A, w, Aw);
    const mu = applyDot(T, Aw, s);
    if (!(sign * mu > 0)) return faultOf(T, sign * mu);
    const eta = applyDot(A, s, As);
    const nu = applyDot(T, As, q);
    if (sign * nu < 0) return indefinitePreconditioner(T);
    // The paper's determinant nu mu - eta^2, over nu mu, so that nothing overflows.
    const sine = 1 - (eta / mu) * (eta / nu);
    // Step lengths: [mu, eta; eta, nu] (beta, alpha) = (xi, mu), or along w alone if the directions are parallel
    const [beta, alpha] =
      sine > PARALLEL
        ? [(xi / mu - eta / nu) / sine, (mu / nu - (xi / mu) * (eta / nu)) / sine]
        : [xi / mu, 0];
    // Update: x += beta w + alpha s;  w -= beta s + alpha q;  r -= beta A w + alpha A s
    combineThree(beta, w, alpha, s, 1, x, x);
    combineThree(-beta, s, -alpha, q, 1, w, w);
    return combineThree(-beta, Aw, -alpha, As, 1, r, r);
  });
}

export interface Psdi1dOptions {
  /** This step's beta. The stream starts afresh with each solve. */
  beta(stream: RandomStream): number;
  seed: number;
  /** A fixed step length, which makes it the stationary iteration. */
  alpha?: number;
}

export function psdi1d(A: Operator, T: Operator, options: Psdi1dOptions): Recurrence {
  const [l, s, q] = Array.from({ length: 3 }, () => vectorFor(A));
  const stream = perSolve(() => new RandomStream(options.seed));
  return descent(T, (x, r, w, sign) => {
    // Direction: l = T A w - beta w
    A.apply(w, s);
    T.apply(s, l);
    axpy(-options.beta(stream()), w, l);
    // Step length: s = A l;  q = T s;  alpha = w' s / s' q
    A.apply(l, s);
    const curvature = applyDot(T, s, q);
    if (!(sign * curvature > 0)) return faultOf(T, sign * curvature);
    const alpha = options.alpha ?? realDot(w, s) / curvature;
    // Update: x += alpha l;  w -= alpha q;  r -= alpha s
    axpy(alpha, l, x);
    axpy(-alpha, q, w);
    return axpy(-alpha, s, r);
  });
}

/** A standard normal number, by the transform of Box and Muller. */
export function normalDraw(stream: RandomStream): number {
  return Math.sqrt(-2 * Math.log(stream.uniform())) * Math.cos(2 * Math.PI * stream.uniform());
}

/** The optimal parameters and the rate for a spectrum in [a, b] and [c, d], once the two are stretched to one length. */
export function psdiTheory(
  [b, c]: readonly number[],
  [lowest, highest]: readonly number[],
): { intervals: number[]; bound: number; alpha: number; beta: number } {
  const length = Math.max(b - lowest, highest - c);
  const [a, d] = [b - length, c + length];
  const ratio = (b / a) * (c / d);
  return {
    intervals: [a, b, c, d],
    bound: (1 - ratio) / (1 + ratio),
    alpha: -2 / (b * c + a * d),
    beta: b + c,
  };
}
