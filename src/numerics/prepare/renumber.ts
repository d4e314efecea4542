// Numbers neighbours near one another, so that every pass over the matrix finds its vectors in the cache.
import type { CsrMatrix } from '../../data/arrays.js';
import { int32, int32From, scoped } from '../../runtime/arena.js';
import { expandedOrder } from '../direct/twins.js';
import { breadthFirst, renumbered } from '../multigrid/locality.js';
import type { Nodes } from '../multigrid/rigid-body.js';
import { detectBlockSize, isScattered } from '../multigrid/sampling.js';
import type { SparseMatrix } from '../sparse/matrix.js';
import type { Step } from './step.js';

/** The order that served an earlier matrix of the same pattern. */
export interface KnownOrder {
  order: Int32Array;
  nodeSize: number;
}

export interface PriorKnowledge {
  /** The unknowns of a node. */
  nodeSize?: number;
  /** Where they do not stand in equal groups. */
  nodes?: Nodes;
  order?: KnownOrder;
}

/** Each node comes when a breadth-first search meets the first of its unknowns. */
function nodeByNode(A: CsrMatrix, { count, nodeOf }: Nodes): Int32Array {
  const order = breadthFirst(A, 1);
  scoped(() => {
    const place = int32(count).fill(-1);
    for (let k = 0, next = 0; k < order.length; k++)
      if (place[nodeOf[order[k]]] < 0) place[nodeOf[order[k]]] = next++;
    expandedOrder(nodeOf, place, order);
  });
  return order;
}

function chooseOrder(A: SparseMatrix, known: PriorKnowledge): KnownOrder | undefined {
  if (known.order) return { ...known.order, order: int32From(known.order.order) };
  if (known.nodes) return { order: nodeByNode(A.csr, known.nodes), nodeSize: known.nodes.size };
  if (!isScattered(A.csr) || A.geometry() === 'network') return undefined;
  const primal = { ...A.csr, rows: A.rows - A.census().zeroDiagonal };
  // Multipliers belong to no node. Multigrid renumbers the nodes before them by itself.
  if (primal.rows < A.rows && primal.rows > 0 && (known.nodeSize ?? detectBlockSize(primal)) > 1)
    return undefined;
  const nodeSize = known.nodeSize ?? detectBlockSize(A.csr);
  return { order: breadthFirst(A.csr, nodeSize), nodeSize };
}

export function renumberForLocality(A: SparseMatrix, known: PriorKnowledge): Step | undefined {
  const chosen = chooseOrder(A, known);
  if (!chosen) return undefined;
  const { order, nodeSize } = chosen;
  return {
    summary: { type: 'renumber', nodeSize },
    matrix: renumbered(A.csr, order),
    rowOrder: order,
    colOrder: order,
  };
}

/** The first unknown of each node in an order that keeps nodes together, and then the number of unknowns. */
export function nodeStarts({ count, nodeOf }: Nodes, order: Int32Array): Int32Array | undefined {
  const starts = int32(count + 1);
  let node = 0;
  for (let k = 1; k <= order.length && node < count; k++)
    if (k === order.length || nodeOf[order[k]] !== nodeOf[order[k - 1]]) starts[++node] = k;
  return starts[count] === order.length ? starts : undefined;
}
