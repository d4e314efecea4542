import { describe, expect, it } from 'vitest';

import { builderFor } from '../../bench/papers/builder.js';
import { controlled } from '../../bench/papers/control-requests.js';
import { realDot } from '../../src/numerics/kernels/vector.js';
import { vectorFor } from '../../src/numerics/operators/operator.js';
import { RandomStream } from '../../src/numerics/random.js';
import { scoped } from '../../src/runtime/arena.js';
import { dense, gallery, multiply, norm2, relativeDistance, solve, trueResidual } from '../support/solve.js';

const N = 20;
const square = (entry) =>
  Array.from({ length: N }, (_, i) => Array.from({ length: N }, (_, j) => entry(i, j)));
const tridiagonal = (below, on, above) => square((i, j) => ({ [-1]: below, 0: on, 1: above })[j - i] ?? 0);
const times = (factor, rows) => rows.map((row) => row.map((value) => factor * value));
const joined = (...halves) =>
  dense(halves.flatMap(([left, right]) => left.map((row, i) => [...row, ...right[i]])));

const [A, B, BT] = [tridiagonal(1, 4, 1), tridiagonal(-130, 200, -70), tridiagonal(-70, 200, -130)];
const presb = (options = {}) => ({ type: 'presb', ...options });
const ones = (count) => Array(count).fill(1);

// A spectrum in [1/2, 1] gains a factor of 5.8 a step, whatever the scaling.
it.each([
  ['a and b apart', joined([A, times(-1e-2, BT)], [times(3, B), A])],
  ['negative a and b', joined([A, BT], [times(-1, B), A])],
  ['the form with alpha and beta', joined([A, times(-1, BT)], [times(9, B), times(4, A)])],
  ['the symmetric form', joined([A, BT], [B, times(-1e2, A)])],
  ['the opposite overall sign', joined([times(-1, A), BT], [times(-1, B), times(-1, A)])],
  ['a complex matrix', dense(A, tridiagonal(-100, 200, -100))],
  ['a complex matrix with a negative imaginary part', dense(A, tridiagonal(100, -200, 100))],
])('takes few steps on %s, with its type alone', (_name, matrix) => {
  const rhs = ones(matrix.data.length);
  const result = solve({ matrix, rhs, preconditioner: presb() });
  expect([result.status, result.warnings]).toEqual(['converged', []]);
  expect(trueResidual(matrix, rhs, result.x)).toBeLessThan(1e-8);
  expect(result.iterations).toBeLessThanOrEqual(16);
  const chebyshev = solve({ matrix, rhs, method: { type: 'chebyshev' }, preconditioner: presb() });
  expect(chebyshev.status).toBe('converged');
  expect(chebyshev.iterations).toBeLessThanOrEqual(20);
});

it.each([{}, { shadow: { columns: Array.from({ length: N }, (_, j) => [...A[j]]) } }])(
  'shares one Krylov space among complex columns',
  (options) => {
    // N columns span half of the 2 N real dimensions, and their first products the rest.
    const matrix = dense(A, tridiagonal(-100, 200, -100));
    const stream = new RandomStream();
    const random = () => ones(N).map(() => stream.uniform() - 0.5);
    const columns = ones(N).map(() => ({ real: random(), imag: random() }));
    const method = { type: 'bicg', variant: 'block-qr', ...options };
    const result = solve({ matrix, rhs: { columns }, method, preconditioner: presb() });
    columns.forEach((b, j) => expect(trueResidual(matrix, b, result.x.columns[j])).toBeLessThan(1e-8));
    expect(result.iterations).toBeLessThanOrEqual(2);
  },
);

it.each(['gmres', 'gcg-mr', 'bicgstab', 'bicg', 'qmr'])('serves %s on several complex columns', (type) => {
  const matrix = dense(A, tridiagonal(-100, 200, -100));
  const columns = [ones(N), { real: ones(N).map((_, i) => i), imag: ones(N) }];
  const result = solve({ matrix, rhs: { columns }, method: { type }, preconditioner: presb() });
  columns.forEach((b, j) => expect(trueResidual(matrix, b, result.x.columns[j])).toBeLessThan(1e-8));
});

it.each(['standard', 'modified', 'block-diagonal', 'bas'])(
  '%s has an adjoint that is one, on a block of columns',
  (variant) =>
    scoped(() => {
      const matrix = gallery('time-harmonic-control', { n: 4, wind: 5, form: 'hermitian' });
      const M = builderFor(matrix).preconditioner(
        presb({ variant, ...(variant === 'standard' && { tuning: 2 }) }),
      ).operator;
      const [x, y, Mx, My] = [1, 2, 3, 4].map((seed) =>
        new RandomStream(77 * seed).fillSigned(vectorFor(M, 2)),
      );
      M.apply(x, Mx, 2);
      M.applyAdjoint(y, My, 2);
      expect(realDot(y, Mx) / realDot(My, x)).toBeCloseTo(1, 9);
    }),
);

it('warns when the modified variant is a poor choice, and only then', () => {
  const warnings = (frequency) =>
    solve({
      matrix: gallery('time-harmonic-control', { frequency }),
      preconditioner: presb({ variant: 'modified' }),
    }).warnings;
  expect([warnings(1), warnings(300)]).toEqual([[], [expect.stringContaining('poor choice')]]);
});

it('estimates the range for its tuning', () => {
  const B = square((i, j) => (i === j ? i / (N - 1) : 0));
  const I = tridiagonal(0, 1, 0);
  const result = solve({
    matrix: joined([I, times(-1, B)], [B, I]),
    rhs: ones(2 * N),
    preconditioner: presb({ range: 'estimate' }),
  });
  expect(result.preconditioner.tuning).toBeCloseTo(1 + Math.SQRT2, 6);
});

it.each([
  [dense([[1]]), {}, /odd number/],
  [
    dense([
      [1, 1],
      [1, 0],
    ]),
    {},
    /nothing in common/,
  ],
  [
    dense([
      [1, -1],
      [1, 1],
    ]),
    { variant: 'modified', tuning: 2 },
    /tuning does not go with/,
  ],
  [
    dense([
      [1, -1],
      [1, 1],
    ]),
    { range: [-2, 1] },
    /upper end/,
  ],
])('refuses what it cannot treat (%#)', (matrix, options, message) => {
  expect(() => solve({ matrix, rhs: ones(matrix.data.length), preconditioner: presb(options) })).toThrow(
    message,
  );
});

describe('control', () => {
  const domain = { type: 'box', cells: [6, 6] };

  it('agrees with the Newton method on a problem with a source and boundary values', () => {
    const problem = {
      type: 'linear-quadratic',
      domain,
      target: 'x*y',
      source: 'x',
      boundary: [{ type: 'dirichlet', value: 'y' }],
      controlCost: 1e-3,
    };
    const [ours, other] = ['presb', 'semismooth-newton'].map((type) =>
      controlled({ problem, method: { type } }),
    );
    expect(relativeDistance(ours.control, other.control)).toBeLessThan(1e-6);
    expect(() =>
      controlled({ problem: { ...problem, controlBounds: { upper: 1 } }, method: { type: 'presb' } }),
    ).toThrow(/cannot treat controlBounds/);
  });

  it('finds the time-periodic optimum of a single node, whose formula is known', () => {
    // y = u / (2 + 3i), so y = target / (1 + 13 controlCost).
    const problem = {
      type: 'time-periodic',
      stiffness: dense([[2]]),
      mass: dense([[1]]),
      frequency: 3,
      target: { real: [1], imag: [2] },
      controlCost: 1,
    };
    const result = controlled({ problem });
    expect(relativeDistance(result.state, { real: [1 / 14], imag: [2 / 14] })).toBeLessThan(1e-8);
    expect(result.objective).toBeCloseTo((5 * 13) / 28, 8);
    expect(
      controlled({
        problem,
        start: { state: result.state, control: result.control, adjoint: result.adjoint },
      }).iterations,
    ).toBe(0);
  });

  it('lets a prescribed amplitude act through stiffness and mass', () => {
    // u = (2 + 3i) y + 2 (-1 + 0.75i), and y + 0.5 + (2 - 3i) u = 0 at the optimum.
    const problem = {
      type: 'time-periodic',
      stiffness: dense([
        [2, -1],
        [-1, 2],
      ]),
      mass: dense([
        [1, 0.25],
        [0.25, 1],
      ]),
      fixed: { nodes: [1], values: 2 },
      frequency: 3,
      target: 0,
      controlCost: 1,
    };
    const { state } = controlled({ problem });
    expect(relativeDistance(state, { real: [-1 / 14, 2], imag: [-9 / 14, 0] })).toBeLessThan(1e-8);
  });

  it.each(['nested', 'triangular', 'schur'])(
    '%s: a gradient is no flow, so a force can do nothing towards it',
    (pressure) => {
      const flow = (target) =>
        controlled({
          problem: { type: 'flow', domain, target, controlCost: 1e-4 },
          method: { type: 'presb', pressure },
        });
      const vortex = flow(['sin(pi*x)^2*sin(2*pi*y)', '-sin(2*pi*x)*sin(pi*y)^2']);
      expect(norm2(flow(['1', '2']).state)).toBeLessThan(1e-6 * norm2(vortex.state));
      expect(vortex.pressure).toHaveLength(49);
    },
  );

  it('takes a flow as own matrices', () => {
    const [stiffness, divergence] = [
      dense([
        [2, 0],
        [0, 2],
      ]),
      dense([[1, -1]]),
    ];
    const problem = {
      type: 'flow',
      stiffness,
      mass: dense([
        [1, 0],
        [0, 1],
      ]),
      divergence,
      target: [1, 3],
      controlCost: 0.25,
    };
    const { state } = controlled({ problem });
    // The nearest field without divergence is (2, 2), and 1 + 4 controlCost halves it.
    expect(relativeDistance(state, [1, 1])).toBeLessThan(1e-8);
    expect(multiply(divergence, state)[0]).toBeCloseTo(0, 8);
  });
});
