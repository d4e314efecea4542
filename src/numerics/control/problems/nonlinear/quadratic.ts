import { float64 } from '../../../../runtime/arena.js';
import { axpy, largest } from '../../../kernels/vector.js';
import { diagonalMatrix } from '../../../sparse/algebra.js';
import { SparseMatrix } from '../../../sparse/matrix.js';
import { type QuadraticProgram, schurDiagonal } from '../quadratic-program.js';
import type { Program } from './program.js';

/** The inner products are diagonal, and such that scaling the objective or an equality changes no step. */
export function quadraticAsProgram({ Q, c, A, b, bounds }: QuadraticProgram): Program {
  const typical = largest(Q.diagonal()) || largest(c) || 1;
  const ofX = Q.diagonal().map((entry) => entry || typical);
  const ofY = schurDiagonal(A.csr, ofX);
  const pull = float64(Q.rows);
  return {
    MX: new SparseMatrix(diagonalMatrix('real', ofX)),
    MY: new SparseMatrix(diagonalMatrix('real', ofY)),
    bounds,
    constraint(x, miss) {
      A.apply(x, miss);
      axpy(-1, b, miss);
    },
    gradient(x, y, g) {
      A.applyAdjoint(y, pull);
      Q.fusedAdd(1, x, pull, g, 1);
      axpy(1, c, g);
    },
    derivatives: () => ({ G: A.csr, H: Q.csr }),
  };
}
