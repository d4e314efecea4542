// What kind of multigrid a matrix wants, read from a seeded sample of its rows.
import { type CsrMatrix, entryCount } from '../../data/arrays.js';
import { widthOf } from '../../data/scalar.js';
import { RandomStream } from '../random.js';
import { findEntry } from '../sparse/csr.js';
import { geometryOf } from '../sparse/levels.js';
import type { Level } from './level.js';

const SAMPLES = 1000;
const NODE_SAMPLES = 100;
/** Longer rows are not read to their end. */
const LONGEST_ROW = 512;
const BLOCK_SIZES = [6, 5, 4, 3, 2];
/** Boundary conditions may spoil the pattern of the other nodes. */
const LEAST_BLOCKED_SHARE = 0.7;
/** Fewer unknowns stay in the cache in any order. */
const LEAST_SCATTERED_ROWS = 10_000;
const [RUNS, RUN_ROWS] = [8, 256];
/** A breadth-first order reads about 0.5 in two dimensions, and 1 in three. */
const MOST_LINES_PER_ROW = 1.4;
/** Below this the choice of coarsening saves no time worth having. */
const LEAST_SOLID_ROWS = 20_000;
/** A stretched bilinear or trilinear element has misleading couplings of just over a quarter of its strongest. */
export const STRENGTH = { planar: 0.3, solid: 0.12, stretched: 0.35 };
const JUMP = { planar: 5, solid: 50 };
const MOST_ROUGH_SHARE = 0.25;
const MIXED = 1.1;
const MOST_MIXED_SHARE = 0.75;

/** The share of 0..count that passes a test. */
export function sampledShare(count: number, passes: (index: number) => boolean, most = SAMPLES): number {
  const stream = new RandomStream();
  const samples = Math.min(count, most);
  let passed = 0;
  for (let k = 0; k < samples; k++) if (passes(samples === count ? k : stream.index(count))) passed++;
  return passed / samples;
}

export function columnsOf({ indptr, indices }: CsrMatrix, row: number): Int32Array {
  return indices.subarray(indptr[row], Math.min(indptr[row + 1], indptr[row] + LONGEST_ROW));
}

/** Whether all rows of a node meet the same other nodes, and its unknowns are coupled to one another. */
function isNode(A: CsrMatrix, node: number, size: number): boolean {
  const nodesOf = (row: number): number[] => {
    const nodes: number[] = [];
    for (const column of columnsOf(A, row)) {
      if (column >= A.rows) break;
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
  return (
    first.length > 1 && columnsOf(A, size * node).some((column) => column < A.rows && column % size !== 0)
  );
}

/** The unknowns of each node, if the pattern shows that several are numbered together, and otherwise 1. */
export function detectBlockSize(A: CsrMatrix): number {
  const fits = (size: number): boolean =>
    A.rows % size === 0 &&
    sampledShare(A.rows / size, (node) => isNode(A, node, size), NODE_SAMPLES) >= LEAST_BLOCKED_SHARE;
  return BLOCK_SIZES.find(fits) ?? 1;
}

/** Whether a row's diagonal entry is `jump` times smaller than a neighbour's. */
function isRough({ matrix, sizes }: Level, row: number, jump: number): boolean {
  return columnsOf(matrix, row).some((column) => sizes[column] > jump * sizes[row]);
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

/**
 * The strength with which aggregation, which is the quicker, will do about as well on a scalar problem as classical
 * coarsening, or undefined if it will not. In three dimensions classical levels fill in, and larger aggregates pay.
 */
export function aggregationStrength(level: Level): number | undefined {
  const { matrix, hermitian } = level;
  const share = (test: (row: number) => boolean): number => sampledShare(matrix.rows, test);
  const isSolid = matrix.rows >= LEAST_SOLID_ROWS && geometryOf(matrix) === 'solid';
  const jump = isSolid ? JUMP.solid : JUMP.planar;
  if (!hermitian || share((row) => isRough(level, row, jump)) > MOST_ROUGH_SHARE) return undefined;
  if (share((row) => isMixed(level, row)) <= MOST_MIXED_SHARE)
    return isSolid ? STRENGTH.solid : STRENGTH.planar;
  if (!isSolid) return undefined;
  // Elements of a higher order have rows of very unlike lengths, and stretched ones do not.
  const meanLength = entryCount(matrix) / matrix.rows;
  return share((row) => columnsOf(matrix, row).length > 1.5 * meanLength) > 0.05
    ? STRENGTH.solid
    : STRENGTH.stretched;
}

/** Whether a run of rows reads many more cache lines of a vector than it would in a good order, and not in streams. */
export function isScattered(A: CsrMatrix): boolean {
  const { rows, indptr, indices } = A;
  if (rows < LEAST_SCATTERED_ROWS) return false;
  let lines = 0;
  const readIn = new Uint8Array((A.cols >> 3) + 1);
  for (let run = 1; run <= RUNS; run++) {
    const first = Math.floor((run * (rows - RUN_ROWS)) / (RUNS + 1));
    const columns = indices.subarray(
      indptr[first],
      Math.min(indptr[first + RUN_ROWS], indptr[first] + 100 * RUN_ROWS),
    );
    for (let k = 0; k < columns.length; k++) {
      if (readIn[columns[k] >> 3] !== run) lines++;
      readIn[columns[k] >> 3] = run;
    }
  }
  if (lines <= MOST_LINES_PER_ROW * RUNS * RUN_ROWS) return false;
  const isOnBand = (row: number): boolean =>
    columnsOf(A, row).every((column) => findEntry(A, row + 1, column + 1) >= 0);
  return sampledShare(rows - 1, isOnBand) < 0.5;
}
