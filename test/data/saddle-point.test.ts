import { describe, expect, it } from 'vitest';
import { sharedMatrix } from '../support/shared.js';
import { csrSpec, multiply, solve, trueResidual } from '../support/solve.js';

const PLANS = [
  ['minres', 'diagonal'],
  ['minres', 'product'],
  ['auto', 'diagonal'],
  ['auto', 'product'],
  ['auto', 'triangular'],
  ['auto', undefined],
  ['bramble-pasciak-cg', undefined],
];

describe.each([
  ['stokes_step_q1p0', 23042, 90],
  ['stokes_cavity_q1p0', 8450, 70],
  ['aug2d_k5', 20200, 25],
  ['cvxqp1_m_k5', 3000, 40],
  ['aug3dcqp_k5', 7746, 10],
])('saddle-point on %s', (name, leading, mostSteps) => {
  const A = sharedMatrix(name);
  const matrix = csrSpec(A);
  const rhs = multiply(
    matrix,
    Array.from({ length: A.rows }, (_, i) => 1 + Math.sin(i + 1)),
  );
  const sizes = [leading, A.rows - leading];
  const run = (type, options) =>
    solve(
      {
        matrix: { format: 'stored', id: 'A' },
        rhs,
        method: { type },
        // The counts that theory gives are those for the plain residual.
        stoppingRule: { type: 'residual' },
        preconditioner: { type: 'saddle-point', ...options },
      },
      { stored: { A } },
    );

  it.each(PLANS)('converges from sizes alone with %s in the form %s', (type, form) => {
    const result = run(type, { sizes, form });
    expect(trueResidual(matrix, rhs, result.x)).toBeLessThanOrEqual(1e-8);
    expect(result.iterations).toBeLessThanOrEqual(mostSteps);
  });

  it('finds the sizes by itself', () => {
    expect(run('minres', {})).toMatchObject({ status: 'converged', preconditioner: { sizes } });
  });

  it('is exact with direct in each block', () => {
    const result = run('minres', {
      sizes,
      form: 'product',
      blocks: [{ type: 'direct' }, { type: 'direct' }],
    });
    expect(result).toMatchObject({ status: 'converged', preconditioner: { schur: ['exact'] } });
    expect(result.iterations).toBeLessThanOrEqual(4);
  });
});
