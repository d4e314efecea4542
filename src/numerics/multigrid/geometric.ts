// Coarsening on a rectangular grid of interior points, numbered with x fastest: every second point is kept.
import type { CsrMatrix } from '../../data/arrays.js';
import { int32 } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import { scaleMatrix } from '../sparse/algebra.js';
import { adjointOf, csrFromRowLengths, entryAt } from '../sparse/csr.js';
import type { Hierarchy, HierarchyOptions, Transfer } from './hierarchy.js';
import { Level } from './level.js';

type Grid = readonly number[];

const ROUNDING = 1e-12;

const pointCount = (grid: Grid): number => grid.reduce((count, side) => count * side, 1);

/** The grids from the given one down. A side of one point stays. */
export function gridSequence(grid: Grid, { coarsestSize, maxLevels }: HierarchyOptions): Grid[] {
  const grids = [grid];
  while (pointCount(grid) > coarsestSize && grids.length < maxLevels)
    grids.push((grid = grid.map((side) => Math.max(1, side >> 1))));
  return grids;
}

/** A real matrix from a function that lists a row's entries, with ascending columns. */
function byRows(
  rows: number,
  cols: number,
  entries: (row: number, add: (column: number, value: number) => void) => void,
): CsrMatrix {
  const lengths = int32(rows + 1);
  let [row, slot] = [0, 0];
  const eachRow = (add: (column: number, value: number) => void): void => {
    for (row = 0; row < rows; row++) {
      if (row % 2 ** 16 === 0) checkpoint();
      entries(row, add);
    }
  };
  eachRow(() => lengths[row + 1]++);
  const matrix = csrFromRowLengths(rows, cols, 'real', lengths);
  eachRow((column, value) => {
    matrix.indices[slot] = column;
    matrix.data[slot++] = value;
  });
  return matrix;
}

function kronecker(A: CsrMatrix, B: CsrMatrix): CsrMatrix {
  return byRows(A.rows * B.rows, A.cols * B.cols, (row, add) => {
    const [i, j] = [Math.floor(row / B.rows), row % B.rows];
    for (let k = A.indptr[i]; k < A.indptr[i + 1]; k++)
      for (let m = B.indptr[j]; m < B.indptr[j + 1]; m++)
        add(A.indices[k] * B.cols + B.indices[m], A.data[k] * B.data[m]);
  });
}

function linearInterpolation(side: number): CsrMatrix {
  const coarse = Math.max(1, side >> 1);
  return byRows(side, coarse, (i, add) => {
    if (i % 2 === 1 || side === 1) return add(i >> 1, 1);
    if (i > 0) add(i / 2 - 1, 0.5);
    if (i / 2 < coarse) add(i / 2, 0.5);
  });
}

/** Linear, bilinear or trilinear interpolation to `grid` from the next in its sequence. */
export function gridProlongator(grid: Grid): CsrMatrix {
  return grid.map(linearInterpolation).reduce((faster, slower) => kronecker(slower, faster));
}

/** -sum(weights[d] times the second difference along d) - shift, with zero boundary values. */
export interface Stencil {
  weights: number[];
  shift: number;
}

const stridesOf = (grid: Grid): number[] => grid.map((_, axis) => pointCount(grid.slice(0, axis)));
const centreOf = (weights: number[]): number => weights.reduce((sum, weight) => sum + 2 * weight, 0);

function stencilRows(grid: Grid, { weights, shift }: Stencil): Parameters<typeof byRows>[2] {
  const strides = stridesOf(grid);
  const centre = centreOf(weights) - shift;
  return (row, add) => {
    for (let d = grid.length - 1; d >= 0; d--)
      if (Math.floor(row / strides[d]) % grid[d] > 0) add(row - strides[d], -weights[d]);
    add(row, centre);
    for (let d = 0; d < grid.length; d++)
      if (Math.floor(row / strides[d]) % grid[d] < grid[d] - 1) add(row + strides[d], -weights[d]);
  };
}

/** The stencil on the grid that lies `depth` levels down. */
export function stencilMatrix(grid: Grid, { weights, shift }: Stencil, depth: number): CsrMatrix {
  const size = pointCount(grid);
  return byRows(
    size,
    size,
    stencilRows(grid, { weights: weights.map((weight) => weight / 4 ** depth), shift }),
  );
}

/** The stencil of A, if it is the same at every point of the grid. */
export function constantStencil(A: CsrMatrix, grid: Grid): Stencil | undefined {
  if (A.field !== 'real') return undefined;
  const weights = stridesOf(grid).map((stride) => -entryAt(A, 0, stride).re);
  if (!weights.every((weight) => weight > 0)) return undefined;
  const stencil = { weights, shift: centreOf(weights) - entryAt(A, 0, 0).re };
  const entries = stencilRows(grid, stencil);
  const tolerance = ROUNDING * centreOf(weights);
  let [slot, same] = [0, true];
  const compare = (column: number, value: number): void => {
    same &&= A.indices[slot] === column && Math.abs(A.data[slot++] - value) <= tolerance;
  };
  for (let row = 0; row < A.rows && same; row++) {
    entries(row, compare);
    same &&= slot === A.indptr[row + 1];
  }
  return same ? stencil : undefined;
}

/** Whether each grid of the sequence has exactly twice the spacing of the one before. */
export function halvesEvenly(grids: Grid[]): boolean {
  return grids.slice(0, -1).every((grid) => grid.every((side) => side > 1 && side % 2 === 1));
}

/** The stencil, without its shift, discretised afresh on each grid. The restriction is full weighting. */
export function rediscretisedHierarchy(grids: Grid[], { weights }: Stencil): Hierarchy {
  return {
    levels: grids.map((grid, depth) => new Level(stencilMatrix(grid, { weights, shift: 0 }, depth), true)),
    transfers: grids.slice(0, -1).map((grid): Transfer => {
      const P = gridProlongator(grid);
      return { P, R: scaleMatrix(2 ** -grid.length, adjointOf(P)) };
    }),
  };
}
