// The problems of Rashedi, Birk, Frommer and Ebadi, "On short recurrence Krylov type methods for linear systems with
// many right-hand sides", and two lattices that stand in for its complex ones.
import type { CsrMatrix, DenseArray } from '../../data/arrays.js';
import { Complex } from '../../data/scalar.js';
import { RandomStream } from '../random.js';
import { csrFromTriplets } from '../sparse/assemble.js';
import { gridMatrix, type Point } from './grid.js';
import { type GalleryProblem, randomColumns } from './problem.js';

interface Load {
  source?(point: Point): number;
  boundary?(point: Point): number;
}

/** -Laplace u + wind . grad u + reaction u by central differences, times h^2, with a column for each load. */
function advection(n: number, wind: number[], reaction: number, loads: Load[]): GalleryProblem {
  const h = 1 / (n + 1);
  const dimension = wind.length as 2 | 3;
  const unscaled = gridMatrix({ n, dimension, wind: (_, axis) => wind[axis], reaction: () => reaction });
  const valueAt = ({ source, boundary }: Load, index: number[], point: Point): number => {
    let value = source ? h * h * source(point) : 0;
    for (let axis = 0; boundary && axis < dimension; axis++) {
      for (const side of [0, 1]) {
        if (index[axis] !== side * (n - 1)) continue;
        value += (1 + (0.5 - side) * h * wind[axis]) * boundary(point.with(axis, side) as unknown as Point);
      }
    }
    return value;
  };
  const rhs = (): DenseArray => {
    const [rows, cols] = [unscaled.rows, loads.length];
    const data = new Float64Array(rows * cols);
    for (let row = 0; row < rows; row++) {
      const index = [row % n, Math.floor(row / n) % n, Math.floor(row / n ** 2)];
      const point: Point = [h * (index[0] + 1), h * (index[1] + 1), h * (index[2] + 1)];
      loads.forEach((load, j) => (data[row * cols + j] = valueAt(load, index, point)));
    }
    return { rows, cols, field: 'real', data };
  };
  return {
    matrix: { ...unscaled, data: unscaled.data.map((value) => h * h * value) },
    rhs,
    grid: wind.map(() => n),
  };
}

export function advectionSquare({ n }: { n: number }): GalleryProblem {
  const corners: Load[] = [
    { boundary: ([x, y]) => (1 - x) * (1 - y) },
    { boundary: ([x, y]) => x * (1 - y) },
    { boundary: ([x, y]) => (1 - x) * y },
    { boundary: ([x, y]) => x * y },
  ];
  return advection(n, [10, 10], -10, corners);
}

/** -Laplace u - wind u_x, for u = exp(xyz) sin(pi x) sin(pi y) sin(pi z). */
function manufacturedSource(point: Point, wind: number): number {
  const { PI } = Math;
  let sum = 0;
  point.forEach((own, axis) => {
    const [a, b] = [point[(axis + 1) % 3], point[(axis + 2) % 3]];
    const [sine, cosine, rate] = [Math.sin(PI * own), Math.cos(PI * own), a * b];
    const second = (rate * rate - PI * PI) * sine + 2 * PI * rate * cosine;
    const first = axis === 0 ? rate * sine + PI * cosine : 0;
    sum -= (second + wind * first) * Math.exp(own * rate) * Math.sin(PI * a) * Math.sin(PI * b);
  });
  return sum;
}

export function advectionCube({ n, wind }: { n: number; wind: number }): GalleryProblem {
  const axes = [0, 1, 2];
  const onFace = (axis: number, side: number): Load[] =>
    [...axes.filter((other) => other !== axis), undefined].map((other) => ({
      boundary: (point) => (point[axis] !== side ? 0 : other === undefined ? 1 : point[other]),
    }));
  const faces = axes.flatMap((axis) => [...onFace(axis, 0), ...onFace(axis, 1)]);
  return advection(n, [-wind, 0, 0], 0, [{ source: (point) => manufacturedSource(point, wind) }, ...faces]);
}

interface LatticeOptions {
  n: number;
  columns: number;
  seed: number;
}

const LATTICE_MULTIPLIER = 16807;
/** The entries that one site of a lattice adds, at most. */
const SITE_ENTRIES = 5;

/** `visit` adds the entries of the site k = i + n j. */
function latticeMatrix(
  n: number,
  visit: (k: number, i: number, j: number, add: (row: number, col: number, value: Complex) => void) => void,
): CsrMatrix {
  const most = SITE_ENTRIES * n * n;
  const [row, col, data] = [new Int32Array(most), new Int32Array(most), new Float64Array(2 * most)];
  let count = 0;
  const add = (i: number, j: number, { re, im }: Complex): void => {
    [row[count], col[count], data[2 * count], data[2 * count + 1]] = [i, j, re, im];
    count++;
  };
  for (let k = 0; k < n * n; k++) visit(k, k % n, Math.floor(k / n), add);
  const triplets = {
    row: row.subarray(0, count),
    col: col.subarray(0, count),
    data: data.subarray(0, 2 * count),
  };
  return csrFromTriplets({ rows: n * n, cols: n * n, field: 'complex', ...triplets });
}

export function honeycomb({ n, columns, seed }: LatticeOptions): GalleryProblem {
  const hop = new Complex(-1);
  const matrix = latticeMatrix(n, (k, i, j, add) => {
    add(k, k, new Complex(0.0919, -0.0848));
    for (const other of [i + 1 < n && k + 1, j + 1 < n && (i + j) % 2 === 0 && k + n]) {
      if (other === false) continue;
      add(k, other, hop);
      add(other, k, hop);
    }
  });
  const rhs = (): DenseArray => {
    const B = randomColumns(n * n, columns, new RandomStream(seed, LATTICE_MULTIPLIER));
    return { ...B, data: B.data.map((value) => value / 2) };
  };
  return { matrix, rhs };
}

export function gaugeLattice({ n, columns, seed }: LatticeOptions): GalleryProblem {
  const rows = n * n;
  const angles = new RandomStream(seed, LATTICE_MULTIPLIER).fillSigned(new Float64Array(2 * rows));
  const matrix = latticeMatrix(n, (k, i, j, add) => {
    add(k, k, Complex.ONE);
    [((i + 1) % n) + n * j, i + n * ((j + 1) % n)].forEach((other, axis) => {
      const link = new Complex(Math.cos(angles[axis * rows + k]), Math.sin(angles[axis * rows + k]));
      add(k, other, link.times(-0.26 * 1.3));
      add(other, k, link.conjugate().times(-0.26 * 0.7));
    });
  });
  const rhs = (): DenseArray => {
    const data = new Float64Array(rows * columns);
    for (let j = 0; j < columns; j++) data[(j % rows) * columns + j] = 1;
    return { rows, cols: columns, field: 'real', data };
  };
  return { matrix, rhs };
}
