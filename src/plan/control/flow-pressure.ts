// Flow control with the pressures kept apart: [V, DD'; DD, 0], where PRESB serves V and DD = diag(D, D).
import { InputError } from '../../data/errors.js';
import { copy } from '../../numerics/kernels/vector.js';
import { gmres } from '../../numerics/krylov/gmres.js';
import { checkedSolver } from '../../numerics/monitor/checked-solve.js';
import { innerSolve } from '../../numerics/monitor/inner-solve.js';
import type { Recurrence } from '../../numerics/monitor/recurrence.js';
import { adjoint, columnByColumn, describe, product, scaled } from '../../numerics/operators/algebra.js';
import { blockOperator, splitRows } from '../../numerics/operators/blocks.js';
import { type Operator, residual } from '../../numerics/operators/operator.js';
import {
  saddlePointPreconditioner,
  tridiagonalSaddlePoint,
} from '../../numerics/preconditioners/saddle-point.js';
import { indexRange, submatrix } from '../../numerics/sparse/algebra.js';
import { csrInArena } from '../../numerics/sparse/csr.js';
import { float64, workspace } from '../../runtime/arena.js';
import type { BuildContext } from '../context.js';
import { accurateInverse } from '../preconditioners/presb.js';
import type { ControlContext } from './family.js';
import type { FlowModel } from './flow.js';
import { balancedMatrix, type LinearStage, presbOf, type PresbSpec } from './presb-system.js';

const RESTART = 200;
/** The Schur complement is applied to this accuracy, which is as good as exact. */
const VELOCITY_SOLVE = { tolerance: 1e-12, maxIterations: 300 };

/** For pressures whose first node is held to 0: restores that node's equation, solves, and shifts its value back to 0. */
function withFirstNodeHeld(inverse: Operator): Operator {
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
function schurInverse(model: FlowModel, spec: PresbSpec, builder: BuildContext): Operator {
  const { pressureMass, pressureStiffness, enclosed } = model;
  if (!pressureMass || !pressureStiffness) {
    throw new InputError(
      'invalid-request',
      `method.pressure ${spec.pressure} needs problem.pressureMass and problem.pressureStiffness. Send both, or use nested.`,
    );
  }
  const kept = indexRange(Number(enclosed), pressureStiffness.rows);
  const laplacian = accurateInverse(submatrix(pressureStiffness, kept, kept), spec.inner, builder).operator;
  const mass = accurateInverse(csrInArena(pressureMass), spec.inner, builder).operator;
  const coupling = scaled(
    Math.sqrt(model.controlCost) * model.viscosity,
    enclosed ? withFirstNodeHeld(mass) : mass,
  );
  return blockOperator([
    [laplacian, scaled(-1, coupling)],
    [coupling, laplacian],
  ]);
}

export function separatePressure(model: FlowModel, spec: PresbSpec, context: ControlContext): LinearStage {
  const V = balancedMatrix(model.M.csr, model.K.csr, model.controlCost);
  const builder = context.builder(V);
  const DD = blockOperator([
    [model.D, null],
    [null, model.D],
  ]);
  const schur = schurInverse(model, spec, builder);
  const presb = builder.preconditioner(presbOf(spec)).operator;
  const order: LinearStage['order'] = ['y', 'z', 'q1', 'q2'];
  const iteration = (A: Operator, M: Operator): Recurrence =>
    gmres(A, M, { restart: RESTART, flexible: !A.fixed || !M.fixed });

  if (spec.pressure === 'triangular') {
    const A = blockOperator([
      [V, adjoint(DD)],
      [DD, null],
    ]);
    const M = saddlePointPreconditioner(tridiagonalSaddlePoint([presb, schur], [DD]), 'lower');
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
