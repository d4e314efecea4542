// The service's last word on a solve: the residual of the x that is returned, by the plain product.
import type { DenseArray } from '../numerics/arrays.js';
import { float64, scoped } from '../numerics/kernels/arena.js';
import { clear, getColumn, largest, norm, scale, setColumn } from '../numerics/kernels/vector.js';
import { unitScale } from '../numerics/monitor/checked-solve.js';
import type { Outcome } from '../numerics/monitor/solver.js';
import { widthOf } from '../numerics/scalar.js';
import { csrProduct } from '../numerics/sparse/csr.js';
import type { SparseMatrix } from '../numerics/sparse/matrix.js';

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
    const r = float64(A.rows * widthOf(field));
    const x = float64(A.cols * widthOf(field));
    return outcomes.map((outcome, column): CheckedOutcome => {
      getColumn(field, B.data, column, r);
      getColumn(field, X.data, column, x);
      const size = largest(r);
      if (size > 0) for (const vector of [r, x]) scale(unitScale(size), vector);
      const bNorm = norm(r);
      csrProduct(A.csr, x, r, widthOf(field) / widthOf(A.field), -1, r);
      const residualNorm = norm(r);
      const relativeResidual = residualNorm === 0 ? 0 : residualNorm / bNorm;
      if (!Number.isFinite(relativeResidual) || !Number.isFinite(norm(x))) {
        clear(x);
        setColumn(field, X.data, column, x);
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
