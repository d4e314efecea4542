import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import {
  cleanUp,
  launchServer,
  ROOT,
  startProcess,
  temporaryFolder,
  until,
} from '../../bench/support/server-process.js';
import { readVectors } from '../../src/index.js';
import { Client, endless } from '../support/http.js';
import { unzipped } from '../support/related-solves.js';
import { relativeDistance } from '../support/solve.js';

const COMMAND = [process.execPath, join(ROOT, 'dist/src/cli/main.js')];
const CONTROL = { type: 'linear-quadratic', controlCost: 0.5, target: [1, 1, 1] };
let folder;
let server;

beforeAll(async () => {
  folder = temporaryFolder();
  writeFileSync(join(folder, 'A.csv'), '4,1.5,0\n1.5,3,1\n0,1,2\n');
  writeFileSync(join(folder, 'b.txt'), '7\n10.5\n8\n');
  server = await launchServer({ KRYLOVD_API_KEYS: 'secret' }, [...COMMAND, 'serve']);
});
afterAll(cleanUp);

const start = (...args) => startProcess([...COMMAND, ...args], { KRYLOVD_API_KEY: 'secret' }, folder);
async function finish(child) {
  const [code] = await once(child, 'close');
  return { code, output: child.log };
}
const krylovd = (...args) => finish(start(...args));

describe.each(['here', 'on a server'])('%s', (where) => {
  const there = () => (where === 'here' ? [] : ['--url', server.url]);

  it('solves, and writes x', async () => {
    expect(await krylovd('solve', 'A.csv', 'b.txt', '-o', `${where}.npy`, ...there())).toEqual({
      code: 0,
      output: expect.stringMatching(/^converged/),
    });
    expect(relativeDistance(readVectors(readFileSync(join(folder, `${where}.npy`))), [1, 2, 3])).toBeLessThan(
      1e-8,
    );
  });

  it('solves with the transpose', async () => {
    writeFileSync(join(folder, 'skew.csv'), '4,1.5,0\n0,3,1\n2,0,2\n');
    writeFileSync(join(folder, 'skew-b.txt'), '10\n7.5\n8\n');
    writeFileSync(join(folder, 'points.txt'), '0\n1\n2\n');
    const flags = ['--operation', 'transpose', '--coordinates', 'points.txt', '-o', 'skew.npy'];
    expect(await krylovd('solve', 'skew.csv', 'skew-b.txt', ...flags, ...there())).toMatchObject({ code: 0 });
    expect(relativeDistance(readVectors(readFileSync(join(folder, 'skew.npy'))), [1, 2, 3])).toBeLessThan(
      1e-8,
    );
  });

  it('exits with 1 when it does not converge, and prints the job as JSON', async () => {
    const { code, output } = await krylovd(
      'solve',
      'A.csv',
      'b.txt',
      '-m',
      'cg',
      '-p',
      'none',
      '--max-iterations',
      '1',
      '--json',
      ...there(),
    );
    expect([code, JSON.parse(output).result]).toMatchObject([
      1,
      { status: 'max-iterations', x: { length: 3 } },
    ]);
  });

  it('exits with 2 on bad input, and names it', async () => {
    expect(await krylovd('solve', 'A.csv', 'b.txt', '-m', 'magic', ...there())).toEqual({
      code: 2,
      output: expect.stringContaining('method.type'),
    });
  });
});

it('analyses, and solves a control problem', async () => {
  expect(await krylovd('analyze', 'A.csv')).toEqual({
    code: 0,
    output: expect.stringContaining('positive definite'),
  });
  const controlled = await krylovd(
    'control',
    JSON.stringify(CONTROL),
    '--stiffness',
    'A.csv',
    '--mass',
    'A.csv',
    '-o',
    'u.txt',
  );
  expect(controlled).toEqual({ code: 0, output: expect.stringMatching(/^converged/) });
  // With K = M the state equals the control, and both are target / (1 + controlCost).
  expect(
    relativeDistance(readVectors(readFileSync(join(folder, 'u.txt'))), [2 / 3, 2 / 3, 2 / 3]),
  ).toBeLessThan(1e-7);
});

it('labels, chains, forgets, lists and deletes jobs on a server', async () => {
  const there = ['--url', server.url, '--label', 'chain'];
  const { id } = JSON.parse((await krylovd('solve', 'A.csv', 'b.txt', '--json', ...there)).output);
  await krylovd('solve', 'A.csv', `job:${id}`, '--no-keep', '--sequence', 's', '-o', 'all.npz', ...there);
  const { job, 'x.npy': x } = unzipped(readFileSync(join(folder, 'all.npz')));
  const [x0, x1] = readVectors(x);
  expect([job.label, 4 * x0 + 1.5 * x1]).toEqual(['chain', expect.closeTo(1, 7)]);
  expect((await krylovd('jobs', ...there)).output).toMatch(
    new RegExp(`^${id}\\tsolve\\tconverged\\t3\\t.*"chain"\\n$`),
  );
  expect((await krylovd('jobs', '--delete', ...there)).output).toBe('deleted 1\n');
});

it('refuses a missing file and an unknown format before it computes', async () => {
  expect(await krylovd('solve', 'none.mtx')).toEqual({
    code: 2,
    output: 'krylovd: There is no file none.mtx.\n',
  });
  expect(await krylovd('solve', 'A.csv', 'b.txt', '-o', 'x.doc')).toEqual({
    code: 2,
    output: expect.stringContaining('format of x.doc'),
  });
});

it.skipIf(process.platform === 'win32')(
  'cancels its job on Ctrl-C, and still writes the best iterate',
  async () => {
    const client = new Client(server.url, { authorization: 'Bearer secret' });
    const child = start(
      'solve',
      '--request',
      JSON.stringify(endless()),
      '-o',
      'best.npy',
      '--url',
      server.url,
    );
    const { id } = await until(async () =>
      (await client.get('/v1/jobs')).body.jobs.find(({ state }) => state === 'running'),
    );
    await client.events(id, {}, ({ type }) => type === 'progress');
    child.kill('SIGINT');
    expect(await finish(child)).toEqual({ code: 130, output: expect.stringMatching(/^cancelled/) });
    expect(readVectors(readFileSync(join(folder, 'best.npy')))).toHaveLength(150 * 150);
  },
);
