// What the wrappers of the kernels take besides plain arrays.
import type { CsrMatrix } from '../../data/arrays.js';
import { type ArenaArray, int32From, ptr } from '../../runtime/arena.js';

/** Compressed rows whose values may be in single precision. */
export interface MixedCsr extends Omit<CsrMatrix, 'data'> {
  readonly data: Float64Array | Float32Array;
}

/** Numbers and the addresses of arrays, for a kernel that has too many of them for its parameters. */
export type KernelRecord = Int32Array & { readonly isKernelRecord: true };

type Member = number | ArenaArray;

const wordOf = (member: Member): number => (typeof member === 'number' ? member : ptr(member));

/** In the current scope. It must not outlive its arrays. */
export function kernelRecord(members: readonly Member[]): KernelRecord {
  return int32From(members.map(wordOf)) as KernelRecord;
}

/** Writes members into a table of records, from its word `at` on. */
export function writeRecord(table: Int32Array, at: number, members: readonly Member[]): void {
  table.set(members.map(wordOf), at);
}

export function matrixRecord({ indptr, indices, data }: CsrMatrix): KernelRecord {
  return kernelRecord([indptr, indices, data]);
}

export function requireLength(name: string, array: ArenaArray | undefined, least: number): void {
  if (array && array.length < least)
    throw new RangeError(`${name} has ${array.length} values, and needs ${least}.`);
}
