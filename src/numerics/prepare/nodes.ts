// The nodes of a displacement field whose unknowns do not stand in equal groups: those that are numbered component by
// component, and those that have lost a component to a roller or a plane of symmetry.
import type { CsrMatrix, DenseArray } from '../../data/arrays.js';
import { widthOf } from '../../data/scalar.js';
import { int32, uint8 } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import type { Nodes } from '../multigrid/rigid-body.js';
import { columnsOf, sampledShare } from '../multigrid/sampling.js';
import { entryAt, sizeAt } from '../sparse/csr.js';
import type { SparseMatrix } from '../sparse/matrix.js';

const SIZES = [3, 2] as const;
/** A smaller system is factorised, or iterated on in no time. */
const LEAST_ROWS = 2000;
const SAMPLES = 48;
/** Boundary conditions spoil the other rows. */
const MOST = 0.6;
/** A sum below this share of the diagonal entry counts as zero. */
const BALANCED = 0.02;
const UNKNOWN = 255;
const ROUNDS = 4;
/** Two nodes of one element alone have the same pattern. */
const LONGEST_RUN = 6;
const PAUSE_MASK = 0x3fff;

const mostly = (count: number, holds: (index: number) => boolean): boolean =>
  sampledShare(count, holds, SAMPLES) >= MOST;

/** Whether rows i, i + count, ... meet the same nodes, and couple their components as a definite matrix does. */
function isSpreadNode(A: CsrMatrix, node: number, count: number): boolean {
  const nodesOf = (row: number): Set<number> => new Set(columnsOf(A, row).map((column) => column % count));
  const across = columnsOf(A, node).find((column) => column >= count && column % count !== node);
  if (across === undefined) return false;
  const [own, next] = [sizeAt(A, node, node), node + count];
  const skew = entryAt(A, node, across)
    .minus(entryAt(A, across, node))
    .abs();
  if (skew > 1e-8 * own || sizeAt(A, node, next) ** 2 >= own * sizeAt(A, next, next)) return false;
  const first = nodesOf(node);
  for (let row = node + count; row < A.rows; row += count) {
    const nodes = nodesOf(row);
    if (nodes.size !== first.size || [...nodes].some((other) => !first.has(other))) return false;
  }
  return true;
}

function byComponent(A: CsrMatrix): Nodes | undefined {
  const size = SIZES.find(
    (d) => A.rows % d === 0 && mostly(A.rows / d, (node) => isSpreadNode(A, node, A.rows / d)),
  );
  if (!size) return undefined;
  const [count, nodeOf, componentOf] = [A.rows / size, int32(A.rows), uint8(A.rows)];
  for (let i = 0; i < A.rows; i++) [nodeOf[i], componentOf[i]] = [i % count, i / count];
  return { size, count, nodeOf, componentOf };
}

/** Whether row i belongs to the node of the row before it. */
type Joins = (i: number) => boolean;

const samePoint =
  ({ cols, data }: DenseArray): Joins =>
  (i) => {
    for (let k = cols * i; k < cols * (i + 1); k++) if (data[k] !== data[k - cols]) return false;
    return true;
  };

const samePattern =
  ({ indptr, indices }: CsrMatrix): Joins =>
  (i) => {
    const [start, length] = [indptr[i], indptr[i + 1] - indptr[i]];
    if (length !== start - indptr[i - 1]) return false;
    for (let k = start; k < start + length; k++) if (indices[k] !== indices[k - length]) return false;
    return true;
  };

function runEnd(rows: number, start: number, joins: Joins): number {
  let end = start + 1;
  while (end < rows && end - start < LONGEST_RUN && joins(end)) end++;
  return end;
}

/** The sums of row i's couplings to each component, over minus its diagonal entry. */
function pulls(A: SparseMatrix, componentOf: Uint8Array, i: number): number[] {
  const { indptr, indices, data } = A.csr;
  const width = widthOf(A.field);
  const [sums, weight] = [[0, 0, 0], -1 / A.diagonal()[width * i]];
  for (let k = indptr[i]; k < indptr[i + 1]; k++)
    if (indices[k] !== i && componentOf[indices[k]] !== UNKNOWN)
      sums[componentOf[indices[k]]] += weight * data[width * k];
  return sums;
}

/** The ways in which one or two unknowns of a node can stand for its components. */
const CHOICES = [
  [[0], [1], [2]],
  [
    [0, 1],
    [0, 2],
    [1, 2],
  ],
];

/**
 * A translation exerts no force, so a row's couplings add up to minus its diagonal entry in its own component alone. Each
 * of the `runs` is a first row and a count.
 */
function labelByPull(A: SparseMatrix, size: number, componentOf: Uint8Array, runs: [number, number][]): void {
  for (let round = 1; round <= ROUNDS; round++) {
    checkpoint();
    // Within a round no label counts for the next, or a wrong one at a corner would spread along its face.
    const before = componentOf.slice();
    for (const [first, count] of runs) {
      const sums = Array.from({ length: count }, (_, k) => pulls(A, before, first + k));
      const choices = CHOICES[count - 1].filter((choice) => choice.every((c) => c < size));
      const misfits = choices.map((choice) =>
        choice.reduce((sum, c, k) => sum + Math.abs(1 - sums[k][c]), 0),
      );
      const least = Math.min(...misfits);
      if (least < count || round === ROUNDS)
        componentOf.set(choices[Math.max(0, misfits.indexOf(least))], first);
    }
  }
}

/** The size of most nodes, if some of them lie across the borders of equal groups. */
function sizeAmongGaps(rows: number, joins: Joins): Nodes['size'] | undefined {
  const runAround = (i: number): number => {
    let start = i;
    while (start > 0 && i - start < LONGEST_RUN && joins(start)) start--;
    return runEnd(rows, start, joins) - start;
  };
  const size = SIZES.find((d) => mostly(rows, (i) => runAround(i) === d));
  if (!size || rows % size !== 0) return size;
  const straddles = (group: number): boolean =>
    group > 0 && joins(size * group) && runAround(size * group) <= size;
  return sampledShare(rows / size, straddles) > 0 ? size : undefined;
}

function withGaps(A: SparseMatrix, size: Nodes['size'], joins: Joins): Nodes | undefined {
  const { rows } = A;
  const [nodeOf, componentOf] = [int32(rows), uint8(rows).fill(UNKNOWN)];
  const doubtful: [number, number][] = [];
  for (let start = 0, end; start < rows; start = end) {
    if ((start & PAUSE_MASK) < size) checkpoint();
    end = runEnd(rows, start, joins);
    if (end - start === size) for (let i = start; i < end; i++) componentOf[i] = i - start;
    else if (end - start < size) doubtful.push([start, end - start]);
    else for (let i = start; i < end; i++) doubtful.push([i, 1]);
  }
  labelByPull(A, size, componentOf, doubtful);
  // The unknowns on one edge of a scalar element of high order have one pattern too.
  const isBalanced = (i: number): boolean =>
    pulls(A, componentOf, i).every((sum, c) => c === componentOf[i] || Math.abs(sum) < BALANCED);
  if (!mostly(rows, isBalanced)) return undefined;
  let count = 1;
  for (let i = 1; i < rows; i++) {
    const follows = componentOf[i] > componentOf[i - 1] && (sizeAt(A.csr, i, i - 1) > 0 || joins(i));
    nodeOf[i] = follows ? count - 1 : count++;
  }
  return { size, count, nodeOf, componentOf };
}

/** In the current scope. Undefined for a scalar problem, and for nodes in equal groups. */
export function irregularNodes(A: SparseMatrix, points?: DenseArray): Nodes | undefined {
  const { csr, rows } = A;
  if (rows < LEAST_ROWS || rows !== A.cols) return undefined;
  const isOneSigned = (): boolean =>
    Math.max(A.census().positiveDiagonal, A.census().negativeDiagonal) === rows;
  const nodes = byComponent(csr);
  if (nodes) return isOneSigned() ? nodes : undefined;
  const joins = points?.rows === rows ? samePoint(points) : samePattern(csr);
  const size = sizeAmongGaps(rows, joins);
  return size && isOneSigned() ? withGaps(A, size, joins) : undefined;
}
