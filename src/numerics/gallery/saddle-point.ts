// Block tridiagonal model problems that need no mesh.
import type { CsrMatrix, DenseArray } from '../../data/arrays.js';
import { InputError } from '../../data/errors.js';
import { scoped } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import { denseCopy } from '../dense/array.js';
import { hermitianEigenvalues } from '../dense/eigen.js';
import { total } from '../operators/blocks.js';
import { RandomStream } from '../random.js';
import { addMatrices, identityMatrix, joinBlocks, scaleMatrix } from '../sparse/algebra.js';
import { toSparse, TripletList } from '../sparse/assemble.js';
import { adjointOf, csrInArena } from '../sparse/csr.js';
import { multiplyMatrices } from '../sparse/product.js';
import { type GalleryProblem, timesReal } from './problem.js';

export const asColumn = (data: Float64Array): DenseArray => ({
  rows: data.length,
  cols: 1,
  field: 'real',
  data,
});
export const transposeOf = (A: CsrMatrix): CsrMatrix => adjointOf(csrInArena(A));
export const times = (A: CsrMatrix, x: Float64Array): Float64Array => timesReal(A, asColumn(x)).data;

/** Block row j is B[j - 1], (-1)^j A[j], B[j]'. `loads` gives the parts of the right-hand side, null for zeros. */
export function multipleSaddlePoint(
  A: (CsrMatrix | null)[],
  B: CsrMatrix[],
  loads: (sizes: number[]) => (Float64Array | null)[],
): GalleryProblem {
  const blockSizes = [B[0].cols, ...B.map(({ rows }) => rows)];
  const blockAt = (own: CsrMatrix | null, i: number, j: number): CsrMatrix | null => {
    checkpoint();
    if (i === j) return own && i % 2 === 1 ? scaleMatrix(-1, own) : own;
    if (i === j + 1) return B[j];
    return j === i + 1 ? transposeOf(B[i]) : null;
  };
  const rhs = (): DenseArray => {
    const data = new Float64Array(total(blockSizes));
    loads(blockSizes).forEach((load, j) => data.set(load ?? [], total(blockSizes.slice(0, j))));
    return asColumn(data);
  };
  const layout = A.map((own, i) => A.map((_, j) => blockAt(own, i, j)));
  return { matrix: joinBlocks(layout, blockSizes, blockSizes), blockSizes, rhs };
}

/** `entriesOf` lists the columns and values of a row. Those outside the matrix are left out. */
export function matrixByRows(rows: number, cols: number, entriesOf: (row: number) => number[][]): CsrMatrix {
  const entries = new TripletList(rows, cols, 'real', 3 * rows);
  for (let i = 0; i < rows; i++) {
    if (i % 4096 === 0) checkpoint();
    for (const [j, value] of entriesOf(i)) if (j >= 0 && j < cols) entries.add(i, j, value);
  }
  return entries.toCsr();
}

const ones = (length: number): Float64Array => new Float64Array(length).fill(1);

export function saddlePointChain({ n, blocks }: { n: number; blocks: number }): GalleryProblem {
  if (n < 2 * blocks - 1)
    throw new InputError(
      'bad-parameter',
      `With ${blocks} blocks n must be at least ${2 * blocks - 1}. Raise it.`,
    );
  const sizes = Array.from({ length: blocks }, (_, j) => n - 2 * j);
  const band = (first: number, values: number[]): number[][] => values.map((value, k) => [first + k, value]);
  const A = sizes.map((size, j) =>
    matrixByRows(size, size, (i) => (j === 0 ? band(i - 1, [-1, 4, -1]) : band(i, [((i + 1) % 3) / 2]))),
  );
  const B = sizes
    .slice(1)
    .map((size, j) => matrixByRows(size, size + 2, (i) => band(i, [2, Math.sin(i + j + 2), -0.5])));
  return multipleSaddlePoint(A, B, () => sizes.map(ones));
}

export function randomSaddlePoint({
  n,
  blocks,
  seed,
}: {
  n: number;
  blocks: number;
  seed: number;
}): GalleryProblem {
  const stream = new RandomStream(seed);
  const uniform = (length: number): Float64Array => new Float64Array(length).map(() => stream.uniform());
  // The first numbers from a small seed are small too.
  uniform(4);
  const sizes = Array.from(uniform(blocks), (share) => n + Math.floor((share * n) / 2));
  const A = sizes.map((size, j) => {
    const entries = uniform(size * size);
    const data = entries.map((entry, k) => (entry + entries[(k % size) * size + Math.floor(k / size)]) / 2);
    const symmetric: DenseArray = { rows: size, cols: size, field: 'real', data };
    const shift = Math.abs(scoped(() => hermitianEigenvalues(denseCopy(symmetric))[0]));
    return addMatrices(1, toSparse(symmetric), j === 0 ? 1.01 * shift : shift, identityMatrix(size));
  });
  const B = sizes
    .slice(1)
    .map((rows, j) => toSparse({ rows, cols: sizes[j], field: 'real', data: uniform(rows * sizes[j]) }));
  const loads = sizes.map(uniform);
  return multipleSaddlePoint(A, B, () => loads);
}

export function poroelastic({
  n,
  storage,
  permeability,
}: {
  n: number;
  storage: number;
  permeability: number;
}): GalleryProblem {
  const size = n * n;
  const [dx, dy] = [1, n].map((stride) =>
    matrixByRows(size, size, (i) => [
      [i, n],
      [Math.floor(i / stride) % n > 0 ? i - stride : -1, -n],
    ]),
  );
  const D = joinBlocks([[dx, dy]], [size], [size, size]);
  const gram = (X: CsrMatrix): CsrMatrix => multiplyMatrices(transposeOf(X), X);
  const T = addMatrices(1, gram(dx), 1, gram(dy));
  const elasticity = joinBlocks(
    [
      [T, null],
      [null, T],
    ],
    [size, size],
    [size, size],
  );
  const resistance = scaleMatrix(1 / permeability, identityMatrix(2 * size));
  const A = [elasticity, scaleMatrix(storage, identityMatrix(size)), resistance];
  const problem = multipleSaddlePoint(A, [D, transposeOf(D)], () => []);
  return {
    ...problem,
    rhs: () => asColumn(times(problem.matrix, ones(5 * size))),
    parts: {
      'pressure-schur': () => scaleMatrix(1 + storage, identityMatrix(size)),
      'flux-schur': () => addMatrices(1, resistance, 1 / (1 + storage), gram(D)),
    },
  };
}
