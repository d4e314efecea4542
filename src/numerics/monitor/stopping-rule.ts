import { norm, realDot } from '../kernels/vector.js';
import { type Operator, vectorFor } from '../operators/operator.js';
import type { StepDetails } from './recurrence.js';

/** The figure that must fall to the tolerance, for one right-hand side. */
export interface StoppingRule {
  /** From what the method reports. Undefined has the monitor recompute it at this step. */
  estimate(residualNorm: number, details?: StepDetails): number | undefined;
  /** From x and its recomputed residual. The verdict rests on this alone. The first call is for the initial guess. */
  measure(x: Float64Array, r: Float64Array): number;
  /** The residual norm at which the figure is `measure`, for a rule that depends on nothing else. */
  residualNormAt?(measure: number): number;
  /** Steps between recomputations of a figure that has no estimate. 1 if absent. */
  checkInterval?: number;
  /** The history holds this figure instead of the relative residual. */
  inHistory?: boolean;
  /** For a rule that can be met with a residual left: the norm of it that x then minimises, in a user's words. */
  minimises?: string;
}

export interface RuleContext {
  A: Operator;
  M: Operator;
  /** The right-hand side as the method sees it: the user's, times `scale`. So are x and r. */
  b: Float64Array;
  scale: number;
  /** Which of the user's columns this is. */
  column: number;
}

/** It may allocate: the arrays last as long as the solve of that column. */
export type StoppingRuleFactory = (context: RuleContext) => StoppingRule;

/** ||r|| / ||b|| */
export function relativeResidualRule(bNorm: number): StoppingRule {
  return {
    estimate: (residualNorm) => residualNorm / bNorm,
    measure: (_x, r) => norm(r) / bNorm,
    residualNormAt: (measure) => measure * bNorm,
  };
}

export const residualRule: StoppingRuleFactory = ({ b }) => relativeResidualRule(norm(b));

/** sqrt(r' M r / b' M b), the norm that preconditioned MINRES minimises. M is fixed and definite. */
export const preconditionedResidualRule: StoppingRuleFactory = ({ M, b }) => {
  const z = vectorFor(M);
  const normOf = (r: Float64Array): number => {
    M.apply(r, z);
    return Math.sqrt(Math.abs(realDot(r, z)));
  };
  const bNorm = normOf(b);
  return {
    estimate: (_norm, details) => details?.preconditionedNorm && details.preconditionedNorm / bNorm,
    measure: (_x, r) => normOf(r) / bNorm,
  };
};
