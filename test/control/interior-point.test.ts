import { describe, expect, it } from 'vitest';
import { control } from '../support/control.js';
import { dense, multiply, relativeDistance } from '../support/solve.js';

const FORMS = ['direct', 'block-diagonal', 'block-triangular', 'reordered-triangular'];
const method = { type: 'interior-point' };
const square = (fields) => ({
  type: 'linear-quadratic',
  domain: { type: 'box', cells: [8, 8] },
  target: 'sin(2*pi*x)*sin(pi*y)',
  controlCost: 1e-4,
  ...fields,
});
const table = (rows, cols, entry) =>
  Array.from({ length: rows }, (_, i) => Array.from({ length: cols }, (__, j) => entry(i, j)));
const refusal = (code) => expect.objectContaining({ code });

describe('interior-point', () => {
  const BOTH = { controlBounds: { lower: -20, upper: 20 }, stateBounds: { upper: 0.1 } };

  describe.each([
    ['equal bounds', { controlBounds: { lower: 'if(x < 0.3, 1, -5)', upper: 'if(x < 0.3, 1, 5)' } }],
    ['bounds without multipliers', { target: 0, source: 'if(x < 0.5, -1, 0)', controlBounds: { lower: 0 } }],
    [
      'sparsity and a wind',
      { sparsityCost: 1e-3, controlBounds: { lower: -20, upper: 20 }, coefficients: { wind: [9, -4] } },
    ],
    ['a state bound', { stateBounds: { upper: 0.1 }, lumpMass: true }],
  ])('with %s', (_name, fields) => {
    it.each([1, 1e-4, 1e-8])('agrees with moreau-yosida at a cost of %d', (controlCost) => {
      const problem = square({ ...fields, controlCost });
      const other = control({ problem, method: { type: 'moreau-yosida' } });
      for (const preconditioner of ['direct', 'block-triangular']) {
        const result = control({ problem, method: { ...method, preconditioner } });
        expect(result.status).toBe('converged');
        expect(result.iterations).toBeLessThan(25);
        expect(Math.abs(result.objective / other.objective - 1)).toBeLessThan(1e-6);
      }
    });
  });

  it('makes a sparse control exactly 0 where semismooth-newton does', () => {
    const zerosBy = (type) =>
      control({ problem: square({ sparsityCost: 3e-3 }), method: { type } }).control.map((u) => u === 0);
    expect(zerosBy('interior-point')).toEqual(zerosBy('semismooth-newton'));
  });

  it('needs few steps from the answer to a nearby problem, and recovers from a useless start', () => {
    const { state, control: u, adjoint } = control({ problem: square(BOTH), method });
    const problem = square({ ...BOTH, controlCost: 1.1e-4 });
    const [cold, warm, wild] = [
      undefined,
      { state, control: u, adjoint },
      { control: u.map((_, i) => 1e3 * Math.sin(i)) },
    ].map((start) => control({ problem, method, start }));
    expect(warm.iterations).toBeLessThanOrEqual(3);
    for (const result of [warm, wild]) expect(result.objective).toBeCloseTo(cold.objective, 10);
  });

  it.each(FORMS)('proves with %s that bounds are infeasible', (preconditioner) => {
    const problem = square({ controlBounds: { lower: 1 }, stateBounds: { upper: 0.01 } });
    expect(() => control({ problem, method: { ...method, preconditioner } })).toThrow(refusal('infeasible'));
  });

  it('refuses a bound that makes the barrier overflow', () => {
    const problem = square({ controlBounds: { lower: 1e300 } });
    expect(() => control({ problem, method })).toThrow(refusal('overflow'));
  });

  it('does not call the end of the centrality rule converged', () => {
    const result = control({
      problem: square(BOTH),
      method: { ...method, stoppingRule: 'centrality', polish: false },
    });
    expect(result.status).toBe('stagnated');
  });
});

describe('a time-dependent problem', () => {
  const [n, steps, timeStep, controlCost] = [3, 4, 0.3, 1e-2];
  const K = table(n, n, (i, j) => [-1.4, 2.2, -0.6][j - i + 1] ?? 0);
  const M = table(n, n, (i, j) => [0.2, 1 + i / 4, 0.2][j - i + 1] ?? 0);
  const [target, source, upper] = [Math.sin, Math.cos, (k) => 0.2 + k / 10].map((f) =>
    table(steps, n, (i, j) => f(2 * i + j)),
  );
  const initialState = [0.1, -0.3, 0.2];
  const own = {
    type: 'time-dependent',
    stiffness: dense(K),
    mass: dense(M),
    timeStep,
    steps,
    initialState,
    target: { columns: target },
    source: { columns: source },
    controlCost,
    controlBounds: { lower: -2, upper: { columns: upper } },
    stateBounds: { upper: 0.4 },
  };

  /** The same, written out as a quadratic program in all states and then all controls. */
  function writtenOut() {
    const size = n * steps;
    const blocks = (rows, entry) =>
      table(rows, 2 * size, (r, c) => entry(Math.floor(r / n), Math.floor(c / n), r % n, c % n));
    const weight = (I) => timeStep * [0.5, 1, 1, 0.5][I % steps] * (I < steps ? 1 : controlCost);
    const Q = blocks(2 * size, (I, J, i, j) => (I === J ? weight(I) * M[i][j] : 0));
    const A = blocks(
      size,
      (I, J, i, j) =>
        ({ 0: M[i][j] + timeStep * K[i][j], [-1]: -M[i][j], [steps]: -timeStep * M[i][j] })[J - I] ?? 0,
    );
    const [carried, zeros] = [multiply(dense(M), initialState), Array(size).fill(0)];
    return {
      type: 'quadratic-program',
      quadratic: dense(Q),
      linear: multiply(dense(Q), [...target.flat(), ...zeros]).map((value) => -value),
      equalities: {
        matrix: dense(A),
        rhs: source.flat().map((value, k) => timeStep * value + (carried[k] ?? 0)),
      },
      bounds: {
        lower: [...zeros.map(() => null), ...zeros.map(() => -2)],
        upper: [...zeros.map(() => 0.4), ...upper.flat()],
      },
    };
  }

  it.each(FORMS)('has with %s the optimum of its quadratic program', (preconditioner) => {
    const result = control({ problem: own, method: { ...method, preconditioner } });
    expect(result).toMatchObject({ status: 'converged', warnings: [] });
    const found = [...result.state.columns, ...result.control.columns].flat();
    expect(relativeDistance(found, control({ problem: writtenOut() }).state)).toBeLessThan(1e-7);
  });

  it('takes its own result as a start', () => {
    const { state, control: u, adjoint } = control({ problem: own });
    expect(control({ problem: own, start: { state, control: u, adjoint } })).toMatchObject({
      status: 'converged',
      iterations: 0,
    });
  });

  it.each([{}, { lumpMass: true }, { coefficients: { wind: [0, 50] } }])(
    'follows a state that its elements and steps hold exactly, with %j',
    (fields) => {
      const exact = 'x + t*(1 + 2*x)';
      const problem = square({
        type: 'time-dependent',
        domain: { type: 'box', cells: [4, 4] },
        timeStep,
        steps,
        boundary: [{ type: 'dirichlet', value: exact }],
        initialState: 'x',
        target: exact,
        source: '1 + 2*x',
        ...fields,
      });
      const expected = table(
        steps,
        25,
        (i, node) => (node % 5) / 4 + (i + 1) * timeStep * (1 + (node % 5) / 2),
      );
      const result = control({ problem });
      expect(result.status).toBe('converged');
      expect(relativeDistance(result.state.columns.flat(), expected.flat())).toBeLessThan(1e-9);
    },
  );

  it.each([
    ['size-mismatch', { target: { columns: target.slice(1) } }],
    ['crossed-bounds', { controlBounds: { lower: 0, upper: '0.5 - t' } }],
    ['infeasible', { controlBounds: { lower: 0 }, stateBounds: { upper: -5 } }],
  ])('is refused as %s', (code, fields) => {
    expect(() => control({ problem: { ...own, ...fields } })).toThrow(refusal(code));
  });
});
