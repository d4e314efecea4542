// The error of an x from an inverse of the prepared matrix: A^-1 r is that error. The residual is itself known only to
// rounding, so noise of that size is added, which also shows what the rounding of the data is worth.
import type { DenseArray } from '../../data/arrays.js';
import { widthOf } from '../../data/scalar.js';
import { float64, scoped } from '../../runtime/arena.js';
import { norm } from '../kernels/vector.js';
import { columnOf } from '../operators/columns.js';
import type { Operator } from '../operators/operator.js';
import { RandomStream } from '../random.js';
import type { Assessment } from './assessment.js';
import type { PreparedSystem } from './prepared-system.js';

/** ||x - x*|| for one column. `inverse` is in the field of X. */
export function errorThroughInverse(
  system: PreparedSystem,
  assessment: Assessment,
  X: DenseArray,
  column: number,
  inverse: Operator,
): number {
  const terms = assessment.terms();
  return scoped(() => {
    const width = widthOf(X.field);
    const r = columnOf(X.field, assessment.residual, X.cols, column);
    const noise = new RandomStream().fillSigned(float64(r.length));
    for (let k = 0; k < r.length; k++)
      r[k] += Number.EPSILON * noise[k] * terms[Math.floor(k / width) * X.cols + column];
    const error = float64(r.length);
    inverse.apply(system.forwardResidual(r), error);
    return norm(system.errorOf(error, r));
  });
}
