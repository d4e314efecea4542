// The service's last word on a solve: the residual of the x that is returned, by the plain product.
import type { DenseArray } from '../../data/arrays.js';
import { widthOf } from '../../data/scalar.js';
import { setColumn } from '../../numerics/kernels/vector.js';
import type { Outcome } from '../../numerics/monitor/solver.js';
import { Columns } from '../../numerics/operators/columns.js';
import { csrProduct } from '../../numerics/sparse/csr.js';
import type { SparseMatrix } from '../../numerics/sparse/matrix.js';
import { float64, scoped } from '../../runtime/arena.js';

export interface CheckedOutcome extends Outcome {
  relativeResidual: number;
}

const OUT_OF_RANGE =
  'The solution, or its product with the matrix, is beyond the range of double precision. Rescale the system.';

/** Overrules any claim that the residual does not bear out. `tolerance` is absent if another rule decides. */
export function verify(
  A: SparseMatrix,
  B: DenseArray,
  X: DenseArray,
  outcomes: Outcome[],
  tolerance?: number,
): CheckedOutcome[] {
  const { field } = B;
  return scoped(() => {
    const R = float64(B.data.length);
    csrProduct(A.csr, X.data, R, (B.cols * widthOf(field)) / widthOf(A.field), -1, B.data);
    const columns = new Columns(field, B.cols);
    const [residuals, sizes, solutions] = [R, B.data, X.data].map((block) => columns.norms(block));
    return outcomes.map((outcome, column): CheckedOutcome => {
      const size = sizes[column];
      const relativeResidual = residuals[column] === 0 ? 0 : residuals[column] / size;
      if (![relativeResidual, size, solutions[column]].every(Number.isFinite)) {
        setColumn(field, X.data, column, float64(X.data.length / X.cols));
        return {
          ...outcome,
          status: 'diverged',
          diagnosis: OUT_OF_RANGE,
          relativeResidual: size > 0 ? 1 : 0,
          measure: 1,
        };
      }
      if (tolerance === undefined) return { ...outcome, relativeResidual };
      if (relativeResidual <= tolerance)
        return { ...outcome, status: 'converged', diagnosis: undefined, relativeResidual };
      if (outcome.status !== 'converged') return { ...outcome, relativeResidual };
      const diagnosis =
        `The residual of x as it is returned is ${relativeResidual.toExponential(2)}, above the tolerance: rounding ` +
        'allows no better. Raise the tolerance, or rescale the system.';
      return { ...outcome, status: 'stagnated', diagnosis, relativeResidual };
    });
  });
}
