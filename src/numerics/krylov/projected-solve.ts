// With the null space of a Hermitian matrix known, a singular system becomes a solvable one: b loses its part in
// that space. The answer is the ordinary least-squares solution of least norm, whatever the preconditioner.
import { unitScale } from '../../data/scalar.js';
import { float64, scoped } from '../../runtime/arena.js';
import { clear, getColumn, norm, scale, setColumn } from '../kernels/vector.js';
import { diagnoses } from '../monitor/diagnoses.js';
import { minimisedNorm } from '../monitor/further-rules.js';
import type { Outcome, Solver, SolveTask } from '../monitor/solver.js';
import { type Operator, residual, vectorFor } from '../operators/operator.js';
import type { NullSpace } from '../spectrum/null-space.js';

export interface ProjectedOutcome extends Outcome {
  /** It is least squares in the 2-norm, though the method may have had a weight. */
  unweighted?: boolean;
}

const INEXACT_NULL_SPACE =
  'The residual outside the null space rose above the tolerance when x lost its part in that space: the null ' +
  'vectors are not accurate enough. Send better ones, or raise the tolerance.';

/** The projected right-hand sides, and the tolerance on them that lets a nearly consistent column converge. */
function projectedTask(A: Operator, space: NullSpace, task: SolveTask): SolveTask {
  const [projected, b] = [float64(task.b.length), vectorFor(A)];
  for (let column = 0; column < task.columns; column++) {
    getColumn(A.field, task.b, column, b);
    const whole = norm(b);
    space.project(b);
    if (norm(b) <= Number.EPSILON * whole) clear(b);
    setColumn(A.field, projected, column, b);
  }
  // Half is left for the part in the null space, and for the rounding of the projections.
  const tolerance = task.stoppingRule ? task.tolerance : task.tolerance / 2;
  return { ...task, b: projected, tolerance };
}

function judge(
  A: Operator,
  space: NullSpace,
  task: SolveTask,
  outcome: Outcome,
  column: number,
): ProjectedOutcome {
  const [b, x, r] = [vectorFor(A), vectorFor(A), vectorFor(A)];
  getColumn(A.field, task.b, column, b);
  getColumn(A.field, task.x, column, x);
  space.project(x);
  setColumn(A.field, task.x, column, x);
  const factor = unitScale(norm(b));
  for (const vector of [b, x]) scale(factor, vector);
  residual(A, b, x, r);
  const [whole, bNorm] = [norm(r), norm(b)];
  if (whole <= task.tolerance * bNorm) return outcome;
  space.project(r);
  const left = norm(r) / bNorm;
  if (left > task.tolerance) {
    const isMet = outcome.status === 'converged' || (task.stoppingRule && outcome.status === 'least-squares');
    if (!isMet) return outcome;
    if (!task.stoppingRule) return { ...outcome, status: 'stagnated', diagnosis: INEXACT_NULL_SPACE };
    // Another rule is met. It means least squares only if b has a part in the null space.
    if (whole / bNorm - left <= task.tolerance) return outcome;
  }
  const diagnosis = diagnoses.leastSquares(minimisedNorm(), 'relative residual outside the null space', left);
  return { ...outcome, status: 'least-squares', diagnosis, unweighted: true };
}

const isWeighted = ({ status, unweighted }: ProjectedOutcome): boolean =>
  status === 'least-squares' && !unweighted;

/** Goes on with another solver, within what is left of the iterations. */
function continued(earlier: Outcome[], solver: Solver, task: SolveTask): Outcome[] {
  const spent = Math.max(...earlier.map(({ iterations }) => iterations));
  return solver({ ...task, maxIterations: Math.max(0, task.maxIterations - spent) }).map((last, column) => ({
    ...last,
    iterations: earlier[column].iterations + last.iterations,
    history: [...earlier[column].history, ...last.history.slice(1)],
  }));
}

export function projectedSolver(A: Operator, space: NullSpace, solver: Solver): Solver {
  return (task) => {
    const outcomes = scoped(() => solver(projectedTask(A, space, task))).map((outcome, column) =>
      scoped(() => judge(A, space, task, outcome, column)),
    );
    // If there are more null vectors, x is least squares for the projected b only. So the solve continues on the true b.
    return outcomes.some(isWeighted) && !task.stoppingRule ? continued(outcomes, solver, task) : outcomes;
  };
}

/** Solves again, from zero, the columns that `first` leaves as weighted least squares, if `second` has a solver for that. */
export function withoutWeight(A: Operator, first: Solver, second: () => Solver | undefined): Solver {
  return (task) => {
    const outcomes = first(task);
    const solver = outcomes.some(isWeighted) && !task.stoppingRule ? second() : undefined;
    if (!solver) return outcomes;
    outcomes.forEach((outcome, column) => {
      if (isWeighted(outcome)) scoped(() => setColumn(A.field, task.x, column, vectorFor(A)));
    });
    return continued(outcomes, solver, task);
  };
}
