// The classical methods and preconditioners against theorems, on every form of input.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { builderFor } from '../../bench/papers/builder.js';
import { dot } from '../../src/numerics/kernels/vector.js';
import { vectorFor } from '../../src/numerics/operators/operator.js';
import { RandomStream } from '../../src/numerics/random.js';
import { tridiagonalEigenvalues } from '../../src/numerics/spectrum/tridiagonal.js';
import { scoped } from '../../src/runtime/arena.js';
import { dense, gallery, multiply, relativeDistance, solve, trueResidual } from '../support/solve.js';

const BASIC = ['none', 'jacobi', 'block-jacobi', 'ssor', 'ic', 'ilu', 'chebyshev'];
const square = (n, entry) =>
  Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => entry(i, j)));

/** Diagonally dominant, so definite when it is Hermitian. */
function randomSystem({ n, seed, complex, hermitian }) {
  const stream = new RandomStream(seed);
  const [re, im] = [0, 1].map(() => square(n, () => (stream.uniform() < 0.4 ? stream.signed() : 0)));
  const data = square(n, (i, j) => (i === j ? 1.5 * n : hermitian && j > i ? re[j][i] : re[i][j]));
  const imag = square(n, (i, j) => (!hermitian ? im[i][j] : i === j ? 0 : j > i ? -im[j][i] : im[i][j]));
  const part = () => Array.from({ length: n }, () => stream.signed());
  return {
    matrix: dense(data, complex ? imag : undefined),
    x: complex ? { real: part(), imag: part() } : part(),
  };
}

const systems = (hermitian) =>
  fc.record({
    n: fc.integer({ min: 1, max: 25 }),
    seed: fc.integer({ min: 1, max: 1e9 }),
    complex: fc.boolean(),
    hermitian: fc.constant(hermitian),
  });

describe.each(BASIC)('%s', (type) => {
  it.each([
    ['cg', true],
    ['minres', true],
    ['gmres', type === 'ic'],
    ['bicgstab', type === 'ic'],
  ])('lets %s find a known solution', (method, hermitian) => {
    const property = fc.property(systems(hermitian), (system) => {
      const { matrix, x } = randomSystem(system);
      const result = solve({
        matrix,
        rhs: multiply(matrix, x),
        method: { type: method },
        preconditioner: { type },
        tolerance: 1e-12,
      });
      expect(result.status).toBe('converged');
      expect(relativeDistance(result.x, x)).toBeLessThan(1e-10);
    });
    fc.assert(property, { seed: 3, numRuns: 8 });
  });

  it('has an adjoint that is one, on a block of columns', () =>
    scoped(() => {
      const { matrix } = randomSystem({ n: 14, seed: 9, complex: true, hermitian: type === 'ic' });
      const M = builderFor(matrix).preconditioner({ type }).operator;
      const [x, y, Mx, My] = [1, 2, 3, 4].map((seed) =>
        new RandomStream(99 * seed).fillSigned(vectorFor(M, 3)),
      );
      M.apply(x, Mx, 3);
      M.applyAdjoint(y, My, 3);
      expect(
        dot('complex', y, Mx)
          .minus(dot('complex', My, x))
          .abs(),
      ).toBeLessThan(1e-13);
    }));
});

it.each(['cg', 'minres', 'gmres'])('%s takes as many steps as there are distinct eigenvalues', (type) => {
  const matrix = dense(square(30, (i, j) => (i === j ? 1 + (i % 4) : 0)));
  const result = solve({
    matrix,
    rhs: Array(30).fill(1),
    method: { type },
    preconditioner: { type: 'none' },
  });
  expect([result.status, result.iterations, result.products]).toEqual(['converged', 4, 5]);
});

it.each([{ type: 'ic' }, { type: 'ilu' }, { type: 'block-jacobi', blockSize: 12 }])(
  '$type is exact where it drops nothing',
  (preconditioner) => {
    const matrix = dense(square(12, (i, j) => (i === j ? 2 : Math.abs(i - j) === 1 ? -1 : 0)));
    expect(solve({ matrix, rhs: Array(12).fill(1), method: { type: 'cg' }, preconditioner }).iterations).toBe(
      1,
    );
  },
);

it('ic shifts a definite matrix on which it fails, and says so', () => {
  // Kershaw's example, from "The incomplete Cholesky-conjugate gradient method".
  const matrix = dense([
    [3, -2, 0, 2],
    [-2, 3, -2, 0],
    [0, -2, 3, -2],
    [2, 0, -2, 3],
  ]);
  const result = solve({ matrix, rhs: [1, 2, 3, 4], method: { type: 'cg' }, preconditioner: { type: 'ic' } });
  expect(result).toMatchObject({ status: 'converged', warnings: [expect.stringContaining('pivot')] });
  expect(result.preconditioner.shift).toBeGreaterThan(0.1);
});

it('Chebyshev iteration keeps to its bound on the exact spectrum', () => {
  const c = Math.cos(Math.PI / 21);
  const method = { type: 'chebyshev', bounds: [1 - c, 1 + c] };
  const result = solve({
    matrix: gallery('poisson-2d', { n: 20 }),
    method,
    preconditioner: { type: 'jacobi' },
  });
  expect(result.status).toBe('converged');
  expect(result.iterations).toBeLessThanOrEqual(Math.ceil(Math.acosh(1e8) / Math.acosh(1 / c)));
});

it('finds the eigenvalues of a tridiagonal matrix', () => {
  const values = tridiagonalEigenvalues({ diagonal: Array(50).fill(2), offDiagonal: Array(49).fill(-1) });
  values.forEach((value, k) => expect(value).toBeCloseTo(2 - 2 * Math.cos(((k + 1) * Math.PI) / 51), 13));
});

it.each(['cg', 'minres', 'gmres', 'bicgstab'])(
  '%s ends as stagnated, with its best iterate, below what rounding allows',
  (type) => {
    const result = solve({
      matrix: gallery('poisson-2d', { n: 12 }),
      method: { type },
      preconditioner: { type: 'jacobi' },
      tolerance: 1e-30,
    });
    expect(result.status).toBe('stagnated');
    expect(result.relativeResidual).toBeLessThan(1e-13);
  },
);

it('returns the best iterate at the limit of iterations, not the last', () => {
  const request = {
    matrix: gallery('poisson-2d', { n: 30 }),
    method: { type: 'bicg' },
    preconditioner: { type: 'none' },
  };
  const { status, relativeResidual, history } = solve({ ...request, maxIterations: 5, history: true });
  expect([status, history.length]).toEqual(['max-iterations', 6]);
  expect(history.at(-1)).toBeGreaterThan(1.2 * relativeResidual);
  expect(relativeResidual).toBeCloseTo(Math.min(...history), 10);
});

it('reads every form of a matrix alike', () => {
  const A = dense(
    [
      [4, 1, 0],
      [2, 3, 1],
      [0, 5, 2],
    ],
    [
      [1, 0, 0],
      [0, 0, 2],
      [0, 0, 0],
    ],
  );
  const shape = [3, 3];
  const forms = [
    {
      format: 'csr',
      shape,
      indptr: [0, 2, 5, 7],
      indices: [0, 1, 0, 1, 2, 1, 2],
      data: [4, 1, 2, 3, 1, 5, 2],
      imag: [1, 0, 0, 0, 2, 0, 0],
    },
    {
      format: 'csc',
      shape,
      base: 1,
      indptr: [1, 3, 6, 8],
      indices: [2, 1, 1, 2, 3, 2, 3],
      data: [2, 4, 1, 3, 5, 1, 2],
      imag: [0, 1, 0, 0, 0, 2, 0],
    },
    {
      format: 'coo',
      shape,
      row: [2, 0, 0, 1, 1, 1, 2, 0],
      col: [2, 0, 1, 0, 1, 2, 1, 0],
      data: [2, 4, 1, 2, 3, 1, 5, 0],
      imag: [0, 0, 0, 0, 0, 2, 0, 1],
    },
    {
      format: 'blocks',
      blocks: [
        [dense([[4]], [[1]]), dense([[1]]), null],
        [dense([[2], [0]]), dense([[3], [5]]), dense([[1], [2]], [[2], [0]])],
      ],
    },
  ];
  for (const matrix of forms)
    expect(trueResidual(A, [1, 2, 3], solve({ matrix, rhs: [1, 2, 3] }).x)).toBeLessThan(1e-8);
});

it('builds a preconditioner from a matrix of its own', () => {
  const laplacian = gallery('shifted-laplacian', { shift: 30 }, 'laplacian');
  const request = { matrix: gallery('shifted-laplacian', { shift: 30 }), method: { type: 'minres' } };
  const iterations = (preconditioner) => solve({ ...request, preconditioner }).iterations;
  expect(iterations({ type: 'ic', matrix: laplacian })).toBeLessThan(0.7 * iterations({ type: 'none' }));
  expect(() => iterations({ type: 'ic', matrix: dense([[1]]) })).toThrow(/preconditioner.matrix is 1 x 1/);
});

it('gives each of several columns its own status', () => {
  const { matrix } = randomSystem({ n: 9, seed: 4, complex: false, hermitian: false });
  const ones = Array(9).fill(1);
  const columns = [ones, ones.map(() => 0), { real: ones.map((_, i) => 1e12 * i), imag: ones }];
  const result = solve({
    matrix,
    rhs: { columns },
    method: { type: 'gmres' },
    preconditioner: { type: 'jacobi' },
  });
  expect(result.columns.map(({ status, iterations }) => [status, iterations > 0])).toEqual([
    ['converged', true],
    ['converged', false],
    ['converged', true],
  ]);
  for (const j of [0, 2]) expect(trueResidual(matrix, columns[j], result.x.columns[j])).toBeLessThan(1e-8);
});
