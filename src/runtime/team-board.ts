// The board in shared memory on which the solver's thread posts a pass and the team claims its chunks.
// The chunks are dealt out in one contiguous lane per thread, so that a thread meets the same data in pass
// after pass. Whoever finishes its lane takes from the others: nobody waits for a thread that is not running.
import type { RawKernels } from './instance.js';

export const MAX_THREADS = 64;
/** Doubles for the partial sums of one pass. */
export const SUMS_CAPACITY = 2 ** 20;

// The first MiB holds the module's own constants.
const WORDS_OFFSET = 2 ** 20;
const ARGUMENTS_OFFSET = WORDS_OFFSET + 2 ** 14;
export const SUMS_OFFSET = WORDS_OFFSET + 2 ** 15;
export const CHUNK_SPACE_OFFSET = SUMS_OFFSET + 8 * SUMS_CAPACITY;
export const CHUNK_SPACE_CAPACITY = 256 * MAX_THREADS;
export const BOARD_END = CHUNK_SPACE_OFFSET + 8 * CHUNK_SPACE_CAPACITY;

// Words that different threads write lie a cache line apart.
const LINE = 16;
const PASS = 0;
const THREADS = LINE;
const UNFINISHED = 2 * LINE;
const FAULT = 3 * LINE;
const SLEEPERS = 4 * LINE;
const LEADER_SLEEPS = 5 * LINE;
const laneRemaining = (lane: number): number => (6 + lane) * LINE;
const laneEnd = (lane: number): number => laneRemaining(lane) + 1;

/** About 50 microseconds: longer than the gap between two passes, far shorter than a time slice. */
const SPINS = 10_000;

type AnyKernel = (...args: number[]) => unknown;

export interface Pass {
  /** The kernel's place among the module's exports. */
  kernel: number;
  count: number;
  grain: number;
  /** Partial sums for each chunk; 0 if the kernel takes no place for them. */
  width: number;
  /** The kernel's arguments. Those for the range and the sums are filled in for each chunk. */
  args: number[];
}

const HEADER = 5;

export class TeamBoard {
  private readonly words: Int32Array;
  private readonly posted: Float64Array;
  private readonly table: AnyKernel[];

  constructor(memory: WebAssembly.Memory, kernels: RawKernels) {
    this.words = new Int32Array(memory.buffer, WORDS_OFFSET, laneRemaining(MAX_THREADS));
    this.posted = new Float64Array(memory.buffer, ARGUMENTS_OFFSET, 128);
    this.table = Object.values(kernels);
  }

  runChunk({ kernel, count, grain, width, args }: Pass, chunk: number): void {
    args[0] = chunk * grain;
    args[1] = Math.min(count, args[0] + grain);
    if (width > 0) args[2] = SUMS_OFFSET + 8 * width * chunk;
    this.table[kernel](...args);
  }

  setThreads(threads: number): void {
    Atomics.store(this.words, THREADS, threads);
    Atomics.notify(this.words, THREADS);
  }

  /** Posts a pass, works on it, and returns when all its chunks are done. */
  lead(pass: Pass, chunks: number, threads: number): void {
    const { words, posted } = this;
    posted[0] = pass.kernel;
    posted[1] = pass.count;
    posted[2] = pass.grain;
    posted[3] = pass.width;
    posted[4] = pass.args.length;
    for (let k = 0; k < pass.args.length; k++) posted[HEADER + k] = pass.args[k];
    Atomics.store(words, UNFINISHED, chunks);
    for (let lane = 0, start = 0; lane < threads; lane++) {
      const end = Math.floor((chunks * (lane + 1)) / threads);
      words[laneEnd(lane)] = end;
      Atomics.store(words, laneRemaining(lane), end - start);
      start = end;
    }
    Atomics.add(words, PASS, 1);
    if (Atomics.load(words, SLEEPERS) > 0) Atomics.notify(words, PASS);
    this.claimChunks(0, threads, pass);
    this.awaitChunks();
    if (words[FAULT] !== 0) {
      words[FAULT] = 0;
      throw new Error(`Kernel ${pass.kernel} trapped.`);
    }
  }

  /** The whole life of a helper thread. */
  help(index: number): never {
    const { words } = this;
    for (;;) {
      const seen = Atomics.load(words, PASS);
      const threads = Atomics.load(words, THREADS);
      if (index >= threads) {
        Atomics.wait(words, THREADS, threads);
        continue;
      }
      this.claimChunks(index, threads);
      let spins = SPINS;
      while (spins > 0 && Atomics.load(words, PASS) === seen) spins--;
      if (spins > 0) continue;
      Atomics.add(words, SLEEPERS, 1);
      Atomics.wait(words, PASS, seen);
      Atomics.sub(words, SLEEPERS, 1);
    }
  }

  private claimChunks(ownLane: number, threads: number, known?: Pass): void {
    const { words } = this;
    for (let turn = 0; turn < threads; turn++) {
      const lane = (ownLane + turn) % threads;
      for (let left; (left = Atomics.sub(words, laneRemaining(lane), 1)) > 0;) {
        try {
          // A helper reads the pass only once it holds a chunk: until that is done, the pass cannot change.
          this.runChunk(known ?? this.readPass(), words[laneEnd(lane)] - left);
        } catch {
          Atomics.store(words, FAULT, 1);
        }
        const wasLast = Atomics.sub(words, UNFINISHED, 1) === 1;
        if (wasLast && Atomics.load(words, LEADER_SLEEPS) === 1) Atomics.notify(words, UNFINISHED);
      }
    }
  }

  private readPass(): Pass {
    const { posted } = this;
    const args: number[] = [];
    for (let k = 0; k < posted[4]; k++) args.push(posted[HEADER + k]);
    return { kernel: posted[0], count: posted[1], grain: posted[2], width: posted[3], args };
  }

  private awaitChunks(): void {
    const { words } = this;
    for (let spins = 4 * SPINS; spins > 0; spins--) if (Atomics.load(words, UNFINISHED) === 0) return;
    Atomics.store(words, LEADER_SLEEPS, 1);
    for (let left; (left = Atomics.load(words, UNFINISHED)) > 0;) Atomics.wait(words, UNFINISHED, left);
    Atomics.store(words, LEADER_SLEEPS, 0);
  }
}
