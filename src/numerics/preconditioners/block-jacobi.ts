import { InputError } from '../../data/errors.js';
import { int32, withScratch } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import { teamSize } from '../../runtime/team.js';
import { grainFor } from '../kernels/cuts.js';
import { relabelled } from '../operators/algebra.js';
import type { Operator } from '../operators/operator.js';
import { csrFromRowLengths } from '../sparse/csr.js';
import { SparseMatrix } from '../sparse/matrix.js';
import { rowText } from './jacobi.js';
import * as kernels from '../kernels/wrappers.generated.js';

/** Multiplications between two checkpoints. */
const BATCH_WORK = 2e7;

/** Blocks of `size` rows, and a shorter last one if need be. */
export function equalBlocks(rows: number, size: number): number[] {
  return Array.from({ length: Math.ceil(rows / size) }, (_, block) => Math.min(size, rows - block * size));
}

/** The inverses of the diagonal blocks of the given sizes, which add up to the order of A. */
export function blockJacobi(A: SparseMatrix, sizes: readonly number[]): Operator {
  const lengths = int32(A.rows + 1);
  const inverse = withScratch((scratch) => {
    const starts = scratch.int32(sizes.length + 1);
    let work = 0;
    sizes.forEach((size, block) => {
      starts[block + 1] = starts[block] + size;
      for (let row = starts[block]; row < starts[block + 1]; row++) lengths[row + 1] = size;
      work += size ** 3;
    });
    const blocks = csrFromRowLengths(A.rows, A.rows, A.field, lengths);
    const pivots = scratch.int32(A.rows);
    const grain = grainFor(sizes.length, work);
    const rowSizes = scratch.float64(A.rows);
    const batch = Math.max(teamSize(), Math.floor((sizes.length * BATCH_WORK) / Math.max(1, work)));
    for (let first = 0; first < sizes.length; first += batch) {
      checkpoint();
      const cut = {
        count: Math.min(batch, sizes.length - first),
        grain: Math.min(grain, Math.ceil(batch / teamSize())),
      };
      kernels.invertBlocks(cut, starts.subarray(first), A.csr, blocks, pivots, rowSizes);
    }
    const singularRow = pivots.indexOf(-1);
    if (singularRow < 0) return blocks;
    throw new InputError(
      'singular-block',
      `The diagonal block that starts in ${rowText(singularRow)} is singular, so block-jacobi cannot invert it. ` +
        'Choose another blockSize, or leave the choice to auto.',
    );
  });
  return relabelled(new SparseMatrix(inverse), { name: 'block-jacobi', hermitian: A.hermitian });
}
