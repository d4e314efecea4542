// Linear elements on the unit square, cut into `cells` squares a side and those from lower left to upper right, with
// zero boundary values. The macro-elements are the triangles of the mesh that is twice as coarse.
import type { CsrMatrix, DenseArray } from '../../data/arrays.js';
import { checkpoint } from '../../runtime/supervision.js';
import { TripletList } from '../sparse/assemble.js';
import { type GalleryProblem, timesReal } from './problem.js';

type Node = readonly [i: number, j: number];

/** mass u - div(diag(1, anisotropy) a grad u) + wind du/dx */
interface Equation {
  cells: number;
  diffusion(x: number, y: number): number;
  anisotropy?: number;
  wind?: number;
  mass?: number;
}

const NODES = 6;
/** Three vertices and three midpoints, anticlockwise, of the two macro-elements in a coarse square. */
// prettier-ignore
const SHAPES: Node[][] = [
  [[0, 0], [2, 0], [2, 2], [1, 0], [2, 1], [1, 1]],
  [[0, 0], [2, 2], [0, 2], [1, 1], [1, 2], [0, 1]],
];
// prettier-ignore
const TRIANGLES = [[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]];
const HOT_RADIUS = 0.2;

const column = (data: Float64Array): DenseArray => ({ rows: data.length, cols: 1, field: 'real', data });

function onInteriorNodes(cells: number, value: (i: number, j: number) => number): Float64Array {
  const side = cells - 1;
  return new Float64Array(side * side).map((_, k) => value(1 + (k % side), 1 + Math.floor(k / side)));
}

function macroMatrix(equation: Equation, nodes: Node[], out: Float64Array): void {
  const { cells, anisotropy = 1, wind = 0, mass = 0 } = equation;
  out.fill(0);
  for (const triangle of TRIANGLES) {
    const [x, y] = [0, 1].map((axis) => triangle.map((node) => nodes[node][axis]));
    const a = equation.diffusion((x[0] + x[1] + x[2]) / (3 * cells), (y[0] + y[1] + y[2]) / (3 * cells));
    // The gradients of the three hat functions, times h.
    const dx = [y[1] - y[2], y[2] - y[0], y[0] - y[1]];
    const dy = [x[2] - x[1], x[0] - x[2], x[1] - x[0]];
    for (let p = 0; p < 3; p++) {
      for (let q = 0; q < 3; q++) {
        out[NODES * triangle[p] + triangle[q]] +=
          (a * (dx[p] * dx[q] + anisotropy * dy[p] * dy[q])) / 2 +
          (wind * dx[q]) / (6 * cells) +
          (mass * (p === q ? 2 : 1)) / (24 * cells ** 2);
      }
    }
  }
}

function forEachMacroElement(
  equation: Equation,
  visit: (unknowns: number[], matrix: Float64Array, element: number) => void,
): void {
  const { cells } = equation;
  const unknownAt = ([i, j]: Node): number => (i % cells && j % cells ? (j - 1) * (cells - 1) + i - 1 : -1);
  const matrix = new Float64Array(NODES * NODES);
  for (let bottom = 0, element = 0; bottom < cells; bottom += 2) {
    checkpoint();
    for (let left = 0; left < cells; left += 2) {
      for (const shape of SHAPES) {
        const nodes = shape.map(([i, j]): Node => [left + i, bottom + j]);
        macroMatrix(equation, nodes, matrix);
        visit(nodes.map(unknownAt), matrix, element++);
      }
    }
  }
}

function assembled(equation: Equation): CsrMatrix {
  const size = (equation.cells - 1) ** 2;
  const entries = new TripletList(size, size, 'real', 12 * size);
  forEachMacroElement(equation, (unknowns, matrix) => {
    for (let k = 0; k < matrix.length; k++) {
      const [i, j] = [unknowns[Math.floor(k / NODES)], unknowns[k % NODES]];
      if (i >= 0 && j >= 0 && matrix[k] !== 0) entries.add(i, j, matrix[k]);
    }
  });
  return entries.toCsr();
}

function withMacroElements(equation: Equation, rhs: () => DenseArray): GalleryProblem {
  const { cells } = equation;
  const table = (
    cols: number,
    row: (unknowns: number[], matrix: Float64Array) => ArrayLike<number>,
  ): DenseArray => {
    const rows = cells ** 2 / 2;
    const data = new Float64Array(rows * cols);
    forEachMacroElement(equation, (unknowns, matrix, element) =>
      data.set(row(unknowns, matrix), element * cols),
    );
    return { rows, cols, field: 'real', data };
  };
  const coarse = (i: number, j: number): number => (i % 2 || j % 2 ? -1 : (j - 1) * (cells - 1) + i - 1);
  return {
    matrix: assembled(equation),
    rhs,
    grid: [cells - 1, cells - 1],
    parts: {
      'element-nodes': () => table(NODES, (unknowns) => unknowns),
      'element-matrices': () => table(NODES * NODES, (_, matrix) => matrix),
      coarse: () => column(onInteriorNodes(cells, coarse).filter((unknown) => unknown >= 0)),
    },
  };
}

/** The diffusion is `jump` on [0.5, 0.75]^2 and 1 elsewhere, and the source is 1. */
export function jumpDiffusion(options: {
  cells: number;
  jump: number;
  anisotropy: number;
  wind: number;
}): GalleryProblem {
  const { cells, jump } = options;
  const diffusion = (x: number, y: number): number =>
    Math.min(x, y) > 0.5 && Math.max(x, y) < 0.75 ? jump : 1;
  return withMacroElements({ ...options, diffusion }, () =>
    column(onInteriorNodes(cells, () => cells ** -2)),
  );
}

/** A step of the theta method: (M + theta dt K) u' = `explicit` u + `load`. The right-hand side is the first step's. */
export function heatStep({ cells }: { cells: number }): GalleryProblem {
  const dt = Math.SQRT2 / cells;
  const theta = 1 - dt * dt;
  const source = dt / cells ** 2;
  const isHot = (i: number, j: number): boolean =>
    Math.hypot(i - cells / 2, j - cells / 2) <= HOT_RADIUS * cells + 1e-9;
  const parts = {
    explicit: () => assembled({ cells, mass: 1, diffusion: () => (theta - 1) * dt }),
    initial: () => column(onInteriorNodes(cells, (i, j) => Number(isHot(i, j)))),
    load: () => column(onInteriorNodes(cells, () => source)),
  };
  const problem = withMacroElements({ cells, mass: 1, diffusion: () => theta * dt }, () =>
    column(timesReal(parts.explicit(), parts.initial()).data.map((value) => value + source)),
  );
  return { ...problem, parts: { ...problem.parts, ...parts } };
}
