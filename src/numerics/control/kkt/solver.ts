// The one contract by which every method has its Newton systems solved, and the one fallback from Krylov to factors.
import { Interrupted } from '../../../data/errors.js';
import { currentScope, float64, float64From, lazily, Scope, scoped } from '../../../runtime/arena.js';
import { countInnerIterations, labelled } from '../../../runtime/supervision.js';
import { clear } from '../../kernels/vector.js';
import { checkedSolver } from '../../monitor/checked-solve.js';
import type { Recurrence } from '../../monitor/recurrence.js';
import type { Outcome } from '../../monitor/solver.js';
import type { StoppingRuleFactory } from '../../monitor/stopping-rule.js';
import { diagonalOperator, product } from '../../operators/algebra.js';
import type { Operator } from '../../operators/operator.js';
import type { SparseMatrix } from '../../sparse/matrix.js';

/** Sets up, in the current scope, for the matrix that `System` describes. */
export type KktSolver<System> = (system: System) => KktSolve;

/** Overwrites the step. A cancel is thrown. */
export type KktSolve = (rhs: Float64Array, step: Float64Array, limits: KktLimits) => KktOutcome;

/** For a Krylov solve. Factors ignore them. */
export interface KktLimits {
  tolerance: number;
  maxIterations?: number;
}

/** `measure` is the share of the residual that is left. */
export type KktOutcome = Pick<Outcome, 'status' | 'iterations' | 'measure' | 'diagnosis'>;

export const SOLVED: KktOutcome = { status: 'converged', iterations: 0, measure: 0 };
export const BREAKDOWN: KktOutcome = { status: 'breakdown', iterations: 0, measure: 1 };

/** An approximate inverse of a matrix, allocated in the current scope. */
export type Inverter = (matrix: SparseMatrix) => Operator;

export type Iteration = (A: Operator, P: Operator) => Recurrence;

const MAX_ITERATIONS = 1000;

/** A x = rhs with the preconditioner P. Its steps count as inner ones, and are reported under `phase`. */
export function krylovSolve(
  A: Operator,
  P: Operator,
  iteration: Iteration,
  { stoppingRule, phase = 'inner' }: { stoppingRule?: StoppingRuleFactory; phase?: string } = {},
): KktSolve {
  const recurrence = iteration(A, P);
  return (b, x, { tolerance, maxIterations = MAX_ITERATIONS }) => {
    clear(x);
    const task = { b, x, columns: 1, tolerance, maxIterations, stoppingRule };
    const [outcome] = labelled({ phase }, () => checkedSolver(A, P, recurrence)(task));
    countInnerIterations(outcome.iterations);
    if (outcome.status === 'cancelled' || outcome.status === 'time-limit')
      throw new Interrupted(outcome.status);
    return outcome;
  };
}

/** Turns a solve with the matrix `left` A into one with A. */
export function premultiplied(left: Operator, solve: KktSolve): KktSolve {
  const b = float64(left.rows);
  return (rhs, step, limits) => (left.apply(rhs, b), solve(b, step, limits));
}

/** Minimises the residual with each row multiplied by its weight. */
export function weightedSolve(
  A: Operator,
  P: Operator,
  weights: Float64Array,
  iteration: Iteration,
  phase?: string,
): KktSolve {
  const weigh = diagonalOperator('weights', 'real', weights);
  const unweigh = diagonalOperator('weights', 'real', float64From(weights.map((weight) => 1 / weight)));
  return premultiplied(weigh, krylovSolve(product(weigh, A), product(P, unweigh), iteration, { phase }));
}

/** Solves by `krylov` until `turns` says otherwise of an outcome. That system and all later ones go to `direct`. */
export function withFallback<System>(
  krylov: KktSolver<System>,
  direct: KktSolver<System>,
  turns: (outcome: KktOutcome, system: System) => boolean,
): KktSolver<System> {
  let factorises = false;
  return (system) => {
    const setup = new Scope(currentScope());
    const [byKrylov, byFactors] = [
      setup.run(() => lazily(() => krylov(system))),
      lazily(() => direct(system)),
    ];
    return (rhs, step, limits) => {
      if (factorises) return byFactors()(rhs, step, limits);
      const outcome = scoped(() => byKrylov()(rhs, step, limits));
      factorises = turns(outcome, system);
      if (!factorises) return outcome;
      setup.release();
      return { ...byFactors()(rhs, step, limits), iterations: outcome.iterations };
    };
  };
}
