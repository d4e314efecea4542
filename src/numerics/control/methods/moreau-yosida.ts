// Stoll, Pearson and Wathen, "Preconditioners for state constrained optimal control problems with Moreau-Yosida
// penalty function". The bounds on the state give way to the term v' M v / (2 penalty), where v = y - clip(y).
import { float64, scoped } from '../../../runtime/arena.js';
import { applyDot } from '../../operators/operator.js';
import { addMatrices, indexRange, scaleMatrix } from '../../sparse/algebra.js';
import { SparseMatrix } from '../../sparse/matrix.js';
import { NewtonSystem } from '../kkt/systems.js';
import { clip, type LinearQuadratic } from '../problems/linear-quadratic.js';
import { adjointResidual, assess } from '../problems/optimality.js';
import type { Assessment, Iterate } from '../shared/monitor.js';
import { type Constraint, markedBound, marksOf } from './active-sets.js';

export function penalisedConstraint(problem: LinearQuadratic, penalty: number): Constraint {
  const { M, size, stateBounds, controlCost } = problem;
  return {
    mark: ({ state }) => marksOf(stateBounds, size, (i) => state[i]),
    linearise(marks) {
      const active = marks.map(Math.abs);
      const added = scaleMatrix(1 / penalty, M.csr, active, active);
      const [bounds, load] = [float64(size), float64(size)];
      marks.forEach((mark, i) => mark && (bounds[i] = markedBound(stateBounds!, marks, i)));
      new SparseMatrix(added).fusedAdd(1, bounds, problem.load, load, 1);
      const L = new SparseMatrix(addMatrices(1, M.csr, 1, added), 'mass');
      return { system: new NewtonSystem(problem, controlCost, indexRange(0, size), L), load };
    },
  };
}

/** The penalty term, and its gradient wherever `violation` is not 0. It allocates. */
export function penaltyAt(
  { M, size, stateBounds }: LinearQuadratic,
  penalty: number,
  state: Float64Array,
): { term: number; violation: Float64Array; gradient: Float64Array } {
  const [violation, gradient] = [float64(size), float64(size)];
  for (let i = 0; i < size; i++) violation[i] = (state[i] - clip(state[i], stateBounds, i)) / penalty;
  return { term: (penalty * applyDot(M, violation, gradient)) / 2, violation, gradient };
}

/** The optimality conditions of the penalised problem, with the objective of the original one. */
export function assessPenalised(problem: LinearQuadratic, penalty: number, point: Iterate): Assessment {
  const { optimality, ...objective } = assess({ ...problem, stateBounds: undefined }, point);
  const penalisedAdjoint = scoped(() => {
    const { violation, gradient } = penaltyAt(problem, penalty, point.state);
    return adjointResidual(problem, point, (r) => {
      // A penalised row is 1 + 1 / penalty times as heavy as the others.
      for (let i = 0; i < r.length; i++)
        if (violation[i] !== 0) r[i] = (r[i] - gradient[i]) / (1 + 1 / penalty);
    });
  });
  return {
    ...objective,
    optimality: { state: optimality.state, penalisedAdjoint, control: optimality.control },
  };
}
