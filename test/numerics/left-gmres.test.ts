import { expect, it } from 'vitest';
import { solve } from '../../src/index.js';
import { denseSolve, dot, times } from '../support/dense-control.js';
import { dense } from '../support/solve.js';

it('minimises the preconditioned residual on the left, and the residual on the right', () => {
  const A = [
    [100, 3, 0],
    [-2, 1, 0.5],
    [0, 1, 4],
  ];
  const b = [100, 1, 2];
  const jacobi = (r) => r.map((value, i) => value / A[i][i]);
  const z = jacobi(b);
  const firstStep = (weigh) =>
    z.map(
      (value) => (value * dot(weigh(times(A, z)), weigh(b))) / dot(weigh(times(A, z)), weigh(times(A, z))),
    );
  for (const [side, weigh] of [
    ['left', jacobi],
    ['right', (r) => r],
  ]) {
    const request = {
      matrix: dense(A),
      rhs: b,
      method: { type: 'gmres', side },
      preconditioner: { type: 'jacobi' },
    };
    expect([...solve({ ...request, maxIterations: 1 }).x]).toEqual(
      firstStep(weigh).map((value) => expect.closeTo(value, 12)),
    );
    expect([...solve(request).x]).toEqual(denseSolve(A, b).map((value) => expect.closeTo(value, 7)));
  }
});

it.each([
  ['convection-diffusion', {}],
  ['shifted-laplacian', { n: 16, damping: 10 }],
])('converges on the true residual of %s through restarts', (name, parameters) => {
  const request = {
    matrix: { format: 'gallery', name, parameters },
    preconditioner: { type: 'ilu' },
    tolerance: 1e-10,
  };
  const [left, right] = ['left', 'right'].map((side) =>
    solve({ ...request, method: { type: 'gmres', side, restart: 10 } }),
  );
  expect([left.status, left.method.side]).toEqual(['converged', 'left']);
  expect(left.iterations).toBeGreaterThan(10);
  expect(left.iterations).toBeLessThan(1.5 * right.iterations);
});

it('refuses a preconditioner that varies', () => {
  const request = {
    matrix: { format: 'gallery', name: 'poisson-2d' },
    method: { type: 'gmres', side: 'left' },
  };
  expect(() => solve({ ...request, preconditioner: { type: 'krylov', method: { type: 'cg' } } })).toThrow(
    /side left/,
  );
});
