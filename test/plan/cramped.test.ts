// `auto` where no factorisation fits in memory: it must reach the solution by iterating, or say that it has not.
import { expect, it } from 'vitest';
import { LimitError } from '../../src/data/errors.js';
import { gridMatrix } from '../../src/numerics/gallery/grid.js';
import { arenaUsage, scoped } from '../../src/runtime/arena.js';
import { csrSpec, multiply, relativeDistance, solve } from '../support/solve.js';
import { randomVector } from '../support/systems.js';

const cube = { n: 22, dimension: 3 };

it.each([
  ['definite', cube],
  ['convection-dominated', { ...cube, wind: (_, axis) => 100 * (axis + 1), upwind: true }],
  ['indefinite', { ...cube, reaction: () => -100 }],
  ['strongly indefinite', { ...cube, reaction: () => -1000 }],
  ['indefinite and nonsymmetric', { ...cube, wind: () => 3, reaction: () => -100 }],
])('solves a system that is %s', (_name, operator) => {
  const matrix = scoped(() => csrSpec(gridMatrix(operator)));
  const x = randomVector(matrix.shape[0], 1);
  const request = { matrix, rhs: multiply(matrix, x), tolerance: 1e-10 };
  const direct = { ...request, method: { type: 'direct' } };
  const { details } = solve(direct);
  const options = { memoryBytes: arenaUsage().used + 0.45 * details.method.bytes };
  expect(() => solve(direct, options)).toThrow(LimitError);

  const result = solve(request, options);
  expect(result.status, result.diagnosis).toBe('converged');
  expect([result.method.type, result.preconditioner.type]).not.toContain('direct');
  expect(relativeDistance(result.x, x)).toBeLessThan(1e-6);
});
