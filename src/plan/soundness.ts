// Refuses what a method cannot work with, and names what can.
import { shapeText } from '../data/arrays.js';
import { InputError } from '../data/errors.js';
import type { Complex } from '../data/scalar.js';
import type { Operator } from '../numerics/operators/operator.js';
import { entryAt } from '../numerics/sparse/csr.js';
import type { SparseMatrix } from '../numerics/sparse/matrix.js';
import type { Needs } from './context.js';

const valueText = ({ re, im }: Complex): string => (im === 0 ? `${re}` : `${re}${im < 0 ? '' : '+'}${im}i`);

export function requireSquare(A: SparseMatrix, user: string): void {
  if (A.rows === A.cols) return;
  throw new InputError(
    'not-square',
    `The matrix is ${shapeText(A)}, and ${user} needs a square one. For least squares use the method direct, lsmr or auto.`,
  );
}

export function requireHermitian(A: SparseMatrix, user: string, remedy = 'Use gmres or bicgstab'): void {
  requireSquare(A, user);
  const place = A.asymmetry();
  if (!place) return;
  const { row, column } = place;
  const entry = (i: number, j: number): string => `entry (${i}, ${j}) is ${valueText(entryAt(A.csr, i, j))}`;
  const evidence = row === column ? entry(row, row) : `${entry(row, column)} but ${entry(column, row)}`;
  throw new InputError(
    'not-symmetric',
    `The matrix is not ${A.field === 'real' ? 'symmetric' : 'Hermitian (conjugate symmetric)'}, as ${user} needs: ` +
      `${evidence}, counting from 0. ${remedy}, or leave the choice to auto.`,
  );
}

export function requireMatrix(A: SparseMatrix, method: string, needs: Needs): void {
  if (needs.matrix === 'square') requireSquare(A, method);
  else if (needs.matrix !== 'any') requireHermitian(A, method);
}

export function requirePreconditioner(M: Operator, method: string, needs: Needs): void {
  const refuse = (fault: string, remedy: string): never => {
    throw new InputError(
      'unsound-pairing',
      `The preconditioner ${M.name} ${fault}, which ${method} cannot work with. ${remedy}.`,
    );
  };
  if (needs.preconditioner === 'any') return;
  if (!M.fixed) {
    refuse(
      'changes from step to step',
      `Use ${needs.matrix === 'definite' ? 'flexible-cg' : 'gmres (flexible) or gcg-mr'} with it`,
    );
  }
  if (needs.preconditioner === 'fixed') return;
  if (!M.hermitian) refuse('is not symmetric', 'Use gmres with it');
  if (M.positiveDefinite === false) {
    refuse(
      'is not positive definite',
      'Use gmres with it, or a positive definite one such as absolute-value',
    );
  }
}
