// The checked mode of the arena. A write past the end of an array is found when the array is freed, and a read of
// memory that nobody has written, or that has been freed, gives NaN as a float and -1 as an integer.
import type { Block } from './heap.js';

export const GUARD_BYTES = 64;
const POISON = 0xff;
const GUARD = 0xa5;
/** Beyond this an array is left alone, so that a test may reserve more memory than it touches. */
const MOST_POISONED_BYTES = 2 ** 26;

export class Guards {
  private readonly bytes: Uint8Array;
  /** Where the array in each block ends. */
  private readonly ends = new WeakMap<Block, number>();

  constructor(buffer: ArrayBufferLike) {
    this.bytes = new Uint8Array(buffer, 0, buffer.byteLength - 1);
  }

  open(block: Block, length: number, cleared: boolean): void {
    const end = block.start + length;
    if (!cleared) this.poison(block);
    this.bytes.fill(GUARD, end, end + GUARD_BYTES);
    this.ends.set(block, end);
  }

  close(block: Block): void {
    const end = this.ends.get(block);
    const isIntact =
      end === undefined || this.bytes.subarray(end, end + GUARD_BYTES).every((byte) => byte === GUARD);
    this.poison(block);
    if (!isIntact) throw new RangeError(`An array of ${end - block.start} bytes was written past its end.`);
  }

  private poison({ start, size }: Block): void {
    this.bytes.fill(POISON, start, start + Math.min(size, MOST_POISONED_BYTES));
  }
}
