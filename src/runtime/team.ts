// Runs a kernel over 0..count in chunks of `grain`, on as many threads as are lent. The chunks depend on the
// size alone and partial sums are added in chunk order, so any number of threads gives the same bits.
import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';
import type { KernelName } from './instance.js';
import type { Kernels } from './signatures.generated.js';
import { MAX_THREADS, type Pass, SUMS_CAPACITY, SUMS_OFFSET, TeamBoard } from './team-board.js';
import { kernelModule, kernels, memory } from './wasm.js';

export interface HelperData {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  index: number;
}

type AfterRange<K extends KernelName> =
  Parameters<Kernels[K]> extends [number, number, ...infer Rest] ? Rest : never;
type AfterSums<K extends KernelName> = AfterRange<K> extends [number, ...infer Rest] ? Rest : never;

const MAX_SUMMED_CHUNKS = 1024;

const board = new TeamBoard(memory, kernels);
const sums = new Float64Array(memory.buffer, SUMS_OFFSET, SUMS_CAPACITY);
const kernelNumbers = Object.fromEntries(Object.keys(kernels).map((name, number) => [name, number]));
let threads = 1;
let helpers = 0;

export function teamSize(): number {
  return threads;
}

export function setTeamSize(size: number): void {
  const wanted = Math.max(1, Math.min(size, MAX_THREADS));
  if (wanted === threads) return;
  threads = wanted;
  board.setThreads(threads);
}

/** Starts the helpers that are still missing. Nobody waits for them: each joins in when it is up. */
export function startHelpers(): void {
  while (helpers < threads - 1) {
    const workerData: HelperData = { module: kernelModule, memory, index: ++helpers };
    const entry = createRequire(import.meta.url).resolve('#workers/kernel-helper');
    new Worker(entry, { workerData, execArgv: [] }).unref();
  }
}

function run(pass: Pass): number {
  const chunks = Math.max(1, Math.ceil(pass.count / pass.grain));
  if (chunks === 1 || threads === 1) {
    for (let chunk = 0; chunk < chunks; chunk++) board.runChunk(pass, chunk);
  } else {
    startHelpers();
    board.lead(pass, chunks, threads);
  }
  return chunks;
}

/** For a kernel `(from, to, ...args)`. */
export function parallel<K extends KernelName>(
  name: K,
  count: number,
  grain: number,
  ...args: AfterRange<K>
): void {
  run({ kernel: kernelNumbers[name], count, grain, width: 0, args: [0, 0, ...(args as number[])] });
}

function runWithSums(name: KernelName, count: number, grain: number, width: number, args: number[]): number {
  const mostChunks = Math.min(MAX_SUMMED_CHUNKS, Math.floor(SUMS_CAPACITY / width));
  if (mostChunks === 0) throw new RangeError(`A pass cannot hold ${width} sums.`);
  const widened = grain * Math.max(1, Math.ceil(count / grain / mostChunks));
  return run({ kernel: kernelNumbers[name], count, grain: widened, width, args: [0, 0, 0, ...args] });
}

/**
 * For a kernel `(from, to, sums, ...args)` that writes `width` doubles at `sums`.
 * The first `width` values of the result are their totals, and last until the next such pass.
 */
export function parallelSums<K extends KernelName>(
  name: K,
  count: number,
  grain: number,
  width: number,
  ...args: AfterSums<K>
): Float64Array {
  const chunks = runWithSums(name, count, grain, width, args as number[]);
  for (let chunk = 1; chunk < chunks; chunk++)
    for (let k = 0; k < width; k++) sums[k] += sums[chunk * width + k];
  return sums;
}

export function parallelSum<K extends KernelName>(
  name: K,
  count: number,
  grain: number,
  ...args: AfterSums<K>
): number {
  return parallelSums(name, count, grain, 1, ...args)[0];
}

/** The largest of the values that the chunks write, or NaN if one is. */
export function parallelMax<K extends KernelName>(
  name: K,
  count: number,
  grain: number,
  ...args: AfterSums<K>
): number {
  const chunks = runWithSums(name, count, grain, 1, args as number[]);
  for (let chunk = 1; chunk < chunks; chunk++) sums[0] = Math.max(sums[0], sums[chunk]);
  return sums[0];
}

/** The grain, a multiple of 8, at which a chunk of items that cost `work` in all is worth handing over. */
export function grainFor(items: number, work: number): number {
  return 8 * Math.max(1, Math.ceil((4096 * items) / Math.max(work, items, 1)));
}
