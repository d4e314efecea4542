// A real matrix laid out in blocks of 3 x 3 (see kernels/assembly/node-blocks.ts).
import * as kernels from '../kernels/wrappers.generated.js';
import { type CsrMatrix, entryCount } from '../../data/arrays.js';
import { int32, unclearedBytes } from '../../runtime/arena.js';
import type { Cut } from '../../runtime/team.js';
import { workCut } from '../kernels/cuts.js';
import { RandomStream } from '../random.js';
import type { ProductLayout, Relaxation } from './product-layout.js';

/** A smaller matrix is multiplied before it is copied. */
const LEAST_ENTRIES = 2 ** 15;
const MOST_PADDING = 1.35;
const SAMPLED_NODES = 32;

class NodeBlocks implements ProductLayout {
  private readonly content: Uint8Array;
  private readonly cut: Cut;

  constructor(
    private readonly A: CsrMatrix,
    private readonly starts: Int32Array,
    private readonly single: boolean,
  ) {
    this.content = unclearedBytes(starts[A.rows / 3] * (single ? 40 : 76));
    this.cut = workCut(A.rows / 3, entryCount(A) / 2);
    kernels.listBlocks(A, single, starts, this.content);
  }

  inSinglePrecision(): ProductLayout {
    return this.single ? this : new NodeBlocks(this.A, this.starts, true);
  }

  multiply(
    x: Float64Array,
    y: Float64Array,
    alpha: number,
    z?: Float64Array,
    w?: Float64Array,
    relaxation?: Relaxation,
  ): number {
    const { d, gain = 0, own = 0, old = 0 } = relaxation ?? {};
    return kernels.blockProduct(
      this.cut,
      this.starts,
      this.content,
      this.single,
      x,
      alpha,
      z,
      y,
      w,
      d,
      gain,
      own,
      old,
    );
  }
}

function looksBlocked({ rows, cols, indptr, indices }: CsrMatrix): boolean {
  const metIn = new Uint8Array(cols / 3);
  const stream = new RandomStream();
  let [entries, blocks] = [0, 0];
  for (let sample = 0; sample < SAMPLED_NODES; sample++) {
    const first = 3 * stream.index(rows / 3);
    const columns = indices.subarray(indptr[first], indptr[first + 3]);
    entries += columns.length;
    for (let k = 0; k < columns.length; k++) {
      const node = Math.floor(columns[k] / 3);
      if (metIn[node] !== sample + 1) blocks++;
      metIn[node] = sample + 1;
    }
  }
  return 9 * blocks <= MOST_PADDING * entries;
}

/** Undefined unless the real A is made of such blocks. With `single`, its values are rounded. */
export function inNodeBlocks(A: CsrMatrix, single: boolean): ProductLayout | undefined {
  if (A.rows % 3 !== 0 || A.cols % 3 !== 0 || entryCount(A) < LEAST_ENTRIES || !looksBlocked(A))
    return undefined;
  const starts = int32(A.rows / 3 + 1);
  kernels.listBlocks(A, single, starts, undefined);
  return 9 * kernels.accumulate(A.rows / 3, starts) <= 2 * entryCount(A)
    ? new NodeBlocks(A, starts, single)
    : undefined;
}
