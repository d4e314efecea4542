// Every array that a kernel touches is a view on this thread's WebAssembly memory. It is born zeroed unless it
// is asked for uncleared, belongs to the scope that is current at its birth, and must not be used after that scope.
import { formatBytes, MemoryError } from '../data/errors.js';
import { ARENA_BYTES } from '../data/size-limits.js';
import { GUARD_BYTES, Guards } from './guards.js';
import { type Block, Heap } from './heap.js';
import { adviseHugePages } from './native.js';
import { parallel } from './team.js';
import { BOARD_END } from './team-board.js';
import { memory } from './wasm.js';

export type ArenaArray = Float64Array | Float32Array | Int32Array | Uint32Array | Uint16Array | Uint8Array;

const CACHE_LINE = 64;
// Kernels may form the address just past an array, which must not wrap around.
const ARENA_END = Math.min(BOARD_END + ARENA_BYTES, 2 ** 32 - 2 ** 16);
/** A thread that never needs more gains too little to pay for the first touch of huge pages. */
const HUGE_PAGES_FROM = 2 ** 25;
const CLEAR_GRAIN = 2 ** 15;

const { buffer } = memory;
const heap = new Heap(BOARD_END, ARENA_END);
let touchedEnd = BOARD_END;
let budget = ARENA_BYTES;
let peak = 0;
let allocations = 0;
let guards: Guards | undefined;

/** Turns on the checks of guards.ts and of the kernels' wrappers, for tests. */
export function checkArena(): void {
  guards ??= new Guards(buffer);
}

export const isChecked = (): boolean => guards !== undefined;

function giveBack(block: Block): void {
  heap.give(block);
  guards?.close(block);
}

/** Owns arrays and further scopes, and frees them together. */
export class Scope {
  private readonly blocks = new Map<number, Block>();
  private readonly children = new Set<Scope>();

  /** A scope with a parent is released with it at the latest. */
  constructor(private readonly parent?: Scope) {
    parent?.children.add(this);
  }

  get bytes(): number {
    let total = 0;
    for (const block of this.blocks.values()) total += block.size;
    for (const child of this.children) total += child.bytes;
    return total;
  }

  /** Makes this the current scope while `action` runs. */
  run<T>(action: () => T): T {
    return runIn(this, action);
  }

  float64(length: number): Float64Array {
    return new Float64Array(buffer, this.allocate(8 * length), length);
  }

  float32(length: number): Float32Array {
    return new Float32Array(buffer, this.allocate(4 * length), length);
  }

  int32(length: number): Int32Array {
    return new Int32Array(buffer, this.allocate(4 * length), length);
  }

  uint16(length: number): Uint16Array {
    return new Uint16Array(buffer, this.allocate(2 * length), length);
  }

  uint8(length: number): Uint8Array {
    return new Uint8Array(buffer, this.allocate(length), length);
  }

  /** For whoever writes every byte before reading it. */
  unclearedBytes(length: number): Uint8Array {
    return new Uint8Array(buffer, this.allocate(length, false), length);
  }

  /** Frees one of this scope's arrays ahead of the rest. */
  free(array: ArenaArray): void {
    const block = this.blocks.get(array.byteOffset);
    if (!block) throw new Error('The array does not belong to this scope.');
    this.blocks.delete(block.start);
    giveBack(block);
  }

  release(): void {
    for (const child of [...this.children].reverse()) child.release();
    for (const block of [...this.blocks.values()].reverse()) giveBack(block);
    this.blocks.clear();
    this.parent?.children.delete(this);
  }

  private allocate(bytes: number, cleared = true): number {
    if (!(bytes >= 0)) throw new RangeError(`Cannot allocate ${bytes} bytes.`);
    const size = CACHE_LINE * Math.max(1, Math.ceil((bytes + (guards ? GUARD_BYTES : 0)) / CACHE_LINE));
    const block = takeBlock(size);
    this.blocks.set(block.start, block);
    allocations++;
    peak = Math.max(peak, heap.used);
    // Memory that was never handed out is zero already, and stays untouched until it is used.
    const dirtyDoubles = cleared ? Math.min(size, touchedEnd - block.start) / 8 : 0;
    if (dirtyDoubles > 0) parallel('clear', { count: dirtyDoubles, grain: CLEAR_GRAIN }, [0, 0, block.start]);
    guards?.open(block, bytes, cleared);
    if (touchedEnd <= HUGE_PAGES_FROM && block.start + size > HUGE_PAGES_FROM) adviseHugePages(memory);
    touchedEnd = Math.max(touchedEnd, block.start + size);
    return block.start;
  }
}

/** Who holds memory that it can do without, such as a cache. */
export interface Reclaimer {
  reclaimableBytes(): number;
  /** Frees something, or returns false. */
  reclaim(): boolean;
}

let reclaimer: Reclaimer | undefined;
let current = new Scope();

function takeBlock(size: number): Block {
  do {
    const block = heap.used + size <= budget ? heap.take(size) : undefined;
    if (block) return block;
  } while (reclaimer?.reclaim());
  throw new MemoryError(
    'out-of-memory',
    `The solve needs at least ${formatBytes(heap.used + size)}, and one solve may use ${formatBytes(budget)}. ` +
      'Choose a method that stores less (cg, minres or bicgstab; a shorter gmres restart), or send a smaller problem.',
    heap.used + size,
  );
}

function runIn<T>(scope: Scope, action: () => T): T {
  const outer = current;
  current = scope;
  try {
    return action();
  } finally {
    current = outer;
  }
}

export function currentScope(): Scope {
  return current;
}

export const float64 = (length: number): Float64Array => current.float64(length);
export const float32 = (length: number): Float32Array => current.float32(length);
export const int32 = (length: number): Int32Array => current.int32(length);
export const uint16 = (length: number): Uint16Array => current.uint16(length);
export const uint8 = (length: number): Uint8Array => current.uint8(length);
export const unclearedBytes = (length: number): Uint8Array => current.unclearedBytes(length);
export const unclearedFloat64 = (length: number): Float64Array =>
  new Float64Array(buffer, unclearedBytes(8 * length).byteOffset, length);
export const unclearedInt32 = (length: number): Int32Array =>
  new Int32Array(buffer, unclearedBytes(4 * length).byteOffset, length);

/** Gives `action` a scope for its temporaries. What it allocates otherwise outlives it. */
export function withScratch<T>(action: (scratch: Scope) => T): T {
  const scratch = new Scope();
  try {
    return action(scratch);
  } finally {
    scratch.release();
  }
}

/** Frees all that `action` allocates. */
export function scoped<T>(action: () => T): T {
  return withScratch((scope) => scope.run(action));
}

/** Keeps what `action` allocates if it returns, and frees it if it throws. */
export function allOrNothing<T>(action: (scope: Scope) => T): T {
  const scope = new Scope(current);
  try {
    return scope.run(() => action(scope));
  } catch (error) {
    scope.release();
    throw error;
  }
}

/** Puts off `build` until its result is first wanted. It then allocates in the scope that is current now. */
export function lazily<T>(build: () => T): () => T {
  const home = current;
  let built: { value: T } | undefined;
  return () => (built ??= { value: home.run(() => allOrNothing(build)) }).value;
}

/** A temporary for an operator that learns its length only when it is applied. Its content is undefined. */
export function workspace(): (length: number) => Float64Array {
  const home = current;
  let whole: Float64Array | undefined;
  let view: Float64Array | undefined;
  return (length) => {
    if (view?.length === length) return view;
    if (!whole || whole.length < length) {
      if (whole) home.free(whole);
      whole = view = undefined;
      whole = home.float64(length);
    }
    return (view = whole.subarray(0, length));
  };
}

export function inArena(array: ArenaArray): boolean {
  return array.buffer === buffer;
}

/** The address of an array for a kernel, or 0 for one that is absent. */
export function ptr(array: ArenaArray | undefined): number {
  if (!array) return 0;
  if (array.buffer !== buffer) throw new TypeError('A kernel was given an array from outside the arena.');
  return array.byteOffset;
}

export function float64From(values: ArrayLike<number>): Float64Array {
  const array = float64(values.length);
  array.set(values);
  return array;
}

export function int32From(values: ArrayLike<number>): Int32Array {
  const array = int32(values.length);
  array.set(values);
  return array;
}

/** `touched` is the most RAM that the arena can have taken; it never falls. */
export function arenaUsage(): Record<'used' | 'peak' | 'touched' | 'available' | 'allocations', number> {
  const available = budget - heap.used + (reclaimer?.reclaimableBytes() ?? 0);
  return { used: heap.used, peak, touched: touchedEnd - BOARD_END, available, allocations };
}

/** Sets the bytes that may be in use at once and whom to ask for some back, and starts a new `peak`. */
export function budgetArena(bytes: number, lender?: Reclaimer): void {
  budget = Math.min(bytes, ARENA_BYTES);
  reclaimer = lender;
  peak = heap.used;
}
