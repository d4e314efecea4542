import { int32, ptr, scoped } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import { kernels } from '../../runtime/wasm.js';
import { type Graph, graphArguments, type Permutation } from './graph.js';
import type { Ordering } from './options.js';
import { orderGraph } from './ordering.js';

/** The shape of a Cholesky factor, column by column, in a postorder of its elimination tree. */
export interface ColumnStructure extends Permutation {
  readonly ordering: Ordering;
  readonly parent: Int32Array;
  /** With the diagonal. */
  readonly counts: Int32Array;
  readonly nonzeros: number;
  readonly flops: number;
}

const ROWS_AT_ONCE = 2 ** 16;

/** Runs a kernel over consecutive ranges of rows, with a checkpoint before each. */
export function inSlices(rows: number, run: (from: number, to: number) => void): void {
  for (let from = 0; from < rows; from += ROWS_AT_ONCE) {
    checkpoint();
    run(from, Math.min(rows, from + ROWS_AT_ONCE));
  }
}

export function columnStructure(graph: Graph, ordering: Ordering): ColumnStructure {
  const n = graph.size;
  const permutation = orderGraph(graph, ordering);
  const arrays = graphArguments(graph, permutation);
  const parent = int32(n);
  const counts = int32(n);
  scoped(() => {
    const scratch = ptr(int32(3 * n));
    inSlices(n, (from, to) => kernels.eliminationTree(from, to, ...arrays, ptr(parent), scratch));
    kernels.postorderTree(n, ptr(permutation.order), ptr(permutation.place), ptr(parent), scratch);
    checkpoint();
    kernels.columnCounts(n, ...arrays, ptr(parent), ptr(counts), scratch);
  });
  let nonzeros = 0;
  let flops = 0;
  for (let j = 0; j < n; j++) {
    nonzeros += counts[j];
    flops += counts[j] * counts[j];
  }
  return { ...permutation, ordering, parent, counts, nonzeros, flops };
}
