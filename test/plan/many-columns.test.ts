import { describe, expect, it } from 'vitest';
import { everyMethod } from '../support/catalogue.js';
import { dense, gallery, relativeDistance, solve, trueResidual } from '../support/solve.js';
import { combination, randomMatrix, randomVector, table } from '../support/systems.js';

const TYPES = ['block-cg', 'block-minres', 'bicg', 'qmr', 'bicgstab'];
const methods = everyMethod.filter(
  ({ type, variant }) => TYPES.includes(type) && (variant || type === 'block-minres'),
);
const none = { type: 'none' };
const named = (specs) => specs.map((spec) => [Object.values(spec).join(' '), spec]);
const extras = [
  { type: 'block-minres', dependence: 'replace', padding: 2 },
  { type: 'block-minres', elimination: 'householder', recompute: true },
  { type: 'qmr', orthonormalize: true },
  { type: 'bicgstab', panelWidth: 2 },
];

function matrixFor({ type }, n, complex) {
  const diagonal = (i) => (type === 'block-minres' && i % 2 ? -1 : 1) * (8 + (i % 5));
  return randomMatrix(n, n, { complex, hermitian: type.startsWith('block'), diagonal });
}

const randomColumns = (n, count, complex = false) =>
  Array.from({ length: count }, (_, j) => randomVector(n, 977 * j, complex));

/** Whatever the status of a column, its figures must be true. */
function honest(request) {
  const result = solve({ preconditioner: none, ...request });
  request.rhs.columns.forEach((b, j) => {
    const { status, relativeResidual, diagnosis } = result.columns[j];
    const residual = trueResidual(request.matrix, b, result.x.columns[j]) || 0;
    expect(Math.abs(relativeResidual - residual)).toBeLessThan(1e-14 + 1e-6 * residual);
    expect(status === 'converged').toBe(residual <= 1e-8);
    if (status !== 'converged') expect(diagnosis).toMatch(/\w+ \w+/);
  });
  return result;
}

describe.each(named([...methods, ...extras]))('%s', (_name, method) => {
  const mayBreakDown = method.variant === 'block' && method.type.startsWith('bicg');
  const expectSolved = (request) => {
    const result = honest({ ...request, method });
    if (!mayBreakDown) expect(result.status, result.diagnosis).toBe('converged');
    return result;
  };

  it.each([false, true])('solves independent columns in few steps (complex: %s)', (complex) => {
    const rhs = { columns: randomColumns(41, 3, complex) };
    const preconditioner = { type: 'scaling' };
    const result = honest({ matrix: matrixFor(method, 41, complex), rhs, method, preconditioner });
    expect(result.status, result.diagnosis).toBe('converged');
    expect(result.iterations).toBeLessThanOrEqual(method.type === 'block-minres' ? 48 : 30);
  });

  it.each([false, true])('takes zero, repeated, dependent and unequal columns (complex: %s)', (complex) => {
    const [a, b, c] = randomColumns(30, 3, complex);
    const times = (factor, u) => combination(factor, u, 0, u);
    const columns = [
      a,
      times(0, a),
      a,
      times(-1, a),
      b,
      combination(1, a, 1, b),
      times(1e-12, c),
      times(1e170, b),
    ];
    const result = expectSolved({ matrix: matrixFor(method, 30, complex), rhs: { columns } });
    expect(result.columns[1]).toMatchObject({ iterations: 0, relativeResidual: 0 });
    expect(result.status).toBe('converged');
    expect(result.details?.method?.switchedTo).toBe(mayBreakDown ? 'block-qr' : undefined);
  });

  it('takes more columns than rows, and columns that cancel', () => {
    const columns = randomColumns(4, 9);
    const matrix = matrixFor(method, 4, false);
    expectSolved({ matrix, rhs: { columns } });
    expectSolved({ matrix, rhs: { columns: [columns[0], columns[0].map((value) => -value)] } });
  });

  it('leaves an exact guess alone, drops one that overflows, and stops at the limit', () => {
    const request = { matrix: matrixFor(method, 30, false), rhs: { columns: randomColumns(30, 3) } };
    const [exact] = solve({ ...request, method: { type: 'direct' } }).x.columns;
    const x0 = { columns: [exact, exact.map(() => 1e308), exact.map(() => 0)] };
    const result = honest({ ...request, method, x0, maxIterations: 4 });
    expect(result.x.columns[0]).toEqual(exact);
    expect(result.columns.map(({ status, iterations }) => [status, iterations])).toEqual([
      ['converged', 0],
      ['max-iterations', 4],
      ['max-iterations', 4],
    ]);
    expect(result.relativeResidual).toBeLessThan(1);
  });

  it('does not converge on a column that has no solution', () => {
    const matrix = dense([
      [1, -1, 0],
      [-1, 2, -1],
      [0, -1, 1],
    ]);
    const result = honest({
      matrix,
      rhs: {
        columns: [
          [2, 1, 0],
          [1, 0, -1],
        ],
      },
      method,
    });
    expect(result.columns[0].status).not.toBe('converged');
    expect(result.relativeResidual).toBeLessThanOrEqual(1);
    if (method.variant === 'loop-interchanged') expect(result.columns[1].status).toBe('converged');
  });
});

describe('several columns', () => {
  const matrix = gallery('convection-diffusion', { n: 12, rhs: 'random', columns: 4 });

  it('gives each column the steps that it would take alone, if loop-interchanged', () => {
    const request = {
      matrix: gallery('poisson-2d', { n: 12, rhs: 'random', columns: 5 }),
      preconditioner: { type: 'ic' },
    };
    const steps = (method) => solve({ ...request, method }).columns.map(({ iterations }) => iterations);
    expect(steps({ type: 'block-cg', variant: 'loop-interchanged' })).toEqual(steps({ type: 'cg' }));
    expect(Math.max(...steps({ type: 'block-cg' }))).toBeLessThan(Math.min(...steps({ type: 'cg' })));
  });

  it('spends s + 1 products a step in the economic variant, and 2 s in the global one', () => {
    const products = (variant, maxIterations) =>
      solve({ matrix, method: { type: 'bicg', variant }, preconditioner: none, maxIterations }).products;
    const perStep = (variant) => products(variant, 21) - products(variant, 20);
    expect([perStep('economic'), perStep('global')]).toEqual([5, 8]);
  });

  it('refuses a variant that the method lacks, and a shadow of the wrong width', () => {
    expect(() => solve({ matrix, method: { type: 'bicgstab', variant: 'economic' } })).toThrow(/variant/);
    expect(() => solve({ matrix, method: { type: 'bicg', shadow: randomVector(144, 1) } })).toThrow(
      /method.shadow has 1/,
    );
  });

  it('takes its first step from the shadow residual that it is given', () => {
    const diagonal = dense(table(2, 2, (i, j) => (i === j ? 2 + i : 0)));
    const method = {
      type: 'bicg',
      shadow: {
        columns: [
          [1, 0],
          [0, 1],
        ],
      },
    };
    const { x } = solve({
      matrix: diagonal,
      rhs: {
        columns: [
          [6, 6],
          [6, 6],
        ],
      },
      method,
      preconditioner: none,
      maxIterations: 1,
    });
    expect(x.columns).toEqual([
      [3, 3],
      [2, 2],
    ]);
  });

  it('honours a stopping rule that has to be recomputed', () => {
    const problem = gallery('poisson-2d', { n: 10, rhs: 'random-solution', columns: 3 });
    const stoppingRule = { type: 'error', solution: { ...problem, part: 'solution' } };
    for (const type of TYPES) {
      const result = solve({
        matrix: problem,
        method: { type },
        preconditioner: none,
        stoppingRule,
        tolerance: 1e-4,
      });
      expect(result.status).toBe('converged');
      expect(result.stoppingRule.value).toBeGreaterThan(1e-6);
    }
  });

  it.each([{ type: 'qmr', panelWidth: 3 }, { type: 'gmres' }])(
    'reports every column in the progress of $type, and the true residuals last',
    (method) => {
      const events = [];
      const supervisor = { onProgress: (event) => events.push(event) };
      const result = solve({ matrix, method, preconditioner: none }, { supervisor });
      expect(events[0].columns.map(({ status }) => status)).toEqual(Array(4).fill('running'));
      result.columns.forEach(({ status, iterations, relativeResidual }, j) => {
        expect(events.at(-1).columns[j]).toMatchObject({ status, iterations });
        expect(events.at(-1).columns[j].residual / relativeResidual).toBeCloseTo(1, 4);
      });
    },
  );

  it('returns its best iterates when it is cancelled', () => {
    let steps = 0;
    const supervisor = {
      onProgress: ({ iteration }) => (steps = iteration),
      interruption: () => (steps >= 8 ? 'cancelled' : undefined),
    };
    const { columns } = solve(
      { matrix, method: { type: 'bicgstab', panelWidth: 2 }, preconditioner: none },
      { supervisor },
    );
    expect(columns.map(({ status }) => status)).toEqual(Array(4).fill('cancelled'));
    expect(columns.map(({ relativeResidual }) => relativeResidual < 1)).toEqual([true, true, false, false]);
  });

  it.each([
    ['poisson-3d', {}, { type: 'block-cg', variant: 'loop-interchanged' }],
    ['convection-diffusion', { dimension: 3 }, { type: 'bicgstab' }],
  ])('loses nothing to a multigrid cycle in single precision, on %s', (name, parameters, method) => {
    const request = {
      matrix: gallery(name, { n: 28, rhs: 'random', columns: 5, ...parameters }),
      preconditioner: { type: 'amg' },
      tolerance: 1e-12,
      inline: true,
    };
    const [together, alone] = [32, 1].map((panelWidth) =>
      solve({ ...request, method: { ...method, panelWidth } }),
    );
    expect(together.status).toBe('converged');
    expect(together.iterations).toBeLessThanOrEqual(alone.iterations + 1);
    expect(relativeDistance(together.x.columns[4], alone.x.columns[4])).toBeLessThan(1e-9);
  });

  it('finishes a long run of CG in double precision', () => {
    const request = {
      matrix: gallery('shifted-laplacian', { n: 170, shift: -30_000, rhs: 'random', columns: 3 }),
      preconditioner: { type: 'amg', matrix: gallery('shifted-laplacian', { n: 170, shift: 0 }) },
    };
    const together = solve({ ...request, method: { type: 'block-cg', variant: 'loop-interchanged' } });
    const alone = solve({ ...request, method: { type: 'cg' } });
    expect(together.status).toBe('converged');
    expect(together.iterations).toBeGreaterThan(110);
    expect(together.iterations).toBeLessThanOrEqual(1.25 * alone.iterations);
  });
});
