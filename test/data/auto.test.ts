// Public matrices, as a new user would send them: two files over HTTP, and no options.
import { afterAll, beforeAll, expect, it } from 'vitest';
import { cleanUp, launchServer } from '../../bench/support/server-process.js';
import { RandomStream } from '../../src/numerics/random.js';
import { Client, form } from '../support/http.js';
import { sharedFile, sharedMatrix, sharedMatrixNames } from '../support/shared.js';
import { csrSpec, multiply, norm2, trueResidual } from '../support/solve.js';

let client;
beforeAll(async () => (client = new Client((await launchServer()).url)));
afterAll(cleanUp);

const random = (length) => Array.from(new RandomStream(77).fillSigned(new Float64Array(length)));
const send = async (route, name, parts = {}) =>
  (await client.post(route, form({ matrix: sharedFile(`matrices/${name}.mtx.gz`), ...parts }))).body.result;

it.each(sharedMatrixNames)('%s reaches a true 1e-8', async (name) => {
  const A = csrSpec(sharedMatrix(name));
  const rhs = multiply(A, random(A.shape[0]));
  const result = await send('/v1/solve', name, { rhs });
  expect(result.status).toBe('converged');
  expect(trueResidual(A, rhs, result.x)).toBeLessThanOrEqual(1e-8);
});

it.each(['unit_square', 'bcspwr10_laplacian', 'stokes_cavity_q1q1_N', 'stokes_cavity_q1p0'])(
  '%s gets the least-squares answer for a right-hand side outside its range',
  async (name) => {
    const A = csrSpec(sharedMatrix(name));
    const rhs = random(A.shape[0]).map((value) => value + 0.1);
    const result = await send('/v1/solve', name, { rhs });
    expect(result.status).toBe('least-squares');
    const r = multiply(A, result.x).map((value, i) => rhs[i] - value);
    expect(norm2(multiply(A, r))).toBeLessThan(1e-6 * norm2(multiply(A, rhs)));
  },
);

it.each([
  ['bcsstk14', { symmetry: 'symmetric', definiteness: 'positive-definite', likelySingular: false }],
  ['ani4', { symmetry: 'symmetric', definiteness: 'positive-definite' }],
  ['mhd1280b', { symmetry: 'hermitian', definiteness: 'positive-definite' }],
  ['helmholtz_2D', { symmetry: 'complex-symmetric' }],
  ['west0479', { symmetry: 'nonsymmetric', likelySingular: false, nonzeros: 1888 }],
  ['unit_square', { definiteness: 'positive-semidefinite', likelySingular: true }],
  ['cvxqp1_m_k5', { definiteness: 'indefinite', inertia: { negative: 3000, positive: 2500, zero: 0 } }],
])('analyses %s', async (name, facts) => expect(await send('/v1/analyze', name)).toMatchObject(facts));
