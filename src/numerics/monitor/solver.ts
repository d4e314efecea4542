import type { Interruption } from '../../data/errors.js';
import type { Halt } from './recurrence.js';
import type { StoppingRuleFactory } from './stopping-rule.js';

export type Status = 'converged' | 'max-iterations' | 'diverged' | Halt['status'] | Interruption;

export type Explanation = (iterations: number, residual: number) => string;

export interface SolveTask {
  /** `columns` interleaved right-hand sides, in the arena. */
  b: Float64Array;
  /** The initial guess, replaced by the best finite iterate. */
  x: Float64Array;
  columns: number;
  tolerance: number;
  /** For each column. */
  maxIterations: number;
  /** Absent for the true relative residual. */
  stoppingRule?: StoppingRuleFactory;
  /** For the estimate of the error: what a change of the unknowns is in the user's. It may overwrite the change. */
  inUserTerms?(change: Float64Array): Float64Array;
  /** Sees the relative residuals so far after each step. A reason returned ends the solve as `stagnated`. */
  giveUp?(history: readonly number[]): string | undefined;
}

/** How the solve of one column ended. */
export interface Outcome {
  status: Status;
  iterations: number;
  /** The stopping rule's figure, recomputed from the x that is returned. */
  measure: number;
  /** The relative residual at the start and, as the method estimated it, after each step. */
  history: number[];
  /** Cause and remedy, unless it converged. */
  diagnosis?: string;
  /** Words a diagnosis that quotes figures anew, for those of the result that carries it. */
  explain?: Explanation;
  /** An estimate of ||x - x*||, if the iteration gave one. */
  error?: number;
}

/** Solves any number of systems with one matrix and one set-up. Returns an outcome for each column. */
export type Solver = (task: SolveTask) => Outcome[];
