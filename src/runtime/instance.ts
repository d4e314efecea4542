import { nativeProduct } from './blas.js';

/** The module's exports as WebAssembly has them. Only the wrappers in numerics/kernels/ know what the numbers mean. */
export type RawKernels = Record<string, (...args: number[]) => number>;

/** One thread's instance of the kernels on a memory that a team shares. */
export function instantiate(module: WebAssembly.Module, memory: WebAssembly.Memory): RawKernels {
  return new WebAssembly.Instance(module, {
    env: { memory },
    product: { nativeProduct: nativeProduct(memory) },
  }).exports as RawKernels;
}
