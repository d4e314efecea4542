import { type CsrMatrix, entryCount } from '../../data/arrays.js';
import { float64, scoped, uint8 } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import { rowGrain } from '../kernels/cuts.js';
import type { Level } from './level.js';
import * as kernels from '../kernels/wrappers.generated.js';

/**
 * The kind of each entry (see kernels/assembly/multigrid/coupling.inline.ts). It is strong if its sign is opposite
 * to the diagonal's, and its size is more than `threshold` times that of the largest such entry of its row.
 */
export function couplingKinds({ matrix, inverseDiagonal }: Level, threshold: number): Uint8Array {
  const kinds = uint8(entryCount(matrix));
  scoped(() => {
    const rowFigures = [inverseDiagonal, float64(matrix.rows)] as const;
    kernels.strongestCouplings(matrix, ...rowFigures);
    checkpoint();
    // An entry on the threshold is strong, whichever way it was rounded.
    kernels.markCouplings(matrix, ...rowFigures, threshold * (1 - 1e-9), kinds);
  });
  return kinds;
}

/** Runs a kernel that cannot be shared among threads over all rows in order, a stretch at a time. */
export function inStretches(matrix: CsrMatrix, run: (from: number, to: number) => void): void {
  const stretch = 32 * rowGrain(matrix);
  for (let from = 0; from < matrix.rows; from += stretch) {
    checkpoint();
    run(from, Math.min(matrix.rows, from + stretch));
  }
}
