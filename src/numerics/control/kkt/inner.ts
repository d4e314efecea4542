// The linear solves inside the papers' outer methods.
import { Interrupted } from '../../../data/errors.js';
import { float64, scoped } from '../../../runtime/arena.js';
import { countInnerIterations, labelled } from '../../../runtime/supervision.js';
import { checkedSolver } from '../../monitor/checked-solve.js';
import type { Recurrence } from '../../monitor/recurrence.js';
import type { Outcome } from '../../monitor/solver.js';
import type { StoppingRuleFactory } from '../../monitor/stopping-rule.js';
import type { Operator } from '../../operators/operator.js';
import type { SparseMatrix } from '../../sparse/matrix.js';
import type { LinearQuadratic } from '../problems/linear-quadratic.js';
import type { Iterate } from '../shared/monitor.js';

/** An approximate inverse of a matrix, allocated in the current scope. */
export type Inverter = (matrix: SparseMatrix) => Operator;

/** Solves A x = b accurately, for A = K or K'. */
export type StiffnessSolve = (A: SparseMatrix, b: Float64Array, x: Float64Array) => void;

export interface InnerSystem {
  A: Operator;
  P: Operator;
  recurrence: Recurrence;
  stoppingRule?: StoppingRuleFactory;
}

const MOST_STEPS = 1000;

/** Improves x. Its steps count as inner ones, and a cancel is thrown. */
export function solveInner(
  { A, P, recurrence, stoppingRule }: InnerSystem,
  b: Float64Array,
  x: Float64Array,
  tolerance: number,
): Outcome {
  const task = { b, x, columns: 1, tolerance, maxIterations: MOST_STEPS, stoppingRule };
  const [outcome] = labelled({ phase: 'inner' }, () => checkedSolver(A, P, recurrence)(task));
  countInnerIterations(outcome.iterations);
  if (outcome.status === 'cancelled' || outcome.status === 'time-limit')
    throw new Interrupted(outcome.status);
  return outcome;
}

/** Makes the state follow from the control, and the adjoint from the state, unless they were given. */
export function completeStart(
  { K, M, B, source, load, size }: LinearQuadratic,
  point: Iterate,
  given: Partial<Record<keyof Iterate, unknown>>,
  solve: StiffnessSolve,
): void {
  const transposed = K.adjoint();
  scoped(() => {
    const b = float64(size);
    B.fusedAdd(1, point.control, source, b, 1);
    if (!given.state) solve(K, b, point.state);
    M.fusedAdd(-1, point.state, load, b, 1);
    if (!given.adjoint) solve(transposed, b, point.adjoint);
  });
}
