// Elimination of nodes with prescribed values: A u = b becomes A_FF u_F = b_F - A_FD g on the free nodes F.
import type { CsrMatrix } from '../../data/arrays.js';
import { checkpoint } from '../../runtime/supervision.js';
import { boundaryPatch, type Mesh, nodeMask, type Patch, PAUSE_MASK } from './mesh.js';

/** The nodes, ascending, that pass a test. */
export function nodesWhere(size: number, test: (i: number) => boolean): Int32Array {
  const nodes = new Int32Array(size);
  let count = 0;
  for (let i = 0; i < size; i++) if (test(i)) nodes[count++] = i;
  return nodes.slice(0, count);
}

/** The nodes, ascending, at which the mask is 0. */
export const unmaskedNodes = (mask: Uint8Array): Int32Array => nodesWhere(mask.length, (i) => mask[i] === 0);

/** The nodes, ascending, that the cells of a patch have. */
export function nodesOf(patch: Patch): Int32Array {
  const mask = nodeMask(patch);
  return nodesWhere(mask.length, (i) => mask[i] === 1);
}

/** The nodes, ascending, that are off the tagged facets, or off the whole boundary. */
export const freeNodes = (mesh: Mesh, fixedTags?: readonly string[]): Int32Array =>
  unmaskedNodes(nodeMask(boundaryPatch(mesh, fixedTags)));

/** The given rows and ascending columns of a real matrix, without stored zeros and in arrays of its own. */
export function restrictMatrix(A: CsrMatrix, rows: Int32Array, cols = rows): CsrMatrix {
  const { indptr: starts, indices: columns, data: values } = A;
  const position = new Int32Array(A.cols).fill(-1);
  for (let k = 0; k < cols.length; k++) position[cols[k]] = k;
  let most = 0;
  for (let r = 0; r < rows.length; r++) most += starts[rows[r] + 1] - starts[rows[r]];
  const [indptr, indices, data] = [
    new Int32Array(rows.length + 1),
    new Int32Array(most),
    new Float64Array(most),
  ];
  let count = 0;
  for (let r = 0; r < rows.length; indptr[++r] = count) {
    if ((r & PAUSE_MASK) === 0) checkpoint();
    for (let k = starts[rows[r]], end = starts[rows[r] + 1]; k < end; k++) {
      const j = position[columns[k]];
      if (j < 0 || values[k] === 0) continue;
      indices[count] = j;
      data[count++] = values[k];
    }
  }
  const shape = { rows: rows.length, cols: cols.length, field: 'real' } as const;
  return { ...shape, indptr, indices: indices.subarray(0, count), data: data.subarray(0, count) };
}

export const restrictVector = (values: Float64Array, free: Int32Array): Float64Array =>
  new Float64Array(free.length).map((_, k) => values[free[k]]);

/** Values at all nodes: `values` at the free ones, and those of `prescribed` at the others. */
export function extendVector(values: Float64Array, free: Int32Array, prescribed: Float64Array): Float64Array {
  const all = prescribed.slice();
  free.forEach((node, k) => (all[node] = values[k]));
  return all;
}

/** b_F - A_FD g. `load` and `prescribed` have a value at every node; those of `prescribed` on F are ignored. */
export function liftedLoad(
  A: CsrMatrix,
  load: Float64Array,
  free: Int32Array,
  prescribed: Float64Array,
): Float64Array {
  const g = extendVector(new Float64Array(free.length), free, prescribed);
  const inner = restrictVector(load, free);
  if (g.every((value) => value === 0)) return inner;
  return inner.map((value, r) => {
    for (let k = A.indptr[free[r]]; k < A.indptr[free[r] + 1]; k++) value -= A.data[k] * g[A.indices[k]];
    return value;
  });
}
