// The package as a user gets it, outside the checkout; and the manual's programs, run against that.
import { cpSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { cleanUp, launchServer, ROOT, temporaryFolder } from '../../bench/support/server-process.js';
import { codeBlocks } from '../support/docs.js';
import { Client, SMALL } from '../support/http.js';
import { MINUTES, run, snapshot, tool } from '../support/programs.js';

afterAll(cleanUp);

async function install(source) {
  const project = temporaryFolder();
  writeFileSync(join(project, 'package.json'), '{ "type": "module", "private": true }');
  await run(project, ['npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', source]);
  const server = await launchServer({}, [join(project, 'node_modules/.bin/krylovd'), 'serve'], project);
  return { project, server };
}

async function expectToServe({ url }) {
  const client = new Client(url);
  expect((await client.solve(SMALL)).body.result.status).toBe('converged');
  expect(Buffer.from((await client.get('/')).body).toString()).toContain('<title>krylovd</title>');
  for (const path of ['/main.js', '/style.css', '/docs']) expect((await client.get(path)).status).toBe(200);
}

it('installs from a git URL, solves and shows its page', { timeout: MINUTES }, async () => {
  await expectToServe((await install(`git+file://${await snapshot()}`)).server);
});

it('installs globally from a fresh clone', { timeout: MINUTES }, async () => {
  const prefix = temporaryFolder();
  await run(await snapshot(), ['npm', 'install', '--global', '--prefer-offline', '--prefix', prefix, '.']);
  await expectToServe(await launchServer({}, [join(prefix, 'bin/krylovd'), 'serve'], prefix));
});

describe('installed from npm pack', () => {
  let project;
  let server;
  beforeAll(async () => {
    const folder = temporaryFolder();
    const output = await run(ROOT, ['npm', 'pack', '--silent', '--pack-destination', folder]);
    ({ project, server } = await install(join(folder, output.split('\n').at(-1))));
    writeFileSync(
      join(project, 'A.mtx.gz'),
      gzipSync('%%MatrixMarket matrix array real general\n2 2\n4\n1\n1\n3\n'),
    );
    writeFileSync(join(project, 'b.txt'), '6\n7\n');
    for (const [name, fixture] of [
      ['plate.msh', 'square-4.1.msh'],
      ['workspace.mat', 'workspace.mat'],
    ]) {
      cpSync(join(ROOT, 'test/fixtures/formats', fixture), join(project, name));
    }
    for (const name of ['hot-plate.msh', 'hot-plate.json'])
      cpSync(join(project, 'node_modules/krylovd/examples', name), join(project, name));
    writeFileSync(join(project, '.curlrc'), 'fail-with-body\nsilent\nshow-error\n');
  }, MINUTES);

  const inProject = (command) =>
    run(project, command, {
      PATH: join(project, 'node_modules/.bin') + delimiter + process.env.PATH,
      CURL_HOME: project,
      PYTHONPATH: join(project, 'node_modules/krylovd/examples'),
      KRYLOVD_URL: server.url,
    });

  it('solves and shows its page', () => expectToServe(server));

  const interpreters = {
    sh: ['bash', '-eo', 'pipefail', '-c'],
    js: ['node', '--input-type=module', '-e'],
    matlab: ['octave-cli', '--quiet', '--norc', '--path', 'node_modules/krylovd/examples', '--eval'],
    python: [tool('python'), '-c'],
  };
  const programs = Object.keys(interpreters).flatMap((language) =>
    codeBlocks(language).map((block) => ({ ...block, language })),
  );
  it.each(programs)('runs the program at $place', async ({ code, language }) => {
    const printed = await inProject([
      ...interpreters[language],
      code.replaceAll('localhost:8080', server.url.slice('http://'.length)),
    ]);
    const promised = [...code.matchAll(/# Prints "(.*)"/g)].map(([, text]) => text);
    for (const text of promised.length > 0 ? promised : ['converged']) expect(printed).toContain(text);
  });

  it('has a Python client that stands in for spsolve', async () => {
    expect(await inProject([tool('python'), join(import.meta.dirname, 'python_client.py')])).toBe('ok');
  });

  it('has types that take a right request and refuse a wrong one', async () => {
    const program = `
      import { solve } from 'krylovd';
      import { createClient } from 'krylovd/client';
      const matrix = { format: 'dense' as const, data: [[1]] };
      const steps: number = solve({ matrix, rhs: new Float64Array(1), preconditioner: { type: 'krylov', method: { type: 'cg' } } }).iterations;
      // @ts-expect-error a nested type that does not exist
      solve({ matrix, rhs: [steps], preconditioner: { type: 'krylov', method: { type: 'magic' } } });
      const client = createClient({ baseUrl: '' });
      const { data: job, error } = await client.POST('/v1/solve', { body: { matrix, rhs: [1], method: { type: 'gmres', restart: 5 } } });
      if (error) throw new Error(error.detail);
      (await client.GET('/v1/jobs/{id}', { params: { path: { id: job.id } } })).data?.state.length;
      // @ts-expect-error an option of the wrong kind
      await client.POST('/v1/solve', { body: { matrix, rhs: [1], method: { type: 'gmres', restart: 'five' } } });
      for await (const event of client.events('')) if (event.event === 'progress') event.data.residual.toFixed();`;
    writeFileSync(join(project, 'program.ts'), program);
    const flags = '--noEmit --strict --module nodenext --target es2023 program.ts'.split(' ');
    expect(await inProject([join(ROOT, 'node_modules/.bin/tsc'), ...flags])).toBe('');
  });
});
