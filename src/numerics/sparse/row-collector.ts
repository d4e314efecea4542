// Makes a matrix whose row lengths are not known beforehand, in one pass on all threads. Each thread writes its
// rows into a pool of its own (see kernels/assembly/rows.inline.ts), and they are put in order afterwards. No row
// depends on another, so the result does not depend on who made which.
import type { CsrMatrix } from '../../data/arrays.js';
import { int32, withScratch } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import type { Cut } from '../../runtime/team.js';
import { spend } from '../../runtime/work.js';
import { grainFor } from '../kernels/cuts.js';
import { RowPools, type RowSizes } from '../kernels/row-pools.js';
import { unclearedCsr } from './csr.js';
import * as kernels from '../kernels/wrappers.generated.js';

/** Of one operation, with its scattered accesses and its share of the sorting. */
const OPERATION_WORK = 12;
const BATCH_MS = 10;

export interface RowJob extends RowSizes {
  rows: number;
  /** Runs the kernel on the rows of a batch. */
  pass(cut: Cut, collector: Int32Array): void;
}

export function collectRows(job: RowJob): CsrMatrix {
  const { rows, cols, field } = job;
  const lengths = int32(rows + 1);
  spend(OPERATION_WORK * job.work);
  const grain = grainFor(rows, job.work);
  return withScratch((scratch) => {
    const pools = new RowPools(job, lengths, scratch);
    // Batches are sized by the clock, so that a cancel is heard however costly the rows are.
    for (let first = 0, batch = 256; first < rows;) {
      checkpoint();
      const [count, started] = [Math.min(batch, rows - first), performance.now()];
      pools.fillFrom(first, (collector) => job.pass({ count, grain }, collector));
      first += count;
      batch = performance.now() - started < BATCH_MS / 2 ? 2 * batch : Math.ceil(0.75 * batch);
    }
    checkpoint();
    const result = unclearedCsr(rows, cols, field, lengths);
    kernels.placeCollectedRows(pools.places, result);
    return result;
  });
}
