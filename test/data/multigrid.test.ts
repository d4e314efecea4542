import { expect, it } from 'vitest';
import { RandomStream } from '../../src/numerics/random.js';
import { toDense } from '../../src/numerics/sparse/assemble.js';
import { sharedMatrix } from '../support/shared.js';
import { csrSpec, multiply, solve, trueResidual } from '../support/solve.js';

function steps(name, type, options = {}, stored = {}) {
  const matrix = csrSpec(sharedMatrix(name));
  const rhs = multiply(matrix, [...new RandomStream().fillSigned(new Float64Array(matrix.shape[0]))]);
  const result = solve(
    { matrix, rhs, method: { type }, preconditioner: { type: 'amg', ...options } },
    { stored },
  );
  expect(trueResidual(matrix, rhs, result.x), result.diagnosis).toBeLessThanOrEqual(1e-8);
  return result.iterations;
}

it.each([
  '1138_bus',
  'ani4',
  'unit_square',
  'bcspwr10_laplacian',
  'stokes_cavity_q1q1_N',
  'bcsstk16',
  'mhd1280b',
])('CG with amg solves %s within 30 steps', (name) => expect(steps(name, 'cg')).toBeLessThanOrEqual(30));

it.each(['bcsstk13', 'bcsstk14', 'bcsstk18'])('CG with amg solves the shell or beam matrix %s', (name) => {
  expect(steps(name, 'cg')).toBeLessThanOrEqual(1000);
});

it.each(['orsirr_1', 'add32', 'watt_2', 'recirc_flow'])('GMRES with amg solves %s within 30 steps', (name) =>
  expect(steps(name, 'gmres')).toBeLessThanOrEqual(30),
);

it('the rigid-body modes of bar at least halve the steps', () => {
  const modes = toDense(sharedMatrix('extras/bar_near_nullspace'));
  const informed = steps('bar', 'cg', { blockSize: 3, nearNullspace: { id: 'modes' } }, { modes });
  expect(informed).toBeLessThanOrEqual(steps('bar', 'cg') / 2);
});
