// The Newton systems of Porcelli, Simoncini and Stoll, "Preconditioning PDE-constrained optimization with
// L1-sparsity and control constraints", with their block-diagonal and indefinite preconditioners. M is diagonal.
import { float64From } from '../../../runtime/arena.js';
import { nodesWhere, restrictMatrix } from '../../fem/dirichlet.js';
import { minres } from '../../krylov/minres.js';
import { adjoint, diagonalOperator, identity, product, scaled } from '../../operators/algebra.js';
import { blockOperator } from '../../operators/blocks.js';
import type { Operator } from '../../operators/operator.js';
import { blockDiagonal } from '../../preconditioners/block-diagonal.js';
import { jacobi } from '../../preconditioners/jacobi.js';
import { indexRange } from '../../sparse/algebra.js';
import { SparseMatrix } from '../../sparse/matrix.js';
import { lowerTriangular, restartedGmres, saddlePoint } from './blocks.js';
import { columnFactor, schurInverse } from './matching.js';
import { type Inverter, type KktSolve, krylovSolve } from './solver.js';
import type { NewtonSystem } from './systems.js';

export interface SparseSystemOptions {
  preconditioner: 'block-diagonal' | 'indefinite';
  invert: Inverter;
}

const FULL_GMRES = 200;

/** [I, block; 0, I] */
function shear(block: Operator): Operator {
  return blockOperator([
    [identity(block.rows, 'real'), block],
    [null, identity(block.cols, 'real')],
  ]);
}

function preconditioned(
  A: Operator,
  coupling: Operator,
  inverses: [leading: Operator, schur: Operator],
  { preconditioner }: SparseSystemOptions,
): KktSolve {
  if (preconditioner === 'block-diagonal')
    return krylovSolve(A, { ...blockDiagonal(inverses), hermitian: true }, minres);
  const upper = shear(scaled(-1, product(inverses[0], adjoint(coupling))));
  return krylovSolve(A, product(upper, lowerTriangular(inverses, coupling)), restartedGmres(FULL_GMRES));
}

function reducedSchur(system: NewtonSystem, { invert }: SparseSystemOptions): Operator {
  return schurInverse(invert(columnFactor(system, system.freeMask())), system.operators.M);
}

/** For the steps of state and adjoint. */
export function reducedSystem(system: NewtonSystem, options: SparseSystemOptions): KktSolve {
  const { K, M, B } = system.operators;
  const d = M.diagonal();
  const weights = float64From(system.freeMask().map((isFree, i) => -isFree / (system.cost * d[i])));
  const A = saddlePoint(M, K, product(B, diagonalOperator('the free nodes', 'real', weights), adjoint(B)));
  return preconditioned(A, K, [jacobi(M), reducedSchur(system, options)], options);
}

/** For the steps of state, control, adjoint and the multipliers at the active nodes. */
export function augmentedSystem(system: NewtonSystem, options: SparseSystemOptions): KktSolve {
  const { cost, freeMask } = system;
  const active = nodesWhere(system.operators.size, (i) => freeMask()[i] === 0);
  const { K, M, B, size } = system.operators;
  const rows: (Operator | null)[][] = [[K, scaled(-1, B)]];
  let schur = reducedSchur(system, options);
  if (active.length > 0) {
    const all = indexRange(0, size);
    const part = (A: SparseMatrix, lines: Int32Array, columns: Int32Array): SparseMatrix =>
      new SparseMatrix(restrictMatrix(A.csr, lines, columns));
    const activeInverse = jacobi(part(M, active, active));
    const U = shear(product(part(B, all, active), activeInverse));
    rows.push([null, part(M, active, all)]);
    schur = schurInverse(U, blockDiagonal([schur, scaled(cost, activeInverse)]));
  }
  const coupling = blockOperator(rows);
  const A = saddlePoint(blockDiagonal([M, scaled(cost, M)]), coupling);
  const leading = blockDiagonal([jacobi(M), scaled(1 / cost, jacobi(M))]);
  return preconditioned(A, coupling, [leading, schur], options);
}
