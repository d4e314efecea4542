import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { LimitError } from '../data/errors.js';
import { allowRelaxedSimd, useBaselineCompiler } from './compilers.js';
import { instantiate } from './instance.js';

const PAGES_IN_4_GIB = 65536;

useBaselineCompiler(false);
allowRelaxedSimd();

function reserveMemory(): WebAssembly.Memory {
  try {
    return new WebAssembly.Memory({ initial: PAGES_IN_4_GIB, maximum: PAGES_IN_4_GIB, shared: true });
  } catch {
    throw new LimitError(
      'address-space',
      'A thread that computes reserves 10 GiB of address space, or 4 GiB under node --disable-wasm-trap-handler, ' +
        'and the system refused that. Raise `ulimit -v`, and limit memory by KRYLOVD_MEMORY_BYTES or a container instead.',
    );
  }
}

/** This thread's memory. It takes RAM only where it is touched, and as it never grows its views stay valid. */
export const memory = reserveMemory();

export const kernelModule = new WebAssembly.Module(
  readFileSync(createRequire(import.meta.url).resolve('#kernels.wasm')),
);

/** The kernels, to be called on this thread alone. They trust their arguments. */
export const rawKernels = instantiate(kernelModule, memory);
