// The thread that runs the HDF5 library for one reading thread, within bounds on its memory and its files.
import { workerData } from 'node:worker_threads';
import type { Group, Numbers, Reply, Request, ThreadData } from '../src/formats/hdf5/protocol.js';
import { useBaselineCompiler } from '../src/runtime/compilers.js';

const { port, replies } = workerData as ThreadData;
const PATH = '/input.h5';
/** Each failure may leave some of the library's stack in use. */
const MOST_FAILURES = 50;
const PAGE_BYTES = 2 ** 16;
/** For the library's own tables and caches. A thread whose memory has grown past this is replaced. */
const BASE_BYTES = 2 ** 27;

// The library prints its errors, innermost last, and may go on as if nothing had happened.
let cause: string | undefined;
console.error = (line: unknown): void => {
  cause = /^\s*#\d+: .* in \w+\(\): (.*)/.exec(String(line))?.[1] ?? cause;
};

// HDF5 inflates a chunk to whatever size its data say, so only the memory can stop it.
let allowedBytes = BASE_BYTES;
const { grow } = WebAssembly.Memory.prototype;
WebAssembly.Memory.prototype.grow = function (this: WebAssembly.Memory, pages: number): number {
  if (this.buffer.byteLength + pages * PAGE_BYTES <= allowedBytes) return grow.call(this, pages);
  throw new RangeError('Out of memory.');
};

// For the kernels' sake the whole process does without V8's baseline compiler. But the library's
// start runs once, and optimising it takes a second. A kernel that is first called meanwhile is optimised afterwards.
useBaselineCompiler(true);
const { h5, list, read } = await import('../src/formats/hdf5/library.js');

h5.ccall('H5open', 'number', [], []);
useBaselineCompiler(false);
while (h5.get_plugin_search_paths().length > 0) h5.remove_plugin_search_path(0);

// A dataset may name files that hold its values. Not even the devices of the file system in memory may be opened.
let otherFile: string | undefined;
const { open } = h5.FS;
h5.FS.open = (path, ...rest) => {
  if (path !== PATH) otherFile = String(path).replace(/^\/+/, '');
  return open(path === PATH ? path : '/absent/file', ...rest);
};

// The library reads memory that it never wrote when a chunk is too short, and a failure leaves it in any state.
// So each request starts from the same memory, which holds nothing of an earlier file.
const freshMemory = h5.HEAPU8.slice();

function reset(): void {
  for (const stream of (h5.FS as unknown as { streams: (FS.FSStream | null)[] }).streams.slice(3))
    if (stream) h5.FS.close(stream);
  h5.FS.unlink(PATH);
  h5.HEAPU8.fill(0, freshMemory.length).set(freshMemory);
}

function answer({ file, dataset }: Request): Group | Numbers {
  [cause, otherFile, allowedBytes] = [undefined, undefined, BASE_BYTES];
  h5.FS.writeFile(PATH, new Uint8Array(file), { canOwn: true } as object);
  const id = h5.open(PATH, h5.H5F_ACC_RDONLY, false, -1, -1);
  if (id < 0) throw new Error('it does not open');
  // Inflating doubles its buffer as it goes, and each further filter makes a copy.
  const reserve = (slabBytes: number): void =>
    void (allowedBytes = BASE_BYTES + slabBytes + 6 * dataset!.chunkBytes);
  const value = dataset ? read(id, dataset, reserve) : list(id);
  if (cause) throw new Error(cause);
  return value;
}

function signal(): void {
  Atomics.add(replies, 0, 1);
  Atomics.notify(replies, 0);
}

let failures = 0;

function outcomeOf(request: Request): Reply['outcome'] {
  try {
    return { value: answer(request) };
  } catch (error) {
    failures += error instanceof WebAssembly.RuntimeError || error instanceof RangeError ? MOST_FAILURES : 1;
    const failure = (cause ?? (error as Error).message ?? 'it failed').replace(/[^ -~]/g, ' ').slice(0, 120);
    return { failure, otherFile };
  }
}

port.on('message', (request: Request) => {
  const { file } = request;
  const outcome = outcomeOf(request);
  const isSpent = failures >= MOST_FAILURES || h5.HEAPU8.length > BASE_BYTES;
  const moved = 'value' in outcome && 'buffer' in outcome.value ? [outcome.value.buffer] : [];
  port.postMessage({ file, outcome, isSpent } satisfies Reply, [file, ...moved]);
  signal();
  if (!isSpent) reset();
});
signal();
