import type { Kernels } from './signatures.generated.js';

export type KernelName = keyof Kernels;

/** One thread's instance of the kernels on a memory that a team shares. */
export function instantiate(module: WebAssembly.Module, memory: WebAssembly.Memory): Kernels {
  return new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as Kernels;
}
