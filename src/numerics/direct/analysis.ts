// The symbolic analysis of a pattern: an ordering, the assembly tree, and what factorising will cost. It depends on
// the pattern alone, so the last few are kept for matrices that differ only in their values.
import { type CsrMatrix, entryCount } from '../../data/arrays.js';
import { LimitError } from '../../data/errors.js';
import { float64, scoped } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import type { AssemblyTree } from '../kernels/front-table.js';
import { type Geometry, geometryOf } from '../sparse/levels.js';
import { keepAnalysis, recallAnalysis } from './analysis-cache.js';
import { assemblyTree } from './assembly-tree.js';
import { columnStructure, type ColumnStructure } from './column-structure.js';
import { estimatedFactorSize } from './estimate.js';
import { type Graph, graphOf } from './graph.js';
import type { Ordering } from './options.js';
import { sampleExceeds } from './ordering.js';
import { withoutTwins } from './twins.js';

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

/** Dissection takes about as long as this many operations for each vertex and each edge, and saves half the work or more. */
const DISSECTION_FLOPS = { vertex: 100_000, edge: 2500 };
/** A factor that is estimated at this many times that cost is dissected without a look at minimum degree. */
const CLEARLY = 2;
const LEAST_ESTIMATED = 20_000;
/** Dissection is not expected to improve on minimum degree by more. */
const LARGEST_GAIN = 16;

function exceeds(size: FactorSize, limit: FactorSize, slack = 1): boolean {
  return size.nonzeros > slack * limit.nonzeros || size.flops > slack * limit.flops;
}

function patternOf({ size, starts, neighbours }: Graph): CsrMatrix {
  return { rows: size, cols: size, field: 'real', indptr: starts, indices: neighbours, data: float64(0) };
}

/** `weight` is what an operation of a real Cholesky factor stands for: 2 for LU, and 4 times as much if it is complex. */
function bestStructure(
  graph: Graph,
  limit: FactorSize,
  weight: number,
  geometry?: Geometry,
): ColumnStructure {
  const quotient = withoutTwins(graph);
  const { size, edges } = quotient?.graph ?? graph;
  const worthwhile = (DISSECTION_FLOPS.vertex * size + DISSECTION_FLOPS.edge * edges) / weight;
  const estimate = geometry === 'solid' ? estimatedFactorSize(patternOf(graph)) : undefined;
  const isClear =
    estimate && estimate.flops > CLEARLY * worthwhile && !exceeds(estimate, limit, LARGEST_GAIN);
  const first = isClear ? undefined : columnStructure(graph, 'minimum-degree', quotient);
  if (first && (first.flops < worthwhile || exceeds(first, limit, LARGEST_GAIN))) return first;
  try {
    const second = columnStructure(graph, 'nested-dissection', quotient);
    return first && first.flops <= second.flops ? first : second;
  } catch (error) {
    if (error instanceof LimitError) return first ?? columnStructure(graph, 'minimum-degree', quotient);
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
  weight = 1,
): Analysis | undefined {
  const pattern = [A.indptr, A.indices.subarray(0, entryCount(A)), rowOf, Int32Array.of(weight)];
  const known = recallAnalysis(pattern, asked);
  if (known) return known;
  return scoped(() => {
    const graph = graphOf(A, rowOf);
    checkpoint();
    const geometry = graph.size >= LEAST_ESTIMATED ? geometryOf(patternOf(graph)) : undefined;
    // Ordering a planar graph takes too little for a sample to save any.
    if (geometry !== 'planar' && sampleExceeds(graph, limit.flops)) return undefined;
    const columns =
      asked === 'auto'
        ? bestStructure(graph, limit, weight, geometry)
        : columnStructure(graph, asked, withoutTwins(graph));
    const { ordering, nonzeros, flops } = columns;
    if (exceeds(columns, limit)) return { ordering, nonzeros, flops };
    const tree = assemblyTree(graph, columns);
    const analysis = { ordering, nonzeros, flops, tree };
    keepAnalysis(pattern, asked, analysis);
    return analysis;
  });
}
