// Smoothed aggregation for a system of equations: the unknowns of a node stay together, and every level holds
// the given vectors, such as the rigid-body modes of elasticity.
import { type DenseArray, entryCount } from '../../data/arrays.js';
import { type Field, widthOf } from '../../data/scalar.js';
import { float64, float64From, int32, withScratch } from '../../runtime/arena.js';
import { workCut } from '../kernels/cuts.js';
import { adjointOf } from '../sparse/csr.js';
import { collectRows } from '../sparse/row-collector.js';
import { aggregate, type Aggregates, membership, smoothingWeight } from './aggregation.js';
import type { Coarsening } from './hierarchy.js';
import { Level } from './level.js';
import { couplingKinds } from './strength.js';
import * as kernels from '../kernels/wrappers.generated.js';

/** A row with no larger relative sum fixes its unknown, by a 1 on the diagonal or by a penalty. */
const FIXED_ROW = 1.001;

/** One vector for each unknown of a node: 1 on that unknown of every node. */
export function componentVectors(rows: number, blockSize: number, field: Field): DenseArray {
  const data = float64(widthOf(field) * rows * blockSize);
  for (let i = 0; i < rows; i++) data[widthOf(field) * (i * blockSize + (i % blockSize))] = 1;
  return { rows, cols: blockSize, field, data };
}

/** The unknowns of each node, or the first unknown of each and then the number of all. */
export type Grouping = number | Int32Array;

function aggregateNodes(level: Level, grouping: Grouping, strength: number): Aggregates {
  const A = level.matrix;
  const starts = typeof grouping === 'number' ? int32(A.rows / grouping + 1) : grouping;
  const [nodes, nodeOf] = [starts.length - 1, int32(A.rows)];
  for (let node = 0, i = 0; node < nodes; node++) {
    if (typeof grouping === 'number') starts[node + 1] = i + grouping;
    for (; i < starts[node + 1]; i++) nodeOf[i] = node;
  }
  const matrix = collectRows({
    rows: nodes,
    cols: nodes,
    field: 'real',
    work: entryCount(A),
    pass: (...batch) => kernels.nodeMatrixRows(...batch, A, starts, nodeOf),
  });
  const graph = new Level(matrix, level.hermitian);
  const { count, owners: nodeOwners } = aggregate(graph, couplingKinds(graph, strength));
  const rowSums = level.relativeRowSums();
  const owners = int32(A.rows);
  for (let i = 0; i < A.rows; i++) if (rowSums[i] > FIXED_ROW) owners[i] = nodeOwners[nodeOf[i]];
  return { count, owners };
}

/** `vectors` are in the field of the matrix. The result serves one hierarchy, as it carries them down the levels. */
export function vectorAggregation(vectors: DenseArray, finest: Grouping, strength: number): Coarsening {
  const { cols: width, field } = vectors;
  let [values, grouping] = [vectors.data, finest];
  return (level) =>
    withScratch((scratch) => {
      const { matrix, inverseDiagonal } = level;
      const aggregates = scratch.run(() => aggregateNodes(level, grouping, strength));
      const { count, owners } = aggregates;
      if (count === 0) return undefined;
      const { indptr, indices } = scratch.run(() => adjointOf(membership(aggregates)));
      const Q = scratch.run(() => float64From(values));
      [values, grouping] = [float64(widthOf(field) * count * width * width), width];
      const factors = [field, indptr, indices, Q, width, values] as const;
      kernels.factorOnAggregates(workCut(count, 4 * width * Q.length), ...factors);
      const omega = smoothingWeight(level.radius());
      const inputs = [matrix, inverseDiagonal, owners, Q, width, omega] as const;
      const P = collectRows({
        rows: matrix.rows,
        cols: count * width,
        field,
        work: 2 * entryCount(matrix),
        pass: (...batch) => kernels.smoothedVectorRows(...batch, ...inputs),
      });
      return { ...P, nodeSize: width };
    });
}
