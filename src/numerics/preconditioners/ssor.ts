import { float64 } from '../kernels/arena.js';
import { scale } from '../kernels/vector.js';
import { diagonalOperator } from '../operators/algebra.js';
import type { Operator } from '../operators/operator.js';
import { strictTriangle } from '../sparse/csr.js';
import type { SparseMatrix } from '../sparse/matrix.js';
import { TriangularFactor } from '../sparse/triangular.js';
import { inverseDiagonal } from './jacobi.js';
import { triangularPair } from './triangular-pair.js';

/** The inverse of omega / (2 - omega) (D/omega + L) D^-1 (D/omega + U), for 0 < omega < 2. */
export function ssor(A: SparseMatrix, omega: number): Operator {
  const relaxed = inverseDiagonal(A, 'ssor', omega);
  const weights = float64(relaxed.length);
  scale((2 - omega) / omega, A.diagonal(), weights);
  const middle = diagonalOperator('ssor', A.field, weights);
  const lower = new TriangularFactor('lower', strictTriangle(A.csr, 'lower'), relaxed);
  const upper = new TriangularFactor('upper', strictTriangle(A.csr, 'upper'), relaxed);
  const traits = {
    hermitian: A.hermitian,
    positiveDefinite: A.hermitian ? middle.positiveDefinite : undefined,
  };
  return triangularPair('ssor', traits, lower, upper, weights);
}
