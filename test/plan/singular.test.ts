import { describe, expect, it } from 'vitest';
import { dense, gallery, multiply, norm2, relativeDistance, solve } from '../support/solve.js';
import { adjointOf, combination, randomMatrix, randomVector, table } from '../support/systems.js';

const minres = { type: 'minres' };
const lsmr = { type: 'lsmr' };
const none = { type: 'none' };
const ssor = { type: 'ssor' };

/** The Laplacian of `parts` separate chains, plus a shift. */
const chains = (n, parts = 1, shift = 0) => {
  const linked = (i, j) =>
    Math.abs(i - j) === 1 && j >= 0 && Math.floor((i * parts) / n) === Math.floor((j * parts) / n);
  return dense(
    table(n, n, (i, j) => (i === j ? shift + +linked(i, i - 1) + +linked(i, i + 1) : -linked(i, j))),
  );
};
const total = (values) => values.reduce((sum, value) => sum + value, 0);
const load = (n) => randomVector(n, 1).map((value) => value + 0.3);

describe('a singular system with no solution', () => {
  it.each([minres, lsmr, { ...minres, nullSpace: [2, 2, 2] }, { ...minres, nullSpace: 'detect' }])(
    'gets the answer of least norm from %j',
    (method) => {
      const preconditioner = 'nullSpace' in method ? ssor : none;
      const result = solve({ matrix: chains(3), rhs: [2, 1, 0], method, preconditioner });
      expect(result.status).toBe('least-squares');
      expect(relativeDistance(result.x, [1, 0, -1])).toBeLessThan(1e-8);
      expect(result.diagnosis).toMatch(/minimises the 2-norm/);
      expect(result.details.method).toMatchObject({ minimisedNorm: 'euclidean' });
    },
  );

  it.each([
    ['neumann-laplacian', { n: 48 }],
    ['neumann-laplacian', { n: 12, decades: 2 }],
    ['curl-curl', {}],
    ['gradient-saddle', {}],
  ])('%s %j: minres and lsmr agree, and a preconditioner’s weight is named', (name, parameters) => {
    const matrix = gallery(name, { ...parameters, noise: 0.01 });
    const [reference, plain, weighted] = [
      [lsmr, none],
      [minres, none],
      [minres, ssor],
    ].map(([method, preconditioner]) => solve({ matrix, method, preconditioner }));
    expect([reference.status, plain.status, weighted.status]).toEqual(Array(3).fill('least-squares'));
    expect(relativeDistance(plain.x, reference.x)).toBeLessThan(1e-4);
    for (const [method, preconditioner] of [
      [minres, undefined],
      [{ ...minres, leastSquares: 'ordinary' }, ssor],
    ]) {
      const ordinary = solve({ matrix, method, preconditioner });
      expect(ordinary).toMatchObject({
        status: 'least-squares',
        details: { method: { minimisedNorm: 'euclidean' } },
      });
      expect(relativeDistance(ordinary.x, reference.x)).toBeLessThan(1e-4);
    }
    expect(weighted.diagnosis).toMatch(/weighted norm .* ssor/);
    expect(weighted.details.method.weightedNormalResidual).toBeLessThan(1e-6);
    expect(norm2(weighted.x)).toBeLessThan(3 * norm2(reference.x));
  });

  it('answers a right-hand side that is a null vector with zero', () => {
    const matrix = gallery('neumann-laplacian', { n: 8, decades: 2 });
    const result = solve({ matrix, rhs: Array(64).fill(1), method: minres, preconditioner: none });
    expect(result.status).toBe('least-squares');
    expect(norm2(result.x)).toBeLessThan(1e-10);
  });

  it('is solved in complex arithmetic', () => {
    const matrix = dense(
      [
        [1, 0],
        [0, 1],
      ],
      [
        [0, 1],
        [-1, 0],
      ],
    );
    for (const method of [minres, { ...minres, nullSpace: 'detect' }, lsmr]) {
      const result = solve({ matrix, rhs: [4, 0], method, preconditioner: none });
      expect(relativeDistance(result.x, { real: [1, 0], imag: [0, -1] })).toBeLessThan(1e-8);
    }
  });
});

describe('an ill-conditioned system that has a solution', () => {
  it.each([1e-6, 1e-9, 1e-12])('is not cut short at a least eigenvalue of %d', (shift) => {
    for (const [method, preconditioner] of [
      [minres, none],
      [minres, ssor],
      [lsmr, none],
    ]) {
      const result = solve({ matrix: chains(40, 1, shift), rhs: load(40), method, preconditioner });
      expect(result.status).not.toBe('least-squares');
      expect(result.relativeResidual).toBeLessThan(1e-8 + 1e-14 / shift);
    }
  });
});

describe('a null space', () => {
  const [matrix, rhs] = [chains(60, 3), load(60)];
  const indicator = (part) => rhs.map((_, i) => +(Math.floor(i / 20) === part));

  it.each(['detect', { columns: [0, 1, 2, 1].map(indicator) }])(
    'gives ordinary least squares under a preconditioner',
    (nullSpace) => {
      const result = solve({ matrix, rhs, method: { ...minres, nullSpace }, preconditioner: ssor });
      expect(result.details.method).toMatchObject({ nullity: 3, minimisedNorm: 'euclidean' });
      expect(norm2(multiply(matrix, combination(1, rhs, -1, multiply(matrix, result.x))))).toBeLessThan(1e-7);
      for (const part of [0, 1, 2])
        expect(total(result.x.slice(20 * part, 20 * part + 20))).toBeCloseTo(0, 8);
    },
  );

  it('that is incomplete leaves the weighted answer, named as such', () => {
    const result = solve({
      matrix,
      rhs,
      method: { ...minres, nullSpace: indicator(0) },
      preconditioner: ssor,
    });
    expect(result.details.method.minimisedNorm).toBe('preconditioned');
    expect(result.details.method.weightedNormalResidual).toBeLessThan(1e-6);
  });

  it('judges each column by itself', () => {
    const columns = [multiply(matrix, rhs), rhs, rhs.map(() => 0)];
    const result = solve({
      matrix,
      rhs: { columns },
      method: { ...minres, nullSpace: 'detect' },
      preconditioner: ssor,
    });
    expect(result.columns.map(({ status }) => status)).toEqual(['converged', 'least-squares', 'converged']);
  });

  it('is empty for a nonsingular matrix, and refused if it is wrong', () => {
    const request = { matrix: chains(60, 1, 1e-6), rhs, preconditioner: ssor, tolerance: 1e-6 };
    expect(solve({ ...request, method: { ...minres, nullSpace: 'detect' } })).toMatchObject({
      status: 'converged',
      details: { method: { nullity: 0 } },
    });
    expect(() => solve({ ...request, method: { ...minres, nullSpace: rhs } })).toThrow(/no null vector/);
  });
});

describe.each([false, true])('with complex = %s', (complex) => {
  it.each([
    [0, 'none'],
    [0, 'jacobi'],
    [0.7, 'none'],
    [0.7, 'jacobi'],
  ])(
    'lsmr meets the normal equations with damping %d and the preconditioner %s, from a guess',
    (damping, type) => {
      const [matrix, rhs] = [randomMatrix(30, 12, { complex }), randomVector(30, 2, complex)];
      const result = solve({
        matrix,
        rhs,
        x0: randomVector(12, 3, complex),
        method: { ...lsmr, damping },
        preconditioner: { type },
      });
      const gradient = multiply(adjointOf(matrix), combination(1, rhs, -1, multiply(matrix, result.x)));
      expect(result.status).toBe('least-squares');
      expect(norm2(combination(1, gradient, -(damping ** 2), result.x))).toBeLessThan(1e-8);
    },
  );

  it('lsmr finds the shortest solution of a wide system', () => {
    const matrix = randomMatrix(10, 25, { complex });
    const shortest = multiply(adjointOf(matrix), randomVector(10, 4, complex));
    const result = solve({ matrix, rhs: multiply(matrix, shortest), method: lsmr });
    expect(result.status).toBe('converged');
    expect(relativeDistance(result.x, shortest)).toBeLessThan(1e-7);
  });

  it.each([
    { omega: 1.3 },
    { diagonal: 'incomplete-cholesky', diagonalFactor: 1.2 },
    { diagonal: 'positive' },
  ])('Eisenstat’s trick takes the steps of plain ssor %j with fewer products', (options) => {
    const matrix = randomMatrix(31, 31, {
      complex,
      hermitian: true,
      diagonal: (i) => (options.diagonal === 'positive' && i % 3 === 0 ? -6 : 6),
    });
    const request = {
      matrix,
      rhs: randomVector(31, 5, complex),
      method: minres,
      maxIterations: 5,
      tolerance: 1e-14,
    };
    const [split, plain] = [true, false].map((eisenstat) =>
      solve({ ...request, preconditioner: { ...ssor, ...options, eisenstat } }),
    );
    expect(relativeDistance(split.x, plain.x)).toBeLessThan(1e-12);
    expect(split.products).toBeLessThan(plain.products);
  });

  it('minres restarted every two steps is psdi', () => {
    const matrix = randomMatrix(21, 21, { complex, hermitian: true, diagonal: (i) => (i % 2 ? 5 : -4) });
    const run = (method, maxIterations) =>
      solve({
        matrix,
        rhs: randomVector(21, 6, complex),
        method,
        maxIterations,
        preconditioner: { type: 'scaling' },
      }).x;
    const descent = run({ type: 'psdi' }, 3);
    expect(relativeDistance(run({ ...minres, restart: 2 }, 6), descent)).toBeLessThan(1e-10);
    expect(relativeDistance(run({ ...minres, restartAt: [2, 4] }, 6), descent)).toBeLessThan(1e-10);
  });
});
