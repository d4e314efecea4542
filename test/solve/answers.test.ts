// Systems on which a small residual hides a wrong x. Each is judged by x itself.
import { describe, expect, it } from 'vitest';
import { dense, gallery, relativeDistance, solve } from '../support/solve.js';
import { add, csr, emptyRows, errorOf, laplacian, mapEntries, times } from '../support/sparse.js';

const N = 130;
const L = laplacian(N);
const isLeft = (i) => i % N === 0;
const isSide = (i) => isLeft(i) || i % N === N - 1;
const plans = [
  {},
  { method: { type: 'cg' }, preconditioner: { type: 'jacobi' } },
  { method: { type: 'gmres' }, preconditioner: { type: 'amg' } },
  { method: { type: 'minres' } },
  { method: { type: 'direct' } },
];

describe.each(plans)('with %j', (plan) => {
  it.each([1e8, 1e20])('penalty rows of %s', (w) => {
    const matrix = csr(mapEntries(L, (value, i, j) => value + (i === j && isLeft(i) ? w : 0)));
    const result = solve({ matrix, rhs: L.map((_, i) => 0.01 + (isLeft(i) ? 5 * w : 0)), ...plan });
    expect([result.status, result.preparation]).toEqual([
      'converged',
      [{ type: 'eliminate', identityRows: 0, penaltyRows: N, unused: 0 }],
    ]);
    expect(result.x[65 * N + 65]).toBeCloseTo(13.807872, 5);
    expect(result.scaledResidual).toBeLessThan(8e-8);
  });

  it('identity rows beside tiny coefficients', () => {
    const rows = mapEntries(L, (value) => 1e-12 * value).map((row, i) =>
      isSide(i) ? new Map([[i, 1]]) : row,
    );
    const result = solve({ matrix: csr(rows), rhs: L.map((_, i) => (isLeft(i) ? 1e5 : 0)), ...plan });
    expect(result.status).toBe('converged');
    expect(result.x[65 * N + 20]).toBeCloseTo(70_308.05, 1);
  });

  it('a body that floats', () => {
    const rows = mapEntries(L, (value, i, j) => (i === j ? L[i].size - 1 : value));
    const result = solve({
      matrix: csr(rows),
      rhs: times(
        rows,
        L.map((_, i) => Math.sin(i / 500)),
      ),
      ...plan,
    });
    expect([result.status, result.warnings, result.errorEstimate]).toEqual([
      'converged',
      [expect.stringContaining('singular')],
      undefined,
    ]);
  });
});

it('fields in different units are each as good as alone', () => {
  const first = mapEntries(L, (value, i, j) => 1e10 * (value + Number(i === j)));
  const rows = [...first, ...L.map((row) => new Map([...row].map(([j, value]) => [j + N * N, value])))];
  for (const [heavy, light] of [
    [1e10, 1e-3],
    [1e25, 1e-15],
  ]) {
    const { x, status } = solve({ matrix: csr(rows), rhs: rows.map((_, i) => (i < N * N ? heavy : light)) });
    const alone = (part, load) =>
      solve({ matrix: csr(part), rhs: part.map(() => load), method: { type: 'direct' } }).x;
    expect(status).toBe('converged');
    expect(errorOf(x.slice(0, N * N), alone(first, heavy))).toBeLessThan(2e-7);
    expect(errorOf(x.slice(N * N), alone(L, light))).toBeLessThan(2e-7);
  }
});

it.each([1e-12, 1e-16, 1e-40])('an entry of %s that only its unknown makes large', (tiny) => {
  const { x } = solve({
    matrix: dense([
      [1, -tiny],
      [0, 2],
    ]),
    rhs: [1, 2 / tiny],
  });
  expect(x[0]).toBeCloseTo(2, 12);
});

it('a row that only looks penalised', () => {
  const { x } = solve({
    matrix: dense([
      [1, 1e-12],
      [1e12, 2],
    ]),
    rhs: [2, 3e12],
    method: { type: 'gmres' },
  });
  expect([x[0], x[1] / 1e12].map((value) => value.toFixed(6))).toEqual(['1.000000', '1.000000']);
});

it('one triangle is solved, with a warning', () => {
  const rows = L.map((row, i) => new Map([...row].filter(([j]) => j <= i)));
  const exact = L.map((_, i) => Math.cos(i));
  for (const method of [{ type: 'auto' }, { type: 'direct' }, { type: 'gmres' }]) {
    const { x, warnings } = solve({ matrix: csr(rows), rhs: times(rows, exact), method });
    expect([errorOf(x, exact) < 1e-6, warnings]).toEqual([true, [expect.stringContaining('triangular')]]);
  }
});

describe('a solve that is stopped', () => {
  const request = { matrix: gallery('poisson-2d', { n: 200 }), preconditioner: { type: 'none' } };

  it('gives the last iterate of CG, though its residual is larger than at the start', () => {
    const exact = solve({ matrix: request.matrix }).x;
    const result = solve({ ...request, method: { type: 'cg' }, maxIterations: 60 });
    expect([result.status, result.relativeResidual > 1]).toEqual(['max-iterations', true]);
    expect(relativeDistance(result.x, exact)).toBeLessThan(0.6);
    expect(result.diagnosis).toContain(
      `60 iterations was reached at ${result.relativeResidual.toExponential(1)}`,
    );
  });

  it('says so if x is still the guess', () => {
    const { diagnosis } = solve({ ...request, method: { type: 'bicg' }, maxIterations: 3 });
    expect([diagnosis.includes('still the initial guess'), diagnosis.includes('go on')]).toEqual([
      true,
      false,
    ]);
  });
});

describe('the estimate of the error', () => {
  it('warns of a matrix that leaves no digit', () => {
    const hilbert = Array.from({ length: 12 }, (_, i) =>
      Array.from({ length: 12 }, (_, j) => 1 / (i + j + 1)),
    );
    const result = solve({ matrix: dense(hilbert), rhs: hilbert.map((row) => row.reduce((a, b) => a + b)) });
    expect(result.warnings.join()).toMatch(/good digit|singular/);
  });

  it.each([
    ['cg', 'none'],
    ['cg', 'amg'],
    ['minres', 'jacobi'],
    ['gmres', 'ilu'],
    ['bicgstab', 'ilu'],
    ['block-cg', 'ic'],
    ['direct', 'none'],
  ])('is near the true one for %s with %s', (method, preconditioner) => {
    const exact = [1, 2].map((k) => L.map((_, i) => Math.sin(k * i * i) + Math.sin(i / 3000)));
    const rhs = { columns: exact.map((x) => times(L, x)) };
    const result = solve({
      matrix: csr(L),
      rhs,
      method: { type: method },
      preconditioner: { type: preconditioner },
    });
    const error = Math.max(...exact.map((x, j) => relativeDistance(result.x.columns[j], x)));
    expect(Math.abs(Math.log10(result.errorEstimate / error))).toBeLessThan(1.5);
  });
});

describe('least squares by factors', () => {
  it('fits a polynomial', () => {
    const rows = Array.from({ length: 100 }, (_, i) =>
      Array.from({ length: 9 }, (_, p) => ((10 * i) / 99) ** p),
    );
    const result = solve({ matrix: dense(rows), rhs: rows.map((row) => row.reduce((a, b) => a + b)) });
    expect([result.status, errorOf(result.x, Array(9).fill(1)) < 1e-6]).toEqual(['converged', true]);
  });

  it.each([1e10, 1e25])('keeps a row of weight %s', (w) => {
    const { x } = solve({
      matrix: dense([
        [1, 0, 0],
        [w, w, w],
        [0, 1, 0],
        [0, 0, 1],
      ]),
      rhs: [1, w, 2, 3],
    });
    expect(errorOf(x, [-2 / 3, 1 / 3, 4 / 3])).toBeLessThan(1e-12);
  });

  it('smooths sparse data', () => {
    const rows = emptyRows(1008);
    for (let k = 0; k < 10; k++) add(rows, k, 100 * k, 1);
    for (let k = 0; k < 998; k++) [1, -2, 1].forEach((value, d) => add(rows, 10 + k, k + d, value));
    const rhs = rows.map((_, i) => (i < 10 ? Math.sin(i) : 0));
    const result = solve({ matrix: csr(rows, 1000), rhs });
    const residual = times(rows, result.x).map((value, i) => rhs[i] - value);
    const gradient = Array(1000).fill(0);
    rows.forEach((row, i) => row.forEach((value, j) => (gradient[j] += value * residual[i])));
    expect([result.status, result.iterations, result.details.method.factorisation]).toEqual([
      'least-squares',
      1,
      'augmented',
    ]);
    expect(Math.max(...gradient.map(Math.abs))).toBeLessThan(1e-14);
    expect(result.x[300]).toBeCloseTo(Math.sin(3), 4);
  });

  // The edges of a ring: rank n - 1, with the constants as null vector. Listed twice, it is tall.
  it.each([20, 600])(
    'gives the shortest solution of a tall and of a wide matrix of low rank, order %i',
    (n) => {
      const tall = emptyRows(2 * n);
      for (let k = 0; k < 2 * n; k++) [1, -1].forEach((value, d) => add(tall, k, (k + d) % n, value));
      const wave = Array.from({ length: n }, (_, i) => Math.sin((2 * Math.PI * i) / n));
      const [image, matrix] = [times(tall, wave), csr(tall, n)];
      const result = solve({ matrix, rhs: image.map((value) => value + 1), method: { type: 'direct' } });
      expect([result.status, result.details.method.rank, errorOf(result.x, wave) < 1e-9]).toEqual([
        'least-squares',
        n - 1,
        true,
      ]);
      const eigenvalue = 8 * Math.sin(Math.PI / n) ** 2;
      const wide = { ...matrix, format: 'csc', shape: [n, 2 * n] };
      for (const request of [{ matrix: wide }, { matrix, operation: 'transpose' }])
        expect(
          errorOf(solve({ ...request, rhs: wave.map((value) => eigenvalue * value + 1) }).x, image),
        ).toBeLessThan(1e-8);
    },
  );

  it('takes complex data', () => {
    const matrix = dense(
      [
        [1, 0],
        [1, 1],
        [0, 2],
      ],
      [
        [1, 2],
        [0, -1],
        [3, 0],
      ],
    );
    const { x, status } = solve({ matrix, rhs: { real: [-1, 2, 0], imag: [1, 1, 5] } });
    expect([status, relativeDistance(x, { real: [1, 0], imag: [0, 1] }) < 1e-14]).toEqual([
      'converged',
      true,
    ]);
  });
});
