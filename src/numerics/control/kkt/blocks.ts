// Matrices and operators of two by two blocks, and the GMRES that is run on them.
import type { CsrMatrix } from '../../../data/arrays.js';
import { gmres } from '../../krylov/gmres.js';
import { adjoint } from '../../operators/algebra.js';
import { blockOperator } from '../../operators/blocks.js';
import type { Operator } from '../../operators/operator.js';
import { saddlePointPreconditioner, tridiagonalSaddlePoint } from '../../preconditioners/saddle-point.js';
import { joinBlocks } from '../../sparse/algebra.js';
import { adjointOf } from '../../sparse/csr.js';
import type { Iteration } from './solver.js';

type Block = CsrMatrix | null;

/** The numbers that a GMRES basis may hold: 1 GiB. */
const BASIS_VALUES = 2 ** 27;

/** [A, B; C, D], where null is a block of zeros. */
export function twoByTwo(A: CsrMatrix, B: Block, C: Block, D: Block, second = (C ?? D)!.rows): CsrMatrix {
  const sizes = [A.rows, second];
  return joinBlocks(
    [
      [A, B],
      [C, D],
    ],
    sizes,
    sizes,
  );
}

/** [leading, coupling'; coupling, trailing] */
export const saddlePointMatrix = (
  leading: CsrMatrix,
  coupling: CsrMatrix,
  trailing: Block = null,
): CsrMatrix => (coupling.rows === 0 ? leading : twoByTwo(leading, adjointOf(coupling), coupling, trailing));

/** The same as an operator. */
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

/** The inverse of [leading, 0; coupling, -schur], from the inverses of its diagonal blocks. */
export const lowerTriangular = (inverses: Operator[], coupling: Operator): Operator =>
  saddlePointPreconditioner(tridiagonalSaddlePoint(inverses, [coupling]), 'lower');

/** GMRES that restarts after `steps`, or sooner if memory is short. */
export function restartedGmres(steps: number): Iteration {
  return (A, P) =>
    gmres(A, P, {
      restart: Math.min(steps, Math.max(20, Math.floor(BASIS_VALUES / A.rows))),
      flexible: false,
    });
}

/** A square real operator of which no adjoint is ever asked. */
export function forwardOperator(name: string, rows: number, apply: Operator['apply']): Operator {
  const applyAdjoint = (): never => {
    throw new TypeError(`${name} has no adjoint apply.`);
  };
  const traits = { hermitian: false, positiveDefinite: undefined, fixed: true };
  return { name, rows, cols: rows, field: 'real', ...traits, apply, applyAdjoint };
}
