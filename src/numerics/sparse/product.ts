// Products of sparse matrices, on all threads. The factors may be real or complex, in the arena or outside it.
// Results are allocated in the current scope, and hold no entry that cancelled to zero.
import { type CsrMatrix, entryCount } from '../../data/arrays.js';
import { commonField, type Field } from '../../data/scalar.js';
import { float64, withScratch } from '../../runtime/arena.js';
import { type KernelRecord, kernelRecord } from '../kernels/records.js';
import { setColumn } from '../kernels/vector.js';
import { csrInArena } from './csr.js';
import { collectRows } from './row-collector.js';
import * as kernels from '../kernels/wrappers.generated.js';

const LARGEST_GROUP = 6;
/** A group that needs more is multiplied row by row. */
const BUNDLE_BYTES = 2 ** 20;

/** A matrix as the kernels take it, with its values in `field`. */
function factorRecord(matrix: CsrMatrix, field: Field): KernelRecord {
  const { indptr, indices, data } = csrInArena(matrix);
  const values = matrix.field === field ? data : float64(2 * data.length);
  if (values !== data && data.length > 0) setColumn('real', values, 0, data);
  return kernelRecord([indptr, indices, values]);
}

/**
 * A B, or A B C without storing A B. The latter is quicker if it is told that each `group` rows of A have much
 * the same columns.
 */
export function multiplyMatrices(A: CsrMatrix, B: CsrMatrix, C?: CsrMatrix, group = 1): CsrMatrix {
  const factors = C ? [A, B, C] : [A, B];
  if (A.cols !== B.rows || (C && B.cols !== C.rows)) throw new RangeError('The factors do not fit together.');
  const field = commonField(...factors.map((factor) => factor.field));
  return withScratch((scratch) => {
    const [a, b, c] = scratch.run(() => factors.map((factor) => factorRecord(factor, field)));
    const grouped = C && field === 'real' && group > 1;
    const grouping = [A.rows, Math.ceil(group / Math.ceil(group / LARGEST_GROUP)), BUNDLE_BYTES] as const;
    return collectRows({
      rows: A.rows,
      cols: (C ?? B).cols,
      innerCols: C && B.cols,
      scratchBytes: grouped ? 2 * BUNDLE_BYTES + 4 * Math.max(A.cols, B.cols, C.cols) : 0,
      field,
      work: (entryCount(A) * entryCount(B)) / Math.max(1, B.rows) / (grouped ? group : 1),
      pass: (...batch) =>
        grouped
          ? kernels.groupedProductRows(...batch, ...grouping, a, b, c)
          : kernels.sparseProductRows(...batch, field, a, b, c),
    });
  });
}
