// The size of a factorisation for the price of one breadth-first search, where its analysis would cost as much as a
// whole multigrid solve. The levels of the search are separators, and their width tells a mesh of two dimensions from
// one of three, and a slender body from a compact one. It is mostly within a factor of three, and up to eight
// times too high for unknowns on edges and faces.
import * as kernels from '../kernels/wrappers.generated.js';
import { type CsrMatrix, entryCount } from '../../data/arrays.js';
import { int32, scoped } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import type { FactorSize } from './analysis.js';

const ROWS_AT_ONCE = 2 ** 16;

/** Of the levels that hold these shares of the rows before them. */
const MEASURED = [0.3, 0.5, 0.7];

/** The geometric mean size of a few separators: the rows of a level that touch the next. */
function separatorSize(A: CsrMatrix): number {
  const { rows, indptr, indices } = A;
  return scoped(() => {
    const [order, places, state] = [int32(rows + 1), int32(rows), int32(2)];
    const sizes: number[] = [];
    for (let head = 0, paused = 0; sizes.length < MEASURED.length;) {
      const end = Math.max(head + 1, state[0]);
      kernels.visitNodes(head, end, 1, A, order, places, state);
      while (end >= MEASURED[sizes.length] * rows) {
        const touchesNext = (i: number): boolean =>
          indices.subarray(indptr[i], indptr[i + 1]).some((j) => places[j] > end);
        sizes.push(
          Math.max(
            1,
            order.subarray(head, end).filter(touchesNext).length,
            state[0] > end ? 0 : (end - head) / 2,
          ),
        );
      }
      head = end;
      if (head - paused < ROWS_AT_ONCE) continue;
      paused = head;
      checkpoint();
    }
    return sizes.reduce((product, size) => product * size) ** (1 / sizes.length);
  });
}

/** Of a Cholesky factor with the pattern of the square A. */
export function estimatedFactorSize(A: CsrMatrix): FactorSize {
  const { rows } = A;
  const separator = separatorSize(A);
  const flops = Math.min(
    rows ** 3 / 3,
    0.6 * separator ** 2.5 * rows ** 0.5 + 5 * (entryCount(A) / rows) ** 2 * rows,
  );
  return { flops, nonzeros: Math.max(entryCount(A) / 2, 0.5 * Math.sqrt(flops * rows)) };
}
