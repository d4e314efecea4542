// Bodies, the connected parts of K's graph, whose state may be raised by a constant without changing K y.
import type { CsrMatrix } from '../../../data/arrays.js';

const ROUNDING = 1e-13;

export function hasZeroSum({ indptr, data }: CsrMatrix, row: number): boolean {
  let sum = 0;
  let size = 0;
  for (let k = indptr[row]; k < indptr[row + 1]; k++) {
    sum += data[k];
    size += Math.abs(data[k]);
  }
  return Math.abs(sum) <= ROUNDING * size;
}

/** The first node of a body on which every row of K adds up to 0, and none of whose nodes `excludes` it. */
export function floatingNode(K: CsrMatrix, excludes?: (node: number) => boolean): number | undefined {
  const { rows, indptr, indices } = K;
  // Union-find, in which the lowest node stands for its body.
  const parent = new Int32Array(rows);
  for (let i = 0; i < rows; i++) parent[i] = i;
  const root = (node: number): number => {
    while (parent[node] !== node) node = parent[node] = parent[parent[node]];
    return node;
  };
  for (let i = 0; i < rows; i++)
    for (let k = indptr[i], own = root(i); k < indptr[i + 1]; k++) {
      const other = root(indices[k]);
      if (other < own) own = parent[own] = other;
      else parent[other] = own;
    }
  const isAnchored = new Uint8Array(rows);
  for (let i = 0; i < rows; i++) {
    const body = root(i);
    if (!isAnchored[body] && (!hasZeroSum(K, i) || excludes?.(i))) isAnchored[body] = 1;
  }
  for (let i = 0; i < rows; i++) if (parent[i] === i && !isAnchored[i]) return i;
  return undefined;
}
