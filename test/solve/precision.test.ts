import { expect, it } from 'vitest';
import { solve } from '../support/solve.js';
import { csr, errorOf, laplacian, mapEntries, times } from '../support/sparse.js';

function inSingle(rows) {
  const x = rows.map((_, i) => 2 + Math.sin(i));
  const method = { type: 'direct', precision: 'single' };
  const result = solve({ matrix: csr(rows), rhs: times(rows, x), method, tolerance: 1e-13, inline: true });
  return { status: result.status, precision: result.details.method.precision, error: errorOf(result.x, x) };
}

it.each([
  ['definite', laplacian(40)],
  ['indefinite', mapEntries(laplacian(40), (value, i, j) => (i === j ? value - 0.5 : value))],
  ['nonsymmetric', laplacian(40, 0.7)],
])('refines single-precision factors of a %s matrix to double precision', (_kind, rows) => {
  const { status, precision, error } = inSingle(rows);
  expect([status, precision]).toEqual(['converged', 'single']);
  expect(error).toBeLessThan(1e-9);
});

it('returns to double precision where single cannot resolve the matrix', () => {
  const island = (i, j) => (i > 10 && i < 30 && j > 10 && j < 30 ? 1e9 : 1);
  const { status, precision, error } = inSingle(laplacian(40, 0, island));
  expect([status, precision]).toEqual(['converged', 'double']);
  expect(error).toBeLessThan(1e-3);
});
