import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import {
  cleanUp,
  launchServer,
  ROOT,
  startProcess,
  temporaryFolder,
} from '../../bench/support/server-process.js';
import { relativeDistance } from '../support/solve.js';

const COMMAND = [process.execPath, join(ROOT, 'dist/src/cli/main.js'), 'serve'];
const openBlas = (existsSync('/usr/lib') ? readdirSync('/usr/lib') : [])
  .map((folder) => `/usr/lib/${folder}/libopenblas.so.0`)
  .find(existsSync);

afterAll(cleanUp);

it('does not start with a library that is missing', async () => {
  const folder = temporaryFolder();
  const child = startProcess(COMMAND, { KRYLOVD_BLAS: join(folder, 'none.so'), PORT: '0' }, folder);
  const [code] = await once(child, 'close');
  expect(code).not.toBe(0);
  expect(child.log).toMatch(/KRYLOVD_BLAS=.*none\.so cannot be used/);
});

it.runIf(openBlas)('factorises with OpenBLAS to the same answer, but for rounding', async () => {
  const matrix = { format: 'gallery', name: 'poisson-3d', parameters: { n: 20 } };
  const body = JSON.stringify({ matrix, method: { type: 'direct', precision: 'double' }, inline: true });
  const answers = [];
  for (const settings of [{}, { KRYLOVD_BLAS: openBlas }]) {
    const { url } = await launchServer(settings, COMMAND);
    const { result } = await (await fetch(`${url}/v1/solve`, { method: 'POST', body })).json();
    expect([result.status, result.iterations]).toEqual(['converged', 1]);
    answers.push(result.x);
  }
  expect(relativeDistance(...answers)).toSatisfy((distance) => distance > 0 && distance < 1e-12);
});
