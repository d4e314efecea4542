// Rees, Stoll and Wathen, "All-at-once preconditioning in PDE-constrained optimization": MINRES with a block-diagonal
// preconditioner, or Bramble-Pasciak CG with a block-triangular one, on state, control and adjoint together.
import { float64 } from '../../../runtime/arena.js';
import { norm } from '../../kernels/vector.js';
import { bramblePasciakCg } from '../../krylov/bramble-pasciak.js';
import { minres } from '../../krylov/minres.js';
import { preconditionedResidualRule, type StoppingRuleFactory } from '../../monitor/stopping-rule.js';
import { adjoint, diagonalOperator, product, scaled } from '../../operators/algebra.js';
import { blockOperator } from '../../operators/blocks.js';
import { type Operator, vectorFor } from '../../operators/operator.js';
import { blockDiagonal } from '../../preconditioners/block-diagonal.js';
import { saddlePointPreconditioner, tridiagonalSaddlePoint } from '../../preconditioners/saddle-point.js';
import type { InnerSystem, Inverter } from '../kkt/inner.js';
import { columnFactor, matchingFactor, schurInverse } from '../kkt/matching.js';
import type { NewtonSystem } from '../kkt/newton-system.js';

export type SchurApproximation = (system: NewtonSystem) => Operator;

export interface AllAtOnceOptions {
  solver: 'minres' | 'bramble-pasciak-cg';
  /** Brings the preconditioner of the leading blocks below them, as Bramble-Pasciak CG needs. */
  scaling: number;
  /** Whether a solve stops on a norm of the preconditioned residual. */
  preconditionedNorm: boolean;
  invertMass: Inverter;
  schur: SchurApproximation;
}

/** K^-T L K^-1, which one set-up serves throughout. It worsens as the cost or the penalty parameter falls. */
export function stiffnessSchur(inverse: Operator): SchurApproximation {
  return ({ L }) => schurInverse(inverse, L);
}

export function matchingSchur(invert: Inverter): SchurApproximation {
  return (system) => schurInverse(invert(matchingFactor(system)), system.L);
}

/**
 * For a penalty with a consistent mass matrix: F^-T E M E F^-1, where F = K + M E / sqrt(cost) and E is
 * 1 + 1 / sqrt(penalty) at the penalised nodes (Theorem 3.3 of Stoll, Pearson and Wathen).
 */
export function consistentSchur(invert: Inverter): SchurApproximation {
  return (system) => {
    const { M, size } = system.operators;
    const [mass, penalised, weights] = [M.diagonal(), system.L.diagonal(), float64(size)];
    for (let i = 0; i < size; i++) weights[i] = 1 + Math.sqrt(penalised[i] / mass[i] - 1);
    const E = diagonalOperator('E', 'real', weights);
    return schurInverse(invert(columnFactor(system, weights)), product(E, M, E));
  };
}

/** ||P^-1 r|| / ||P^-1 b|| */
const preconditionedLengthRule: StoppingRuleFactory = ({ M, b }) => {
  const z = vectorFor(M);
  const lengthOf = (r: Float64Array): number => (M.apply(r, z), norm(z));
  const whole = lengthOf(b);
  return {
    estimate: (_norm, details) =>
      details?.preconditionedResidual && norm(details.preconditionedResidual) / whole,
    measure: (_x, r) => lengthOf(r) / whole,
  };
};

/** [leading, coupling'; coupling, trailing], where an absent block is zero. */
export function saddlePoint(
  leading: Operator,
  coupling: Operator,
  trailing: Operator | null = null,
): Operator {
  const layout = [
    [leading, adjoint(coupling)],
    [coupling, trailing],
  ];
  return blockOperator(layout, { name: 'the Newton system', hermitian: true });
}

export function allAtOnce(system: NewtonSystem, options: AllAtOnceOptions): InnerSystem {
  const { L, cost, free, operators } = system;
  const { invertMass, preconditionedNorm } = options;
  const [masses, inverses, row]: Operator[][] = [[L], [invertMass(L)], [operators.K]];
  if (free.length > 0) {
    masses.push(scaled(cost, system.freeMass()));
    inverses.push(scaled(1 / cost, system.freeMass() === L ? inverses[0] : invertMass(system.freeMass())));
    row.push(scaled(-1, system.freeColumns()));
  }
  const coupling = blockOperator([row]);
  const A = saddlePoint(blockDiagonal(masses), coupling);
  const schur = options.schur(system);
  if (options.solver === 'minres') {
    const P = blockDiagonal([...inverses, schur]);
    return {
      A,
      P,
      recurrence: minres(A, P),
      stoppingRule: preconditionedNorm ? preconditionedResidualRule : undefined,
    };
  }
  const leading = scaled(1 / options.scaling, blockDiagonal(inverses));
  return {
    A,
    P: saddlePointPreconditioner(tridiagonalSaddlePoint([leading, schur], [coupling]), 'lower'),
    recurrence: bramblePasciakCg(A, leading, schur),
    stoppingRule: preconditionedNorm ? preconditionedLengthRule : undefined,
  };
}
