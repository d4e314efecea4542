import { type CsrMatrix, entryCount } from '../../data/arrays.js';
import { int32, ptr, withScratch } from '../../runtime/arena.js';
import { kernels } from '../../runtime/wasm.js';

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

export function inverseOf(order: Int32Array, place = int32(order.length)): Int32Array {
  kernels.invertPermutation(order.length, ptr(order), ptr(place));
  return place;
}

/** The graph of B + B', where column j of A is column `rowOf[j]` of B. */
export function graphOf(A: CsrMatrix, rowOf: Int32Array): Graph {
  const starts = int32(A.rows + 1);
  const neighbours = int32(2 * entryCount(A));
  const edges = withScratch((scratch) =>
    kernels.symmetrisePattern(
      A.rows,
      ptr(A.indptr),
      ptr(A.indices),
      ptr(rowOf),
      ptr(starts),
      ptr(neighbours),
      ptr(scratch.int32(A.rows)),
    ),
  );
  return { size: A.rows, edges, starts, neighbours };
}

/** The four arrays in the order in which kernels take them. */
export function graphArguments(
  graph: Graph,
  { order, place }: Permutation,
): [starts: number, neighbours: number, order: number, place: number] {
  return [ptr(graph.starts), ptr(graph.neighbours), ptr(order), ptr(place)];
}
