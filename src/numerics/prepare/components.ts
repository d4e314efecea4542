// The connected parts of a square matrix's graph.
import { magnitudeAt } from '../../data/scalar.js';
import { int32, scoped } from '../../runtime/arena.js';
import type { SparseMatrix } from '../sparse/matrix.js';

/** Joins rows along their entries, in a forest whose roots are the first rows. Stops once one tree holds all coupled rows. */
function joinRows({ csr, rows }: SparseMatrix, parent: Int32Array, coupled: number): number {
  const { field, indptr, indices, data } = csr;
  let trees = coupled;
  const rootOf = (row: number): number => {
    let i = row;
    while (parent[i] !== i) i = parent[i] = parent[parent[i]];
    return i;
  };
  for (let i = 0; i < rows; i++) parent[i] = i;
  // The first entry of each row joins nearly all there is to join.
  for (const most of [1, Infinity]) {
    for (let i = 0; i < rows && trees > 1; i++) {
      for (let k = indptr[i], end = Math.min(indptr[i + 1], k + most); k < end; k++) {
        if (parent[indices[k]] === parent[i] || magnitudeAt(field, data, k) === 0) continue;
        const a = rootOf(i);
        const b = rootOf(indices[k]);
        if (a !== b) trees--;
        parent[Math.max(a, b)] = Math.min(a, b);
      }
    }
  }
  for (let i = 0; i < rows; i++) parent[i] = parent[parent[i]];
  return trees;
}

/** For each row, the first row of its part. Undefined if all rows that are coupled at all form one part. */
export function connectedParts(A: SparseMatrix): Int32Array | undefined {
  const { leading, diagonalOnly, empty } = A.census();
  if (leading <= 1 && A.hermitian) return undefined;
  return scoped(() => {
    const parent = int32(A.rows);
    return joinRows(A, parent, A.rows - diagonalOnly - empty) > 1 ? parent.slice() : undefined;
  });
}
