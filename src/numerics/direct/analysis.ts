// The symbolic analysis of a pattern: an ordering, the assembly tree, and what factorising will cost. It depends on
// the pattern alone, so the last few are kept for matrices that differ only in their values.
import { type CsrMatrix, entryCount } from '../../data/arrays.js';
import { LimitError } from '../../data/errors.js';
import { scoped } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import type { AssemblyTree } from '../kernels/front-table.js';
import { keepAnalysis, recallAnalysis } from './analysis-cache.js';
import { assemblyTree } from './assembly-tree.js';
import { type ColumnStructure, columnStructure } from './column-structure.js';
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

/** Dissection takes about as long as this many operations for each edge and vertex, and saves half the work at best. */
const DISSECTION_FLOPS = 12_000;
/** Dissection is not expected to improve on minimum degree by more. */
const LARGEST_GAIN = 16;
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
  const known = recallAnalysis(pattern, asked);
  if (known) return known;
  return scoped(() => {
    const graph = graphOf(A, rowOf);
    checkpoint();
    if (sampleExceeds(graph, limit.flops)) return undefined;
    const columns = asked === 'auto' ? bestStructure(graph, limit) : columnStructure(graph, asked);
    const { ordering, nonzeros, flops } = columns;
    if (exceeds(columns, limit)) return { ordering, nonzeros, flops };
    const tree = assemblyTree(graph, columns);
    const analysis = { ordering, nonzeros, flops, tree };
    keepAnalysis(pattern, asked, analysis);
    return analysis;
  });
}
