// A Redis that is shared, full, restarted or set up wrongly.
import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Redis } from 'ioredis';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import {
  cleanUp,
  launchRedis,
  launchServer,
  temporaryFolder,
  until,
} from '../../bench/support/server-process.js';
import { Client, endless, readEvents, SMALL, STREAM } from '../support/http.js';
import { describeSharing, metric, vectorOf } from '../support/sharing.js';
import { gallery } from '../support/solve.js';

afterAll(cleanUp);

describeSharing(async (settings) =>
  launchServer({ ...settings, KRYLOVD_REDIS_URL: (await launchRedis()).url }),
);

describe('on one Redis', () => {
  let redis;
  let admin;
  let servers = [];
  async function launch(role = 'all', settings = {}) {
    const server = await launchServer({
      KRYLOVD_REDIS_URL: redis.url,
      KRYLOVD_ROLE: role,
      KRYLOVD_CORES: '1',
      ...settings,
    });
    servers.push(server);
    return Object.assign(new Client(server.url), { server });
  }
  const usedMemory = async () => Number(/used_memory:(\d+)/.exec(await admin.info('memory'))[1]);

  beforeAll(async () => {
    redis = await launchRedis();
    admin = new Redis(redis.url).on('error', () => undefined);
  });
  afterEach(async () => {
    await Promise.all(servers.map((server) => server.stop('SIGKILL')));
    servers = [];
    await admin.config('SET', 'maxmemory', 0);
    await admin.flushall();
  });
  afterAll(() => admin.disconnect());

  it('drops a failed upload at once, and can be emptied when it is full, also after a reconnect', async () => {
    const client = await launch();
    const stored = await client.store(vectorOf(500_000, 1));
    const running = await client.underWay(endless());
    await admin.config('SET', 'maxmemory', (await usedMemory()) + 6e6);
    expect((await client.store(vectorOf(1_500_000, 2))).status).toBe(507);
    await expect.poll(() => admin.keys('krylovd:staged:*')).toEqual([]);

    await admin.config('SET', 'maxmemory', '4mb');
    await admin.client('KILL', 'TYPE', 'normal');
    await until(async () => (await client.get('/v1/matrices')).body.matrices?.length === 1);
    expect((await client.get('/readyz')).body).toMatchObject({ status: 503, code: 'storage-full' });
    for (const path of [`/v1/jobs/${running}`, `/v1/matrices/${stored.id}`])
      expect((await client.delete(path)).status).toBe(204);
    await admin.config('SET', 'maxmemory', '5mb');
    await until(async () => (await client.get('/readyz')).status === 200);
    expect((await client.solve(SMALL)).body.result.status).toBe('converged');
  });

  it('counts what small jobs really take, and spoils only a damaged one', async () => {
    const client = await launch();
    await client.solve(SMALL);
    const ids = [];
    for (let k = 0; k < 100; k++) ids.push((await client.solve({ ...SMALL, rhs: [k, 1, 2] })).body.id);
    const keys = (await admin.keys('krylovd:*')).filter((key) => !key.startsWith('krylovd:queue'));
    const sizes = await Promise.all(keys.map((key) => admin.memory('USAGE', key, 'SAMPLES', 0)));
    const ratio = (await metric(client, 'stored_bytes')) / sizes.reduce((total, size) => total + size);
    expect(Math.abs(Math.log2(ratio))).toBeLessThan(0.5);

    await admin.hset(`krylovd:job:${ids[99]}`, 'order', '{"id');
    expect((await client.get('/v1/jobs?limit=2')).body.jobs.map(({ state }) => state)).toEqual([
      'failed',
      'finished',
    ]);
    expect((await client.get(`/v1/jobs/${ids[99]}`)).status).toBe(410);
    expect((await client.delete('/v1/jobs?kind=solve')).body).toEqual({ deleted: 101 });
    expect([
      await metric(client, 'stored_bytes'),
      await admin.exists('krylovd:usage', 'krylovd:charges'),
    ]).toEqual([0, 0]);
  });

  it('ends the stream of a damaged result with the error, and frees the key of a damaged job', async () => {
    const client = await launch();
    const { id } = (await client.solve(SMALL)).body;
    const [blob] = await admin.smembers(`krylovd:held:result ${id}`);
    const bytes = await admin.hgetBuffer(`krylovd:blob:${blob}`, '0');
    await admin.hset(`krylovd:blob:${blob}`, '0', bytes.fill(1, bytes.length - 8));
    expect((await client.get(`/v1/jobs/${id}`)).status).toBe(410);
    const events = await client.events(id);
    expect([events[0].type, events.at(-1).data.error.status]).toEqual(['state', 410]);

    const key = { 'idempotency-key': 'again' };
    const damaged = (await client.solve(SMALL, key)).body.id;
    await admin.hset(`krylovd:job:${damaged}`, 'order', '{"id');
    expect((await client.delete(`/v1/jobs/${damaged}`)).status).toBe(204);
    expect((await client.solve(SMALL, key)).body).toMatchObject({ result: { status: 'converged' } });
  });

  it('keeps a sequence with its worker, resumes a stream on any process, and a job through a restart', async () => {
    const [first, second] = await Promise.all([launch(), launch()]);
    const step = {
      matrix: gallery('poisson-2d', { n: 20 }),
      preconditioner: { type: 'ic' },
      sequence: 'steps',
    };
    await first.solve(step);
    for (const client of [second, first, second, second, first]) {
      const { result } = (await client.solve(step)).body;
      expect(result.cached || result.reuse?.setup === 'kept').toBe(true);
    }

    const connection = new AbortController();
    const response = await first.fetch('POST', '/v1/solve', endless(), STREAM, connection.signal);
    const id = response.headers.get('location').split('/').at(-1);
    connection.abort();
    const resumed = readEvents(
      await second.fetch('GET', `/v1/jobs/${id}/events`, undefined, { 'last-event-id': '1' }),
    );
    await resumed.next();
    await sleep(1500);
    expect((await first.job(id)).state).toBe('running');

    await redis.stop();
    await sleep(7000);
    await redis.start();
    await sleep(8000);
    expect(await admin.hmget(`krylovd:job:${id}`, 'state', 'runs')).toEqual(['running', '1']);
  });

  it('names a wrong password, a missing permission and a replica', async () => {
    await admin.acl('SETUSER', 'narrow', 'on', '>right', '~other:*', '+@all');
    const as = (user) => launch('api', { KRYLOVD_REDIS_URL: redis.url.replace('//', `//${user}@`) });
    const [wrong, narrow, plain] = await Promise.all([
      as('narrow:s3cret'),
      as('narrow:right'),
      launch('api'),
    ]);
    const other = await launchRedis();
    await admin.replicaof('127.0.0.1', new URL(other.url).port);
    try {
      for (const [client, cause] of [
        [wrong, 'password'],
        [narrow, 'permission'],
        [plain, 'replica'],
      ]) {
        const refusal = { status: 503, detail: expect.stringContaining(cause) };
        await expect
          .poll(async () => (await client.get('/readyz')).body, { timeout: 10_000 })
          .toMatchObject(refusal);
        expect((await client.solve(SMALL)).status).toBe(503);
        await expect.poll(() => client.server.child.log).toContain(cause);
      }
      expect(wrong.server.child.log).not.toContain('s3cret');
    } finally {
      await admin.replicaof('NO', 'ONE');
    }
  });

  it("removes a dead process's spool, spares a live one's, and makes its own again", async () => {
    const TMPDIR = temporaryFolder();
    const [dead, live] = await Promise.all([launch('api', { TMPDIR }), launch('all', { TMPDIR })]);
    const before = readdirSync(TMPDIR);
    await dead.server.stop('SIGKILL');
    await launch('api', { TMPDIR });
    expect(readdirSync(TMPDIR).filter((name) => before.includes(name))).toHaveLength(1);
    const { id } = await live.store(vectorOf(22_500, 1));
    const solve = async () =>
      (await live.solve({ matrix: gallery('poisson-2d', { n: 150 }), rhs: { id } })).body.status;
    expect(await solve()).toBe('converged');
    for (const name of readdirSync(TMPDIR)) rmSync(join(TMPDIR, name), { recursive: true });
    expect(await solve()).toBe('converged');
  });
});
