export interface Block {
  readonly start: number;
  readonly size: number;
}

/** Hands out ranges of addresses, lowest first, and joins those that come back. */
export class Heap {
  /** Gaps below `top`, ascending and never adjacent. */
  private readonly gaps: { start: number; size: number }[] = [];
  private top: number;
  used = 0;

  constructor(
    start: number,
    private readonly end: number,
  ) {
    this.top = start;
  }

  take(size: number): Block | undefined {
    const index = this.gaps.findIndex((gap) => gap.size >= size);
    if (index < 0 && this.top + size > this.end) return undefined;
    this.used += size;
    if (index < 0) return { start: (this.top += size) - size, size };
    const gap = this.gaps[index];
    const block = { start: gap.start, size };
    gap.start += size;
    gap.size -= size;
    if (gap.size === 0) this.gaps.splice(index, 1);
    return block;
  }

  give({ start, size }: Block): void {
    const { gaps } = this;
    this.used -= size;
    let index = gaps.findLastIndex((gap) => gap.start < start) + 1;
    const joined = { start, size };
    if (gaps[index]?.start === start + size) joined.size += gaps.splice(index, 1)[0].size;
    if (index > 0 && gaps[index - 1].start + gaps[index - 1].size === start) {
      const [before] = gaps.splice(--index, 1);
      joined.start = before.start;
      joined.size += before.size;
    }
    if (joined.start + joined.size === this.top) this.top = joined.start;
    else gaps.splice(index, 0, joined);
  }
}
