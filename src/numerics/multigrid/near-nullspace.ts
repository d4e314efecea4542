// Smoothed aggregation for a system of equations: the unknowns of a node stay together, and every level holds
// the given vectors, such as the rigid-body modes of elasticity.
import { type CsrMatrix, type DenseArray, entryCount } from '../../data/arrays.js';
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

function nodeMatrix(A: CsrMatrix, blockSize: number): CsrMatrix {
  const nodes = A.rows / blockSize;
  const nodeOf = int32(A.rows);
  for (let i = 0; i < A.rows; i++) nodeOf[i] = i / blockSize;
  return collectRows({
    rows: nodes,
    cols: nodes,
    field: 'real',
    work: entryCount(A),
    pass: (...batch) => kernels.nodeMatrixRows(...batch, A, blockSize, nodeOf),
  });
}

function aggregateNodes(level: Level, blockSize: number, strength: number): Aggregates {
  const nodes = new Level(nodeMatrix(level.matrix, blockSize), level.hermitian);
  const { count, owners: nodeOwners } = aggregate(nodes, couplingKinds(nodes, strength));
  const rowSums = level.relativeRowSums();
  const owners = int32(rowSums.length);
  for (let i = 0; i < owners.length; i++)
    if (rowSums[i] > FIXED_ROW) owners[i] = nodeOwners[Math.floor(i / blockSize)];
  return { count, owners };
}

/** `vectors` are in the field of the matrix. The result serves one hierarchy, as it carries them down the levels. */
export function vectorAggregation(
  vectors: DenseArray,
  finestBlockSize: number,
  strength: number,
): Coarsening {
  const { cols: width, field } = vectors;
  let [values, blockSize] = [vectors.data, finestBlockSize];
  return (level) =>
    withScratch((scratch) => {
      const { matrix, inverseDiagonal } = level;
      const aggregates = scratch.run(() => aggregateNodes(level, blockSize, strength));
      const { count, owners } = aggregates;
      if (count === 0) return undefined;
      const { indptr, indices } = scratch.run(() => adjointOf(membership(aggregates)));
      const Q = scratch.run(() => float64From(values));
      [values, blockSize] = [float64(widthOf(field) * count * width * width), width];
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
