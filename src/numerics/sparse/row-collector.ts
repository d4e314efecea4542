// Makes a matrix whose row lengths are not known beforehand, in one pass on all threads. Each thread writes its
// rows into a pool of its own (see kernels/assembly/rows.inline.ts), and they are put in order afterwards. No row
// depends on another, so the result does not depend on who made which.
import type { CsrMatrix } from '../../data/arrays.js';
import { type Field, widthOf } from '../../data/scalar.js';
import { int32, ptr, type Scope, withScratch } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import { grainFor, parallel, teamSize } from '../../runtime/team.js';
import { MAX_THREADS } from '../../runtime/team-board.js';
import { csrArguments, rowGrain, unclearedCsr } from './csr.js';

const DESK_WORDS = 16;
const [CURSOR, POOL_END, LACKED, SCRATCH, ACCUMULATORS] = [0, 1, 2, 3, 4];
/** Kernels read and write whole SIMD words past the last column. */
const OVERHANG = 16;
const LARGEST_POOL = 2 ** 21;
const BATCH_MS = 10;

export interface RowJob {
  rows: number;
  cols: number;
  field: Field;
  /** The columns of a second accumulator, if the kernel needs one. */
  innerCols?: number;
  /** Further memory for each thread, zero at first. */
  scratchBytes?: number;
  /** Roughly the operations in all. */
  work: number;
  /** Runs the kernel on `count` rows. */
  pass(count: number, grain: number, collector: number): void;
}

function furnish(desk: Int32Array, job: RowJob, scratch: Scope): void {
  const widths = job.innerCols === undefined ? [job.cols] : [job.cols, job.innerCols];
  const arrays = widths.flatMap((cols) => [
    scratch.uint8(cols + OVERHANG),
    scratch.int32(cols + OVERHANG),
    scratch.float64(widthOf(job.field) * cols),
  ]);
  desk[SCRATCH] = ptr(scratch.uint8(job.scratchBytes ?? 0));
  desk.set(arrays.map(ptr), ACCUMULATORS);
}

/** Runs one batch to its end, giving a new pool to each thread that fills its own. */
function runBatch(count: number, collector: Int32Array, job: RowJob, scratch: Scope): void {
  const desks = Array.from({ length: teamSize() }, (_, thread) =>
    collector.subarray(DESK_WORDS * (thread + 1), DESK_WORDS * (thread + 2)),
  );
  do {
    for (const desk of desks) {
      if (desk[ACCUMULATORS] === 0) furnish(desk, job, scratch);
      else if (desk[LACKED] === 0) continue;
      const pool = scratch.unclearedBytes(
        Math.min(LARGEST_POOL, Math.ceil(4 * job.work) + 1024) + 4 * desk[LACKED],
      );
      [desk[CURSOR], desk[POOL_END], desk[LACKED]] = [ptr(pool), ptr(pool) + pool.length, 0];
    }
    job.pass(count, grainFor(job.rows, job.work), ptr(collector));
  } while (desks.some((desk) => desk[LACKED] !== 0));
}

export function collectRows(job: RowJob): CsrMatrix {
  const { rows, cols, field } = job;
  const lengths = int32(rows + 1);
  return withScratch((scratch) => {
    const places = scratch.int32(rows);
    const collector = scratch.int32(DESK_WORDS * (MAX_THREADS + 1));
    collector.set([0, ptr(lengths), ptr(places)]);
    // Batches are sized by the clock, so that a cancel is heard however dear the rows are.
    for (let first = 0, batch = 256; first < rows;) {
      checkpoint();
      const [count, started] = [Math.min(batch, rows - first), performance.now()];
      collector[0] = first;
      runBatch(count, collector, job, scratch);
      first += count;
      batch = performance.now() - started < BATCH_MS / 2 ? 2 * batch : Math.ceil(0.75 * batch);
    }
    checkpoint();
    const result = unclearedCsr(rows, cols, field, lengths);
    parallel('placeCollectedRows', rows, rowGrain(result), ptr(places), ...csrArguments(result));
    return result;
  });
}
