import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { control } from '../support/control.js';
import { dense, multiply } from '../support/solve.js';

const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
const diagonal = (d) => dense(d.map((value, i) => d.map((_, j) => (i === j ? value : 0))));
const solve = (fields, request = {}) =>
  control({ problem: { type: 'quadratic-program', ...fields }, ...request });

const entry = fc.integer({ min: -4, max: 4 });
const rowsOf = (n, maxLength) => fc.array(fc.array(entry, { minLength: n, maxLength: n }), { maxLength });
const variable = fc.record({
  x: entry,
  kind: fc.constantFrom('free', 'inside', 'lower', 'upper', 'fixed'),
  pull: fc.constantFrom(0, 1, 3),
});
const drawn = fc.array(variable, { minLength: 1, maxLength: 9 }).chain((variables) =>
  fc.record({
    variables: fc.constant(variables),
    roots: rowsOf(variables.length, 9),
    A: rowsOf(variables.length, 5),
    unit: fc.constantFrom(1, 1e-5, 1e5),
    weight: fc.constantFrom(1, 1e-6, 1e6),
  }),
);

/** From its optimum. Q = roots' roots may be singular or 0, rows of A may depend, and multipliers may vanish. */
function manufacture({ variables, roots, A, unit, weight }) {
  const x = variables.map((own) => unit * (own.x + 0.5));
  const Q = x.map((_, i) => x.map((__, j) => weight * roots.reduce((sum, row) => sum + row[i] * row[j], 0)));
  const Qx = multiply(dense(Q), x);
  const linear = variables.map(({ kind, pull }, i) => {
    const multiplier = ({ lower: 1, upper: -1, fixed: 1 }[kind] ?? 0) * pull;
    return weight * unit * A.reduce((sum, row, j) => sum - row[i] * (j - 1), multiplier) - Qx[i];
  });
  const side = (name, sign) =>
    variables.map(({ kind }, i) =>
      kind === name || kind === 'fixed' ? x[i] : kind === 'inside' ? x[i] + sign * unit : null,
    );
  return {
    fields: {
      quadratic: dense(Q),
      linear,
      ...(A.length > 0 && { equalities: { matrix: dense(A), rhs: multiply(dense(A), x) } }),
      bounds: { lower: side('lower', -1), upper: side('upper', 1) },
    },
    objective: dot(x, Qx) / 2 + dot(linear, x),
  };
}

describe('a quadratic program', () => {
  const projection = {
    quadratic: diagonal([1, 1, 1]),
    linear: [-1, 1, -2],
    equalities: { matrix: dense([[1, 1, 1]]), rhs: 1 },
    bounds: { lower: 0, upper: [null, null, 0.75] },
  };

  it('returns x, exactly on its bounds, with both kinds of multiplier', () => {
    const { state, adjoint, boundMultipliers } = solve(projection);
    const near = (values) => values.map((value) => expect.closeTo(value, 10));
    expect(state).toEqual([expect.closeTo(0.25, 10), 0, 0.75]);
    expect(adjoint).toEqual(near([0.75]));
    expect(boundMultipliers).toEqual(near([0, 1.75, -0.5]));
  });

  it('does not pass a feasible point that is not optimal', () => {
    const start = { state: [0.5, 0, 0.5], adjoint: [0.5] };
    expect(solve(projection, { start, maxIterations: 0 }).status).toBe('max-iterations');
  });

  it('does not take a far optimum for an unbounded one', () => {
    const equalities = { matrix: dense([[1e-10, 1]]), rhs: 1 };
    const { objective } = solve({
      quadratic: diagonal([0, 0]),
      linear: [-1, 0],
      equalities,
      bounds: { lower: 0 },
    });
    expect(objective / -1e10).toBeCloseTo(1, 6);
  });

  it('reaches the optimum that it was made from, however degenerate or scaled', () => {
    const property = fc.property(drawn, (draw) => {
      const { fields, objective } = manufacture(draw);
      const result = solve(fields);
      expect(result.diagnosis).toBeUndefined();
      const size = Math.max(Math.abs(objective), draw.weight * draw.unit ** 2);
      expect(Math.abs(result.objective - objective)).toBeLessThanOrEqual(1e-6 * size);
    });
    fc.assert(property, { seed: 7, numRuns: 150, endOnFailure: true });
  });

  it.each([
    [
      'not-convex',
      {
        quadratic: dense([
          [1, 2],
          [2, 1],
        ]),
      },
    ],
    [
      'not-convex',
      {
        quadratic: dense([
          [0, 1],
          [1, 0],
        ]),
      },
    ],
    [
      'not-symmetric',
      {
        quadratic: dense([
          [2, 1],
          [0, 2],
        ]),
      },
    ],
    ['crossed-bounds', { bounds: { lower: [0, 2], upper: 1 } }],
    ['size-mismatch', { equalities: { matrix: dense([[1, 1, 1]]), rhs: 1 } }],
    ['infeasible', { equalities: { matrix: dense([[1, 1]]), rhs: 3 }, bounds: { upper: 1 } }],
    [
      'infeasible',
      {
        equalities: {
          matrix: dense([
            [1, 1],
            [2, 2],
          ]),
          rhs: [1, 3],
        },
      },
    ],
    ['infeasible', { equalities: { matrix: dense([[1, 1]]), rhs: 3 }, bounds: { lower: 1, upper: 1 } }],
    ['unbounded', { quadratic: diagonal([1, 0]), linear: [1, -1], bounds: { lower: 0 } }],
    [
      'unbounded',
      {
        quadratic: dense([
          [1, 1],
          [1, 1],
        ]),
        linear: [1, -1],
      },
    ],
    [
      'unbounded',
      {
        quadratic: diagonal([0, 0]),
        linear: -1,
        equalities: { matrix: dense([[1, -2]]), rhs: 1 },
        bounds: { lower: 0 },
      },
    ],
  ])('is refused as %s: %j', (code, fields) => {
    expect(() => solve({ quadratic: diagonal([1, 1]), ...fields })).toThrow(
      expect.objectContaining({ code }),
    );
  });
});
