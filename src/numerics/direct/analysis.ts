// The symbolic analysis of a pattern: an ordering, the assembly tree, and what factorising will cost. It depends on
// the pattern alone, so this thread's last few are kept for matrices that differ only in their values.
import { type CsrMatrix, entryCount } from '../../data/arrays.js';
import { LimitError } from '../../data/errors.js';
import { scoped } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import { type AssemblyTree, assemblyTree } from './assembly-tree.js';
import { columnStructure, type ColumnStructure } from './column-structure.js';
import { type Graph, graphOf } from './graph.js';
import type { Ordering } from './options.js';
import { sampleExceeds } from './ordering.js';

/** Of a Cholesky factor with the pattern. */
export interface FactorSize {
  readonly nonzeros: number;
  readonly flops: number;
}

export interface Analysis extends FactorSize {
  readonly ordering: Ordering;
  /** Absent if the factor is past the limit. */
  readonly tree?: AssemblyTree;
}

/** Dissection takes about as long as so many operations for each edge and vertex, and saves half the work at best. */
const DISSECTION_FLOPS = 12_000;
/** Dissection is not expected to improve on minimum degree by more. */
const LARGEST_GAIN = 16;
const KEPT_ANALYSES = 8;
const KEPT_BYTES = 2 ** 27;

interface Kept {
  readonly asked: Ordering | 'auto';
  readonly pattern: Int32Array[];
  readonly analysis: Analysis;
  readonly bytes: number;
}

/** Most recently used first. */
let kept: Kept[] = [];

/** Empties this thread's cache, so that the next factorisation pays for its analysis. */
export function forgetAnalyses(): void {
  kept = [];
}

const bytesOf = (array: Int32Array): Uint8Array =>
  new Uint8Array(array.buffer, array.byteOffset, array.byteLength);

function keep(entry: Kept): void {
  let total = 0;
  kept = [entry, ...kept.filter((other) => other !== entry)].filter(
    ({ bytes }, k) => k < KEPT_ANALYSES && (total += bytes) <= KEPT_BYTES,
  );
}

function exceeds(size: FactorSize, limit: FactorSize, slack = 1): boolean {
  return size.nonzeros > slack * limit.nonzeros || size.flops > slack * limit.flops;
}

function bestStructure(graph: Graph, limit: FactorSize): ColumnStructure {
  const first = columnStructure(graph, 'minimum-degree');
  if (first.flops < DISSECTION_FLOPS * (graph.edges + graph.size) || exceeds(first, limit, LARGEST_GAIN))
    return first;
  try {
    const second = columnStructure(graph, 'nested-dissection');
    return second.flops < first.flops ? second : first;
  } catch (error) {
    if (error instanceof LimitError) return first;
    throw error;
  }
}

/**
 * Analyses the square A with its column j moved to `rowOf[j]`. Undefined if a part of it already takes more
 * operations than the limit allows.
 */
export function analysePattern(
  A: CsrMatrix,
  rowOf: Int32Array,
  asked: Ordering | 'auto',
  limit: FactorSize,
): Analysis | undefined {
  const pattern = [A.indptr, A.indices.subarray(0, entryCount(A)), rowOf];
  const known = kept.find(
    (entry) =>
      (asked === entry.asked || asked === entry.analysis.ordering) &&
      pattern.every((array, k) => Buffer.compare(bytesOf(array), bytesOf(entry.pattern[k])) === 0),
  );
  if (known) {
    keep(known);
    return known.analysis;
  }
  return scoped(() => {
    const graph = graphOf(A, rowOf);
    checkpoint();
    if (sampleExceeds(graph, limit.flops)) return undefined;
    const columns = asked === 'auto' ? bestStructure(graph, limit) : columnStructure(graph, asked);
    const { ordering, nonzeros, flops } = columns;
    if (exceeds(columns, limit)) return { ordering, nonzeros, flops };
    const tree = assemblyTree(graph, columns);
    const analysis = { ordering, nonzeros, flops, tree };
    const bytes = [...pattern, ...Object.values(tree)].reduce((total, array) => total + array.byteLength, 0);
    if (bytes <= KEPT_BYTES) keep({ asked, pattern: pattern.map((array) => array.slice()), analysis, bytes });
    return analysis;
  });
}
