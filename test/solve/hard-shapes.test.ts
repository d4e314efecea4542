// Matrices whose shape once made a set-up swell or ignore a cancel.
import { expect, it } from 'vitest';
import { RandomStream } from '../../src/numerics/random.js';
import { gallery, solve } from '../support/solve.js';
import { add, csr, emptyRows, errorOf, laplacian, times } from '../support/sparse.js';

const smooth = (n) => Array.from({ length: n }, (_, i) => 2 + Math.sin(i));

it.each(['ilu', 'ic'])('%s takes an arrow matrix with its hub first', (type) => {
  const n = 100_000;
  const rows = emptyRows(n);
  add(rows, 0, 0, n);
  for (let i = 1; i < n; i++) {
    add(rows, 0, i, 1);
    add(rows, i, 0, 1);
    add(rows, i, i, 4);
  }
  const x = smooth(n);
  const request = { matrix: csr(rows), rhs: times(rows, x), inline: true, tolerance: 1e-12 };
  const result = solve({ ...request, method: { type: 'gmres' }, preconditioner: { type } });
  expect(result.status).toBe('converged');
  expect(errorOf(result.x, x)).toBeLessThan(1e-7);
});

it('factorises with a dense column in the same room, whatever its scale', () => {
  const [light, heavy] = [1e-3, 10].map((scale) => {
    const [rows, stream] = [laplacian(100), new RandomStream()];
    rows.forEach((_, i) => add(rows, i, 5000, scale * (0.5 + stream.uniform())));
    const x = smooth(rows.length);
    const result = solve({
      matrix: csr(rows),
      rhs: times(rows, x),
      method: { type: 'direct' },
      inline: true,
    });
    expect(errorOf(result.x, x)).toBeLessThan(1e-7);
    return result.details.method;
  });
  expect(heavy.bytes).toBeLessThan(1.5 * light.bytes);
  expect(heavy.delayedPivots).toBeLessThan(1000);
});

it.each([
  { type: 'chebyshev', steps: 1000, bounds: [0.001, 2] },
  { type: 'block-jacobi', blockSize: 500 },
])('$type is cancelled before the first step ends', (preconditioner) => {
  let asked = 0;
  const supervisor = { interruption: () => (++asked > 20 ? 'cancelled' : undefined) };
  const matrix = gallery('poisson-2d', { n: 100 });
  const result = solve({ matrix, method: { type: 'cg' }, preconditioner }, { supervisor });
  expect([result.status, result.iterations]).toEqual(['cancelled', 0]);
});

it('iterates on a body that multipliers alone hold in place', () => {
  const n = 26;
  const rows = emptyRows(n ** 3 + n ** 2);
  for (let i = 0; i < n ** 3; i++) {
    for (const stride of [1, n, n * n]) {
      if (Math.floor(i / stride) % n === n - 1) continue;
      for (const [p, q] of [
        [i, i + stride],
        [i + stride, i],
      ]) {
        add(rows, p, p, 1);
        add(rows, p, q, -1);
      }
    }
  }
  // Each multiplier ties a node of one face to the node behind it, with unequal weights, so constants are held.
  for (let k = 0; k < n * n; k++) {
    for (const [node, weight] of [
      [k, 1],
      [k + n * n, 0.25],
    ]) {
      add(rows, n ** 3 + k, node, weight);
      add(rows, node, n ** 3 + k, weight);
    }
  }
  const x = smooth(rows.length);
  const preconditioner = { type: 'saddle-point', form: 'triangular' };
  const result = solve({
    matrix: csr(rows),
    rhs: times(rows, x),
    preconditioner,
    inline: true,
    tolerance: 1e-10,
  });
  expect([result.status, result.method.type]).toEqual(['converged', 'gmres']);
  expect(result.iterations).toBeLessThan(100);
  expect(errorOf(result.x, x)).toBeLessThan(1e-6);
});
