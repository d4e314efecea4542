// What a kernel's addresses point to. scripts/kernel-wrappers.js reads these names off each kernel's declaration, and
// gives its wrapper parameters of the matching types. An optional array that is absent has the address 0.
export type Doubles = usize;
export type OptionalDoubles = usize;
export type Floats = usize;
export type DoublesOrFloats = usize;
export type Ints = usize;
export type OptionalInts = usize;
export type Bytes = usize;
export type OptionalBytes = usize;
/** A record of numbers and addresses, made by `kernelRecord`. */
export type KernelRecord = usize;
export type OptionalKernelRecord = usize;
/** Where a chunk writes its partial sums. */
export type Sums = usize;
export type ByteCount = usize;
