// The model problems of the papers on steepest descent, definite and indefinite.
import type { CsrMatrix, DenseArray } from '../../data/arrays.js';
import { diagonalMatrix, joinBlocks, scaleMatrix } from '../sparse/algebra.js';
import { TripletList } from '../sparse/assemble.js';
import { type GalleryProblem, type LoadOptions, timesReal, withLoad } from './problem.js';

/** tridiag(-1, 2, -1) */
export function tridiagonal(options: LoadOptions & { n: number }): GalleryProblem {
  const { n } = options;
  const entries = new TripletList(n, n, 'real', 3 * n);
  for (let i = 0; i < n; i++)
    for (let j = Math.max(0, i - 1); j <= Math.min(n - 1, i + 1); j++) entries.add(i, j, i === j ? 2 : -1);
  return { ...withLoad(entries.toCsr(), options), grid: [n] };
}

/** diag(1, ..., n) */
export function diagonal(options: LoadOptions & { n: number }): GalleryProblem {
  return withLoad(
    diagonalMatrix(
      'real',
      new Float64Array(options.n).map((_, i) => i + 1),
    ),
    options,
  );
}

/** Calls `visit` for each interior node, x fastest, with each of the nine nodes around it. 0 and n + 1 are the boundary. */
function forEachCoupling(
  n: number,
  visit: (row: number, x: number, y: number, distance: number) => void,
): void {
  for (let row = 0; row < n * n; row++) {
    const [x, y] = [(row % n) + 1, Math.floor(row / n) + 1];
    for (let dy = -1; dy <= 1; dy++)
      for (let dx = -1; dx <= 1; dx++) visit(row, x + dx, y + dy, Math.abs(dx) + Math.abs(dy));
  }
}

/** The entries of bilinear elements, for a node itself and for its neighbours along an edge and across a square. */
const STIFFNESS = [8 / 3, -1 / 3, -1 / 3];
const MASS = [4 / 9, 1 / 9, 1 / 36];

const isInterior = (n: number, x: number, y: number): boolean => Math.min(x, y) > 0 && Math.max(x, y) <= n;

function bilinearMatrix(n: number, stencil: number[], factor: number): CsrMatrix {
  const entries = new TripletList(n * n, n * n, 'real', 9 * n * n);
  forEachCoupling(n, (row, x, y, distance) => {
    if (isInterior(n, x, y)) entries.add(row, x - 1 + n * (y - 1), factor * stencil[distance]);
  });
  return entries.toCsr();
}

/** The optimality system of min (u - t)' M (u - t) / 2 + tau g' M g with K u = M g and u = t on the boundary. */
export function controlSaddlePoint(
  options: Omit<LoadOptions, 'rhs'> & { n: number; tau: number; rhs: LoadOptions['rhs'] | 'target' },
): GalleryProblem {
  const { n, tau, rhs } = options;
  const size = n * n;
  const [K, M] = [bilinearMatrix(n, STIFFNESS, 1), bilinearMatrix(n, MASS, (n + 1) ** -2)];
  const minusM = scaleMatrix(-1, M);
  const blockSizes = [size, size, size];
  const matrix = joinBlocks(
    [
      [scaleMatrix(2 * tau, M), null, minusM],
      [null, M, K],
      [minusM, K, null],
    ],
    blockSizes,
    blockSizes,
  );

  const bump = (index: number): number => Math.min(0, (2 * index) / (n + 1) - 1) ** 2;
  const target = (): DenseArray => {
    const data = new Float64Array(size).map((_, k) => bump((k % n) + 1) * bump(Math.floor(k / n) + 1));
    return { rows: size, cols: 1, field: 'real', data };
  };
  const targetLoad = (): DenseArray => {
    const data = new Float64Array(3 * size);
    data.set(timesReal(M, target()).data, size);
    forEachCoupling(n, (row, x, y, distance) => {
      if (!isInterior(n, x, y)) data[2 * size + row] -= STIFFNESS[distance] * bump(x) * bump(y);
    });
    return { rows: 3 * size, cols: 1, field: 'real', data };
  };
  const loaded: GalleryProblem =
    rhs === 'target' ? { matrix, rhs: targetLoad } : withLoad(matrix, { ...options, rhs });
  return { ...loaded, blockSizes, parts: { ...loaded.parts, stiffness: () => K, mass: () => M, target } };
}
