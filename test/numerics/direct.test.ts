import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { hermitianEigenvalues } from '../../src/numerics/dense/eigen.js';
import { analysePattern } from '../../src/numerics/direct/analysis.js';
import { factorisationCost, factorise } from '../../src/numerics/direct/factorise.js';
import { ORDERINGS } from '../../src/numerics/direct/options.js';
import { axpy, norm } from '../../src/numerics/kernels/vector.js';
import { vectorFor } from '../../src/numerics/operators/operator.js';
import { thresholdCholesky, thresholdLu } from '../../src/numerics/preconditioners/threshold.js';
import { RandomStream } from '../../src/numerics/random.js';
import { indexRange, scaleMatrix } from '../../src/numerics/sparse/algebra.js';
import { csrFromTriplets, toDense } from '../../src/numerics/sparse/assemble.js';
import { SparseMatrix } from '../../src/numerics/sparse/matrix.js';
import { currentScope, float64, int32From, scoped } from '../../src/runtime/arena.js';
import { setTeamSize, teamSize } from '../../src/runtime/team.js';

/** `list` is given a function that adds re + i im to an entry. */
function matrixOf(n, field, list) {
  const [row, col, data] = [[], [], []];
  list((i, j, re, im = 0) => {
    row.push(i);
    col.push(j);
    data.push(...(field === 'real' ? [re] : [re, im]));
  });
  return new SparseMatrix(
    csrFromTriplets({
      rows: n,
      cols: n,
      field,
      row: Int32Array.from(row),
      col: Int32Array.from(col),
      data: Float64Array.from(data),
    }),
  );
}

/** The graph Laplacian of a grid, plus a shift. */
const grid = (side, dimension, shift, wind = 0) =>
  matrixOf(side ** dimension, 'real', (add) => {
    for (let i = 0; i < side ** dimension; i++) {
      add(i, i, shift);
      for (let step = 1; step < side ** dimension; step *= side) {
        if (Math.floor(i / step) % side === 0) continue;
        for (const [a, b, weight] of [
          [i, i - step, 1 + wind],
          [i - step, i, 1],
        ]) {
          add(a, b, -weight);
          add(a, a, weight);
        }
      }
    }
  });

/** Regular by a hidden permutation of large entries; unless it is definite, most of its diagonal is zero. */
function randomMatrix({ n, field, shape, density, seed }) {
  const random = new RandomStream(seed);
  const pick = () => Math.floor(n * random.uniform());
  const order = [...indexRange(0, n)]
    .map((i) => [random.uniform(), i])
    .sort(([a], [b]) => a - b)
    .map(([, i]) => i);
  return matrixOf(n, field, (add) => {
    const couple = (i, j, re, im) => {
      add(i, j, re, im);
      if (shape !== 'general') add(j, i, re, shape === 'symmetric' ? im : -im);
    };
    for (let k = 0; k < density * n; k++) couple(pick(), pick(), random.signed(), random.signed());
    order.forEach((i, k) => {
      const partner = { definite: i, general: k }[shape] ?? order[Math.min(n - 1, k ^ 1)];
      couple(i, partner, (shape === 'definite' ? 4 : 1) * (2 + density + random.uniform()), 0);
    });
  });
}

function residualOf(A, M, apply = 'apply', columns = 1) {
  const [x, b, r] = [0, 1, 2].map(() => vectorFor(A, columns));
  A[apply](new RandomStream().fillSigned(x), b, columns);
  M[apply](b, x, columns);
  A[apply](x, r, columns);
  return Math.sqrt(axpy(-1, b, r)) / norm(b);
}

const problems = (shapes) => ({
  n: fc.oneof(fc.integer({ min: 1, max: 12 }), fc.integer({ min: 1, max: 150 })),
  field: fc.constantFrom('real', 'complex'),
  shape: fc.constantFrom(...shapes),
  density: fc.constantFrom(0, 0.5, 2, 6),
  seed: fc.integer({ min: 1, max: 1e9 }),
  columns: fc.constantFrom(1, 2, 3, 9),
  ordering: fc.constantFrom(...ORDERINGS),
  pivotThreshold: fc.constantFrom(0.01, 1),
});
const forAll = (shapes, numRuns, check) =>
  fc.assert(
    fc.property(fc.record(problems(shapes)), (problem) =>
      scoped(() => check(randomMatrix(problem), problem)),
    ),
    { seed: 1, numRuns },
  );
const test = (name, check) => it(name, () => scoped(check));
const SHAPES = ['definite', 'hermitian', 'symmetric', 'general'];

describe('a sparse factorisation', () => {
  test('inverts the matrix and its adjoint, on blocks', () =>
    forAll(SHAPES, 150, (A, problem) => {
      const { factors } = factorise(A, problem);
      expect(factors.rankDeficiency).toBe(0);
      for (const apply of ['apply', 'applyAdjoint'])
        expect(residualOf(A, factors, apply, problem.columns)).toBeLessThan(1e-10);
    }));

  test('has the inertia of the eigenvalues', () =>
    forAll(['definite', 'hermitian'], 30, (A, problem) => {
      const negative = hermitianEigenvalues(toDense(A.csr)).filter((value) => value < 0).length;
      const { factors, factorisation } = factorise(A, problem);
      expect(factors.inertia).toEqual({ positive: A.rows - negative, negative, zero: 0 });
      expect([factors.positiveDefinite, factorisation]).toEqual(
        negative ? [false, 'ldl'] : [true, 'cholesky'],
      );
    }));

  it.each(SHAPES)('gives the same bits on any team, with large fronts: %s', (shape) =>
    scoped(() => {
      const A = randomMatrix({
        n: 1100,
        field: shape === 'symmetric' ? 'complex' : 'real',
        shape,
        density: 10,
        seed: 5,
      });
      const before = teamSize();
      const [alone, together] = [1, 3].map((threads) => {
        setTeamSize(threads);
        const { factors } = factorise(A, { ordering: 'nested-dissection' });
        expect(residualOf(A, factors)).toBeLessThan(1e-10);
        const x = vectorFor(A);
        factors.apply(vectorFor(A).fill(1), x);
        return x;
      });
      setTeamSize(before);
      expect(together).toEqual(alone);
    }),
  );

  it.each([0, 0.5])('substitutes through many subtrees to the same bits on any team, with wind %d', (wind) =>
    scoped(() => {
      const A = grid(120, 2, 0.01, wind);
      const { factors } = factorise(A, {});
      const before = teamSize();
      const [alone, together] = [1, 3].map((threads) => {
        setTeamSize(threads);
        expect(residualOf(A, factors)).toBeLessThan(1e-10);
        const [x, adjoint] = [vectorFor(A), vectorFor(A)];
        factors.apply(new RandomStream(1).fillSigned(vectorFor(A)), x);
        factors.applyAdjoint(x, adjoint);
        return adjoint;
      });
      setTeamSize(before);
      expect(together).toEqual(alone);
    }),
  );

  it.each(['cholesky', 'ldl', 'lu'])(
    'by %s tells a singular matrix from an ill-conditioned one',
    (factorisation) =>
      scoped(() => {
        for (const [shift, deficiency] of [
          [0, 1],
          [1e-12, 0],
        ]) {
          const A = grid(40, 2, shift);
          const { factors } = factorise(A, { factorisation });
          expect(factors.rankDeficiency).toBe(deficiency);
          expect(residualOf(A, factors)).toBeLessThan(1e-12);
        }
      }),
  );

  test('finds the rank of a product of thin matrices, however it is scaled', () =>
    forAll(['hermitian', 'general'], 60, (_, { n, field, shape, seed, density }) => {
      const random = new RandomStream(seed);
      const size = 2 + (n % 30);
      const rank = 1 + (seed % (size - 1));
      const scales = () => Array.from({ length: size }, () => 10 ** (3 * density * random.signed()));
      const vector = (weights) => weights.map((weight) => weight * random.signed());
      const [rowScales, colScales] = [scales(), scales()];
      const A = matrixOf(size, field, (add) => {
        for (let k = 0; k < rank; k++) {
          const u = vector(rowScales);
          const v = shape === 'general' ? vector(colScales) : u.map((value) => (k % 2 ? -value : value));
          u.forEach((left, i) => v.forEach((right, j) => add(i, j, left * right)));
        }
      });
      const { factors } = factorise(A);
      expect(factors.rankDeficiency).toBe(size - rank);
      expect(residualOf(A, factors)).toBeLessThan(1e-9);
    }));

  test('names the row of an entry that has overflowed', () => {
    for (const bad of [Infinity, NaN]) {
      const A = matrixOf(3, 'real', (add) => [0, 1, 2].forEach((i) => add(i, i, i === 1 ? bad : 1e200)));
      for (const build of [factorise, factorisationCost, thresholdCholesky, thresholdLu])
        expect(() => build(A, {})).toThrow(/Row 1 .* has overflowed/);
    }
  });

  test('gives the same solution in units that lie 80 decades apart', () =>
    forAll(['definite', 'hermitian', 'general'], 150, (B, { seed, shape }) => {
      const random = new RandomStream(seed);
      const scales = () => Array.from({ length: B.rows }, () => 10 ** (40 * random.signed()));
      const left = scales();
      const right = shape === 'general' ? scales() : left;
      const rescale = (v, by) =>
        v.forEach((value, k) => (v[k] = value * by[Math.floor((k * B.rows) / v.length)]));
      const [x, b, r] = [0, 1, 2].map(() => vectorFor(B));
      random.fillSigned(b);
      r.set(b);
      rescale(r, left);
      factorise(new SparseMatrix(scaleMatrix(1, B.csr, left, right))).factors.apply(r, x);
      rescale(x, right);
      B.apply(x, r);
      expect(Math.sqrt(axpy(-1, b, r)) / norm(b)).toBeLessThan(1e-9);
    }));

  test('takes no badly scaled matrix for singular', () =>
    forAll(['definite', 'hermitian', 'general'], 60, (B, { seed, shape }) => {
      const random = new RandomStream(seed);
      const scales = () => Array.from({ length: B.rows }, () => 10 ** (12 * random.signed()));
      const left = scales();
      const A = new SparseMatrix(scaleMatrix(1, B.csr, left, shape === 'general' ? scales() : left));
      const { factors } = factorise(A);
      expect(factors.rankDeficiency).toBe(0);
      expect(residualOf(A, factors)).toBeLessThan(1e-9);
    }));
});

describe('the analysis', () => {
  test('counts the entries that elimination in the natural order fills', () =>
    forAll(['definite'], 20, (A) => {
      const { indptr, indices } = A.csr;
      const columns = Array.from(
        { length: A.rows },
        (_, j) => new Set(indices.subarray(indptr[j], indptr[j + 1]).filter((i) => i > j)),
      );
      for (const below of columns)
        for (const i of below) if (i > Math.min(...below)) columns[Math.min(...below)].add(i);
      const { nonzeros } = factorisationCost(A, {}, { ordering: 'natural' });
      expect(nonzeros).toBe(columns.reduce((sum, below) => sum + below.size + 1, 0));
    }));

  test('orders a cube better by dissection than by degree, and by degree than not at all', () => {
    const A = grid(20, 3, 1);
    const [byDegree, dissected, natural] = ORDERINGS.map(
      (ordering) => factorisationCost(A, {}, { ordering }).flops,
    );
    expect(dissected).toBeLessThan(0.8 * byDegree);
    expect(byDegree).toBeLessThan(0.4 * natural);
  });

  it.each(['minimum-degree', 'nested-dissection'])(
    'by %s fills nothing in a star with loose vertices',
    (ordering) =>
      scoped(() => {
        const A = matrixOf(3000, 'real', (add) => {
          for (let i = 0; i < 3000; i++) add(i, i, 3000);
          for (let i = 1; i < 2000; i++)
            for (const [a, b] of [
              [0, i],
              [i, 0],
            ])
              add(a, b, 1);
        });
        const { nonzeros, factors } = factorise(A, { ordering });
        expect(nonzeros).toBe(3000 + 1999);
        expect(residualOf(A, factors)).toBeLessThan(1e-14);
      }),
  );

  test('fills nothing in a shuffled triangular matrix', () => {
    const random = new RandomStream();
    const A = matrixOf(500, 'complex', (add) => {
      for (let i = 0; i < 500; i++)
        for (const j of [i, i * random.uniform(), i * random.uniform()])
          add((7 * i) % 500, (13 * Math.floor(j)) % 500, j === i ? 3 : 1, 1);
    });
    const { nonzeros, factors } = factorise(A);
    expect(nonzeros).toBe(A.csr.indptr[500]);
    for (const apply of ['apply', 'applyAdjoint'])
      expect(residualOf(A, factors, apply, 2)).toBeLessThan(1e-14);
  });

  test('is reused for new values, and not for a new pattern', () => {
    const unlimited = { flops: Infinity, nonzeros: Infinity };
    const [first, second, other] = [grid(8, 2, 1), grid(8, 2, 5, 1), grid(4, 3, 1)].map(({ csr }) =>
      analysePattern(csr, int32From(indexRange(0, 64)), 'auto', unlimited),
    );
    expect(second).toBe(first);
    expect(other.nonzeros).not.toBe(first.nonzeros);
  });

  test('gives up past a budget', () => {
    const A = grid(32, 3, 1);
    expect(factorisationCost(A, { flops: 1e6 })).toBeUndefined();
    const B = grid(30, 2, 1);
    const cost = factorisationCost(B);
    expect(factorisationCost(B, cost)).toEqual(cost);
    expect(factorisationCost(B, { bytes: cost.bytes - 1 })).toBeUndefined();
  });
});

describe('a threshold factorisation', () => {
  const exact = { dropTolerance: 0, fillLimit: 1000, shift: 0 };

  test('is exact if it drops nothing', () =>
    forAll(SHAPES, 60, (A, { shape, columns }) => {
      const { operator } = (shape === 'definite' ? thresholdCholesky : thresholdLu)(A, exact);
      for (const apply of ['apply', 'applyAdjoint'])
        expect(residualOf(A, operator, apply, columns)).toBeLessThan(1e-10);
    }));

  it.each([thresholdCholesky, thresholdLu])('gains with fill, and keeps to its limit', (build) =>
    scoped(() => {
      const A = grid(30, 2, 0.1);
      const [rough, fine] = [1e-2, 1e-4].map((dropTolerance) =>
        residualOf(A, build(A, { ...exact, dropTolerance }).operator),
      );
      expect(fine).toBeLessThan(rough / 20);
      expect(build(A, { ...exact, fillLimit: 2 }).nonzeros / A.csr.indptr[900]).toSatisfy(
        (fill) => fill > 1.9 && fill <= 2,
      );
    }),
  );

  test('tests an entry of ic before it is divided', () => {
    const A = matrixOf(2, 'real', (add) =>
      [
        [0, 0, 99],
        [0, 1, 1],
        [1, 0, 1],
        [1, 1, 1],
      ].forEach((entry) => add(...entry)),
    );
    expect(
      [0.0099, 0.0101].map((dropTolerance) => thresholdCholesky(A, { ...exact, dropTolerance }).nonzeros),
    ).toEqual([4, 2]);
  });
});

it.each([12, 300])(
  'leaves its neighbours in the arena alone when Cholesky fails on a full matrix of order %d',
  (n) =>
    scoped(() => {
      const A = matrixOf(n, 'real', (add) => {
        for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) add(i, j, i === j ? 1 : 2);
      });
      // Gaps of many sizes between guards, so that whatever the factorisation allocates has a guard behind it.
      const pairs = Array.from({ length: 400 }, (_, k) => [
        float64(8 * (1 + (k % 100)) ** 2),
        float64(8).fill(7),
      ]);
      for (const [gap] of pairs) currentScope().free(gap);
      expect(factorise(A).factorisation).toBe('ldl');
      expect(pairs.filter(([, guard]) => guard.some((value) => value !== 7))).toEqual([]);
    }),
);
