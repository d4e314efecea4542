// Equations that are written in another order than their unknowns are put back, so that the diagonal means something.
import type { CsrMatrix } from '../../data/arrays.js';
import { magnitudeAt, widthOf } from '../../data/scalar.js';
import { int32, scoped } from '../../runtime/arena.js';
import { inverseOf } from '../direct/graph.js';
import { scaleAndMatch } from '../direct/scaling.js';
import { findEntry, unclearedCsr } from '../sparse/csr.js';
import type { SparseMatrix } from '../sparse/matrix.js';
import { sampleEntries } from '../sparse/sample.js';
import type { Step } from './step.js';

/** The share of entries with a mirror image from which a pattern counts as that of a mesh. */
const MIRRORED = 0.9;
/** In a smaller matrix the pattern may be symmetric by chance, and any method copes with any order. */
const LEAST_ROWS = 64;

/** In the matrix whose row j is row `order[j]` of A. */
function mirroredShare(A: CsrMatrix, order?: Int32Array): number {
  const place = order && inverseOf(order);
  let [mirrored, all] = [0, 0];
  sampleEntries(A, (i, j) => {
    all++;
    if (findEntry(A, order ? order[j] : j, place ? place[i] : i) >= 0) mirrored++;
  });
  return mirrored / all;
}

/** Gives each column the row whose largest entry lies in it. False if two rows want the same column. */
function matchLargest({ rows, field, indptr, indices, data }: CsrMatrix, order: Int32Array): boolean {
  order.fill(-1);
  for (let i = 0; i < rows; i++) {
    let best = indptr[i];
    for (let k = best + 1; k < indptr[i + 1]; k++)
      if (magnitudeAt(field, data, k) > magnitudeAt(field, data, best)) best = k;
    if (order[indices[best]] >= 0) return false;
    order[indices[best]] = i;
  }
  return true;
}

function withRows(A: CsrMatrix, order: Int32Array): CsrMatrix {
  const lengths = int32(A.rows + 1);
  for (let i = 0; i < A.rows; i++) lengths[i + 1] = A.indptr[order[i] + 1] - A.indptr[order[i]];
  const B = unclearedCsr(A.rows, A.cols, A.field, lengths);
  const width = widthOf(A.field);
  for (let i = 0, slot = 0; i < A.rows; i++) {
    for (let k = A.indptr[order[i]]; k < A.indptr[order[i] + 1]; k++, slot++) {
      B.indices[slot] = A.indices[k];
      for (let part = 0; part < width; part++) B.data[width * slot + part] = A.data[width * k + part];
    }
  }
  return B;
}

export function matchRows(A: SparseMatrix): Step | undefined {
  const { zeroDiagonal, empty } = A.census();
  if (A.rows < LEAST_ROWS || zeroDiagonal === 0 || empty > 0 || A.hermitian) return undefined;
  const before = mirroredShare(A.csr);
  const rowOrder = int32(A.rows);
  const isFound = scoped(() => {
    if (!matchLargest(A.csr, rowOrder)) {
      // The zeros of a saddle-point matrix belong on its diagonal.
      if (before >= MIRRORED) return false;
      rowOrder.set(scaleAndMatch(A).rowOf);
    }
    return mirroredShare(A.csr, rowOrder) >= Math.max(MIRRORED, before);
  });
  const moved = rowOrder.reduce((count, row, place) => count + Number(row !== place), 0);
  if (!isFound || moved === 0) return undefined;
  return { summary: { type: 'match-rows', moved }, matrix: withRows(A.csr, rowOrder), rowOrder };
}
