import { describe, expect, it } from 'vitest';
import { analyze } from '../../src/compute/analyze/analyze.js';
import { computeInProcess } from '../../src/compute/in-process.js';
import { SetupCache } from '../../src/compute/setup-cache.js';
import { gridMatrix } from '../../src/numerics/gallery/grid.js';
import { RandomStream } from '../../src/numerics/random.js';
import { leavingRule, pricedAt, stepsToGo } from '../../src/plan/cost/leaving.js';
import { spend } from '../../src/runtime/work.js';
import { AnalyzeRequest } from '../../src/schema/analyze.js';
import { csrSpec, dense, gallery, multiply, norm2, relativeDistance, solve } from '../support/solve.js';
import { csr, errorOf, laplacian, times } from '../support/sparse.js';

const analysed = (matrix, options = {}) => computeInProcess(analyze, AnalyzeRequest, { matrix, ...options });
const tried = ({ attempts }) =>
  attempts.map(({ method, preconditioner }) => `${method.type} ${preconditioner.type}`);
/** As a user's own arrays, of which nothing is known but the entries. */
const bare = (name, parameters) => ({
  matrix: { format: 'blocks', blocks: [[gallery(name, parameters)]] },
  rhs: gallery(name, parameters),
});

describe('the first choice', () => {
  it.each([
    ['direct none', 'poisson-2d', { n: 20 }],
    ['cg amg', 'poisson-3d', { n: 24, shuffle: true }],
    ['cg jacobi', 'shifted-laplacian', { n: 120, shift: -1e5 }],
    ['cg jacobi', 'shifted-laplacian', { n: 24, dimension: 3, shift: -100 }],
    ['cg amg', 'shifted-laplacian', { n: 24, dimension: 3, shift: -5 }],
    ['direct none', 'shifted-laplacian', { n: 127, shift: 3000 }],
    ['minres absolute-value', 'shifted-laplacian', { n: 24, dimension: 3, shift: 100 }],
    ['direct none', 'shifted-laplacian', { n: 26, dimension: 3, shift: 1500 }],
    ['bicgstab ilu', 'convection-diffusion', { n: 24, dimension: 3 }],
    ['bicgstab amg', 'convection-diffusion', { n: 120, peclet: 0.02 }],
    ['block-cg amg', 'poisson-3d', { n: 24, rhs: 'random', columns: 4 }],
    ['bicgstab amg', 'convection-diffusion', { n: 24, dimension: 3, rhs: 'random', columns: 4 }],
    ['gmres presb', 'time-harmonic-control', { n: 22, dimension: 3 }],
    ['gmres saddle-point', 'stokes', { n: 250 }],
  ])('is %s for %s %j', (plan, name, parameters) => {
    const result = solve(bare(name, parameters));
    expect([result.status, tried(result)]).toEqual(['converged', [plan]]);
  });

  it('is multigrid for a strong wind along the rows of a plane grid', () => {
    const rows = laplacian(260, 1);
    const x = rows.map((_, i) => 2 + Math.sin(i));
    const result = solve({ matrix: csr(rows), rhs: times(rows, x), inline: true });
    expect(tried(result)).toEqual(['bicgstab amg']);
    expect(errorOf(result.x, x)).toBeLessThan(1e-5);
  });

  it('is a factorisation for a large dense matrix, whatever its diagonal', () => {
    const stream = new RandomStream();
    const row = () => Array.from({ length: 1001 }, () => stream.uniform() - 0.5);
    expect(tried(solve({ matrix: dense(row().map(row)), rhs: row() }))).toEqual(['direct none']);
  });

  it.each([
    ['cg amg', { type: 'amg' }, 'poisson-2d'],
    ['flexible-cg krylov', { type: 'krylov' }, 'poisson-2d'],
    ['gmres krylov', { type: 'krylov' }, 'convection-diffusion'],
    ['minres absolute-value', { type: 'absolute-value' }, 'shifted-laplacian'],
    ['gmres direct', { type: 'direct' }, 'shifted-laplacian'],
  ])('is %s for the user’s preconditioner', (plan, preconditioner, name) => {
    expect(tried(solve({ matrix: gallery(name), preconditioner }))).toEqual([plan]);
  });
});

describe('a plan that does not do', () => {
  // Rubber: the entries suggest multigrid, which then stalls.
  const request = bare('elasticity', { n: 18, poissonRatio: 0.4999 });

  it('is not left on a plateau before it has had the steps that it was priced at', () => {
    const leavesAt = (afterSteps) => {
      const [giveUp, history] = [leavingRule(1e-8, 1, pricedAt('another', 10, afterSteps)), [1]];
      do {
        spend(1);
        history.push(1);
      } while (!giveUp(history));
      return history.length - 1;
    };
    expect([leavesAt(0), leavesAt(30)]).toEqual([8, 30]);
  });

  it('gives way to a stronger one, which the next solve begins with', () => {
    const cache = new SetupCache(2 ** 28);
    const first = solve(request, { cache });
    expect(first.attempts.map(({ outcome }) => outcome)).toEqual([
      expect.stringMatching(/too slowly|refused/),
      'converged',
    ]);
    const second = solve(request, { cache });
    expect([tried(second), second.cached, second.x]).toEqual([['direct none'], true, first.x]);
    while (cache.reclaim());
  });

  it('is not tried twice for having been kept', () => {
    const cache = new SetupCache(2 ** 28);
    const rhs = Array.from(
      { length: solve({ ...request, maxIterations: 1, inline: true }).x.length },
      (_, i) => Math.sin(i * i),
    );
    expect(tried(solve({ ...request, rhs, tolerance: 0.9 }, { cache }))).toEqual(['cg amg']);
    expect(tried(solve(request, { cache }))).toEqual(['cg amg', 'direct none']);
    while (cache.reclaim());
  });

  it('spends from one limit of iterations, and leaves its best iterate', () => {
    const result = solve({ ...bare('poisson-3d', { n: 24 }), maxIterations: 3 });
    expect([result.status, result.iterations, tried(result)]).toEqual(['max-iterations', 3, ['cg amg']]);
    expect(result.relativeResidual).toBeLessThan(0.1);
  });

  it('is the last, if it has come as far as rounding allows', () => {
    const result = solve({ ...bare('poisson-3d', { n: 24 }), tolerance: 1e-20 });
    expect([result.status, tried(result), result.diagnosis]).toEqual([
      'stagnated',
      ['cg amg'],
      expect.stringContaining('Rounding'),
    ]);
  });

  it('is judged by its rate', () => {
    const history = (factor) => Array.from({ length: 21 }, (_, k) => factor ** k);
    expect(stepsToGo(history(0.8), 1e-8)).toBeCloseTo(Math.log(1e-8) / Math.log(0.8) - 20, 6);
    expect(stepsToGo(history(1), 1e-8)).toBe(Infinity);
  });
});

describe('least squares', () => {
  it('for a rectangular matrix', () => {
    const result = solve({
      matrix: dense([
        [1, 0],
        [1, 1],
        [1, 2],
      ]),
      rhs: [1, 2, 2],
    });
    expect(result.status).toBe('least-squares');
    expect(relativeDistance(result.x, [7 / 6, 1 / 2])).toBeLessThan(1e-8);
  });

  it.each([
    [
      'symmetric',
      [
        [1, -1, 0],
        [-1, 2, -1],
        [0, -1, 1],
      ],
      [2, 1, 0],
      [1, 0, -1],
    ],
    [
      'nonsymmetric',
      [
        [1, 2],
        [3, 6],
      ],
      [1, 0],
      [1 / 50, 2 / 50],
    ],
    ['zero', [[0]], [1], [0]],
  ])('of least norm for a singular %s matrix', (_kind, rows, rhs, x) => {
    const result = solve({ matrix: dense(rows), rhs });
    expect(result.status).toBe('least-squares');
    result.x.forEach((value, i) => expect(value).toBeCloseTo(x[i], 7));
  });

  it('unweighted on a large Neumann problem, where the residual is the mean of b', () => {
    const problem = gallery('neumann-laplacian', { n: 120 });
    const rhs = Array.from({ length: 120 * 120 }, (_, i) => 0.5 + Math.sin(i));
    const result = solve({ matrix: problem, rhs });
    const mean = rhs.reduce((sum, value) => sum + value) / rhs.length;
    expect([result.status, tried(result)]).toEqual(['least-squares', ['minres amg']]);
    expect(result.relativeResidual).toBeCloseTo((mean * 120) / norm2(rhs), 8);
  });
});

describe('unknowns that no equation mentions', () => {
  const [n, stray] = [120 * 120, 2];
  const zero = { format: 'coo', shape: [stray, stray], row: [0], col: [1], data: [0] };
  const padded = (name) => ({
    format: 'blocks',
    blocks: [
      [zero, null],
      [null, gallery(name, { n: 120 })],
    ],
  });
  const rest = Array.from({ length: n }, (_, i) => 0.5 + Math.sin(i));

  it('change neither the plan nor the other unknowns, and keep their guess', () => {
    const alone = solve({ matrix: bare('poisson-2d', { n: 120 }).matrix, rhs: rest });
    const matrix = padded('poisson-2d');
    const result = solve({ matrix, rhs: [0, 0, ...rest], x0: [7, 0, ...Array(n).fill(0)] });
    expect([result.status, tried(result), result.products]).toEqual([
      'converged',
      ['cg amg'],
      alone.products,
    ]);
    expect(result.x.slice(0, 2)).toEqual([7, 0]);
    expect(relativeDistance(result.x.slice(2), alone.x)).toBeLessThan(1e-10);
    expect(result.warnings).toEqual([expect.stringMatching(/^2 unknowns/)]);
    expect(analysed(matrix).choice.preconditioner.type).toBe('amg');
  });

  it('leave their right-hand side as the residual, column by column', () => {
    const columns = [
      [0, 0, ...rest],
      [3, 4, ...rest],
      [3, 4, ...Array(n).fill(0)],
    ].map((real) => ({ real, imag: real }));
    const result = solve({ matrix: padded('poisson-2d'), rhs: { columns } });
    expect(result.columns.map(({ status }) => status)).toEqual([
      'converged',
      'least-squares',
      'least-squares',
    ]);
    expect(result.columns[1].relativeResidual).toBeCloseTo(5 / norm2(columns[1].real), 10);
    expect(result.details.method.residualNorm).toBeCloseTo(5 * Math.SQRT2, 8);
  });

  it('add to what a singular rest leaves', () => {
    const rhs = [3, 4, ...rest];
    const result = solve({ matrix: padded('neumann-laplacian'), rhs });
    const alongConstants = rest.reduce((sum, value) => sum + value) / Math.sqrt(n);
    expect([result.status, tried(result)]).toEqual(['least-squares', ['minres amg']]);
    expect(result.relativeResidual).toBeCloseTo(Math.hypot(5, alongConstants) / norm2(rhs), 8);
  });
});

describe('analysis', () => {
  it('finds Dirichlet rows that spoil symmetry', () => {
    const result = analysed(
      dense([
        [1, 0, 0, 0],
        [-1, 2, -1, 0],
        [0, -1, 2, -1],
        [0, 0, 0, 1],
      ]),
    );
    expect(result).toMatchObject({
      symmetry: 'nonsymmetric',
      dirichletRows: { count: 2, first: [0, 3], spoilSymmetry: true },
      likelySingular: false,
    });
    expect(result.findings.join(' ')).toContain('Dirichlet');
  });

  it('finds a zero block, empty rows and poor scaling', () => {
    const result = analysed(
      dense([
        [1e9, 0, 1, 0],
        [0, 1, 1, 0],
        [1, 1, 0, 0],
        [0, 0, 0, 0],
      ]),
      { patternSize: 2 },
    );
    expect(result).toMatchObject({
      definiteness: 'indefinite',
      inertia: { positive: 2, negative: 1, zero: 1 },
      zeroDiagonalBlock: [2, 3],
      emptyRows: { count: 1, first: [3] },
      likelySingular: true,
      rowScales: [1, 1e9],
      pattern: [
        [2, 2],
        [2, 0],
      ],
    });
  });

  it('estimates the spectrum from within, and narrows it with a preconditioner', () => {
    const matrix = csrSpec(gridMatrix({ n: 20, dimension: 2 }));
    const exact = [1, 20].map((k) => 8 * 21 ** 2 * Math.sin((k * Math.PI) / 42) ** 2);
    const { spectrum, choice } = analysed(matrix);
    spectrum.extent.forEach((end, k) => expect(end / exact[k]).toBeCloseTo(1, 4));
    expect(analysed(matrix, { preconditioner: { type: 'ic' } }).spectrum.condition).toBeLessThan(
      spectrum.condition / 5,
    );
    expect(choice.method.type).toBe(solve({ matrix, rhs: multiply(matrix, Array(400).fill(1)) }).method.type);
  });

  it('gives the singular values of a matrix that is not square', () => {
    const { spectrum, choice } = analysed(
      dense([
        [3, 0],
        [0, 2],
        [0, 0],
      ]),
    );
    expect([spectrum.of, choice.method.type]).toEqual(['singular-values', 'direct']);
    expect(relativeDistance(spectrum.extent, [2, 3])).toBeLessThan(1e-10);
  });
});
