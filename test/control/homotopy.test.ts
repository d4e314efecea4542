import { describe, expect, it } from 'vitest';
import { sourcesOf } from '../../src/compute/in-process.js';
import { minimize } from '../../src/index.js';
import { trackingProgram } from '../../src/numerics/control/problems/nonlinear/tracking.js';
import { csrProduct } from '../../src/numerics/sparse/csr.js';
import { quasilinear } from '../../src/plan/control/quasilinear.js';
import { float64, float64From, scoped } from '../../src/runtime/arena.js';
import { ControlProblem } from '../../src/schema/control.js';
import { heatedSquare } from '../../src/schema/control/define.js';
import { control } from '../support/control.js';
import { relativeDistance } from '../support/solve.js';

const homotopy = (options = {}) => ({ type: 'sequential-homotopy', ...options });
const box = (...cells) => ({ type: 'box', cells });
const dense = (data) => ({ format: 'dense', data });
const refused = (code) => expect.objectContaining({ code });
const problemOn = (domain, changes = {}) => ({
  type: 'quasilinear',
  domain,
  diffusion: 0.1,
  nonlinearity: 10,
  target: '12*x*(1-x)*y*(1-y)',
  source: 'x',
  boundary: [{ type: 'dirichlet', on: ['left', 'right'], value: '0.2*y' }],
  controlCost: 1e-4,
  controlBounds: { lower: -2, upper: '5 + y' },
  ...changes,
});

describe('the quasilinear problem', () => {
  it.each([[box(4, 3)], [box(3, 2, 2)]])(
    'has derivatives that agree with finite differences on %j',
    (domain) =>
      scoped(() => {
        const posed = quasilinear.pose(ControlProblem.parse(problemOn(domain)), { sources: sourcesOf({}) });
        const program = trackingProgram(posed.model);
        const [n, m, h] = [program.MX.rows, program.MY.rows, 1e-5];
        const wave = (length, k) => float64From(Array.from({ length }, (_, i) => Math.sin(k * (i + 1))));
        const [x, y, v] = [wave(n, 1), wave(m, 2), wave(n, 3)];
        const filled = (length, fill) => {
          const out = float64(length);
          fill(out);
          return [...out];
        };
        const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
        const c = (at) => filled(m, (out) => program.constraint(at, out));
        const g = (at) => filled(n, (out) => program.gradient(at, y, out));
        const lagrangian = (at) => [
          posed.assess({ control: at.subarray(0, n - m), state: at.subarray(n - m), adjoint: y }).objective +
            dot(c(at), y),
        ];
        const slope = (f) => {
          const [ahead, behind] = [h, -h].map((step) =>
            f(float64From(x.map((value, i) => value + step * v[i]))),
          );
          return ahead.map((value, i) => (value - behind[i]) / (2 * h));
        };
        const { G, H } = program.derivatives(x, y);
        expect(relativeDistance([dot(g(x), v)], slope(lagrangian))).toBeLessThan(1e-7);
        expect(
          relativeDistance(
            filled(m, (out) => csrProduct(G, v, out)),
            slope(c),
          ),
        ).toBeLessThan(1e-7);
        expect(
          relativeDistance(
            filled(n, (out) => csrProduct(H, v, out)),
            slope(g),
          ),
        ).toBeLessThan(1e-7);
      }),
  );

  const problem = problemOn(box(8, 8));
  const optimum = control({ problem });

  it('returns the state and objective of a forward simulation under its control', () => {
    const forward = control({
      problem: { ...problem, controlBounds: { lower: optimum.control, upper: optimum.control } },
    });
    expect([optimum.status, forward.status]).toEqual(['converged', 'converged']);
    expect(relativeDistance(forward.state, optimum.state)).toBeLessThan(1e-7);
    expect(forward.objective / optimum.objective).toBeCloseTo(1, 7);
  });

  it("reproduces the solution of -((1 + 3 y^2) y')' = 0, on which y + y^3 is linear", () => {
    const boundary = [{ type: 'dirichlet', on: ['left', 'right'], value: 'x' }];
    const changes = {
      diffusion: 1,
      nonlinearity: 3,
      source: 0,
      boundary,
      controlBounds: { lower: 0, upper: 0 },
    };
    const { state } = control({ problem: problemOn(box(16, 16), changes) });
    state.forEach((y, node) => expect(Math.abs(y + y ** 3 - (node % 17) / 8)).toBeLessThan(0.01));
  });

  it.each([
    ...['basic', 'matching', 'matching-amg', 'decomposition-free', 'triangular'].map((innerSolver) => ({
      innerSolver,
    })),
    { levels: 2 },
  ])('has the same optimum with %j', (options) => {
    const result = control({ problem, method: homotopy(options) });
    expect(result.status).toBe('converged');
    expect(result.objective / optimum.objective).toBeCloseTo(1, 6);
  });

  it('needs fewer trials after a coarser level, and starts with a longer step', () => {
    const { details, iterations } = control({ problem, method: homotopy({ levels: 2 }) });
    expect(details.coarseLevels).toMatchObject([{ cells: [4, 4] }]);
    expect(details.trials[0].lambda).toBeLessThan(0.01);
    expect(iterations).toBeLessThan(0.7 * optimum.iterations);
  });

  it('derives state and adjoint from the control of a start', () => {
    const start = { control: optimum.control };
    const result = control({ problem, start, tolerance: 1e-2 });
    expect([result.status, result.iterations]).toEqual(['converged', 0]);
    expect(relativeDistance(result.state, optimum.state)).toBeLessThan(1e-3);
  });

  it('goes from level to level where no node is prescribed, and the Jacobian is singular', () => {
    const floating = { ...problem, boundary: [] };
    const [one, two] = [1, 2].map((levels) => control({ problem: floating, method: homotopy({ levels }) }));
    expect([one.status, two.status]).toEqual(['converged', 'converged']);
    expect(two.objective / one.objective).toBeCloseTo(1, 6);
  });

  it('is given coarse levels by auto on a large box', () => {
    const levelsOn = (...cells) =>
      control({ problem: problemOn(box(...cells)), maxIterations: 0 }).method.levels;
    expect([levelsOn(16, 16), levelsOn(64, 64), levelsOn(63, 64)]).toEqual([1, 2, 1]);
  });

  it('lists its rejected trials, and doubles lambda after each', () => {
    const { details, iterations } = control({ problem, method: homotopy({ initialLambda: 1e-5 }) });
    expect(details.trials).toHaveLength(iterations);
    expect(details.trials.slice(0, 2)).toMatchObject([{ lambda: 1e-5, accepted: false }, { lambda: 2e-5 }]);
  });

  it('returns its progress when it is stopped far from the optimum', () => {
    const hard = { ...problem, boundary: undefined, controlCost: 1e-6 };
    const [start, early] = [0, 5].map((maxIterations) => control({ problem: hard, maxIterations }));
    expect(early.status).toBe('max-iterations');
    expect(early.objective).toBeLessThan(start.objective);
  });

  it('does not claim a tolerance below rounding', () => {
    expect(control({ problem, tolerance: 1e-30 }).status).toBe('stagnated');
  });

  it('refuses quadrilaterals, and levels that its box does not have', () => {
    expect(() => control({ problem: problemOn({ ...box(4, 4), element: 'quadrilateral' }) })).toThrow(
      refused('unsupported-problem'),
    );
    expect(() => control({ problem, method: homotopy({ levels: 4 }) })).toThrow(
      refused('conflicting-options'),
    );
  });
});

describe('sequential-homotopy beside the other methods', () => {
  const bounded = (changes) =>
    heatedSquare({ domain: box(8, 8), controlBounds: { lower: -20, upper: 10 }, ...changes });
  const program = {
    type: 'quadratic-program',
    quadratic: dense([
      [4, 1, 0],
      [1, 3, 0],
      [0, 0, 0],
    ]),
    linear: [-8, 3, 1],
  };
  it.each([
    [bounded({}), {}],
    [bounded({ lumpMass: true }), { innerSolver: 'decomposition-free' }],
    [bounded({ controlCost: 1e-10 }), {}],
    [bounded({ coefficients: { wind: [20, 5] } }), {}],
    [bounded({ boundary: [] }), { innerSolver: 'matching', levels: 2 }],
    [{ ...program, bounds: { lower: 0, upper: 1.5 } }, {}],
    [{ ...program, bounds: { lower: 0 }, equalities: { matrix: dense([[1, 1, 1]]), rhs: [5] } }, {}],
  ])('agrees on problem %#', (problem, options) => {
    const result = control({ problem, method: homotopy(options) });
    expect(result.status).toBe('converged');
    expect(result.objective / control({ problem }).objective).toBeCloseTo(1, 6);
  });

  it('does not converge where no point is feasible', () => {
    const problem = {
      ...program,
      bounds: { lower: 0 },
      equalities: { matrix: dense([[1, 1, 1]]), rhs: [-1] },
    };
    expect(control({ problem, method: homotopy() }).status).toBe('stagnated');
  });
});

describe('minimize', () => {
  const onCircle = {
    start: [3, 0.5],
    objective: ([a, b]) => a + b,
    gradient: () => [1, 1],
    constraints: ([a, b]) => [a * a + b * b - 25],
    jacobian: ([a, b]) => dense([[2 * a, 2 * b]]),
    hessian: (_x, [y]) =>
      dense([
        [2 * y, 0],
        [0, 2 * y],
      ]),
    lower: [-3, -Infinity],
    upper: [Infinity, 0],
  };

  it('finds the lowest point of an arc, with its multiplier', () => {
    const { status, x, multipliers } = minimize({ ...onCircle, start: [1, -2] });
    expect(status).toBe('converged');
    expect(relativeDistance([...x, ...multipliers], [-3, -4, 1 / 8])).toBeLessThan(1e-7);
  });

  it('solves Rosenbrock’s problem, which has no constraints', () => {
    const { status, x } = minimize({
      start: [-1.2, 1],
      objective: ([a, b]) => 100 * (b - a * a) ** 2 + (1 - a) ** 2,
      gradient: ([a, b]) => [-400 * a * (b - a * a) - 2 * (1 - a), 200 * (b - a * a)],
      hessian: ([a, b]) =>
        dense([
          [1200 * a * a - 400 * b + 2, -400 * a],
          [-400 * a, 200],
        ]),
    });
    expect(status).toBe('converged');
    expect(relativeDistance(x, [1, 1])).toBeLessThan(1e-4);
  });

  it('can be cancelled, and checks what the callbacks return', () => {
    expect(minimize(onCircle, { onProgress: () => false }).status).toBe('cancelled');
    expect(() => minimize({ ...onCircle, gradient: () => [1] })).toThrow(refused('size-mismatch'));
    expect(() => minimize({ ...onCircle, lower: 1 })).toThrow(refused('crossed-bounds'));
  });
});
