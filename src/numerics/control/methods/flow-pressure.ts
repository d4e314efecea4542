// Flow control with the pressures kept apart: [V, DD'; DD, 0], where PRESB serves V and DD = diag(D, D).
import type { CsrMatrix } from '../../../data/arrays.js';
import { float64, workspace } from '../../../runtime/arena.js';
import { copy } from '../../kernels/vector.js';
import { gmres } from '../../krylov/gmres.js';
import { checkedSolver } from '../../monitor/checked-solve.js';
import { innerSolve } from '../../monitor/inner-solve.js';
import type { Recurrence } from '../../monitor/recurrence.js';
import { adjoint, columnByColumn, describe, product, scaled } from '../../operators/algebra.js';
import { blockOperator, splitRows } from '../../operators/blocks.js';
import { type Operator, residual } from '../../operators/operator.js';
import { indexRange, submatrix } from '../../sparse/algebra.js';
import { csrInArena } from '../../sparse/csr.js';
import { lowerTriangular } from '../kkt/blocks.js';
import type { FlowModel } from '../problems/flow.js';
import type { LinearStage } from './balanced.js';

const RESTART = 200;
/** The Schur complement is applied to this accuracy, which is as good as exact. */
const VELOCITY_SOLVE = { tolerance: 1e-12, maxIterations: 300 };

/** For pressures whose first node is fixed at 0: restores that node's equation, solves, and shifts its value back to 0. */
function withFirstNodeFixed(inverse: Operator): Operator {
  const [whole, solution] = [workspace(), workspace()];
  const apply = (r: Float64Array, q: Float64Array): void => {
    const [b, x] = [whole(r.length + 1), solution(r.length + 1)];
    copy(r, b.subarray(1));
    b[0] = -r.reduce((sum, value) => sum + value, 0);
    inverse.apply(b, x);
    for (let i = 0; i < q.length; i++) q[i] = x[i + 1] - x[0];
  };
  const perColumn = columnByColumn('real', apply);
  return {
    ...describe(inverse),
    rows: inverse.rows - 1,
    cols: inverse.rows - 1,
    apply: perColumn,
    applyAdjoint: perColumn,
  };
}

/** [Kp^-1, -s Mp^-1; s Mp^-1, Kp^-1]: Mp alone, as for Stokes, does not hold up as the control cost falls. */
export function pressureSchurInverse(model: FlowModel, invert: (A: CsrMatrix) => Operator): Operator {
  const { pressureMass, pressureStiffness, enclosed } = model;
  const kept = indexRange(Number(enclosed), pressureStiffness!.rows);
  const [laplacian, mass] = [
    invert(submatrix(pressureStiffness!, kept, kept)),
    invert(csrInArena(pressureMass!)),
  ];
  const coupling = scaled(
    Math.sqrt(model.controlCost) * model.viscosity,
    enclosed ? withFirstNodeFixed(mass) : mass,
  );
  return blockOperator([
    [laplacian, scaled(-1, coupling)],
    [coupling, laplacian],
  ]);
}

export function separatePressure(
  { D }: FlowModel,
  form: 'triangular' | 'schur',
  { V, presb, schur }: Record<'V' | 'presb' | 'schur', Operator>,
): LinearStage {
  const DD = blockOperator([
    [D, null],
    [null, D],
  ]);
  const order: LinearStage['order'] = ['y', 'z', 'q1', 'q2'];
  const iteration = (A: Operator, M: Operator): Recurrence =>
    gmres(A, M, { restart: RESTART, flexible: !A.fixed || !M.fixed });

  if (form === 'triangular') {
    const A = blockOperator([
      [V, adjoint(DD)],
      [DD, null],
    ]);
    const M = lowerTriangular([presb, schur], DD);
    const solver = checkedSolver(A, M, iteration(A, M));
    return { order, solve: (task) => solver(task)[0] };
  }

  const inverse = innerSolve(V, iteration(V, presb), VELOCITY_SOLVE);
  const S = product(DD, inverse, adjoint(DD));
  const solver = checkedSolver(S, schur, iteration(S, schur));
  const pushed = product(DD, inverse);
  const [b, force] = [float64(DD.rows), float64(V.rows)];
  return {
    order,
    solve(task) {
      const [[load], [velocities, pressures]] = [task.b, task.x].map((vector) =>
        splitRows(vector, [V.rows, DD.rows]),
      );
      pushed.apply(load, b);
      const [outcome] = solver({ ...task, b, x: pressures });
      residual(adjoint(DD), load, pressures, force);
      inverse.apply(force, velocities);
      return outcome;
    },
  };
}
