// Cheap signs of what kind of multigrid a matrix wants, read from a seeded sample of its rows.
import type { CsrMatrix } from '../../data/arrays.js';
import { widthOf } from '../../data/scalar.js';
import { RandomStream } from '../random.js';
import type { Level } from './level.js';

const SAMPLES = 1000;
/** Longer rows are not read to their end. */
const LONGEST_ROW = 512;
const BLOCK_SIZES = [6, 5, 4, 3, 2];
/** Boundary conditions may spoil the pattern of the other nodes. */
const LEAST_BLOCKED_SHARE = 0.7;
/** Fewer unknowns stay in the cache in any order. */
const LEAST_SCATTERED_ROWS = 10_000;
const FAR = 1 / 16;
const MOST_SCATTERED_SHARE = 0.3;
const JUMP = 5;
const MOST_ROUGH_SHARE = 0.25;
const MIXED = 1.1;
const MOST_MIXED_SHARE = 0.75;

/** The share of 0..count that passes a test. */
function sampledShare(count: number, passes: (index: number) => boolean): number {
  const stream = new RandomStream();
  const samples = Math.min(count, SAMPLES);
  let passed = 0;
  for (let k = 0; k < samples; k++) if (passes(samples === count ? k : stream.index(count))) passed++;
  return passed / samples;
}

function columnsOf({ indptr, indices }: CsrMatrix, row: number): Int32Array {
  return indices.subarray(indptr[row], Math.min(indptr[row + 1], indptr[row] + LONGEST_ROW));
}

/** Whether all rows of a node meet the same other nodes, and there are some. */
function isNode(A: CsrMatrix, node: number, size: number): boolean {
  const nodesOf = (row: number): number[] => {
    const nodes: number[] = [];
    for (const column of columnsOf(A, row)) {
      const other = Math.floor(column / size);
      if (other !== nodes.at(-1)) nodes.push(other);
    }
    return nodes;
  };
  const first = nodesOf(size * node);
  for (let row = size * node + 1; row < size * (node + 1); row++) {
    const nodes = nodesOf(row);
    if (nodes.length !== first.length || nodes.some((other, k) => other !== first[k])) return false;
  }
  return first.length > 1;
}

/** The unknowns of each node, if the pattern shows that several are numbered together, and otherwise 1. */
export function detectBlockSize(A: CsrMatrix): number {
  const fits = (size: number): boolean =>
    A.rows % size === 0 &&
    sampledShare(A.rows / size, (node) => isNode(A, node, size)) >= LEAST_BLOCKED_SHARE;
  return BLOCK_SIZES.find(fits) ?? 1;
}

/** Whether a row's diagonal entry is several times smaller than a neighbour's. */
function isRough({ matrix, sizes }: Level, row: number): boolean {
  return columnsOf(matrix, row).some((column) => sizes[column] > JUMP * sizes[row]);
}

/** Whether a row has sizeable couplings of its diagonal's own sign, as stretched and higher-order elements give. */
function isMixed({ matrix, inverseDiagonal, sizes }: Level, row: number): boolean {
  const width = widthOf(matrix.field);
  const sign = Math.sign(inverseDiagonal[width * row]);
  const pushes = columnsOf(matrix, row).reduce(
    (sum, _, k) => sum + Math.max(0, sign * matrix.data[width * (matrix.indptr[row] + k)]),
    0,
  );
  return pushes > MIXED * sizes[row];
}

/** Whether aggregation, which is the quicker, will do about as well on a scalar problem as classical coarsening. */
export function suitsAggregation(level: Level): boolean {
  const share = (test: typeof isRough): number => sampledShare(level.matrix.rows, (row) => test(level, row));
  return level.hermitian && share(isRough) <= MOST_ROUGH_SHARE && share(isMixed) <= MOST_MIXED_SHARE;
}

/** Whether many rows have most of their neighbours numbered far away. */
export function isScattered(A: CsrMatrix): boolean {
  const scattered = (row: number): boolean => {
    const columns = columnsOf(A, row);
    return 2 * columns.filter((column) => Math.abs(column - row) > FAR * A.rows).length > columns.length;
  };
  return A.rows >= LEAST_SCATTERED_ROWS && sampledShare(A.rows, scattered) > MOST_SCATTERED_SHARE;
}
