import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { cleanUp, launchServer, ROOT, temporaryFolder } from '../../bench/support/server-process.js';
import { MINUTES, run, snapshot, tool } from '../support/programs.js';

afterAll(cleanUp);

it('passes the tests of the Python package', { timeout: MINUTES }, async () => {
  const command = [tool('pytest'), '-q', '--tb=short', '-p', 'no:cacheprovider', 'clients/python'];
  expect(await run(ROOT, command, { PYTEST_DISABLE_PLUGIN_AUTOLOAD: '1' })).toMatch(/\d+ passed/);
});

it('installs from its folder, a wheel and a git URL, and solves', { timeout: MINUTES }, async () => {
  const [folder, repository, { url }] = [temporaryFolder(), await snapshot(), await launchServer()];
  const source = join(repository, 'clients/python');
  const pip = (...args) => run(folder, [tool('pip'), '--python', 'venv/bin/python', '--quiet', ...args]);
  await run(folder, [tool('python'), '-m', 'venv', '--without-pip', 'venv']);
  await pip('wheel', '--no-deps', '--wheel-dir', 'wheels', source);
  const wheel = join('wheels', readdirSync(join(folder, 'wheels'))[0]);
  const program = `import krylovd, importlib.resources as r
print(krylovd.spsolve([[2, 1], [0, 4]], [4, 8]).round(9), (r.files(krylovd) / "py.typed").is_file())`;
  for (const origin of [source, wheel, `git+file://${repository}#subdirectory=clients/python`]) {
    await pip('install', '--no-compile', origin);
    expect(await run(folder, ['venv/bin/python', '-c', program], { KRYLOVD_URL: url })).toBe('[1. 2.] True');
    await pip('uninstall', '--yes', 'krylovd');
  }
});
