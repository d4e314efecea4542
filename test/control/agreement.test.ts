// Problems are made from their optimum by dense arithmetic: choose state, control, adjoint and multipliers, put the
// bounds where those say, and let the optimality conditions give target and source.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { control } from '../support/control.js';
import { dense, multiply, relativeDistance } from '../support/solve.js';

const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
const banded = (n, entry) =>
  Array.from({ length: n }, (_, i) =>
    Array.from({ length: n }, (_, j) => (Math.abs(i - j) <= 1 ? entry(i, j) : 0)),
  );

function denseSolve(rows, b) {
  const A = rows.map((row, i) => [...row, b[i]]);
  A.forEach((pivot, k) =>
    A.forEach((row, i) => i !== k && (A[i] = row.map((value, j) => value - (row[k] / A[k][k]) * A[k][j]))),
  );
  return A.map((row, i) => row[b.length] / row[i]);
}

const share = fc.integer({ min: -100, max: 100 }).map((k) => (k + 0.5) / 100);
const side = fc.constantFrom(0, 0, 1, -1);
const node = fc.record({
  y: share,
  u: share,
  weight: share,
  controlSide: side,
  stateSide: side,
  isZero: fc.boolean(),
});
const drawn = fc.record({
  nodes: fc.array(node, { minLength: 2, maxLength: 12 }),
  wind: fc.constantFrom(0, 0.6),
  controlCost: fc.constantFrom(1, 1e-2, 1e-4),
  lumped: fc.boolean(),
  bounded: fc.boolean(),
  sparse: fc.boolean(),
  stateBounded: fc.boolean(),
});

function manufacture({ nodes, wind, controlCost, lumped, bounded, sparse, stateBounded }) {
  const n = nodes.length;
  const K = banded(n, (i, j) => (i === j ? 2.2 : -1 + wind * (j - i)));
  const M = banded(n, (i, j) => (i === j ? 1 + nodes[i].weight / 3 : lumped ? 0 : 0.2));
  const m = M.map((row) => row.reduce((sum, value) => sum + value));
  const sparsityCost = sparse ? controlCost / 2 : 0;
  const controlSides = nodes.map(({ controlSide, isZero }) =>
    bounded && !(sparse && isZero) ? controlSide : 0,
  );
  const u = nodes.map((own) => (sparse && own.isZero ? 0 : own.u));
  const y = nodes.map((own) => own.y);
  const stateSides = nodes.map(({ stateSide }, i) =>
    stateBounded && controlSides[i] === 0 && u[i] !== 0 ? stateSide : 0,
  );
  const boundsAt = (x, sides) => ({
    lower: x.map((value, i) => value - (sides[i] < 0 ? 0 : 0.4)),
    upper: x.map((value, i) => value + (sides[i] > 0 ? 0 : 0.4)),
  });
  const Mu = multiply(dense(M), u);
  const pull = u.map(
    (value, i) =>
      controlCost * (Mu[i] + controlSides[i]) +
      sparsityCost * m[i] * (Math.sign(value) || 0.9 * nodes[i].weight),
  );
  const p = denseSolve(M, pull);
  const miss = denseSolve(
    M,
    stateSides.map(
      (sign, j) =>
        sign * controlCost +
        dot(
          K.map((row) => row[j]),
          p,
        ),
    ),
  );
  const problem = {
    type: 'linear-quadratic',
    stiffness: dense(K),
    mass: dense(M),
    target: y.map((value, i) => value + miss[i]),
    source: multiply(dense(K), y).map((value, i) => value - Mu[i]),
    controlCost,
    sparsityCost,
    ...(bounded && { controlBounds: boundsAt(u, controlSides) }),
    ...(stateBounded && { stateBounds: boundsAt(y, stateSides) }),
  };
  const objective =
    dot(miss, multiply(dense(M), miss)) / 2 +
    (controlCost * dot(u, Mu)) / 2 +
    sparsityCost * dot(m, u.map(Math.abs));
  return { problem, objective, y };
}

/** Each with the draws that it applies to. It must refuse the others. */
const METHODS = [
  [{ type: 'auto' }, () => true],
  [{ type: 'moreau-yosida' }, () => true],
  ...['direct', 'block-diagonal', 'block-triangular', 'reordered-triangular'].map((preconditioner) => [
    { type: 'interior-point', preconditioner },
    () => true,
  ]),
  [{ type: 'interior-point', centring: 0.1, firstIterate: 'midpoint' }, () => true],
  [{ type: 'all-at-once' }, (draw) => !draw.bounded && !draw.sparse && !draw.stateBounded],
  [{ type: 'active-set' }, (draw) => !draw.sparse && !draw.stateBounded],
  [
    { type: 'active-set', solver: 'bramble-pasciak-cg', massPreconditioner: { type: 'direct' } },
    (draw) => !draw.sparse && !draw.stateBounded,
  ],
  [{ type: 'semismooth-newton' }, (draw) => !draw.stateBounded],
  [{ type: 'semismooth-newton', stiffnessPreconditioner: { type: 'ilu' } }, (draw) => !draw.stateBounded],
  [{ type: 'semismooth-newton', formulation: 'reduced' }, (draw) => draw.lumped && !draw.stateBounded],
  [
    { type: 'semismooth-newton', formulation: 'augmented', preconditioner: 'block-diagonal' },
    (draw) => draw.lumped && !draw.stateBounded,
  ],
];

describe('the methods for linear-quadratic problems', () => {
  it.each(METHODS)(
    '%j finds the optimum that a problem was made from, or refuses it by name',
    (method, applies) => {
      const property = fc.property(drawn, (draw) => {
        const { problem, objective, y } = manufacture(draw);
        const solve = () => control({ problem, method, tolerance: 1e-10 });
        if (!applies(draw))
          return void expect(solve).toThrow(expect.objectContaining({ code: 'unsupported-constraint' }));
        const result = solve();
        expect(result.diagnosis).toBeUndefined();
        expect(Math.abs(result.objective - objective)).toBeLessThanOrEqual(1e-6 * objective + 1e-14);
        expect(relativeDistance(result.state, y)).toBeLessThan(1e-5);
      });
      fc.assert(property, { seed: 7, numRuns: 30, endOnFailure: true });
    },
  );
});
