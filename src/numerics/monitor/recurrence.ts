// The contract between a method and whatever watches it.

/** What a method knows after a step, besides the 2-norm of its residual. */
export interface StepDetails {
  /** x does not hold this step's iterate yet. The method forms it when it is told to stop. */
  lagging?: boolean;
  /** Forms that iterate elsewhere, at about the cost of a step. */
  formIterate?(into: Float64Array): void;
  /** sqrt(r' M r), where M is the preconditioner. */
  preconditionedNorm?: number;
  /** M r itself. */
  preconditionedResidual?: Float64Array;
  /** The Frobenius norm of the Lanczos matrix so far. */
  lanczosNorm?: number;
  solutionNorm?: number;
  /** A figure that falls as x nears a least-squares solution. While it does, a level residual is no stagnation. */
  optimality?: number;
}

export interface Monitor {
  /** Reports a finished step with the 2-norm of its residual. Returns true when the method is to return. */
  step(residualNorm: number, details?: StepDetails): boolean;
  /** A residual norm at which `step` is sure to return true, for methods that can stop halfway through a step. */
  readonly target: number;
  /** How often the method has been started afresh on this system. */
  readonly restarts: number;
  /** The right-hand side, for methods that recompute their residual. */
  readonly rhs: Float64Array;
  /** The relative accuracy that is asked for. */
  readonly tolerance: number;
}

/** Why a method returned without being told to. */
export interface Halt {
  /** `least-squares` asserts that x is a least-squares solution. It is then returned whatever its residual. */
  status: 'breakdown' | 'stagnated' | 'least-squares';
  /** The cause and the remedy, in a user's words. */
  diagnosis: string;
  /** Starting afresh from the current x may get past it. */
  recoverable?: boolean;
}

/**
 * A method bound to its matrix, preconditioner and work vectors. It decides nothing about stopping. The storage that a
 * method states is besides x and r.
 */
export interface Recurrence {
  /** Each iterate has a smaller error than the last, in the method's own norm, though its residual may be larger. */
  readonly minimisesError?: boolean;
  /** Improves x, given its residual r, which is not zero and may be overwritten. */
  run(x: Float64Array, r: Float64Array, monitor: Monitor): Halt | undefined;
}
