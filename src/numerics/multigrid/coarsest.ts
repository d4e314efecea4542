import { InputError } from '../../data/errors.js';
import { widthOf } from '../../data/scalar.js';
import { float64 } from '../../runtime/arena.js';
import { type DenseFactors, denseLdl, denseLu } from '../dense/factor.js';
import { diagonalOperator, product, relabelled } from '../operators/algebra.js';
import type { Operator } from '../operators/operator.js';
import { scaleMatrix } from '../sparse/algebra.js';
import { toDense } from '../sparse/assemble.js';
import { type Level, NOISE } from './level.js';

export const LARGEST_DENSE_LEVEL = 600;

/**
 * The inverse of a small level. If that is singular, an unknown is tied down for each null vector: consistent
 * systems are still solved exactly, and the inverse of a semidefinite level is definite.
 */
export function coarsestInverse({ matrix, hermitian, sizes }: Level): Operator {
  const { rows, field } = matrix;
  const scales = float64(rows);
  scales.set(sizes.map((size) => (size > 0 ? 1 / Math.sqrt(size) : 1)));
  const A = toDense(scaleMatrix(1, matrix, scales, scales));
  const factorise = (): DenseFactors => {
    const factors = hermitian ? denseLdl(A) : denseLu(A);
    if (factors) return factors;
    throw new InputError('overflow', 'The coarsest multigrid level overflows. Scale the matrix towards 1.');
  };
  const first = factorise();
  const { pivots, rowOrder, colOrder } = first;
  const sign = pivots.diagonal(0).re < 0 ? -1 : 1;
  let singular = false;
  for (let k = 0; k < rows; k += pivots.orderAt(k)) {
    // The noise of all rows gathers in the pivot of a null vector that is spread over them.
    if (pivots.sizeAt(k) > (NOISE * rows) / 4) continue;
    for (let tied = k; tied < k + pivots.orderAt(k); tied++)
      A.data[widthOf(field) * (rowOrder[tied] * rows + colOrder[tied])] += sign;
    singular = true;
  }
  const scaling = diagonalOperator('scaling', 'real', scales);
  return relabelled(product(scaling, singular ? factorise() : first, scaling), { name: 'dense', hermitian });
}
