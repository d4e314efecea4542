import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { minimize } from '../../src/index.js';
import { control } from '../support/control.js';
import { CASES, onGrid, posedIn, stencil } from '../support/control-units.js';
import { dense } from '../support/solve.js';

const valuesOf = (array) =>
  array.columns?.flat() ?? (array.real ? [...array.real, ...array.imag] : [...array]);

/** The largest error, beside the largest value. */
function error(found, exact, unit = 1) {
  const [a, b] = [found, exact].map(valuesOf);
  return Math.max(...a.map((value, i) => Math.abs(value / unit - b[i]))) / Math.max(...b.map(Math.abs));
}

const factor = fc.integer({ min: -150, max: 150 }).map((tenths) => 10 ** (tenths / 10));

describe('a change of units', () => {
  it.each(CASES)('changes neither verdict nor answer of %s %j by %j', (kind, options, method) => {
    const exact = control({
      problem: posedIn({ K: 1, M: 1, state: 1 }, kind, options).problem,
      method,
      tolerance: 1e-11,
    });
    const property = fc.property(fc.record({ K: factor, M: factor, state: factor }), (units) => {
      const posed = posedIn(units, kind, options);
      fc.pre(!(posed.problem.nonlinearity > 1e30));
      const result = control({ problem: posed.problem, method });
      expect(result.status).toBe('converged');
      expect(error(result.state, exact.state, units.state)).toBeLessThan(1e-5);
      expect(error(result.control, exact.control, posed.control)).toBeLessThan(1e-5);
    });
    fc.assert(property, { seed: 16, numRuns: 2, endOnFailure: true, unbiased: true });
  });

  it('does not change the figures of a point that is not optimal', () => {
    const figuresIn = (units) => {
      const posed = posedIn(units, 'linear-quadratic', { bounded: true, stateBounded: true });
      const shape = (unit) => onGrid(12, (x, y) => unit * x * (1 - y));
      const start = {
        state: shape(units.state),
        control: shape(posed.control),
        adjoint: shape((1e-3 * units.state * units.M) / units.K),
      };
      return control({ problem: posed.problem, start, maxIterations: 0 }).optimality;
    };
    const plain = figuresIn({ K: 1, M: 1, state: 1 });
    for (const [name, figure] of Object.entries(figuresIn({ K: 2e11, M: 1e-7, state: 1e5 })))
      expect(figure / plain[name]).toBeCloseTo(1, 9);
  });
});

/** A nine-point stencil of bilinear elements, at the inner nodes of the unit square. */
function applied(cells, [centre, side, corner], x) {
  const row = cells + 1;
  return x.flatMap((value, i) => {
    if ([i % row, Math.floor(i / row)].some((index) => index === 0 || index === cells)) return [];
    const around = (steps) => steps.reduce((sum, step) => sum + x[i + step] + x[i - step], 0);
    return [centre * value + side * around([1, row]) + corner * around([row - 1, row + 1])];
  });
}

describe('a control that is weak for its cost', () => {
  it.each([1e4, 2e11])('meets its state equation under a diffusion of %d', (diffusion) => {
    const problem = {
      type: 'linear-quadratic',
      domain: { type: 'box', cells: [64, 64] },
      target: 'x*y',
      controlCost: 0.01,
      coefficients: { diffusion },
    };
    const result = control({ problem });
    const Ky = applied(
      64,
      [8, -1, -1].map((entry) => (diffusion * entry) / 3),
      result.state,
    );
    const Mu = applied(
      64,
      [16, 4, 1].map((entry) => entry / 36 / 64 ** 2),
      result.control,
    );
    expect(result.status).toBe('converged');
    expect(Math.hypot(...Ky.map((value, i) => value - Mu[i])) / Math.hypot(...Mu)).toBeLessThan(1.01e-8);
  });

  // Once the cost outweighs the tracking, state and control are inversely proportional to it.
  const distinct = CASES.filter(
    ([, { stateBounded, sparse }, { innerSolver }]) => !stateBounded && !sparse && !innerSolver,
  );
  it.each(distinct)('is found in %s %j by %j', (kind, options, method) => {
    const [weak, weaker] = [1e10, 1e24].map((cost) =>
      control({ problem: posedIn({ K: 1, M: 1, state: 1 }, kind, { ...options, cost }).problem, method }),
    );
    expect([weak.status, weaker.status]).toEqual(['converged', 'converged']);
    expect(error(weaker.control, weak.control, 1e-14)).toBeLessThan(1e-5);
    expect(error(weaker.u ?? weaker.state, weak.u ?? weak.state, 1e-14)).toBeLessThan(1e-5);
  });

  it('keeps a state bound that is tiny beside the target', () => {
    const { problem } = posedIn({ K: 1, M: 1, state: 1 }, 'linear-quadratic', { cost: 1e10 });
    const upper = Math.max(...control({ problem }).state) / 2;
    const { status, state } = control({ problem: { ...problem, stateBounds: { upper } } });
    expect(status).toBe('converged');
    expect(Math.max(...state) / upper).toBeCloseTo(1, 7);
  });
});

it('knows a control or a state that is 0 at the optimum from one that is wrong', () => {
  const problem = {
    type: 'linear-quadratic',
    domain: { type: 'box', cells: [30, 30] },
    target: 3,
    controlCost: 1e-2,
  };
  const atRest = control({ problem: { ...problem, boundary: [] } });
  const barred = control({
    problem: { ...problem, controlBounds: { upper: 0 } },
    method: { type: 'interior-point', preconditioner: 'block-triangular' },
  });
  expect([atRest.status, barred.status, barred.warnings]).toEqual(['converged', 'converged', []]);
  expect(Math.max(...[...atRest.control, ...barred.state].map(Math.abs))).toBeLessThan(1e-8);
});

it('does not let penalty rows hide the other equations', () => {
  const side = 24;
  const isLeft = (i) => i % side === 0;
  const { problem } = posedIn({ K: 1, M: 1, state: 1 }, 'linear-quadratic', { side, lumped: true });
  const nodes = problem.target.map((_, i) => i).filter(isLeft);
  const exact = control({ problem: { ...problem, fixed: { nodes, values: 5 } }, tolerance: 1e-11 });
  for (const penalty of [1e10, 1e30]) {
    const stiffness = stencil(side, (x) => (x === 0 ? penalty : 4), -1);
    const result = control({
      problem: { ...problem, stiffness, source: problem.target.map((_, i) => isLeft(i) * 5 * penalty) },
    });
    expect(result.status).toBe('converged');
    expect(Math.max(error(result.state, exact.state), error(result.control, exact.control))).toBeLessThan(
      1e-5,
    );
  }
});

describe('a program', () => {
  const solve = (fields, method) => control({ problem: { type: 'quadratic-program', ...fields }, method });
  const zeros = (n) => dense(Array.from({ length: n }, () => new Array(n).fill(0)));

  it.each([-1e-9, -1e-30])('is unbounded along a slope of %d beside one of 1', (slope) => {
    const unbounded = expect.objectContaining({ code: 'unbounded' });
    expect(() => solve({ quadratic: zeros(2), linear: [slope, 1], bounds: { lower: 0 } })).toThrow(unbounded);
    const equalities = { matrix: dense([[0, 1, 1]]), rhs: 1 };
    expect(() =>
      solve({ quadratic: zeros(3), linear: [slope, 1, 2], equalities, bounds: { lower: 0 } }),
    ).toThrow(unbounded);
  });

  const Q = [
    [4, 1, 0, 0],
    [1, 3, 0, 0],
    [0, 0, 2, 0],
    [0, 0, 0, 0],
  ];
  const A = [
    [1, 1, 0, 1],
    [0, 1, -1, 0],
  ];
  // With the multipliers (1, -2) of the equalities, and 3 of the bound on the second entry.
  const [x, c, b] = [
    [1, 2, -1, 0.5],
    [-7, -3, 0, -1],
    [3.5, 3],
  ];
  const factors = (length) => fc.array(factor, { minLength: length, maxLength: length });

  it.each(['interior-point', 'sequential-homotopy'])(
    'has one solution by %s in any units of its variables, equalities and objective',
    (type) => {
      const property = fc.property(factors(4), factors(2), factor, (d, e, w) => {
        const { status, state } = solve(
          {
            quadratic: dense(Q.map((row, i) => row.map((entry, j) => (w * entry) / (d[i] * d[j])))),
            linear: c.map((entry, j) => (w * entry) / d[j]),
            equalities: {
              matrix: dense(A.map((row, i) => row.map((entry, j) => (e[i] * entry) / d[j]))),
              rhs: b.map((entry, i) => e[i] * entry),
            },
            bounds: { lower: [null, 2 * d[1], null, 0] },
          },
          { type },
        );
        expect(status).toBe('converged');
        expect(
          error(
            state.map((value, j) => value / d[j]),
            x,
          ),
        ).toBeLessThan(1e-6);
      });
      fc.assert(property, { seed: 16, numRuns: 40, endOnFailure: true });
    },
  );

  it('of callbacks is not called solved while a light unknown is wrong', () => {
    const weights = [1e-18, 1];
    const problem = {
      objective: (v) => (weights[0] * (v[0] - 3e9) ** 2 + (v[1] - 1) ** 2) / 2,
      gradient: (v) => [weights[0] * (v[0] - 3e9), v[1] - 1],
      hessian: () =>
        dense([
          [weights[0], 0],
          [0, 1],
        ]),
    };
    expect(minimize({ ...problem, start: [2.99999e9, 1] }, { maxIterations: 0 }).status).toBe(
      'max-iterations',
    );
  });
});
