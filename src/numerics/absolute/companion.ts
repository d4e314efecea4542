// The definite matrix L that a shifted elliptic A = L - (a mass term) comes from, told from A alone.
import type { CsrMatrix } from '../arrays.js';
import { float64From } from '../kernels/arena.js';
import { widthOf } from '../scalar.js';
import { rowCensus } from '../sparse/census.js';

const LEAST_DIFFUSIVE_SHARE = 0.5;

/**
 * A with its diagonal raised until no row adds up to less than zero. That takes away a shift, or a lumped mass
 * matrix, and leaves alone the positive couplings of finite elements. A complex coupling counts as -|a_ij|.
 * Every diagonal entry must be stored.
 */
export function companionOf(A: CsrMatrix): CsrMatrix {
  const { indptr, indices } = A;
  const width = widthOf(A.field);
  const data = float64From(A.data);
  for (let i = 0; i < A.rows; i++) {
    let [total, diagonal] = [0, -1];
    for (let k = indptr[i]; k < indptr[i + 1]; k++) {
      if (indices[k] === i) diagonal = k;
      const isReal = width === 1 || diagonal === k || data[2 * k + 1] === 0;
      total += isReal ? data[width * k] : -Math.hypot(data[2 * k], data[2 * k + 1]);
    }
    if (total < 0 && diagonal >= 0) data[width * diagonal] -= total;
  }
  return { ...A, data };
}

/** Whether the diagonal is of one sign, and most rows look like a diffusion stencil. */
export function looksElliptic(A: CsrMatrix): boolean {
  const { positiveDiagonal, negativeDiagonal, diffusive } = rowCensus(A);
  return (
    Math.max(positiveDiagonal, negativeDiagonal) === A.rows && diffusive >= LEAST_DIFFUSIVE_SHARE * A.rows
  );
}
