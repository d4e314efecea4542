// What every back end must do when it is shared, or left running. `launch` starts a server on an empty store.
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { chainRequest } from '../../bench/support/chain.js';
import { residentBytes, stall, TWO_OWNERS } from '../../bench/support/crowd.js';
import { until } from '../../bench/support/server-process.js';
import { ASYNC, Client, endless, SMALL, STREAM, T } from './http.js';
import { gallery } from './solve.js';

export const keyed = ({ url }, key) => new Client(url, { authorization: `Bearer ${key}` });
export const vectorOf = (length, salt) => Array.from({ length }, (_, i) => i + salt);

export async function metric(client, name) {
  return Number(
    new RegExp(`^krylovd_${name} (\\S+)`, 'm').exec(Buffer.from((await client.get('/metrics')).body))[1],
  );
}

const SHARED = {
  KRYLOVD_NAMED_KEYS: 'alice=a, alice=a2, bob=b',
  KRYLOVD_CORES: '1',
  KRYLOVD_MAX_QUEUE: '5',
  KRYLOVD_MAX_STREAMS: '3',
  KRYLOVD_RETENTION_BYTES: '2000000',
};

export function describeSharing(launch) {
  describe('shared by two owners', () => {
    let started;
    const owners = async () => {
      const server = await (started ??= launch(SHARED));
      return ['a', 'b', 'a2'].map((key) => keyed(server, key));
    };

    it('serves one while the other holds every thread, the queue and the streams', async () => {
      const [alice, bob] = await owners();
      // The first takes the core, and the next two are small enough for the express threads.
      const ids = [await alice.underWay(endless(150, { label: 'long' }))];
      for (const n of [40, 10, 8, 8]) ids.push(await alice.submit(endless(n, { label: 'long' })));
      const streams = await Promise.all(
        ids.slice(0, 3).map((id) => alice.fetch('GET', `/v1/jobs/${id}/events`)),
      );
      expect((await alice.solve(SMALL, ASYNC)).body.code).toBe('queue-full');
      expect((await alice.solve(SMALL, STREAM)).body.code).toBe('too-many-streams');

      expect((await bob.solve(chainRequest(100).request)).body.result.status).toBe('converged');
      expect(await (await bob.fetch('POST', '/v1/solve', SMALL, STREAM)).text()).toContain('"converged"');
      expect((await alice.delete('/v1/jobs?label=long')).body).toEqual({ deleted: 5 });
      await Promise.all(streams.map((stream) => stream.text()));
    });

    it('evicts only from the owner who is past its share, and refuses one who is far past it', async () => {
      const [alice, bob, aliceAgain] = await owners();
      const matrix = await alice.store(T);
      const job = (await alice.solve(SMALL)).body.id;
      const stored = [];
      for (let k = 0; k < 6; k++) stored.push(await bob.store(vectorOf(120_000, k)));
      expect(stored.at(-1)).toMatchObject({
        status: 507,
        detail: expect.stringContaining('KRYLOVD_RETENTION_BYTES'),
      });
      await until(async () => (await metric(alice, 'stored_bytes')) <= 2e6);
      expect((await bob.get(`/v1/matrices/${stored[0].id}`)).status).toBe(404);
      expect((await bob.get(`/v1/matrices/${stored[4].id}`)).status).toBe(200);
      for (const path of [`/v1/matrices/${matrix.id}`, `/v1/jobs/${job}`])
        expect((await aliceAgain.get(path)).status).toBe(200);
    });

    it('answers a read that races a delete with the array or with 404', async () => {
      const [alice] = await owners();
      for (const delay of [0, 5, 20]) {
        const matrix = gallery('poisson-2d', { n: 150 + delay });
        const { id } = (await alice.solve({ matrix, inline: false })).body;
        const reads = ['json', 'npy', 'mtx', 'csv', 'json'].map((format) =>
          alice.get(`/v1/jobs/${id}/arrays/x?format=${format}`),
        );
        await sleep(delay);
        await alice.delete(`/v1/jobs/${id}`);
        for (const { status } of await Promise.all(reads)) expect([200, 404]).toContain(status);
      }
    });
  });

  it.runIf(process.platform === 'linux')('holds little for readers that stall', async () => {
    const server = await launch({ ...TWO_OWNERS, KRYLOVD_CORES: '1' });
    const client = keyed(server, 'key-of-busy');
    const { id } = (await client.solve(endless(600, { maxIterations: 1 }))).body;
    const path = `/v1/jobs/${id}/arrays/x`;
    const size = Number((await client.get(path)).headers.get('content-length'));
    const before = residentBytes(server);
    const stalled = Array.from({ length: 60 }, () => stall(server.url + path, 'busy', 3000));
    expect((await client.get(path)).body).toHaveLength(600 * 600);
    await client.get(path);
    expect(residentBytes(server) - before).toBeLessThan(20 * size);
    await Promise.all(stalled);
    await server.stop();
  });
}
