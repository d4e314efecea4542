// The stopping rules of the papers, beside the two residual norms of stopping-rule.ts.
import { InputError } from '../../data/errors.js';
import { widthOf } from '../../data/scalar.js';
import { float64 } from '../../runtime/arena.js';
import { combine, getColumn, largest, norm, scale } from '../kernels/vector.js';
import { isIdentity } from '../operators/algebra.js';
import { applyDot, type Operator, vectorFor } from '../operators/operator.js';
import type { StoppingRuleFactory } from './stopping-rule.js';

/** A figure relative to `whole`, or as it stands if that vanishes. */
export const share = (part: number, whole: number): number => (whole > 0 ? part / whole : part);

/** sqrt(|v' W v|), with `work` for W v. */
export function weightedNorm(W: Operator, v: Float64Array, work: Float64Array): number {
  return Math.sqrt(Math.abs(applyDot(W, v, work)));
}

/** What a least-squares solution with the weight W minimises, in a user's words. */
export function minimisedNorm(W?: Operator): string {
  return !W || isIdentity(W)
    ? 'the 2-norm of the residual r'
    : `the weighted norm sqrt(r' T r) of the residual r, where T is the preconditioner ${W.name} (not its 2-norm)`;
}

/** r -> ||A' W r||, the residual of the weighted normal equations. It allocates. */
export function normalResidual(A: Operator, W?: Operator): (r: Float64Array) => number {
  const weighted = W && vectorFor(W);
  const gradient = float64(A.cols * widthOf(A.field));
  return (r) => {
    if (weighted) W.apply(r, weighted);
    A.applyAdjoint(weighted ?? r, gradient);
    return norm(gradient);
  };
}

/** ||r|| / ||r0|| */
export const initialResidualRule: StoppingRuleFactory = () => {
  let initial: number | undefined;
  return {
    estimate: (residualNorm) => residualNorm / initial!,
    measure: (_x, r) => share(norm(r), (initial ??= norm(r))),
    residualNormAt: (measure) => measure * initial!,
  };
};

/** max |M r| / max |M b| */
export const preconditionedMaximumRule: StoppingRuleFactory = ({ M, b }) => {
  const w = vectorFor(M);
  const sizeOf = (r: Float64Array): number => (M.apply(r, w), largest(w));
  const bSize = sizeOf(b);
  return {
    estimate: (_norm, details) =>
      details?.preconditionedResidual && largest(details.preconditionedResidual) / bSize,
    measure: (_x, r) => sizeOf(r) / bSize,
  };
};

/** ||A' r|| / ||A' b||, or with the preconditioner as a weight ||A' M r|| / ||A' M b||. */
export function normalEquationsRule(weighted: boolean): StoppingRuleFactory {
  return ({ A, M, b }) => {
    const weight = weighted ? M : undefined;
    const sizeOf = normalResidual(A, weight);
    const bSize = sizeOf(b);
    return {
      estimate: () => undefined,
      measure: (_x, r) => share(sizeOf(r), bSize),
      minimises: minimisedNorm(weight),
    };
  };
}

/** ||x - x*|| / ||x*|| in the 2-norm or that of A. `solutions` holds an x* for each column, in the system's field. */
export function errorRule(solutions: Float64Array, energy: boolean): StoppingRuleFactory {
  return ({ A, scale: factor, column }) => {
    const [solution, error, work] = Array.from({ length: 3 }, () => float64(A.cols * widthOf(A.field)));
    getColumn(A.field, solutions, column, solution);
    scale(factor, solution);
    const sizeOf = (v: Float64Array): number => (energy ? weightedNorm(A, v, work) : norm(v));
    const whole = sizeOf(solution);
    return {
      estimate: () => undefined,
      measure(x) {
        combine(1, x, -1, solution, error);
        return share(sizeOf(error), whole);
      },
    };
  };
}

/** sqrt(r' M r) / (||T|| ||x||), where the Lanczos matrix T is bordered by the first sqrt(r' M r), as Paige and Saunders have it. */
export const backwardErrorRule: StoppingRuleFactory = ({ M, scale: factor }) => {
  const work = vectorFor(M);
  let border: number | undefined;
  let lanczosNorm = 0;
  const figure = (phi: number, solutionNorm: number): number =>
    phi && phi / (Math.hypot((border ??= phi / factor), lanczosNorm) * solutionNorm);
  return {
    estimate(_norm, details) {
      if (details?.lanczosNorm === undefined)
        throw new InputError(
          'unsound-pairing',
          'The stopping rule backward-error needs the method minres. Use that, or another rule.',
        );
      lanczosNorm = Math.max(lanczosNorm, details.lanczosNorm);
      return figure(details.preconditionedNorm!, details.solutionNorm!);
    },
    measure: (x, r) => figure(weightedNorm(M, r, work), norm(x)),
  };
};
