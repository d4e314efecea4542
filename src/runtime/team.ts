// Runs a kernel over 0..count in chunks of `grain`, on as many threads as are lent. The chunks depend on the
// size alone and partial sums are added in chunk order, so any number of threads gives the same bits.
import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';
import {
  CHUNK_SPACE_CAPACITY,
  CHUNK_SPACE_OFFSET,
  MAX_THREADS,
  type Pass,
  SUMS_CAPACITY,
  SUMS_OFFSET,
  TeamBoard,
} from './team-board.js';
import { kernelModule, memory, rawKernels } from './wasm.js';

export interface HelperData {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  index: number;
}

/** The range 0..count, in chunks of `grain`. */
export interface Cut {
  readonly count: number;
  readonly grain: number;
}

const MAX_SUMMED_CHUNKS = 1024;

const board = new TeamBoard(memory, rawKernels);
const sums = new Float64Array(memory.buffer, SUMS_OFFSET, SUMS_CAPACITY);
const kernelNumbers = Object.fromEntries(Object.keys(rawKernels).map((name, number) => [name, number]));
/** 256 doubles for each thread, which last for one chunk. */
export const chunkSpace = new Float64Array(memory.buffer, CHUNK_SPACE_OFFSET, CHUNK_SPACE_CAPACITY);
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

/** For a kernel `(from, to, ...)`. `args` has places for the range, which are filled in for each chunk. */
export function parallel(name: string, { count, grain }: Cut, args: number[]): void {
  run({ kernel: kernelNumbers[name], count, grain, width: 0, args });
}

function runWithSums(name: string, { count, grain }: Cut, args: number[], width: number): number {
  const mostChunks = Math.min(MAX_SUMMED_CHUNKS, Math.floor(SUMS_CAPACITY / width));
  if (mostChunks === 0) throw new RangeError(`A pass cannot hold ${width} sums.`);
  const widened = grain * Math.max(1, Math.ceil(count / grain / mostChunks));
  return run({ kernel: kernelNumbers[name], count, grain: widened, width, args });
}

/**
 * For a kernel `(from, to, sums, ...)` that writes `width` doubles at `sums`.
 * The first `width` values of the result are their totals, and last until the next such pass.
 */
export function parallelSums(name: string, cut: Cut, args: number[], width: number): Float64Array {
  const chunks = runWithSums(name, cut, args, width);
  for (let chunk = 1; chunk < chunks; chunk++)
    for (let k = 0; k < width; k++) sums[k] += sums[chunk * width + k];
  return sums;
}

/** The largest of the values that the chunks write, or NaN if one is. */
export function parallelMax(name: string, cut: Cut, args: number[]): number {
  const chunks = runWithSums(name, cut, args, 1);
  for (let chunk = 1; chunk < chunks; chunk++) sums[0] = Math.max(sums[0], sums[chunk]);
  return sums[0];
}
