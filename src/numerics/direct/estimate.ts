// The size of a factorisation for the price of one breadth-first search, where its analysis would cost as much as a
// whole multigrid solve. The levels of the search are separators, and their width tells a mesh of two dimensions from
// one of three, and a slender body from a compact one. It is mostly within a factor of three.
import * as kernels from '../kernels/wrappers.generated.js';
import { type CsrMatrix, entryCount } from '../../data/arrays.js';
import { int32, scoped } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import type { FactorSize } from './analysis.js';

const ROWS_AT_ONCE = 2 ** 16;

/** The width of the level in which a typical row lies. */
function typicalWidth(A: CsrMatrix): number {
  return scoped(() => {
    const [order, places, state] = [int32(A.rows + 1), int32(A.rows), int32(2)];
    let squares = 0;
    for (let head = 0, paused = 0; head < A.rows;) {
      const end = Math.max(head + 1, state[0]);
      kernels.visitNodes(head, end, 1, A, order, places, state);
      squares += (end - head) ** 2;
      head = end;
      if (head - paused < ROWS_AT_ONCE) continue;
      paused = head;
      checkpoint();
    }
    return squares / A.rows;
  });
}

/** Of a Cholesky factor with the pattern of the square A. */
export function estimatedFactorSize(A: CsrMatrix): FactorSize {
  const { rows } = A;
  const width = typicalWidth(A);
  const flops = Math.min(
    rows ** 3 / 3,
    1.0 * width ** 2.5 * rows ** 0.5 + 20 * (entryCount(A) / rows) ** 2 * rows,
  );
  return { flops, nonzeros: Math.max(entryCount(A) / 2, 0.5 * Math.sqrt(flops * rows)) };
}
