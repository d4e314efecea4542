// Rees, Stoll and Wathen, "All-at-once preconditioning in PDE-constrained optimization": MINRES with a block-diagonal
// preconditioner, or Bramble-Pasciak CG with a block-triangular one, on state, control and adjoint together.
import { float64 } from '../../../runtime/arena.js';
import { largest, norm } from '../../kernels/vector.js';
import { bramblePasciakCg } from '../../krylov/bramble-pasciak.js';
import { minres } from '../../krylov/minres.js';
import { preconditionedResidualRule, type StoppingRuleFactory } from '../../monitor/stopping-rule.js';
import { diagonalOperator, product, scaled } from '../../operators/algebra.js';
import { type Operator, vectorFor } from '../../operators/operator.js';
import { blockDiagonal } from '../../preconditioners/block-diagonal.js';
import type { Operators } from '../problems/linear-quadratic.js';
import { lowerTriangular } from './blocks.js';
import { columnFactor, matchingFactor, schurInverse } from './matching.js';
import { type Inverter, type KktSolver, krylovSolve } from './solver.js';
import type { NewtonSystem } from './systems.js';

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

/** The plain residual adds up rows in the units of K and of M. That says little unless they are as on a unit square. */
export function hasBalancedUnits({ m, rowSizes }: Operators): boolean {
  const ratio = m.reduce((volume, mass) => volume + mass, 0) / largest(rowSizes);
  return ratio > 1e-3 && ratio < 1e3;
}

export function allAtOnce(options: AllAtOnceOptions): KktSolver<NewtonSystem> {
  const { invertMass, preconditionedNorm } = options;
  return (system) => {
    const { L, cost, free } = system;
    const inverses = [invertMass(L)];
    if (free.length > 0)
      inverses.push(scaled(1 / cost, system.freeMass() === L ? inverses[0] : invertMass(system.freeMass())));
    const [A, schur] = [system.operator(), options.schur(system)];
    if (options.solver === 'minres') {
      const stoppingRule = preconditionedNorm ? preconditionedResidualRule : undefined;
      return krylovSolve(A, blockDiagonal([...inverses, schur]), minres, { stoppingRule });
    }
    const leading = scaled(1 / options.scaling, blockDiagonal(inverses));
    const P = lowerTriangular([leading, schur], system.coupling());
    const stoppingRule = preconditionedNorm ? preconditionedLengthRule : undefined;
    return krylovSolve(A, P, () => bramblePasciakCg(A, leading, schur), { stoppingRule });
  };
}
