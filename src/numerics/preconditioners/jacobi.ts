import { InputError } from '../../data/errors.js';
import { Complex, setValueAt, valueAt, widthOf } from '../../data/scalar.js';
import { float64 } from '../../runtime/arena.js';
import { diagonalOperator } from '../operators/algebra.js';
import type { Operator } from '../operators/operator.js';
import type { SparseMatrix } from '../sparse/matrix.js';

export function rowText(row: number): string {
  return `row ${row} (counting from 0)`;
}

/** factor / diag(A). `user` is who needs it, for the error that a zero raises. */
export function inverseDiagonal(A: SparseMatrix, user: string, factor = 1): Float64Array {
  const d = A.diagonal();
  const inverse = float64(d.length);
  if (A.field === 'real') for (let i = 0; i < d.length; i++) inverse[i] = factor / d[i];
  else
    for (let i = 0; i < A.rows; i++)
      setValueAt('complex', inverse, i, new Complex(factor).over(valueAt('complex', d, i)));
  for (let k = 0; k < inverse.length; k++) {
    if (Number.isFinite(inverse[k])) continue;
    throw new InputError(
      'zero-diagonal',
      `The diagonal entry of ${rowText(Math.floor(k / widthOf(A.field)))} is zero, and ${user} divides by it. ` +
        'Use the preconditioner none or direct, or leave the choice to auto.',
    );
  }
  return inverse;
}

export function jacobi(A: SparseMatrix): Operator {
  return diagonalOperator('jacobi', A.field, inverseDiagonal(A, 'jacobi'));
}
