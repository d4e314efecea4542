// The contract between a method for several columns at once and whatever watches it.
import { scoped } from '../../runtime/arena.js';
import type { Halt, Recurrence } from './recurrence.js';

export interface BlockStepDetails {
  /** sqrt(r' M r) for each column. */
  preconditionedNorms?: readonly number[];
  /** Brings X up to date, for a method that otherwise does so only when it returns. */
  flush?(): void;
}

export interface BlockMonitor {
  /** Reports a finished step with the 2-norm of each residual. Returns true when the method is to return. */
  step(residualNorms: readonly number[], details?: BlockStepDetails): boolean;
  /** Which of the user's columns the block holds. They are no more than its rows. */
  readonly columns: readonly number[];
  /** A column whose residual norm is at most this needs no more work. A step may raise it. */
  readonly targets: readonly number[];
  /** How often the method has been started afresh. */
  readonly restarts: number;
  readonly tolerance: number;
}

export interface BlockHalt extends Halt {
  /** The place in the block of the column at fault, if the others are not. */
  column?: number;
}

/** A method bound to its matrix and preconditioner. It decides nothing about stopping. */
export interface BlockRecurrence {
  /** As for one column. */
  readonly minimisesError?: boolean;
  /** Adds to X, given its residual R, which has no zero column and may be overwritten. It runs in a scope of its own. */
  run(x: Float64Array, r: Float64Array, monitor: BlockMonitor): BlockHalt | undefined;
}

/** The method on one column. It must keep X up to date. */
export function forOneColumn(method: BlockRecurrence): Recurrence {
  return {
    run(x, r, monitor) {
      const { target, restarts, tolerance } = monitor;
      const step: BlockMonitor['step'] = ([norm]) => monitor.step(norm);
      return scoped(() => method.run(x, r, { columns: [0], targets: [target], restarts, tolerance, step }));
    },
  };
}
