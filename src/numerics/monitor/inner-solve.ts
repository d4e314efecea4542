// An iteration as an operator: the approximate inverse that a few of its steps give.
import { unitScale } from '../../data/scalar.js';
import { checkpoint, countInnerIterations, inLoop, perRun, reportStep } from '../../runtime/supervision.js';
import { clear, copy, largest, norm, scale } from '../kernels/vector.js';
import { columnByColumn } from '../operators/algebra.js';
import { type Operator, vectorFor } from '../operators/operator.js';
import type { Monitor, Recurrence } from './recurrence.js';

export interface InnerLimits {
  /** On the method's own figure for ||r|| / ||b||. 0 takes all the steps, short of an exact solution. */
  tolerance: number;
  maxIterations: number;
}

const tightening = perRun(() => ({ levels: 0 }));

/** Within `action`, each level asks every inner solve for one more digit and allows it twice the steps. */
export function withTighterInnerSolves<T>(levels: number, action: () => T): T {
  tightening().levels += levels;
  try {
    return action();
  } finally {
    tightening().levels -= levels;
  }
}

/** Counts and stops, and recomputes nothing: the outer method answers for the result. */
class InnerMonitor implements Monitor {
  readonly restarts = 0;
  readonly tolerance: number;
  readonly target: number;
  private readonly maxIterations: number;
  private iterations = 0;

  constructor(
    readonly rhs: Float64Array,
    private readonly rhsNorm: number,
    limits: InnerLimits,
  ) {
    this.tolerance = Math.max(Number.EPSILON, limits.tolerance / 10 ** tightening().levels);
    this.target = this.tolerance * rhsNorm;
    this.maxIterations = limits.maxIterations * 2 ** tightening().levels;
  }

  step(residualNorm: number): boolean {
    countInnerIterations(1);
    reportStep(++this.iterations, residualNorm / this.rhsNorm);
    checkpoint();
    return !(residualNorm > this.target) || this.iterations >= this.maxIterations;
  }
}

/**
 * Runs `recurrence`, which is bound to the square A, from zero on each column. It is not a linear map, so the
 * outer method must be flexible. `adjoint` gives the recurrence for A', unless A is Hermitian.
 */
export function innerSolve(
  A: Operator,
  recurrence: Recurrence,
  limits: InnerLimits,
  adjoint: () => Recurrence = () => recurrence,
): Operator {
  const [b, r] = [vectorFor(A), vectorFor(A)];
  const solving = (iteration: () => Recurrence): Operator['apply'] =>
    columnByColumn(A.field, (given, x) => {
      clear(x);
      const size = norm(given);
      if (!(size > 0 && size < Infinity)) return;
      const factor = unitScale(size);
      scale(factor, given, b);
      copy(b, r);
      inLoop({ phase: 'inner' }, () => iteration().run(x, r, new InnerMonitor(b, factor * size, limits)));
      const reached = largest(x);
      // After a breakdown with nothing to show, the residual itself is still a direction to search along.
      if (reached > 0 && reached < Infinity) scale(1 / factor, x);
      else copy(given, x);
    });
  return {
    name: 'krylov',
    rows: A.rows,
    cols: A.rows,
    field: A.field,
    hermitian: A.hermitian,
    positiveDefinite: undefined,
    fixed: false,
    apply: solving(() => recurrence),
    applyAdjoint: solving(adjoint),
  };
}
