import { describe, expect, it } from 'vitest';
import { SetupCache } from '../../src/compute/setup-cache.js';
import { dense, gallery, multiply, norm2, relativeDistance, solve, trueResidual } from '../support/solve.js';
import { adjointOf, combination, randomMatrix, randomVector, table } from '../support/systems.js';

const none = { type: 'none' };
const jacobi = { type: 'jacobi' };
const flexibleCg = { type: 'flexible-cg' };
const gcgMr = { type: 'gcg-mr' };
const onDirections = { ...gcgMr, variant: 'orthogonal-directions' };
const krylov = (type, preconditioner, options = {}) => ({
  type: 'krylov',
  method: { type },
  preconditioner,
  ...options,
});

describe.each([false, true])('with complex = %s', (complex) => {
  const definite = randomMatrix(30, 30, { complex, hermitian: true, diagonal: (i) => 7 + i });
  const general = randomMatrix(30, 30, { complex, diagonal: () => 7 });
  const rhs = randomVector(30, 1, complex);
  const after = (maxIterations, matrix, method) =>
    solve({ matrix, rhs, method, maxIterations, preconditioner: jacobi }).x;

  it.each([{}, { beta: 'standard' }, { depth: 3 }, { depth: 'full' }])(
    'flexible-cg %j is cg for a fixed preconditioner',
    (options) => {
      expect(
        relativeDistance(
          after(5, definite, { ...flexibleCg, ...options }),
          after(5, definite, { type: 'cg' }),
        ),
      ).toBeLessThan(1e-12);
    },
  );

  it('flexible-cg restarted at every step is steepest descent', () => {
    expect(after(4, definite, { ...flexibleCg, restart: 1 })).toEqual(
      after(4, definite, { type: 'steepest-descent' }),
    );
  });

  it.each([gcgMr, onDirections, { ...onDirections, depth: 3, delayedUpdate: true }])(
    '%j is gmres until it truncates',
    (method) => {
      expect(relativeDistance(after(6, general, method), after(6, general, { type: 'gmres' }))).toBeLessThan(
        1e-10,
      );
    },
  );

  it.each([gcgMr, onDirections, { ...onDirections, delayedUpdate: true }])(
    '%j at depth 2 never lets the residual rise',
    (method) => {
      const result = solve({
        matrix: general,
        rhs,
        method: { ...method, depth: 2 },
        preconditioner: none,
        history: true,
      });
      expect(trueResidual(general, rhs, result.x)).toBeLessThan(1e-8);
      expect(result.history).toEqual(result.history.toSorted((a, b) => b - a));
    },
  );

  it('applies the adjoint of an inner solve', () => {
    const inner = { ...krylov('gmres', jacobi, { tolerance: 1e-12 }), matrix: adjointOf(general) };
    const preconditioner = {
      type: 'product',
      factors: [{ type: 'solve', preconditioner: inner, adjoint: true }],
    };
    expect(solve({ matrix: general, rhs, method: gcgMr, preconditioner })).toMatchObject({
      status: 'converged',
      iterations: 1,
    });
  });

  it('holds flexible-cg to the bound with the worst-case preconditioner', () => {
    const solution = randomVector(30, 2, complex);
    const { history, details } = solve({
      matrix: definite,
      rhs: multiply(definite, solution),
      method: { ...flexibleCg, conditionNumber: 3 },
      preconditioner: { type: 'worst-case', conditionNumber: 3 },
      stoppingRule: { type: 'error', norm: 'energy', solution, inHistory: true },
      history: true,
    });
    expect(details.method.convergenceBound).toBe(0.5);
    expect(history[10]).toBeCloseTo(0.5 ** 10, 10);
  });
});

describe('an inner solve', () => {
  const matrix = gallery('poisson-2d', { n: 16 });

  it('takes a fixed number of steps at each depth', () => {
    const preconditioner = krylov('flexible-cg', krylov('cg', jacobi, { steps: 3 }), { steps: 2 });
    const result = solve({ matrix, method: flexibleCg, preconditioner });
    expect(result).toMatchObject({ status: 'converged', innerIterations: result.iterations * 2 * (1 + 3) });
  });

  it('is refused by a method that needs a fixed preconditioner, and warned of with the standard beta', () => {
    const preconditioner = krylov('psdi', jacobi, { steps: 2 });
    expect(() => solve({ matrix, method: { type: 'cg' }, preconditioner })).toThrow(/flexible-cg/);
    expect(() => solve({ matrix, method: { type: 'minres' }, preconditioner })).toThrow(/gcg-mr/);
    expect(
      solve({ matrix, method: { ...flexibleCg, beta: 'standard' }, preconditioner, maxIterations: 1 })
        .warnings[0],
    ).toMatch(/may stall/);
  });

  it('is cancelled from within', () => {
    let asked = 0;
    const supervisor = { interruption: () => (++asked > 20 ? 'cancelled' : undefined) };
    const result = solve(
      { matrix, method: flexibleCg, preconditioner: krylov('steepest-descent', none, { steps: 5000 }) },
      { supervisor },
    );
    expect(result.status).toBe('cancelled');
    expect(result.innerIterations).toBeLessThan(20);
  });

  it('is tightened by the sign check when it gives no descent', () => {
    const request = {
      matrix: dense([
        [0, 1],
        [-1, 0],
      ]),
      rhs: [1, 2],
      preconditioner: krylov('gmres', none, { steps: 1 }),
    };
    expect(solve({ ...request, method: gcgMr })).toMatchObject({
      status: 'converged',
      details: { method: { repeatedSteps: 1 } },
    });
    expect(solve({ ...request, method: { ...gcgMr, signCheck: false } }).status).toBe('stagnated');
  });
});

describe('randomness', () => {
  const matrix = gallery('poisson-2d', { n: 8 });

  it.each([
    { matrix, method: flexibleCg, preconditioner: { type: 'random-two-grid', redraw: true } },
    { matrix, method: flexibleCg, preconditioner: { type: 'worst-case' } },
    ...['uniform', 'normal'].map((beta) => ({
      matrix: gallery('shifted-laplacian', { n: 3, shift: 30 }),
      method: { type: 'psdi-1d', beta },
      preconditioner: none,
      maxIterations: 5000,
    })),
  ])('repeats itself with a cached plan: $method $preconditioner', (request) => {
    const cache = new SetupCache(2 ** 26);
    const [first, second] = [solve(request, { cache }), solve(request, { cache })];
    while (cache.reclaim());
    expect(first.status).toBe('converged');
    expect(second).toMatchObject({ cached: true, x: first.x });
  });

  it('takes a user’s prolongators', () => {
    const prolongators = [dense(table(64, 64, (i, j) => +(i === j)))];
    expect(
      solve({ matrix, method: { type: 'cg' }, preconditioner: { type: 'random-two-grid', prolongators } })
        .iterations,
    ).toBe(1);
  });
});

describe('a product', () => {
  const B = randomMatrix(8, 5);
  const matrix = randomMatrix(5, 5, { hermitian: true, diagonal: () => 5 });
  const centre = {
    type: 'solve',
    preconditioner: { ...jacobi, matrix: dense(table(8, 8, (i, j) => (i === j ? i + 1 : 0))) },
  };
  const run = (factors, scale = 1) =>
    solve({
      matrix,
      rhs: randomVector(5, 1),
      method: { type: 'cg' },
      preconditioner: { type: 'product', factors, scale },
    });
  const sandwich = [{ type: 'multiply', matrix: B, adjoint: true }, centre, { type: 'multiply', matrix: B }];

  it('is symmetric if it reads the same backwards', () => {
    expect(run(sandwich, 3).status).toBe('converged');
    expect(() => run([...sandwich, { type: 'solve', preconditioner: jacobi }])).toThrow(/not symmetric/);
    expect(() => run(sandwich, -1)).toThrow(/not positive definite/);
  });

  it('names factors that do not fit', () => {
    expect(() => run(sandwich.slice(1))).toThrow(/8 x 8, 8 x 5/);
  });
});

describe('the stopping rules', () => {
  const matrix = randomMatrix(30, 30, { hermitian: true, diagonal: (i) => 4 + i });
  const [solution, x0] = [randomVector(30, 1), randomVector(30, 2)];
  const rhs = multiply(matrix, solution);
  const residualOf = (x) => combination(1, rhs, -1, multiply(matrix, x));
  const T = (r) => r.map((value, i) => value / matrix.data[i][i]);
  const largest = (v) => Math.max(...v.map(Math.abs));
  const relative = (size) => (x) => size(residualOf(x)) / size(rhs);

  it.each([
    [{ type: 'initial-residual' }, (x) => norm2(residualOf(x)) / norm2(residualOf(x0))],
    [{ type: 'preconditioned-maximum' }, relative((r) => largest(T(r)))],
    [{ type: 'normal' }, relative((r) => norm2(multiply(matrix, r)))],
    [{ type: 'weighted' }, relative((r) => norm2(multiply(matrix, T(r))))],
    [{ type: 'error', solution }, (x) => relativeDistance(x, solution)],
  ])('%#: reports its recomputed figure, and stops at the first step that meets it', (rule, figure) => {
    for (const type of ['minres', 'psdi']) {
      const stoppingRule = { ...rule, inHistory: true };
      const result = solve({
        matrix,
        rhs,
        x0,
        method: { type },
        preconditioner: jacobi,
        stoppingRule,
        tolerance: 1e-5,
        history: true,
      });
      expect(result.stoppingRule.value / figure(result.x)).toBeCloseTo(1, 6);
      expect(result.history.findIndex((value) => value <= 1e-5)).toBe(result.iterations);
    }
  });

  it('checks only at the interval', () => {
    const stoppingRule = { type: 'normal', checkInterval: 7 };
    expect(
      solve({ matrix, rhs, method: { type: 'minres' }, preconditioner: none, stoppingRule }).iterations % 7,
    ).toBe(0);
  });

  it('has the backward error of one MINRES step', () => {
    // For diag(1, 3) and b = (1, 1): beta_1^2 = 2, alpha_1 = 2, beta_2 = 1, x = 0.4 b and ||r||^2 = 0.4.
    const request = {
      matrix: dense([
        [1, 0],
        [0, 3],
      ]),
      rhs: [1, 1],
      preconditioner: none,
      stoppingRule: { type: 'backward-error' },
      maxIterations: 1,
    };
    expect(solve({ ...request, method: { type: 'minres' } }).stoppingRule.value).toBeCloseTo(
      Math.sqrt(0.4 / (7 * 0.32)),
      12,
    );
    expect(() => solve({ ...request, method: { type: 'cg' } })).toThrow(/needs the method minres/);
  });
});
