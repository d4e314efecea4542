import { int32, scoped } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import type { Graph, Permutation } from './graph.js';
import type { Ordering } from './options.js';
import { orderGraph } from './ordering.js';
import type { Quotient } from './twins.js';
import * as kernels from '../kernels/wrappers.generated.js';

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

export function columnStructure(graph: Graph, ordering: Ordering, quotient?: Quotient): ColumnStructure {
  const n = graph.size;
  const permutation = orderGraph(graph, ordering, quotient);
  const arrays = [graph, permutation] as const;
  const parent = int32(n);
  const counts = int32(n);
  scoped(() => {
    const scratch = int32(3 * n);
    inSlices(n, (from, to) => kernels.eliminationTree(from, to, ...arrays, parent, scratch));
    kernels.postorderTree(n, permutation, parent, scratch);
    checkpoint();
    kernels.columnCounts(n, ...arrays, parent, counts, scratch);
  });
  let nonzeros = 0;
  let flops = 0;
  for (let j = 0; j < n; j++) {
    nonzeros += counts[j];
    flops += counts[j] * counts[j];
  }
  return { ...permutation, ordering, parent, counts, nonzeros, flops };
}
