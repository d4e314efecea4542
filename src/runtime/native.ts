// Calls into native libraries, through the optional dependency koffi.
import { createRequire } from 'node:module';

type NativeFunction = (...args: (number | bigint | Float64Array)[]) => number;

export interface NativeLibrary {
  /** From a C declaration. It throws if the library has no such function. */
  func(declaration: string): NativeFunction;
}

interface Koffi {
  load(path: string | null): NativeLibrary;
  address(view: ArrayBufferView): bigint;
}

const koffi = (): Koffi => createRequire(import.meta.url)('koffi');

/** With null, what the process has loaded already. It throws if koffi or the library is missing. */
export const loadLibrary = (path: string | null): NativeLibrary => koffi().load(path);

/** Where the memory starts in the address space of the process. */
export const baseOf = (memory: WebAssembly.Memory): number =>
  Number(koffi().address(new Uint8Array(memory.buffer, 0, 1)));

const MADV_HUGEPAGE = 14;

/** Asks Linux to back the memory with huge pages, which spares sparse kernels most of their address misses. */
export function adviseHugePages(memory: WebAssembly.Memory): void {
  if (process.platform !== 'linux') return;
  try {
    const madvise = loadLibrary(null).func('int madvise(uintptr_t start, size_t length, int advice)');
    madvise(baseOf(memory), memory.buffer.byteLength, MADV_HUGEPAGE);
  } catch {
    // Without koffi all is the same but for the speed.
  }
}
