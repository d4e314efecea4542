import { InputError } from '../../data/errors.js';
import { magnitudeAt, widthOf } from '../../data/scalar.js';
import { float64, scoped } from '../../runtime/arena.js';
import { type DenseFactors, denseLdl, denseLu } from '../dense/factor.js';
import { largest } from '../kernels/vector.js';
import { diagonalOperator, product, relabelled } from '../operators/algebra.js';
import type { Operator } from '../operators/operator.js';
import { RandomStream } from '../random.js';
import { scaleMatrix } from '../sparse/algebra.js';
import { toDense } from '../sparse/assemble.js';
import { csrProduct } from '../sparse/csr.js';
import { rowMaxima } from '../sparse/line-norms.js';
import type { Hierarchy } from './hierarchy.js';
import { type Level, NOISE } from './level.js';

export const LARGEST_DENSE_LEVEL = 600;

/** Below this share of a row's largest entry times the vector's, a product is zero but for the rounding of the transfers. */
const NULL_PRODUCT = 1e-11;

export interface CoarsestInverse extends Operator {
  /** Of a singular level: one with a part of each. */
  nullVector?: Float64Array;
}

/**
 * The inverse of a small level. If that is singular, an unknown is tied down for each null vector: consistent
 * systems are still solved exactly, and the inverse of a semidefinite level is definite.
 */
export function coarsestInverse({ matrix, hermitian, sizes }: Level): CoarsestInverse {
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
  const [load, stream] = [float64(widthOf(field) * rows), new RandomStream()];
  for (let k = 0; k < rows; k += pivots.orderAt(k)) {
    // The noise of all rows gathers in the pivot of a null vector that is spread over them.
    if (pivots.sizeAt(k) > (NOISE * rows) / 4) continue;
    for (let tied = k; tied < k + pivots.orderAt(k); tied++) {
      A.data[widthOf(field) * (rowOrder[tied] * rows + colOrder[tied])] += sign;
      load[widthOf(field) * rowOrder[tied]] = (1 + stream.uniform()) / scales[rowOrder[tied]];
    }
  }
  const singular = load.some(Boolean);
  const scaling = diagonalOperator('scaling', 'real', scales);
  const inverse = relabelled(product(scaling, singular ? factorise() : first, scaling), {
    name: 'dense',
    hermitian,
  });
  if (!singular) return inverse;
  // The ties take a load on themselves alone, so the level takes none.
  const nullVector = float64(load.length);
  inverse.apply(load, nullVector);
  return { ...inverse, nullVector };
}

/** Whether a null vector of the last level is one of the first too, as the free motion of a body is. */
export function isNullOnFinest({ levels, transfers }: Hierarchy, coarse: Float64Array): boolean {
  const A = levels[0].matrix;
  const width = widthOf(A.field);
  return scoped(() => {
    const z = transfers.reduceRight((below, { P }) => {
      const above = float64(width * P.rows);
      csrProduct(P, below, above, width / widthOf(P.field));
      return above;
    }, coarse);
    const [image, size] = [float64(z.length), largest(z)];
    csrProduct(A, z, image);
    const bounds = rowMaxima(A);
    return (
      size > 0 && bounds.every((bound, i) => magnitudeAt(A.field, image, i) <= NULL_PRODUCT * bound * size)
    );
  });
}
