// Numbers neighbours near one another, so that every pass over the matrix finds its vectors in the cache.
import { int32From } from '../../runtime/arena.js';
import { renumber, renumbered } from '../multigrid/locality.js';
import { detectBlockSize, isScattered } from '../multigrid/sampling.js';
import type { SparseMatrix } from '../sparse/matrix.js';
import type { Step } from './step.js';

/** The order that served an earlier matrix of the same pattern. */
export interface KnownOrder {
  order: Int32Array;
  nodeSize: number;
}

export function renumberForLocality(
  A: SparseMatrix,
  givenNodeSize?: number,
  known?: KnownOrder,
): Step | undefined {
  if (!known && (!isScattered(A.csr) || A.geometry() === 'network')) return undefined;
  const primal = { ...A.csr, rows: A.rows - A.census().zeroDiagonal };
  // Multipliers belong to no node. Multigrid renumbers the nodes before them by itself.
  if (!known && primal.rows < A.rows && primal.rows > 0 && (givenNodeSize ?? detectBlockSize(primal)) > 1)
    return undefined;
  const nodeSize = known?.nodeSize ?? givenNodeSize ?? detectBlockSize(A.csr);
  const order = known && int32From(known.order);
  const result = order ? { matrix: renumbered(A.csr, order), order } : renumber(A.csr, nodeSize);
  return {
    summary: { type: 'renumber', nodeSize },
    matrix: result.matrix,
    rowOrder: result.order,
    colOrder: result.order,
  };
}
