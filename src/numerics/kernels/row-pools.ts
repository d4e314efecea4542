// The memory into which each thread writes the rows that it makes (see assembly/rows.inline.ts).
import { type Field, widthOf } from '../../data/scalar.js';
import { ptr, type Scope } from '../../runtime/arena.js';
import { teamSize } from '../../runtime/team.js';
import { MAX_THREADS } from '../../runtime/team-board.js';
import { writeRecord } from './records.js';

const DESK_WORDS = 16;
const [CURSOR, POOL_END, LACKED, SCRATCH, ACCUMULATORS] = [0, 1, 2, 3, 4];
/** Kernels read and write whole SIMD words past the last column. */
const OVERHANG = 16;
const LARGEST_POOL = 2 ** 21;

export interface RowSizes {
  cols: number;
  field: Field;
  /** The columns of a second accumulator, if the kernel needs one. */
  innerCols?: number;
  /** Further memory for each thread, zero at first. */
  scratchBytes?: number;
  /** Roughly the operations in all. */
  work: number;
}

export class RowPools {
  /** Where each row has been written. */
  readonly places: Int32Array;
  private readonly collector: Int32Array;

  /** Place i + 1 of `lengths` gets the length of row i. */
  constructor(
    private readonly sizes: RowSizes,
    lengths: Int32Array,
    private readonly scratch: Scope,
  ) {
    this.places = scratch.int32(lengths.length - 1);
    this.collector = scratch.int32(DESK_WORDS * (MAX_THREADS + 1));
    writeRecord(this.collector, 1, [lengths, this.places]);
  }

  /** Repeats a pass over the rows from `first` on until none is left, with a new pool for each thread that fills its own. */
  fillFrom(first: number, pass: (collector: Int32Array) => void): void {
    const { collector, sizes, scratch } = this;
    collector[0] = first;
    const desks = Array.from({ length: teamSize() }, (_, thread) =>
      collector.subarray(DESK_WORDS * (thread + 1), DESK_WORDS * (thread + 2)),
    );
    do {
      for (const desk of desks) {
        if (desk[ACCUMULATORS] === 0) this.giveAccumulators(desk);
        else if (desk[LACKED] === 0) continue;
        const pool = scratch.unclearedBytes(
          Math.min(LARGEST_POOL, Math.ceil(4 * sizes.work) + 1024) + 4 * desk[LACKED],
        );
        [desk[CURSOR], desk[POOL_END], desk[LACKED]] = [ptr(pool), ptr(pool) + pool.length, 0];
      }
      pass(collector);
    } while (desks.some((desk) => desk[LACKED] !== 0));
  }

  private giveAccumulators(desk: Int32Array): void {
    const { sizes, scratch } = this;
    const widths = sizes.innerCols === undefined ? [sizes.cols] : [sizes.cols, sizes.innerCols];
    const arrays = widths.flatMap((cols) => [
      scratch.uint8(cols + OVERHANG),
      scratch.int32(cols + OVERHANG),
      scratch.float64(widthOf(sizes.field) * cols),
    ]);
    writeRecord(desk, SCRATCH, [scratch.uint8(sizes.scratchBytes ?? 0), ...arrays]);
  }
}
