// The settings of V8's WebAssembly compilers. They hold for the whole process.
import { setFlagsFromString } from 'node:v8';

const NODE = Number.parseInt(process.versions.node);
/** A later V8 aborts if its baseline compiler is switched while it runs, so there a kernel is optimised once it is hot. */
const LAST_SWITCHABLE = 24;

/** The baseline compiler is quick but makes slow code, which a kernel that is called once and runs long never leaves. */
export function useBaselineCompiler(isUsed: boolean): void {
  if (NODE > LAST_SWITCHABLE) return;
  setFlagsFromString(isUsed ? '--liftoff --wasm-tier-up --wasm-dynamic-tiering' : '--no-liftoff');
}

/** The fused multiply-add is part of relaxed SIMD, which Node 20 has behind a flag. */
export function allowRelaxedSimd(): void {
  if (NODE === 20) setFlagsFromString('--experimental-wasm-relaxed-simd');
}
