import { describe, expect, it } from 'vitest';
import { RandomStream } from '../../src/numerics/random.js';
import { sharedMatrix, sharedMatrixNames } from '../support/shared.js';
import { csrSpec, multiply, solve, trueResidual } from '../support/solve.js';

const SINGULAR = ['stokes_cavity_q1p0', 'unit_square', 'bcspwr10_laplacian', 'stokes_cavity_q1q1_N'];
/** The sizes of the definite blocks of the saddle-point matrices. */
const INERTIA = {
  stokes_step_q1p0: { positive: 23042, negative: 11264, zero: 0 },
  stokes_cavity_q1p0: { positive: 8450, negative: 4095, zero: 1 },
  aug2d_k5: { positive: 10000, negative: 20200, zero: 0 },
  cvxqp1_m_k5: { positive: 2500, negative: 3000, zero: 0 },
};

function system(name) {
  const matrix = csrSpec(sharedMatrix(name));
  const random = new RandomStream();
  return {
    matrix,
    rhs: multiply(
      matrix,
      Array.from({ length: matrix.shape[0] }, () => random.signed()),
    ),
  };
}

describe('the public matrices', () => {
  it.each(sharedMatrixNames)('%s is solved by direct', (name) => {
    const { matrix, rhs } = system(name);
    const { status, x, iterations, details } = solve({ matrix, rhs, method: { type: 'direct' } });
    expect(status).toBe('converged');
    expect(trueResidual(matrix, rhs, x)).toBeLessThan(1e-8);
    expect(iterations).toBe(1);
    expect(details.method.rankDeficiency).toBe(SINGULAR.includes(name) ? 1 : 0);
    if (name in INERTIA) expect(details.method.inertia).toEqual(INERTIA[name]);
  });

  it.each(SINGULAR)('%s gets a least-squares answer for a load outside its range', (name) => {
    const { matrix, rhs } = system(name);
    const result = solve({ matrix, rhs: rhs.map((value) => value + 1), method: { type: 'direct' } });
    expect(result.status).toBe('least-squares');
    expect(result.diagnosis).toMatch(/singular.*inconsistent/);
  });

  it.each(['west0479', 'bayer10', 'e05r0500', 'sherman5', 'young1c'])(
    '%s is solved with threshold ilu',
    (name) => {
      const { matrix, rhs } = system(name);
      const { x } = solve({
        matrix,
        rhs,
        method: { type: 'gmres' },
        preconditioner: { type: 'ilu', dropTolerance: 1e-5 },
        maxIterations: 60,
      });
      expect(trueResidual(matrix, rhs, x)).toBeLessThan(1e-8);
    },
  );
});
