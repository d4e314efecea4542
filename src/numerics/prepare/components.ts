// The connected parts of a square matrix's graph.
import * as kernels from '../kernels/wrappers.generated.js';
import { int32, scoped } from '../../runtime/arena.js';
import type { SparseMatrix } from '../sparse/matrix.js';

/** For each row, the first row of its part. Undefined if all rows that are coupled at all form one part. */
export function connectedParts(A: SparseMatrix): Int32Array | undefined {
  const { leading, diagonalOnly, empty } = A.census();
  if (leading <= 1 && A.hermitian) return undefined;
  return scoped(() => {
    const parent = int32(A.rows);
    return kernels.joinRows(A.rows, A.rows - diagonalOnly - empty, A.csr, parent) > 1
      ? parent.slice()
      : undefined;
  });
}
