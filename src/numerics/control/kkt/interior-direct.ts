// Newton systems by a sparse factorisation.
import type { CsrMatrix } from '../../../data/arrays.js';
import { float64 } from '../../../runtime/arena.js';
import { asSetup } from '../../../runtime/supervision.js';
import { factorise } from '../../direct/factorise.js';
import { axpy } from '../../kernels/vector.js';
import { residual } from '../../operators/operator.js';
import { addMatrices, diagonalMatrix, joinBlocks } from '../../sparse/algebra.js';
import { adjointOf } from '../../sparse/csr.js';
import { SparseMatrix } from '../../sparse/matrix.js';
import type { NewtonSolver } from '../methods/interior/program.js';

const REFINEMENTS = 2;

/** [Q, A'; A, 0] */
export function optimalityMatrix(Q: CsrMatrix, A: CsrMatrix): CsrMatrix {
  const sizes = [A.cols, A.rows];
  return A.rows === 0
    ? Q
    : joinBlocks(
        [
          [Q, adjointOf(A)],
          [A, null],
        ],
        sizes,
        sizes,
      );
}

/** `shift` goes on the diagonal that is factorised, to keep it regular. Refinement then takes its effect away. */
export function directNewton(matrix: CsrMatrix, shift?: Float64Array): NewtonSolver {
  const plus = (base: CsrMatrix, d: Float64Array): SparseMatrix => {
    const padded = new Float64Array(base.rows);
    padded.set(d);
    return new SparseMatrix(addMatrices(1, base, 1, diagonalMatrix('real', padded)), 'the Newton system');
  };
  return (D) => {
    const system = asSetup(() => plus(matrix, D));
    const { factors } = asSetup(() => factorise(shift ? plus(system.csr, shift) : system));
    const [r, correction] = [float64(matrix.rows), float64(matrix.rows)];
    return (rhs, step) => {
      factors.apply(rhs, step);
      for (let round = 0; round < REFINEMENTS; round++) {
        residual(system, rhs, step, r);
        factors.apply(r, correction);
        axpy(1, correction, step);
      }
      return 0;
    };
  };
}
