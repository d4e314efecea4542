import { type CsrMatrix, entryCount } from '../../data/arrays.js';
import { int32, withScratch } from '../../runtime/arena.js';
import * as kernels from '../kernels/wrappers.generated.js';

/** An undirected graph without loops, in the arena. */
export interface Graph {
  readonly size: number;
  readonly edges: number;
  readonly starts: Int32Array;
  readonly neighbours: Int32Array;
}

/** The vertices in the order of their elimination, and each vertex's place in that order. */
export interface Permutation {
  readonly order: Int32Array;
  readonly place: Int32Array;
}

/** A vertex with more neighbours than this counts as dense. */
export const denseDegree = (size: number): number => Math.max(16, 10 * Math.sqrt(size));

export function inverseOf(order: Int32Array, place = int32(order.length)): Int32Array {
  kernels.invertPermutation(order.length, { order, place });
  return place;
}

/** The graph of B + B', where column j of A is column `rowOf[j]` of B. */
export function graphOf(A: CsrMatrix, rowOf: Int32Array): Graph {
  const starts = int32(A.rows + 1);
  const neighbours = int32(2 * entryCount(A));
  const edges = withScratch((scratch) =>
    kernels.symmetrisePattern(A.rows, A, rowOf, { starts, neighbours }, scratch.int32(A.rows)),
  );
  return { size: A.rows, edges, starts, neighbours };
}
