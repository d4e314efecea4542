// Eigenvalues of M A for Hermitian A and positive definite M, both known only as operators.
import type { DenseArray } from '../../data/arrays.js';
import { widthOf } from '../../data/scalar.js';
import { scoped } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import { denseCopy, denseZeros } from '../dense/array.js';
import { hermitianEigen, hermitianEigenvalues } from '../dense/eigen.js';
import { choleskyFactor, denseCholesky } from '../dense/factor.js';
import { adjointView, denseProduct, viewOf } from '../dense/product.js';
import type { Operator } from '../operators/operator.js';
import { lanczos } from './lanczos.js';

const BATCH = 16;

/** The entries of an operator, in ordinary memory. */
export function denseImage(A: Operator): DenseArray {
  const { rows, cols, field } = A;
  const width = widthOf(field);
  const data = new Float64Array(width * rows * cols);
  scoped(() => {
    const [units, images] = [denseZeros(cols, BATCH, field).data, denseZeros(rows, BATCH, field).data];
    for (let first = 0; first < cols; first += BATCH) {
      checkpoint();
      const count = Math.min(BATCH, cols - first);
      units.fill(0);
      for (let k = 0; k < count; k++) units[width * ((first + k) * BATCH + k)] = 1;
      A.apply(units, images, BATCH);
      for (let i = 0; i < rows; i++)
        for (let k = 0; k < width * count; k++)
          data[width * (i * cols + first) + k] = images[width * i * BATCH + k];
    }
  });
  return { rows, cols, field, data };
}

/** All of them, ascending, by dense algebra. Undefined if M is not positive definite. */
export function pencilEigenvalues(A: Operator, M: Operator): Float64Array | undefined {
  return scoped(() => {
    const factors = denseCholesky(denseCopy(denseImage(M)));
    if (!factors) return undefined;
    const G = choleskyFactor(factors);
    return hermitianEigenvalues(
      denseProduct(adjointView(viewOf(G)), denseProduct(denseCopy(denseImage(A)), G)),
    );
  });
}

export interface RitzEnd {
  value: number;
  /** Some eigenvalue lies within this distance. */
  residual: number;
}

/** The lowest and the highest Ritz value. Undefined if Lanczos cannot start or overflows. */
export function ritzEnds(A: Operator, M: Operator, steps: number): [RitzEnd, RitzEnd] | undefined {
  const { diagonal, offDiagonal } = lanczos(A, M, steps);
  const n = diagonal.length;
  if (n === 0 || ![...diagonal, ...offDiagonal].every(Number.isFinite)) return undefined;
  return scoped(() => {
    const T = denseZeros(n, n, 'real');
    diagonal.forEach((entry, i) => {
      T.data[i * n + i] = entry;
      if (i > 0) T.data[i * n + i - 1] = T.data[(i - 1) * n + i] = offDiagonal[i - 1];
    });
    const { values, vectors } = hermitianEigen(T);
    const end = (k: number): RitzEnd => ({
      value: values[k],
      residual: Math.abs(offDiagonal[n - 1] * vectors.data[(n - 1) * n + k]),
    });
    return [end(0), end(n - 1)];
  });
}
