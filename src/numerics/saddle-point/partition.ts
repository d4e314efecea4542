// Which unknowns of a saddle-point matrix belong to which block, and the blocks themselves.
import { InputError } from '../errors.js';
import { checkpoint } from '../monitor/supervision.js';
import { total } from '../operators/blocks.js';
import { widthOf } from '../scalar.js';
import { indexRange, joinBlocks, submatrix } from '../sparse/algebra.js';
import { SparseMatrix } from '../sparse/matrix.js';

/** The unknowns of each block. */
export type Partition = readonly Int32Array[];
export type BlockMatrices = (SparseMatrix | null)[][];

const MOST_DETECTED = 16;
const UNPLACED = -1;

export function realDiagonalOf(A: SparseMatrix): Float64Array {
  const [d, width] = [A.diagonal(), widthOf(A.field)];
  return new Float64Array(A.rows).map((_, i) => d[width * i]);
}

/** The sign that most of the values have; in a tie that of the first, and 0 if all are zero. */
export function prevailingSign(values: Float64Array): number {
  return Math.sign(values.reduce((sum, value) => sum + Math.sign(value), 0) || (values.find(Boolean) ?? 0));
}

export function contiguousPartition(sizes: readonly number[]): Partition {
  let start = 0;
  return sizes.map((size) => indexRange(start, (start += size)));
}

/** The unknowns block by block, or undefined if that is the order in which they stand. */
export function blockOrder(partition: Partition): Int32Array | undefined {
  const order = new Int32Array(total(partition.map(({ length }) => length)));
  partition.reduce((start, block) => (order.set(block, start), start + block.length), 0);
  return order.every((unknown, k) => unknown === k) ? undefined : order;
}

/** The block of each unknown. Refuses index sets that do not name each exactly once. */
function owners(partition: Partition, rows: number): Int32Array {
  const owner = new Int32Array(rows).fill(UNPLACED);
  const refuse = (fault: string): never => {
    throw new InputError('bad-partition', `${fault}. Name each row from 0 to ${rows - 1} exactly once.`);
  };
  partition.forEach((block, j) => {
    if (block.length === 0) refuse(`indices[${j}] is empty`);
    for (const i of block) {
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
  const level = new Int32Array(A.rows).map((_, i) => (d[i] === 0 ? UNPLACED : Number(sign * d[i] < 0)));
  const touches = (i: number, block: number): boolean => {
    for (let k = indptr[i]; k < indptr[i + 1]; k++) if (level[indices[k]] === block) return true;
    return false;
  };
  const all = indexRange(0, A.rows);
  let waiting = all.filter((i) => level[i] === UNPLACED);
  for (let block = 1; block < MOST_DETECTED; block++) {
    checkpoint();
    for (const i of waiting) if (touches(i, block - 1)) level[i] = block;
    waiting = waiting.filter((i) => level[i] === UNPLACED);
  }
  for (const i of waiting) level[i] = 1;
  const count = 1 + level.reduce((most, block) => Math.max(most, block), 0);
  if (sign === 0 || count === 1) return undefined;
  return Array.from({ length: count }, (_, block) => (checkpoint(), all.filter((i) => level[i] === block)));
}

/** Null where a block holds no entry. */
export function splitMatrix({ csr }: SparseMatrix, partition: Partition): BlockMatrices {
  const owner = owners(partition, csr.rows);
  return partition.map((rows, I) => {
    const isPresent = new Uint8Array(partition.length);
    for (const i of rows)
      for (let k = csr.indptr[i]; k < csr.indptr[i + 1]; k++) isPresent[owner[csr.indices[k]]] = 1;
    return partition.map((columns, J) => {
      checkpoint();
      return isPresent[J] ? new SparseMatrix(submatrix(csr, rows, columns), `block (${I}, ${J})`) : null;
    });
  });
}

/** The first block rows and columns, of these sizes, as one matrix. */
export function leadingBlocks(blocks: BlockMatrices, sizes: readonly number[]): SparseMatrix {
  const layout = sizes.map((_, i) => sizes.map((_, j) => blocks[i][j]?.csr ?? null));
  return new SparseMatrix(joinBlocks(layout, sizes, sizes), `the first ${sizes.length} blocks`);
}
