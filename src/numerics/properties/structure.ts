// What the positions and sizes of a matrix's entries show.
import { type CsrMatrix, entryCount } from '../../data/arrays.js';
import { magnitudeAt } from '../../data/scalar.js';
import { scoped, uint8 } from '../../runtime/arena.js';
import { indexRange, submatrix } from '../sparse/algebra.js';
import { firstAsymmetry } from '../sparse/csr.js';
import { rowMaxima } from '../sparse/line-norms.js';
import type { SparseMatrix } from '../sparse/matrix.js';

const ROWS_NAMED = 10;

/** How many rows are of some kind, and the first few of them. */
interface Rows {
  count: number;
  first: number[];
}

function rowsWhere(count: number, holds: (row: number) => boolean): Rows {
  const rows: Rows = { count: 0, first: [] };
  for (let row = 0; row < count; row++) if (holds(row) && ++rows.count <= ROWS_NAMED) rows.first.push(row);
  return rows;
}

function dirichletRows(A: SparseMatrix): Structure['dirichletRows'] {
  const { indptr, indices } = A.csr;
  const isFixed = (row: number): boolean =>
    indptr[row + 1] - indptr[row] === 1 && indices[indptr[row]] === row;
  const rows = rowsWhere(A.rows, isFixed);
  if (rows.count === 0 || A.rows !== A.cols || A.hermitian) return { ...rows, spoilSymmetry: false };
  const free = indexRange(0, A.rows).filter((row) => !isFixed(row));
  return { ...rows, spoilSymmetry: firstAsymmetry(submatrix(A.csr, free, free)) === undefined };
}

function longestZeroRun(A: SparseMatrix): [number, number] | undefined {
  const d = A.diagonal();
  let longest: [number, number] | undefined;
  for (let row = 0, start = 0; row < Math.min(A.rows, A.cols); row++) {
    if (magnitudeAt(A.field, d, row) !== 0) start = row + 1;
    else if (!longest || row - start > longest[1] - longest[0]) longest = [start, row];
  }
  return longest;
}

function bandwidth({ rows, indptr, indices }: CsrMatrix): number {
  let widest = 0;
  for (let i = 0; i < rows; i++) {
    if (indptr[i + 1] > indptr[i])
      widest = Math.max(widest, i - indices[indptr[i]], indices[indptr[i + 1] - 1] - i);
  }
  return widest;
}

export function patternOf(A: CsrMatrix, size: number): number[][] {
  const cell = Math.ceil(Math.max(A.rows, A.cols) / size);
  const grid = Array.from({ length: Math.ceil(A.rows / cell) }, () =>
    Array<number>(Math.ceil(A.cols / cell)).fill(0),
  );
  for (let i = 0; i < A.rows; i++) {
    const line = grid[Math.floor(i / cell)];
    for (let k = A.indptr[i]; k < A.indptr[i + 1]; k++) line[Math.floor(A.indices[k] / cell)]++;
  }
  return grid;
}

export interface Structure {
  zeroDiagonalBlock?: [number, number];
  emptyRows: Rows;
  emptyColumns: Rows;
  dirichletRows: Rows & { spoilSymmetry: boolean };
  rowScales: [number, number];
  bandwidth: number;
}

export function structureOf(A: SparseMatrix): Structure {
  return scoped(() => {
    const { csr } = A;
    const used = uint8(A.cols);
    for (let k = 0; k < entryCount(csr); k++) used[csr.indices[k]] = 1;
    const scales = rowMaxima(csr);
    const extreme = (pick: typeof Math.min): number =>
      entryCount(csr) === 0 ? 0 : scales.reduce((a, b) => pick(a, b));
    return {
      zeroDiagonalBlock: longestZeroRun(A),
      emptyRows: rowsWhere(A.rows, (row) => csr.indptr[row + 1] === csr.indptr[row]),
      emptyColumns: rowsWhere(A.cols, (column) => used[column] === 0),
      dirichletRows: dirichletRows(A),
      rowScales: [extreme(Math.min), extreme(Math.max)],
      bandwidth: bandwidth(csr),
    };
  });
}
