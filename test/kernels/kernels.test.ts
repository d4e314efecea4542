// Each tuned kernel beside a plain loop, at lengths on both sides of its unrolling and of its chunks.
import fc from 'fast-check';
import { afterAll, describe, expect, it } from 'vitest';
import * as vector from '../../src/numerics/kernels/vector.js';
import { Complex, valueAt, widthOf } from '../../src/data/scalar.js';
import { gridMatrix } from '../../src/numerics/gallery/grid.js';
import { Basis } from '../../src/numerics/kernels/basis.js';
import { RandomStream } from '../../src/numerics/random.js';
import { TripletList } from '../../src/numerics/sparse/assemble.js';
import { csrInArena, csrProduct, diagonalOf, strictTriangle } from '../../src/numerics/sparse/csr.js';
import { SparseMatrix } from '../../src/numerics/sparse/matrix.js';
import { TriangularFactor } from '../../src/numerics/sparse/triangular.js';
import { wavesOf } from '../../src/numerics/sparse/wavefront.js';
import { float64, float64From, int32From, scoped } from '../../src/runtime/arena.js';
import { setTeamSize } from '../../src/runtime/team.js';
import { gallery, solve } from '../support/solve.js';

afterAll(() => setTeamSize(1));

const stream = new RandomStream(5);
const random = (length) => stream.fillSigned(float64(length));
const values = (field, data) =>
  Array.from({ length: data.length / widthOf(field) }, (_, k) => valueAt(field, data, k));
const total = (terms) => terms.reduce((sum, term) => sum.plus(term), Complex.ZERO);

function expectValues(field, data, expected, tolerance = 1e-12) {
  expect(data.length).toBe(expected.length * widthOf(field));
  const error = values(field, data).reduce(
    (most, value, k) => Math.max(most, value.minus(expected[k]).abs()),
    0,
  );
  expect(error).toBeLessThan(tolerance);
}

describe.each(['real', 'complex'])('%s vectors', (field) => {
  const coefficient = (re) => new Complex(re, field === 'complex' ? re / 3 : 0);

  it.each([1, 2, 3, 7, 8, 9, 17, 20_001])('of length %d', (n) =>
    scoped(() => {
      const [x, y, z, out] = [0, 1, 2, 3].map(() => random(n * widthOf(field)));
      const [X, Y, Z] = [x, y, z].map((data) => values(field, data));
      const [a, b, c] = [0.5, -2, 3].map(coefficient);
      const pair = X.map((value, k) => a.times(value).plus(b.times(Y[k])));

      expect(vector.combine(a, x, b, y, out)).toBeCloseTo(
        pair.reduce((sum, value) => sum + value.abs() ** 2, 0),
        7,
      );
      expectValues(field, out, pair);
      vector.combineThree(a, x, b, y, c, z, out);
      expectValues(
        field,
        out,
        pair.map((value, k) => value.plus(c.times(Z[k]))),
      );
      vector.scale(a, x, out);
      expectValues(
        field,
        out,
        X.map((value) => a.times(value)),
      );
      vector.scaleRows(field, x, y, out);
      expectValues(
        field,
        out,
        X.map((value, k) => value.times(Y[k])),
      );
      const inner = (U) => total(U.map((value, k) => value.conjugate().times(Y[k])));
      expect(vector.dot(field, x, y).minus(inner(X)).abs()).toBeLessThan(1e-10);

      const basis = new Basis(field, x.length, 3);
      [x, y, z].forEach((data, j) => vector.copy(data, basis.at(j)));
      basis
        .dots(3, y)
        .forEach((value, j) => expect(value.minus(inner([X, Y, Z][j])).abs()).toBeLessThan(1e-9));
      vector.clear(out);
      basis.addTo(out, [a, b, c]);
      expectValues(
        field,
        out,
        pair.map((value, k) => value.plus(c.times(Z[k]))),
      );
    }),
  );
});

it.each([1e-200, 1e200])('the norm of a vector of size %d neither underflows nor overflows', (size) =>
  scoped(() => expect(vector.norm(float64From([3 * size, 4 * size])) / size).toBeCloseTo(5, 14)),
);

it.each([0, 1, 7, 1001])('fills %d random values as the generator draws them, and goes on from there', (n) =>
  scoped(() => {
    const [filled, drawn] = [new RandomStream(9), new RandomStream(9)];
    expect([...filled.fillSigned(float64(n)), filled.signed()]).toEqual(
      Array.from({ length: n + 1 }, () => drawn.signed()),
    );
  }),
);

it('gathers and scatters rows, and gets and sets columns', () =>
  scoped(() => {
    const [block, rows, part] = [float64From([1, 2, 3, 4, 5, 6]), int32From([2, 0]), float64(4)];
    vector.gatherRows(rows, block, part);
    expect([...part]).toEqual([5, 6, 1, 2]);
    vector.scatterRows(int32From([0, 1]), part, block);
    const column = float64(3);
    vector.getColumn('real', block, 1, column);
    vector.setColumn('real', block, 0, column);
    expect([...block]).toEqual([6, 6, 2, 2, 6, 6]);
  }));

/** Banded, scattered or very wide rows, with values that single precision holds or does not. */
const matrices = fc
  .record({
    field: fc.constantFrom('real', 'real', 'complex'),
    rows: fc.integer({ min: 1, max: 40 }),
    spread: fc.constantFrom(0, 5, 40, 70_000),
    exact: fc.boolean(),
  })
  .map(({ field, rows, spread, exact }) => {
    const entries = new TripletList(rows, rows + spread, field);
    const value = () => (exact ? Math.round(8 * stream.signed()) : stream.signed());
    for (let i = 0; i < rows; i++) {
      for (let k = -2; k <= 2; k++) {
        const j = i + k + Math.floor(spread * stream.uniform());
        if (j >= 0 && j < rows + spread && stream.uniform() < 0.9) entries.add(i, j, value(), value());
      }
    }
    return entries.toCsr();
  });

function plainProduct({ rows, field, indptr, indices, data }, x, columns) {
  return Array.from({ length: rows * columns }, (_, slot) => {
    const [i, c] = [Math.floor(slot / columns), slot % columns];
    const row = Array.from(indices.subarray(indptr[i], indptr[i + 1]));
    return total(
      row.map((j, k) => valueAt(field, data, indptr[i] + k).times(valueAt(field, x, j * columns + c))),
    );
  });
}

it('multiplies by a matrix and its adjoint in every layout, for any number of columns', () => {
  const property = fc.property(matrices, fc.constantFrom(1, 1, 2, 3, 11), (csr, columns) =>
    scoped(() => {
      const A = new SparseMatrix(csr);
      const [x, back] = [0, 1].map(() => random(A.cols * widthOf(A.field) * columns));
      const [y, z, plain] = [0, 1, 2].map(() => random(A.rows * widthOf(A.field) * columns));
      A.fusedAdd(-2, x, z, y, columns);
      expectValues(
        A.field,
        y,
        plainProduct(csr, x, columns).map((value, k) => value.times(-2).plus(valueAt(A.field, z, k))),
      );
      csrProduct(A.csr, x, plain, columns, -2, z);
      expect(y).toEqual(plain);

      A.apply(x, y, columns);
      A.applyAdjoint(z, back, columns);
      expect(
        vector
          .dot(A.field, z, y)
          .minus(vector.dot(A.field, back, x))
          .abs(),
      ).toBeLessThan(1e-11);
    }),
  );
  fc.assert(property, { seed: 1, numRuns: 80 });
});

describe.each(['real', 'complex'])('%s triangles', (field) => {
  it.each([
    ['lower', 1],
    ['upper', 1],
    ['lower', 5],
    ['upper', 4],
  ])('solves with the %s one, for %d columns', (triangle, columns) =>
    scoped(() => {
      const n = 9;
      const entries = new TripletList(n, n, field);
      for (let i = 0; i < n; i++) {
        for (let j = 0; j < n; j++)
          if (triangle === 'lower' ? j <= i : j >= i)
            entries.add(i, j, i === j ? 3 : stream.signed(), stream.signed());
      }
      const T = csrInArena(entries.toCsr());
      const reciprocals = values(field, diagonalOf(T)).map((value) => Complex.ONE.over(value));
      const d = float64From(reciprocals.flatMap(({ re, im }) => [re, im].slice(0, widthOf(field))));
      const [b, x] = [0, 1].map(() => random(n * widthOf(field) * columns));
      new TriangularFactor(triangle, strictTriangle(T, triangle), d).solve(b, x, columns);
      expectValues(field, b, plainProduct(T, x, columns));
    }),
  );
});

it.each([
  ['cg', 'jacobi', 'poisson-3d'],
  ['gmres', 'chebyshev', 'poisson-3d'],
  ['bicgstab', 'block-jacobi', 'convection-diffusion'],
  ['bicgstab', 'ilu', 'poisson-3d'],
])('%s with %s gives the same bits on one, two and three threads', (method, preconditioner, name) => {
  const matrix = gallery(name, { n: name === 'poisson-3d' ? 40 : 250, rhs: 'random', coefficient: 'smooth' });
  const request = {
    matrix,
    method: { type: method },
    preconditioner: { type: preconditioner },
    maxIterations: 40,
  };
  const [one, ...more] = [1, 2, 3].map((threads) =>
    solve(request, { supervisor: { threads: () => threads } }),
  );
  for (const result of more) expect(result.x.every((value, k) => Object.is(value, one.x[k]))).toBe(true);
  expect(more.map(({ threads }) => threads)).toEqual([2, 3]);
});

it.each(['lower', 'upper'])(
  'cuts the %s sweep of a 3D grid into waves whose stretches need only earlier waves',
  (triangle) =>
    scoped(() => {
      const T = strictTriangle(csrInArena(gridMatrix({ n: 40, dimension: 3 })), triangle);
      const waveOf = new Int32Array(T.rows).fill(-1);
      const stretches = wavesOf(T, triangle).flatMap((wave, number) =>
        Array.from({ length: wave.length / 2 }, (_, s) => ({
          number,
          first: wave[2 * s],
          end: wave[2 * s + 1],
        })),
      );
      for (const { number, first, end } of stretches) waveOf.fill(number, first, end);
      expect([
        waveOf.includes(-1),
        stretches.reduce((rows, { first, end }) => rows + end - first, 0),
      ]).toEqual([false, T.rows]);
      const isReady = ({ number, first, end }) =>
        T.indices
          .subarray(T.indptr[first], T.indptr[end])
          .every((j) => (j >= first && j < end) || waveOf[j] < number);
      expect(stretches.every(isReady)).toBe(true);
    }),
);
