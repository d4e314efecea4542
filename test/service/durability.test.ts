import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterEach, expect, it } from 'vitest';
import { cleanUp, launchServer, SERVE, temporaryFolder, until } from '../../bench/support/server-process.js';
import { Client, endless, SMALL, T } from '../support/http.js';
import { metric } from '../support/sharing.js';
import { gallery } from '../support/solve.js';

afterEach(cleanUp);

const ONE_CORE = { KRYLOVD_CORES: '1' };
const stored = (id) => ({ format: 'stored', id });

it('keeps jobs, matrices, results, events and keys through kill -9, and gives up on a job that is always running then', async () => {
  const settings = { ...ONE_CORE, KRYLOVD_DATA_DIR: temporaryFolder(), KRYLOVD_MAX_RUNS: '2' };
  let server = await launchServer(settings);
  const client = new Client(server.url);
  const key = { 'idempotency-key': 'before' };
  const matrix = await client.store(T);
  const done = (await client.solve({ ...SMALL, matrix: stored(matrix.id) }, key)).body;
  const events = await client.events(done.id);
  const killer = await client.underWay(endless());
  const queued = await client.submit({ matrix: gallery('poisson-2d', { n: 150 }), inline: false });
  await expect(launchServer(settings)).rejects.toThrow(/Another krylovd is using the data folder/);

  for (const runs of [1, 2]) {
    let seen = 0;
    await client.events(killer, {}, ({ data }) => data.state === 'running' && ++seen === runs);
    await server.stop('SIGKILL');
    server = await server.restart();
  }
  expect(await client.ended(killer)).toMatchObject({ state: 'failed', error: { code: 'worker-lost' } });
  expect((await client.ended(queued)).result.status).toBe('converged');
  expect(await client.job(done.id)).toEqual(done);
  expect(await client.events(done.id)).toEqual(events);
  expect((await client.get(`/v1/matrices/${matrix.id}`)).body).toEqual(matrix);
  expect((await client.solve({ ...SMALL, matrix: stored(matrix.id) }, key)).body).toEqual(done);
});

it('keeps quick and long jobs that were waited for through kill -9, in the order in which they came', async () => {
  const server = await launchServer({ KRYLOVD_CORES: '2' });
  const client = new Client(server.url);
  const quick = [];
  for (let k = 0; k < 5; k++) quick.unshift((await client.solve({ ...SMALL, rhs: [k, 1, 2] })).body);
  const events = await client.events(quick[0].id);
  expect(events.filter(({ type }) => type === 'state').map(({ data }) => data.state)).toEqual([
    'queued',
    'running',
    'finished',
  ]);
  const waited = client.solve(endless()).catch(() => 'cut off');
  await until(async () => (await metric(client, 'jobs_running')) === 1);
  await sleep(500);
  await server.stop('SIGKILL');
  expect(await waited).toBe('cut off');

  await server.restart();
  const [long, ...earlier] = (await client.get('/v1/jobs')).body.jobs;
  expect(await Promise.all(earlier.map(({ id }) => client.job(id)))).toEqual(quick);
  expect(await client.events(quick[0].id)).toEqual(events);
  expect((await client.reaches(long.id, 'running', 'failed')).state).toBe('running');
  const { id } = (await client.solve(SMALL)).body;
  expect((await client.get('/v1/jobs?limit=1')).body.jobs[0].id).toBe(id);
});

it('drains on SIGTERM: finishes what it can, refuses new jobs, and keeps the rest for the next start', async () => {
  const server = await launchServer({ KRYLOVD_CORES: '2', KRYLOVD_DRAIN_SECONDS: '3' });
  const client = new Client(server.url);
  const long = await client.underWay(endless());
  // On a busy machine, the second thread could otherwise spend the whole drain on loading.
  await client.solve(endless(150, { maxIterations: 1 }));
  const waited = client.solve(endless(150, { timeLimitSeconds: 0.7 }));
  await until(async () => (await client.get('/v1/jobs')).body.jobs.length === 3);
  const exit = server.stop('SIGTERM');
  await until(async () => (await client.get('/readyz')).status === 503);
  expect((await client.solve(SMALL)).body.code).toBe('shutting-down');
  expect((await waited).body.result.status).toBe('time-limit');
  expect(await exit).toBe(0);

  await server.restart();
  expect((await client.reaches(long, 'running')).state).toBe('running');
});

it('names a damaged file, harms nothing else, and mends it when it is stored again', async () => {
  const folder = temporaryFolder();
  const client = new Client((await launchServer({ ...ONE_CORE, KRYLOVD_DATA_DIR: folder })).url);
  const problem = gallery('poisson-2d', { n: 70 });
  const { id } = await client.store(problem);
  const bytes = readFileSync(join(folder, 'arrays', id));
  bytes[bytes.length - 3] ^= 1;
  writeFileSync(join(folder, 'arrays', id), bytes);
  const request = { matrix: stored(id), rhs: problem };
  expect((await client.solve(request)).body).toMatchObject({
    code: 'damaged-data',
    detail: expect.stringContaining(id),
  });
  expect((await client.solve(SMALL)).body.result.status).toBe('converged');
  await client.store(problem);
  expect((await client.solve(request)).body.result.status).toBe('converged');
});

it.skipIf(process.platform === 'win32')('answers 507 when the disk takes no more, and goes on', async () => {
  // A limit on the size of a file fails a write as a full disk does, and needs no privileges.
  const limited = ['bash', '-c', 'trap "" XFSZ; ulimit -f 3000; exec "$@"', 'bash', ...SERVE];
  const folder = temporaryFolder();
  const client = new Client((await launchServer({ ...ONE_CORE, KRYLOVD_DATA_DIR: folder }, limited)).url);
  const large = gallery('poisson-2d', { n: 700 });
  expect((await client.post('/v1/matrices', large)).body).toMatchObject({
    status: 507,
    code: 'storage-full',
  });
  expect((await client.post('/v1/matrices', Buffer.alloc(5e6, '1\n'))).status).toBe(507);
  expect(
    (
      await client.solve({
        matrix: large,
        method: { type: 'cg' },
        preconditioner: { type: 'none' },
        maxIterations: 1,
      })
    ).status,
  ).toBe(507);
  expect((await client.solve(SMALL)).body.result.status).toBe('converged');
  await expect.poll(() => readdirSync(join(folder, 'spool'))).toEqual([]);
});
