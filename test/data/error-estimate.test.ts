// The estimate of the error beside the true one, on the public matrices with a known x.
import { expect, it } from 'vitest';
import { RandomStream } from '../../src/numerics/random.js';
import { sharedMatrix, sharedMatrixNames } from '../support/shared.js';
import { csrSpec, multiply, relativeDistance, solve } from '../support/solve.js';

const ITERATING = {
  method: { type: 'auto' },
  preconditioner: { type: 'ilu', dropTolerance: 1e-3 },
  maxIterations: 1000,
};

it.each([
  ['auto', {}],
  ['an incomplete factorisation', ITERATING],
])('is within a factor of 100 for nine in ten, with %s', (_name, plan) => {
  const figures = sharedMatrixNames.flatMap((name) => {
    const matrix = csrSpec(sharedMatrix(name));
    const exact = Array.from(new RandomStream(5).fillSigned(new Float64Array(matrix.shape[0])));
    const { x, status, errorEstimate, warnings } = solve({ matrix, rhs: multiply(matrix, exact), ...plan });
    if (status !== 'converged' || warnings.some((warning) => warning.includes('singular'))) return [];
    // Relative to the returned x, as the estimate is defined.
    const error = relativeDistance(exact, x);
    return [
      {
        name,
        error,
        errorEstimate,
        factor: Math.max(error, errorEstimate) < 1e-13 ? 1 : errorEstimate / error,
      },
    ];
  });
  expect(figures.length).toBeGreaterThan(15);
  expect(figures.filter(({ factor }) => !(factor >= 0.01))).toEqual([]);
  expect(figures.filter(({ factor }) => factor <= 100).length).toBeGreaterThanOrEqual(0.9 * figures.length);
});
