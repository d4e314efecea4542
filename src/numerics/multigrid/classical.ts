// Classical coarsening (Ruge and Stueben, "Algebraic multigrid"): the coarse unknowns are some of the fine ones.
// It follows the strong couplings of a scalar problem however the coefficients vary.
import { type CsrMatrix, entryCount } from '../../data/arrays.js';
import { int32, scoped, withScratch } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import { rowGrain } from '../kernels/cuts.js';
import { collectRows } from '../sparse/row-collector.js';
import type { Coarsening } from './hierarchy.js';
import { couplingKinds, inStretches } from './strength.js';
import * as kernels from '../kernels/wrappers.generated.js';

export interface ClassicalOptions {
  strength: number;
  /** `direct` uses a point's coarse neighbours; `extended` also those of its fine neighbours. */
  interpolation: 'direct' | 'extended';
}

const MOST_EXTENDED_WEIGHTS = 4;
const POINT_WORDS = 4;

/** Writes each point's coarse number or -1, and returns how many are coarse. */
function splitPoints(matrix: CsrMatrix, kinds: Uint8Array, numbers: Int32Array): number {
  const { rows } = matrix;
  const graph = [matrix, kinds] as const;
  const counts = numbers;
  let most = 0;
  inStretches(
    matrix,
    (from, to) => (most = Math.max(most, kernels.countFollowers(from, to, ...graph, counts))),
  );
  // A follower counts twice once it is fine.
  const queues = 2 * most + 1;
  const points = int32(POINT_WORDS * (queues + rows + 1)).subarray(POINT_WORDS * queues);
  const followers = int32(kernels.prepareQueues(rows, queues, counts, points));
  inStretches(matrix, (from, to) => kernels.queuePoints(from, to, ...graph, counts, points, followers));
  for (let top = most; top >= 0; checkpoint())
    top = kernels.pickCoarsePoints(top, 2 * rowGrain(matrix), ...graph, points, followers);
  return kernels.numberCoarsePoints(rows, points, numbers);
}

export function classicalCoarsening({ strength, interpolation }: ClassicalOptions): Coarsening {
  const most = interpolation === 'extended' ? MOST_EXTENDED_WEIGHTS : 0;
  return (level) =>
    withScratch((scratch) => {
      const { matrix, inverseDiagonal } = level;
      const kinds = scratch.run(() => couplingKinds(level, strength));
      const numbers = scratch.int32(matrix.rows);
      const cols = scoped(() => splitPoints(matrix, kinds, numbers));
      if (cols === 0) return undefined;
      const inputs = [matrix, inverseDiagonal, kinds, numbers, most] as const;
      return collectRows({
        rows: matrix.rows,
        cols,
        innerCols: cols,
        field: matrix.field,
        work: 4 * entryCount(matrix),
        pass: (...batch) => kernels.interpolationRows(...batch, ...inputs),
      });
    });
}
