// Which unknowns of a saddle-point matrix belong to which block, and the blocks themselves.
import type { CsrMatrix } from '../../data/arrays.js';
import { InputError } from '../../data/errors.js';
import { widthOf } from '../../data/scalar.js';
import { int32 } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import { total } from '../operators/blocks.js';
import { indexRange, joinBlocks } from '../sparse/algebra.js';
import { tidyRows } from '../sparse/assemble.js';
import { csrFromRowLengths } from '../sparse/csr.js';
import { SparseMatrix } from '../sparse/matrix.js';

/** The unknowns of each block. */
export type Partition = readonly Int32Array[];
export type BlockMatrices = (SparseMatrix | null)[][];

const MOST_DETECTED = 16;
const UNPLACED = -1;
const PAUSE_MASK = 0x3fff;

function ascends(indices: Int32Array): boolean {
  for (let k = 1; k < indices.length; k++) if (indices[k] < indices[k - 1]) return false;
  return true;
}

export function realDiagonalOf(A: SparseMatrix): Float64Array {
  const [d, width] = [A.diagonal(), widthOf(A.field)];
  return width === 1 ? d.slice() : new Float64Array(A.rows).map((_, i) => d[width * i]);
}

/** The sign that most of the values have; in a tie that of the first, and 0 if all are zero. */
export function prevailingSign(values: Float64Array): number {
  let balance = 0;
  for (let i = 0; i < values.length; i++) balance += Math.sign(values[i]);
  return Math.sign(balance || (values.find(Boolean) ?? 0));
}

export function contiguousPartition(sizes: readonly number[]): Partition {
  let start = 0;
  return sizes.map((size) => indexRange(start, (start += size)));
}

/** The unknowns block by block, or undefined if that is the order in which they stand. */
export function blockOrder(partition: Partition): Int32Array | undefined {
  const order = new Int32Array(total(partition.map(({ length }) => length)));
  partition.reduce((start, block) => (order.set(block, start), start + block.length), 0);
  return ascends(order) ? undefined : order;
}

/** The block of each unknown. Refuses index sets that do not name each exactly once. */
function owners(partition: Partition, rows: number): Int32Array {
  const owner = new Int32Array(rows).fill(UNPLACED);
  const refuse = (fault: string): never => {
    throw new InputError('bad-partition', `${fault}. Name each row from 0 to ${rows - 1} exactly once.`);
  };
  partition.forEach((block, j) => {
    if (block.length === 0) refuse(`indices[${j}] is empty`);
    for (let k = 0; k < block.length; k++) {
      const i = block[k];
      if (owner[i] !== UNPLACED)
        refuse(`indices[${j}] names row ${i}, which is ${i < rows ? 'taken' : 'out of range'}`);
      owner[i] = j;
    }
  });
  if (owner.includes(UNPLACED)) refuse(`indices leave out row ${owner.indexOf(UNPLACED)}`);
  return owner;
}

/**
 * The rows whose diagonal has the commoner sign lead, and those of the other sign follow. A row with a zero there
 * comes one block after the first that it is coupled to. Undefined if that leaves one block.
 */
export function detectPartition(A: SparseMatrix): Partition | undefined {
  const { indptr, indices } = A.csr;
  const d = realDiagonalOf(A);
  const sign = prevailingSign(d);
  const level = new Int32Array(A.rows);
  let waiting: number[] = [];
  for (let i = 0; i < A.rows; i++) {
    level[i] = d[i] === 0 ? UNPLACED : Number(sign * d[i] < 0);
    if (d[i] === 0) waiting.push(i);
  }
  const touches = (i: number, block: number): boolean => {
    for (let k = indptr[i]; k < indptr[i + 1]; k++) if (level[indices[k]] === block) return true;
    return false;
  };
  for (let block = 1; block < MOST_DETECTED; block++) {
    checkpoint();
    for (const i of waiting) if (touches(i, block - 1)) level[i] = block;
    waiting = waiting.filter((i) => level[i] === UNPLACED);
  }
  for (const i of waiting) level[i] = 1;
  const partition = groupBy(level);
  return sign !== 0 && partition.length > 1 ? partition : undefined;
}

function groupBy(level: Int32Array): Partition {
  const counts = new Int32Array(MOST_DETECTED);
  for (let i = 0; i < level.length; i++) counts[level[i]]++;
  const groups = Array.from(counts, (count) => new Int32Array(count));
  for (let i = level.length - 1; i >= 0; i--) groups[level[i]][--counts[level[i]]] = i;
  return groups.filter(({ length }) => length > 0);
}

/** For the given rows of A, the row lengths in each block column, or null where it has no entry. */
function rowLengths(
  { indptr, indices }: CsrMatrix,
  rows: Int32Array,
  owner: Int32Array,
  count: number,
): (Int32Array | null)[] {
  const lengths = Array<Int32Array | null>(count).fill(null);
  for (let r = 0; r < rows.length; r++) {
    if ((r & PAUSE_MASK) === 0) checkpoint();
    for (let k = indptr[rows[r]], end = indptr[rows[r] + 1]; k < end; k++)
      (lengths[owner[indices[k]]] ??= int32(rows.length + 1))[r + 1]++;
  }
  return lengths;
}

/** Deals the entries of the given rows of A to the blocks of their columns, which keep their order within each. */
function dealRows(
  A: CsrMatrix,
  rows: Int32Array,
  owner: Int32Array,
  place: Int32Array,
  blocks: (CsrMatrix | null)[],
): void {
  const { indptr, indices, data } = A;
  const isComplex = A.field === 'complex';
  const next = new Int32Array(blocks.length);
  for (let r = 0; r < rows.length; r++) {
    if ((r & PAUSE_MASK) === 0) checkpoint();
    for (let k = indptr[rows[r]], end = indptr[rows[r] + 1]; k < end; k++) {
      const J = owner[indices[k]];
      const block = blocks[J]!;
      const slot = next[J]++;
      block.indices[slot] = place[indices[k]];
      if (isComplex) {
        block.data[2 * slot] = data[2 * k];
        block.data[2 * slot + 1] = data[2 * k + 1];
      } else block.data[slot] = data[k];
    }
  }
}

/** All blocks in two passes over the matrix, with null where one holds no entry. */
export function splitMatrix({ csr }: SparseMatrix, partition: Partition): BlockMatrices {
  const owner = owners(partition, csr.rows);
  const place = new Int32Array(csr.rows);
  for (const block of partition) for (let k = 0; k < block.length; k++) place[block[k]] = k;
  const isSorted = partition.map(ascends);
  return partition.map((rows, I) => {
    const blocks = rowLengths(csr, rows, owner, partition.length).map(
      (lengths, J) => lengths && csrFromRowLengths(rows.length, partition[J].length, csr.field, lengths),
    );
    dealRows(csr, rows, owner, place, blocks);
    return blocks.map(
      (block, J) => block && new SparseMatrix(isSorted[J] ? block : tidyRows(block), `block (${I}, ${J})`),
    );
  });
}

/** The first block rows and columns, of these sizes, as one matrix. */
export function leadingBlocks(blocks: BlockMatrices, sizes: readonly number[]): SparseMatrix {
  const layout = sizes.map((_, i) => sizes.map((_, j) => blocks[i][j]?.csr ?? null));
  return new SparseMatrix(joinBlocks(layout, sizes, sizes), `the first ${sizes.length} blocks`);
}
