import { type CsrMatrix, entryCount } from '../../data/arrays.js';
import { magnitudeAt } from '../../data/scalar.js';
import { float64 } from '../../runtime/arena.js';
import { largest } from '../kernels/vector.js';
import * as kernels from '../kernels/wrappers.generated.js';

/** Below this a reciprocal could overflow. */
const TINY = 1e-290;

/** The largest modulus in each row, and that of the whole matrix for a row of zeros. */
export function rowMaxima(A: CsrMatrix): Float64Array {
  const maxima = float64(A.rows);
  if (kernels.largestInRows(A, TINY, maxima) === 0) return maxima;
  const ifEmpty = largest(maxima) || 1;
  for (let i = 0; i < A.rows; i++) maxima[i] ||= ifEmpty;
  return maxima;
}

/** The 2-norm of each column of A stacked on `damping` times the identity, and 1 for a column of zeros. */
export function columnNorms(A: CsrMatrix, damping: number): Float64Array {
  const norms = float64(A.cols);
  const unit = largest(A.data) || 1;
  for (let k = 0; k < entryCount(A); k++)
    norms[A.indices[k]] += (magnitudeAt(A.field, A.data, k) / unit) ** 2;
  for (let j = 0; j < A.cols; j++) {
    const size = Math.hypot(unit * Math.sqrt(norms[j]), damping);
    norms[j] = size > TINY ? size : 1;
  }
  return norms;
}
