// The element loop: any form is a kernel that fills the matrix or vector of one cell.
import type { CsrMatrix } from '../../data/arrays.js';
import { checkpoint } from '../../runtime/supervision.js';
import { Cell } from './cell.js';
import { nodesPerCell } from './element.js';
import { cellCount, nodeCount, type Patch } from './mesh.js';
import { quadrature } from './quadrature.js';
import { cellsAtNodes } from './topology.js';

/** Short enough for a cancel to act soon, even where each quadrature point evaluates a long formula. */
const CHECKPOINT_MASK = 0xff;

/** Where the matrices between two patches of the same cells have entries. Rows belong to test functions. */
export interface Pattern {
  readonly test: Patch;
  readonly trial: Patch;
  readonly indptr: Int32Array;
  readonly indices: Int32Array;
}

export interface AssemblyOptions {
  /** The degree that quadrature integrates exactly; by default that of a product of two shape functions. */
  degree?: number;
  /** Promises that the kernel gives translates of a cell the same result, which is then reused. */
  isUniform?: boolean;
}

/** Adds to `local`, which starts at zero and has a row for each node of `test` and a column for each of `trial`. */
export type MatrixKernel = (local: Float64Array, test: Cell, trial: Cell) => void;

export type VectorKernel = (local: Float64Array, cell: Cell) => void;

function sortRange(values: Int32Array, start: number, end: number): void {
  if (end - start > 64) return void values.subarray(start, end).sort();
  for (let k = start + 1; k < end; k++) {
    const value = values[k];
    let at = k;
    for (; at > start && values[at - 1] > value; at--) values[at] = values[at - 1];
    values[at] = value;
  }
}

export function sparsityPattern(test: Patch, trial: Patch = test): Pattern {
  const { starts, cells } = cellsAtNodes(test, checkpoint);
  const [rows, size, nodes] = [nodeCount(test), nodesPerCell(trial.element), trial.cells];
  const indptr = new Int32Array(rows + 1);
  const lastRow = new Int32Array(nodeCount(trial)).fill(-1);
  let indices = new Int32Array(3 ** test.element.dimension * rows);
  for (let i = 0, count = 0; i < rows; i++) {
    if ((i & CHECKPOINT_MASK) === 0) checkpoint();
    const most = count + size * (starts[i + 1] - starts[i]);
    if (most > indices.length) {
      const full = indices;
      (indices = new Int32Array(Math.ceil(1.5 * most))).set(full);
    }
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      for (let at = size * cells[k], end = at + size; at < end; at++) {
        const j = nodes[at];
        if (lastRow[j] !== i) indices[count++] = j;
        lastRow[j] = i;
      }
    }
    sortRange(indices, indptr[i], count);
    indptr[i + 1] = count;
  }
  return { test, trial, indptr, indices: indices.slice(0, indptr[rows]) };
}

/** The `Cell` is one object, moved from cell to cell. */
export function forEachCell(
  patch: Patch,
  visit: (cell: Cell) => void,
  degree = 2 * patch.element.degree,
): void {
  const cell = new Cell(patch, quadrature(patch.element, degree));
  for (let index = 0, count = cellCount(patch); index < count; index++) {
    if ((index & CHECKPOINT_MASK) === 0) checkpoint();
    cell.moveTo(index);
    visit(cell);
  }
}

/** `slots` holds where each entry lay within its row for the cell before. On a grid it mostly lies there again. */
function scatter(
  { indptr, indices }: Pattern,
  data: Float64Array,
  local: Float64Array,
  slots: Int32Array,
  rows: Int32Array,
  cols: Int32Array,
): void {
  for (let a = 0, k = 0; a < rows.length; a++) {
    const start = indptr[rows[a]];
    const last = indptr[rows[a] + 1] - 1;
    for (let b = 0; b < cols.length; b++, k++) {
      let at = start + slots[k];
      if (at > last || indices[at] !== cols[b]) {
        at = start;
        for (let high = last; at < high;) {
          const middle = (at + high) >>> 1;
          if (indices[middle] < cols[b]) at = middle + 1;
          else high = middle;
        }
        slots[k] = at - start;
      }
      data[at] += local[k];
    }
  }
}

/** The result shares the pattern's index arrays and keeps its zeros, so matrices on one pattern add entry by entry. */
export function assembleMatrix(
  pattern: Pattern,
  kernel: MatrixKernel,
  options: AssemblyOptions = {},
): CsrMatrix {
  const { test, trial, indptr, indices } = pattern;
  const { degree = test.element.degree + trial.element.degree, isUniform = false } = options;
  const other = trial === test ? undefined : new Cell(trial, quadrature(test.element, degree));
  const data = new Float64Array(indices.length);
  const local = new Float64Array(nodesPerCell(test.element) * nodesPerCell(trial.element));
  const slots = new Int32Array(local.length);
  const visit = (cell: Cell): void => {
    other?.moveTo(cell.index);
    if (!(isUniform && cell.isRepeat)) kernel(local.fill(0), cell, other ?? cell);
    scatter(pattern, data, local, slots, cell.nodes, (other ?? cell).nodes);
  };
  forEachCell(test, visit, degree);
  return { rows: nodeCount(test), cols: nodeCount(trial), field: 'real', indptr, indices, data };
}

export function assembleVector(
  patch: Patch,
  kernel: VectorKernel,
  options: AssemblyOptions = {},
): Float64Array {
  const vector = new Float64Array(nodeCount(patch));
  const local = new Float64Array(nodesPerCell(patch.element));
  const visit = (cell: Cell): void => {
    if (!(options.isUniform && cell.isRepeat)) kernel(local.fill(0), cell);
    for (let a = 0; a < local.length; a++) vector[cell.nodes[a]] += local[a];
  };
  forEachCell(patch, visit, options.degree);
  return vector;
}

export function integrate(
  patch: Patch,
  integrand: (cell: Cell, q: number) => number,
  degree?: number,
): number {
  let sum = 0;
  const visit = (cell: Cell): void => {
    for (let q = 0; q < cell.pointCount; q++) sum += cell.weights[q] * integrand(cell, q);
  };
  forEachCell(patch, visit, degree);
  return sum;
}
