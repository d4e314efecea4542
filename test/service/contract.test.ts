import { afterAll, beforeAll, expect, it } from 'vitest';
import { cleanUp, launchServer } from '../../bench/support/server-process.js';
import { clientsOf, describeContract, KEYS } from '../support/contract.js';
import { Client, SMALL } from '../support/http.js';
import { gallery } from '../support/solve.js';

let server;
beforeAll(async () => (server = await launchServer(KEYS)));
afterAll(cleanUp);

describeContract(() => clientsOf(server.url));

it('skips the set-up of a stored matrix the second time, says so, and gives the same bits', async () => {
  const { client, stranger } = clientsOf(server.url);
  const matrix = gallery('poisson-2d', { n: 20 });
  const request = {
    matrix: { format: 'stored', id: (await client.store(matrix)).id },
    rhs: matrix,
    preconditioner: { type: 'ic' },
  };
  const solve = async (caller, options = {}) => (await caller.solve({ ...request, ...options })).body.result;
  const [first, second, uncached] = [
    await solve(client),
    await solve(client),
    await solve(client, { cache: false }),
  ];
  expect([first.cached, second.cached, uncached.cached]).toEqual([false, true, false]);
  expect([second.x, uncached.x]).toEqual([first.x, first.x]);
  await stranger.store(matrix);
  expect((await solve(stranger)).cached).toBe(false);
});

it.each([undefined, 'Bearer key-of-eve', 'Bearer key-of-alic', 'Basic key-of-alice'])(
  'refuses the authorization %s',
  async (authorization) => {
    const client = new Client(server.url, authorization && { authorization });
    for (const reply of [
      await client.solve(SMALL),
      await client.get('/v1/jobs'),
      await client.get('/%761/jobs'),
      await client.get('/metrics'),
    ]) {
      expect([reply.status, reply.body.code, reply.headers.get('www-authenticate')]).toEqual([
        401,
        'unauthorized',
        'Bearer',
      ]);
    }
    for (const path of ['/healthz', '/readyz', '/openapi.json', '/docs'])
      expect((await client.get(path)).status).toBe(200);
  },
);

it('counts outcomes, and logs request and job ids but never a key', async () => {
  const { client } = clientsOf(server.url);
  const { body, headers } = await client.solve(SMALL);
  const metrics = Buffer.from((await client.get('/metrics')).body).toString();
  expect(metrics).toMatch(/^krylovd_jobs_total\{kind="solve",state="finished",status="converged"\} [1-9]/m);
  expect(metrics).toMatch(/^krylovd_setup_cache_total\{result="hit"\} [1-9]/m);
  expect(metrics).toMatch(/^krylovd_queue_length 0$/m);
  await expect
    .poll(
      () =>
        server.child.log
          .split('\n')
          .filter((line) => line.includes(body.id) && line.includes(headers.get('x-request-id'))).length,
    )
    .toBe(2);
  expect(server.child.log).not.toContain('key-of');
});
