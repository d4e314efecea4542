import { describe, expect, it } from 'vitest';
import { LimitError } from '../../src/data/errors.js';
import { withScratch } from '../../src/runtime/arena.js';
import { dense, gallery, multiply, relativeDistance, solve, trueResidual } from '../support/solve.js';

const method = { type: 'direct' };
const laplacian = dense([
  [1, -1, 0],
  [-1, 2, -1],
  [0, -1, 1],
]);
const indefinite = dense([
  [1, 2],
  [2, 1],
]);
const general = dense([
  [0, 2],
  [3, 1],
]);

describe('the method direct', () => {
  it.each([
    [
      'cholesky',
      dense([
        [-2, 1],
        [1, -2],
      ]),
      { positive: 0, negative: 2, zero: 0 },
    ],
    ['ldl', indefinite, { positive: 1, negative: 1, zero: 0 }],
    [
      'ldl',
      dense(
        [
          [0, 1],
          [1, 0],
        ],
        [
          [0, 1],
          [1, 0],
        ],
      ),
      undefined,
    ],
    ['lu', general, undefined],
  ])('chooses %s, and its choices repeat the solve', (factorisation, matrix, inertia) => {
    const result = solve({ matrix, rhs: [1, 2], method });
    expect(trueResidual(matrix, [1, 2], result.x)).toBeLessThan(1e-15);
    expect(result.details.method).toMatchObject({
      factorisation,
      ordering: 'minimum-degree',
      rankDeficiency: 0,
    });
    expect(result.details.method.inertia).toEqual(inertia);
    expect(solve({ matrix, rhs: [1, 2], method: result.method }).x).toEqual(result.x);
  });

  it.each([
    ['cholesky', indefinite, /not definite.*ldl/],
    ['ldl', general, /not symmetric at entry \(0, 1\).*lu/],
  ])('refuses %s where it does not apply', (factorisation, matrix, message) => {
    expect(() => solve({ matrix, rhs: [1, 2], method: { ...method, factorisation } })).toThrow(message);
  });

  it('solves several columns at once, and leaves a zero one alone', () => {
    const { x, columns } = solve({
      matrix: general,
      rhs: {
        columns: [
          [2, 4],
          [0, 0],
          [4e-200, 2e-200],
        ],
      },
      method,
    });
    expect(columns.map(({ status, iterations }) => [status, iterations])).toEqual([
      ['converged', 1],
      ['converged', 0],
      ['converged', 1],
    ]);
    expect(relativeDistance(x.columns[0], [1, 1])).toBeLessThan(1e-15);
    expect(relativeDistance(x.columns[2], [0, 2e-200])).toBeLessThan(1e-15);
  });

  it('refines what a lax pivot threshold spoils', () => {
    const matrix = dense([
      [3e-8, 1, 0.7],
      [1, 1, 0.3],
      [0.7, 0.3, 1],
    ]);
    const lax = { ...method, ordering: 'natural', pivotThreshold: 1e-8 };
    expect(solve({ matrix, rhs: [1, 2, 3], method: lax, tolerance: 1e-14 })).toMatchObject({
      status: 'converged',
      iterations: 2,
    });
  });

  it('stops where rounding allows no better', () => {
    const result = solve({ matrix: gallery('poisson-2d'), method, tolerance: 1e-17 });
    expect(result.status).toBe('stagnated');
    expect(result.iterations).toBeLessThan(30);
  });

  it('solves a consistent singular system, with a warning', () => {
    const result = solve({ matrix: laplacian, rhs: [1, 0, -1], method });
    expect(result.status).toBe('converged');
    expect(Math.max(...result.x.map(Math.abs))).toBeLessThan(3);
    expect(result.warnings[0]).toMatch(/singular.*rank deficiency of 1/);
  });

  it.each([
    [laplacian, [2, 1, 0], [1, 0, -1]],
    [
      dense([
        [1, 2],
        [3, 6],
      ]),
      [10, 0],
      [0.2, 0.4],
    ],
    [
      dense([
        [0, 1, 0],
        [0, 0, 0],
        [0, 1, 0],
      ]),
      [1, 5, 3],
      [0, 2, 0],
    ],
    [
      dense(
        [
          [1, 0],
          [0, -1],
        ],
        [
          [0, 1],
          [1, 0],
        ],
      ),
      [4, 0],
      { real: [1, 0], imag: [0, -1] },
    ],
  ])('gives an inconsistent system its least-squares solution of least norm', (matrix, rhs, x) => {
    const result = solve({ matrix, rhs, method });
    expect(result.status).toBe('least-squares');
    expect(result.diagnosis).toMatch(/singular.*inconsistent/);
    expect(relativeDistance(result.x, x)).toBeLessThan(1e-14);
  });

  it('does not take the Hilbert matrix of order 10 for singular', () => {
    const ones = Array(10).fill(1);
    const matrix = dense(ones.map((_, i) => ones.map((_, j) => 1 / (i + j + 1))));
    const result = solve({ matrix, rhs: multiply(matrix, ones), method });
    expect(result.warnings).toEqual([]);
    expect(relativeDistance(result.x, ones)).toBeLessThan(1e-2);
  });

  it('reports the same memory whatever else the arena holds', () => {
    const memoryUsed = () => solve({ matrix: gallery('poisson-3d', { n: 8 }), method }).memoryBytes;
    const crowded = withScratch((scratch) => {
      scratch.float64(2 ** 20);
      return memoryUsed();
    });
    expect(crowded).toBe(memoryUsed());
  });

  it('refuses a factorisation that cannot fit, and fits in little more than it predicts', () => {
    const request = { matrix: gallery('poisson-3d', { n: 22 }), method };
    const { details, memoryBytes } = solve(request);
    expect(memoryBytes / details.method.bytes).toSatisfy((ratio) => ratio > 0.8 && ratio < 1.25);
    const cramped = () => solve(request, { memoryBytes: details.method.bytes / 2 });
    expect(cramped).toThrow(LimitError);
    expect(cramped).toThrow(/would need.*cg with amg/);
  });
});

describe('the preconditioners', () => {
  it('direct is refused by minres if the matrix is indefinite', () => {
    const request = { matrix: indefinite, rhs: [1, 2], preconditioner: method };
    expect(() => solve({ ...request, method: { type: 'minres' } })).toThrow(/not positive definite/);
    expect(solve({ ...request, method: { type: 'gmres' } }).iterations).toBe(1);
  });

  it.each([
    ['ic', 'cg', 'poisson-2d'],
    ['ilu', 'gmres', 'convection-diffusion'],
  ])('%s gains from a dropTolerance', (type, krylov, name) => {
    const run = (options) =>
      solve({ matrix: gallery(name), method: { type: krylov }, preconditioner: { type, ...options } });
    const result = run({ dropTolerance: 1e-3 });
    expect(result.iterations).toBeLessThan(run({}).iterations / 2);
    expect(result.preconditioner).toEqual({ type, shift: 0, dropTolerance: 1e-3, fillLimit: 10 });
    expect(() => run({ fillLimit: 3 })).toThrow(/no dropTolerance/);
  });
});
