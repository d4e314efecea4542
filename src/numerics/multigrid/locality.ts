// A matrix whose neighbours are numbered far apart misses the cache at every entry, and aggregates unevenly.
// Its hierarchy is better built in breadth-first order (Cuthill and McKee, without their sorting by degree).
import { type CsrMatrix, entryCount } from '../../data/arrays.js';
import { int32, scoped, workspace } from '../../runtime/arena.js';
import { teamSize } from '../../runtime/team.js';
import { spend } from '../../runtime/work.js';
import { rowGrain } from '../kernels/cuts.js';
import { gatherRows, scatterRows } from '../kernels/vector.js';
import { type Apply, describe } from '../operators/algebra.js';
import type { Operator } from '../operators/operator.js';
import { unclearedCsr } from '../sparse/csr.js';
import { inStretches } from './strength.js';
import * as kernels from '../kernels/wrappers.generated.js';

/** For each entry. */
const RENUMBERING_WORK = 10;

/** The rows in breadth-first order, in the current scope. The unknowns of a node stay together. */
export function breadthFirst(A: CsrMatrix, blockSize: number): Int32Array {
  const { rows } = A;
  // The search writes one place past the end.
  const order = int32(rows + 1).subarray(0, rows);
  scoped(() => {
    const search = [blockSize, A, order, int32(rows), int32(2)] as const;
    const nodeOf = (row: number): number => Math.floor(row / blockSize);
    inStretches(A, (from, to) => kernels.visitNodes(nodeOf(from), nodeOf(to), ...search));
    for (let i = rows - 1; i >= 0 && blockSize > 1; i--)
      order[i] = blockSize * order[nodeOf(i)] + (i % blockSize);
  });
  return order;
}

/** `matrix` is A(order, order). */
export function renumber(A: CsrMatrix, blockSize: number): { matrix: CsrMatrix; order: Int32Array } {
  const order = breadthFirst(A, blockSize);
  return { matrix: renumbered(A, order), order };
}

/** A(order, order) */
export function renumbered(A: CsrMatrix, order: Int32Array): CsrMatrix {
  const lengths = int32(A.rows + 1);
  for (let i = 0; i < A.rows; i++) lengths[i + 1] = A.indptr[order[i] + 1] - A.indptr[order[i]];
  const B = unclearedCsr(A.rows, A.cols, A.field, lengths);
  spend(RENUMBERING_WORK * entryCount(A));
  scoped(() => {
    const places = int32(A.rows);
    kernels.invertPermutation(A.rows, { order, place: places });
    inStretches(A, (from, to) =>
      scoped(() =>
        kernels.renumberRows(
          { count: to - from, grain: rowGrain(A) },
          from,
          A,
          order,
          places,
          B,
          int32(576 * teamSize()),
        ),
      ),
    );
  });
  return B;
}

/** An operator on the renumbered unknowns as one on the original ones. */
export function inOriginalOrder(M: Operator, order: Int32Array): Operator {
  const [source, target] = [workspace(), workspace()];
  const through =
    (side: 'apply' | 'applyAdjoint'): Apply =>
    (x, y, columns) => {
      gatherRows(order, x, source(x.length));
      M[side](source(x.length), target(y.length), columns);
      scatterRows(order, target(y.length), y);
    };
  return { ...describe(M), apply: through('apply'), applyAdjoint: through('applyAdjoint') };
}
