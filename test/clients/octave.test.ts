import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { cleanUp, launchServer, ROOT, temporaryFolder } from '../../bench/support/server-process.js';
import { run } from '../support/programs.js';

afterAll(cleanUp);

it('krylovd_solve agrees with backslash, and raises where it has no answer', async () => {
  const key = 'a-key-for-the-tests';
  const { url } = await launchServer({ KRYLOVD_API_KEYS: key });
  const script = `
    n = 40; A = spdiags(ones(n, 1) * [-1, 3, -0.5], -1:1, n, n); B = sin((1:n)' * (1:3));
    assert(krylovd_solve(A, B(:, 1)), A \\ B(:, 1), 1e-12);
    assert(krylovd_solve(A + 1i * speye(n), B), (A + 1i * speye(n)) \\ B, 1e-12);
    assert(krylovd_solve(full(A), sparse(B)), A \\ B, 1e-12);
    [x, result] = krylovd_solve(A, B(:, 1), 'x0', A \\ B(:, 1), 'method', struct('type', 'gmres'), 'tolerance', 1e-12);
    assert({result.method.type, result.iterations}, {'gmres', 0});
    try, krylovd_solve([1 1; 1 1], [1; 2]); catch failure, disp(failure.identifier); end
    try, krylovd_solve(A, B, 'method', struct('type', 'cg')); catch failure, disp(failure.message); end`;
  const command = ['octave-cli', '--quiet', '--norc', '--path', join(ROOT, 'examples'), '--eval', script];
  const printed = await run(temporaryFolder(), command, { KRYLOVD_URL: url, KRYLOVD_API_KEY: key });
  expect(printed).toMatch(/^krylovd:notConverged\nHTTP 422: .*symmetric/);
});
