// Elliptic problems by finite elements: the larger stencils, systems and meshes on which solvers are compared.
import type { CsrMatrix, DenseArray } from '../../data/arrays.js';
import { checkpoint } from '../../runtime/supervision.js';
import { assembleMatrix, type Pattern, sparsityPattern } from '../fem/assembly.js';
import { boxMesh } from '../fem/box.js';
import type { Cell } from '../fem/cell.js';
import { freeNodes, restrictMatrix } from '../fem/dirichlet.js';
import { ELEMENTS, range } from '../fem/element.js';
import { stiffnessMatrix } from '../fem/forms.js';
import { type Mesh, PAUSE_MASK } from '../fem/mesh.js';
import { RandomStream } from '../random.js';
import { coefficientField, type CoefficientOptions } from './elliptic.js';
import { shuffled } from './grid.js';
import { type GalleryProblem, type LoadOptions, withLoad } from './problem.js';

type Options = LoadOptions & CoefficientOptions & { n: number };

/** An entry that is less than this share of the diagonal has cancelled, but for rounding. */
const CANCELLED = 1e-13;
/** Moves of less than a quarter of h leave every square convex, so that either diagonal can cut it. */
const LARGEST_MOVE = 0.24;

function cube(cells: number): Mesh {
  return boxMesh({ cells: [cells, cells, cells], element: ELEMENTS.hexahedron }, checkpoint);
}

/** The integrals of weight(d, e) dv/dx_d du/dx_e over a cell, summed over the axes d and e. */
function gradientForm(cell: Cell, weight: (d: number, e: number) => number): Float64Array {
  const { size, weights, gradients } = cell;
  const slope = (q: number, node: number, axis: number): number => gradients[3 * (q * size + node) + axis];
  return new Float64Array(size * size).map((_, k) => {
    let sum = 0;
    for (let q = 0; q < cell.pointCount; q++) {
      for (const d of range(3))
        for (const e of range(3))
          sum += weights[q] * weight(d, e) * slope(q, Math.floor(k / size), d) * slope(q, k % size, e);
    }
    return sum;
  });
}

/** That form on equal cubes, each with the coefficient at its centre. */
function onCubes(pattern: Pattern, options: Options, weight: (d: number, e: number) => number): Float64Array {
  const { points } = pattern.test;
  const coefficient = coefficientField(options);
  let unit: Float64Array | undefined;
  return assembleMatrix(pattern, (local, cell) => {
    unit ??= gradientForm(cell, weight);
    const centre = (axis: number): number =>
      (points[3 * cell.nodes[0] + axis] + points[3 * cell.nodes[7] + axis]) / 2;
    const value = coefficient([centre(0), centre(1), centre(2)]);
    for (let k = 0; k < local.length; k++) local[k] = value * unit[k];
  }).data;
}

/** The matrix on the free nodes, where blocks[a][b] couples component a with b. A node's components are adjacent. */
function joinComponents({ indptr, indices }: Pattern, blocks: Float64Array[][], free: Int32Array): CsrMatrix {
  const size = blocks.length;
  const rows = size * free.length;
  const position = new Int32Array(indptr.length - 1).fill(-1);
  free.forEach((node, k) => (position[node] = k));
  const most = size * size * indices.length;
  const joined = {
    indptr: new Int32Array(rows + 1),
    indices: new Int32Array(most),
    data: new Float64Array(most),
  };
  let slot = 0;
  for (let row = 0; row < rows; joined.indptr[++row] = slot) {
    if ((row & PAUSE_MASK) === 0) checkpoint();
    const [node, a] = [free[Math.floor(row / size)], row % size];
    const noise = CANCELLED * blocks[a][a][indices.indexOf(node, indptr[node])];
    for (let k = indptr[node]; k < indptr[node + 1]; k++) {
      for (let b = 0; b < size && position[indices[k]] >= 0; b++) {
        if (Math.abs(blocks[a][b][k]) <= noise) continue;
        joined.indices[slot] = size * position[indices[k]] + b;
        joined.data[slot++] = blocks[a][b][k];
      }
    }
  }
  const [kept, data] = [joined.indices.subarray(0, slot), joined.data.subarray(0, slot)];
  return { rows, cols: rows, field: 'real', indptr: joined.indptr, indices: kept, data };
}

/** -div(a grad u) by trilinear elements on n^3 interior nodes, with `anisotropy` times the diffusion along x. */
export function trilinearDiffusion(options: Options & { anisotropy: number }): GalleryProblem {
  const { n, anisotropy } = options;
  const mesh = cube(n + 1);
  const pattern = sparsityPattern(mesh);
  const values = onCubes(pattern, options, (d, e) => (d !== e ? 0 : d === 0 ? anisotropy : 1));
  return { ...withLoad(joinComponents(pattern, [[values]], freeNodes(mesh)), options), grid: [n, n, n] };
}

/** Three translations, then the rotations about the three axes. */
function rigidBodyModes({ points }: Mesh, free: Int32Array): DenseArray {
  const data = new Float64Array(18 * free.length);
  free.forEach((node, k) => {
    const [x, y, z] = points.subarray(3 * node, 3 * node + 3);
    data.set([1, 0, 0, 0, z, -y, 0, 1, 0, -z, 0, x, 0, 0, 1, y, -x, 0], 18 * k);
  });
  return { rows: 3 * free.length, cols: 6, field: 'real', data };
}

/** Linear elasticity on n^3 trilinear elements, clamped at x = 0. The coefficient is Young's modulus. */
export function elasticity(options: Options & { poissonRatio: number }): GalleryProblem {
  const { n, poissonRatio } = options;
  const mu = 1 / (2 * (1 + poissonRatio));
  const lambda = (2 * mu * poissonRatio) / (1 - 2 * poissonRatio);
  const mesh = cube(n);
  const pattern = sparsityPattern(mesh);
  const hooke = (a: number, b: number) => (d: number, e: number) =>
    lambda * Number(d === a && e === b) + mu * Number(d === b && e === a) + mu * Number(a === b && d === e);
  const blocks = range(3).map((a) => range(3).map((b) => onCubes(pattern, options, hooke(a, b))));
  const free = freeNodes(mesh, ['left']);
  const problem = withLoad(joinComponents(pattern, blocks, free), options);
  return { ...problem, parts: { ...problem.parts, 'near-nullspace': () => rigidBodyModes(mesh, free) } };
}

/** -div(a grad u) by linear elements: a grid's n^2 interior nodes are moved, and its squares cut, at random. */
export function irregularPoisson(options: Options & { shuffle: boolean }): GalleryProblem {
  const { n, seed } = options;
  const squares = boxMesh({ cells: [n + 1, n + 1], element: ELEMENTS.quadrilateral }, checkpoint);
  const free = freeNodes(squares);
  const stream = new RandomStream(seed);
  for (const node of free)
    for (let axis = 0; axis < 2; axis++)
      squares.points[2 * node + axis] += (LARGEST_MOVE * stream.signed()) / (n + 1);
  const cuts = [
    [0, 1, 3, 0, 3, 2],
    [0, 1, 2, 1, 3, 2],
  ];
  const cells = new Int32Array(6 * (n + 1) ** 2);
  for (let square = 0; 6 * square < cells.length; square++) {
    const cut = cuts[Number(stream.uniform() < 0.5)];
    for (let k = 0; k < 6; k++) cells[6 * square + k] = squares.cells[4 * square + cut[k]];
  }
  const pattern = sparsityPattern({ ...squares, element: ELEMENTS.triangle, cells });
  const a = coefficientField(options);
  const diffusion = options.coefficient === 'constant' ? 1 : (x: number, y: number): number => a([x, y, 0]);
  const matrix = restrictMatrix(stiffnessMatrix(pattern, diffusion), free);
  return withLoad(options.shuffle ? shuffled(matrix, seed) : matrix, options);
}
