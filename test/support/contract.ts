// What every back end must do. `clients()` gives two clients with the key alice, which may talk to different
// processes, and one with the key bob.
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { until } from '../../bench/support/server-process.js';
import { DEFAULT_SIZE_LIMITS } from '../../src/data/size-limits.js';
import { readArrayFile } from '../../src/formats/read.js';
import { ASYNC, Client, endless, form, readEvents, SMALL, STREAM, T } from './http.js';
import { relatedSolves } from './related-solves.js';
import { dense, gallery, relativeDistance, trueResidual } from './solve.js';

export const KEYS = { KRYLOVD_API_KEYS: 'key-of-alice, key-of-bob', KRYLOVD_CORES: '2' };
export const clientsOf = (url, otherUrl = url) => ({
  client: new Client(url, { authorization: 'Bearer key-of-alice' }),
  other: new Client(otherUrl, { authorization: 'Bearer key-of-alice' }),
  stranger: new Client(url, { authorization: 'Bearer key-of-bob' }),
});

const MTX = '%%MatrixMarket matrix coordinate real symmetric\n3 3 5\n1 1 4\n2 1 1\n2 2 3\n3 2 1\n3 3 2\n';
const expectX = (job, x = [1, 2, 3]) => {
  expect(job).toMatchObject({ state: 'finished', result: { status: 'converged' } });
  expect(relativeDistance(job.result.x, x)).toBeLessThan(1e-7);
};

/** Large enough that the request, the stored matrix and the result each travel as a file. */
function chain(n) {
  const i = Array.from({ length: n }, (_, k) => k);
  const indices = i.flatMap((k) => [k - 1, k, k + 1].filter((j) => j >= 0 && j < n));
  const indptr = [0, ...i.map((k) => Math.min(3 * k + 2, 3 * n - 2))];
  const data = i.flatMap((k) => [-1, 3 + Math.sin(k), -1]).slice(1, -1);
  return { matrix: { format: 'csr', shape: [n, n], indptr, indices, data }, rhs: i.map(Math.cos) };
}

function solving(clients) {
  it('waits for a solve and answers with the job', async () => {
    const { status, body } = await clients().client.solve({ ...SMALL, method: { type: 'cg' } });
    expect(status).toBe(200);
    expectX(body);
    expect(body.result).toMatchObject({
      method: { type: 'cg' },
      warnings: [],
      timings: { setupSeconds: expect.any(Number) },
    });
    expect(await clients().other.job(body.id)).toEqual(body);
  });

  it('answers 202 with a Location when asked to', async () => {
    const { client, other } = clients();
    const { status, headers, body } = await client.solve(SMALL, ASYNC);
    expect([status, headers.get('location'), body.state]).toEqual([202, `/v1/jobs/${body.id}`, 'queued']);
    expectX(await other.ended(body.id));
    expect((await other.get('/v1/jobs?limit=1')).body.jobs).toMatchObject([
      { id: body.id, status: 'converged' },
    ]);
  });

  it('takes files as parts, gzipped or not', async () => {
    const { body } = await clients().client.solve(
      form({ matrix: gzipSync(MTX), rhs: '6\n10\n8\n', request: { method: { type: 'gmres' } } }),
    );
    expectX(body);
    expect(body.result.method).toMatchObject({ type: 'gmres', restart: 30 });
  });

  it('solves a large system, inline or stored, and offers x in every format', async () => {
    const { client, other } = clients();
    const { matrix, rhs } = chain(140_000);
    const { x } = (await client.solve({ matrix, rhs })).body.result;
    expect(trueResidual(matrix, rhs, x)).toBeLessThan(1e-8);
    const stored = {
      matrix: { format: 'stored', id: (await client.store(matrix)).id },
      rhs: { id: (await client.store(rhs)).id },
    };
    const { body: job } = await other.solve({ ...stored, inline: false });
    expect(job.result.x).toBeUndefined();
    expect(relativeDistance((await client.get(`/v1/jobs/${job.id}/arrays/x`)).body, x)).toBe(0);
    for (const format of ['npy', 'mtx', 'csv']) {
      const { body } = await client.get(`/v1/jobs/${job.id}/arrays/x?format=${format}`);
      expect(relativeDistance([...readArrayFile(body, { limits: DEFAULT_SIZE_LIMITS }).data], x)).toBe(0);
    }
    expect((await client.get(`/v1/jobs/${job.id}/arrays/y`)).body.detail).toMatch(/no array y. It has x/);
  });

  it('gives a 4xx for a fault that shows only in the worker, and fails a job that nobody waits for', async () => {
    const { client } = clients();
    const request = {
      matrix: dense([
        [1, 2],
        [3, 4],
      ]),
      rhs: [1, 1],
      method: { type: 'cg' },
    };
    const { status, headers, body } = await client.solve(request);
    expect([status, body.code]).toEqual([422, 'not-symmetric']);
    expect(headers.get('content-type')).toMatch(/^application\/problem\+json/);
    expect(await client.ended(await client.submit(request))).toMatchObject({
      state: 'failed',
      error: { status: 422, detail: body.detail },
    });
  });

  it('returns the best iterate at the time limit', async () => {
    const { result } = (await clients().client.solve(endless(150, { timeLimitSeconds: 0.2 }))).body;
    expect(result).toMatchObject({
      status: 'time-limit',
      diagnosis: expect.stringContaining('timeLimitSeconds'),
    });
    expect(result.x).toHaveLength(150 * 150);
  });

  it('stops a deep nest of polynomials at the time limit, with its best iterate', async () => {
    const { client } = clients();
    const chebyshev = (preconditioner) => ({
      type: 'chebyshev',
      steps: 1000,
      bounds: [0.01, 2],
      preconditioner,
    });
    const request = {
      matrix: gallery('poisson-2d', { n: 100 }),
      method: { type: 'cg' },
      preconditioner: chebyshev(chebyshev(chebyshev({ type: 'jacobi' }))),
      threads: 1,
    };
    const { result } = (await client.solve({ ...request, timeLimitSeconds: 0.2 })).body;
    expect([result.status, result.x.length]).toEqual(['time-limit', 10_000]);
  });

  it('offers a flow in three dimensions as .vtu', async () => {
    const { client } = clients();
    const domain = { type: 'box', cells: [2, 2, 2] };
    const problem = { type: 'flow', domain, target: ['y', '-x', '0'], controlCost: 0.01 };
    const { id } = (await client.post('/v1/control', { problem, inline: false })).body;
    const reply = await client.fetch('GET', `/v1/jobs/${id}/arrays/state?format=vtu`);
    expect(await reply.text()).toContain('NumberOfPoints="125" NumberOfCells="8"');
  });

  it('returns the same job for the same Idempotency-Key, and refuses the key for another request', async () => {
    const { client, other, stranger } = clients();
    const key = { 'idempotency-key': 'once' };
    const ids = await Promise.all([client, other, client].map((caller) => caller.submit(SMALL, key)));
    expect(new Set(ids).size).toBe(1);
    expect((await other.solve(SMALL, key)).body.id).toBe(ids[0]);
    expect((await client.solve({ ...SMALL, rhs: [1, 1, 1] }, key)).body.code).toBe('idempotency-key-reused');
    expect(await stranger.submit(SMALL, key)).not.toBe(ids[0]);
  });
}

function streaming(clients) {
  it('streams states, progress and last the job, and replays them from any id', async () => {
    const { client, other } = clients();
    const request = {
      matrix: gallery('poisson-2d'),
      method: { type: 'cg' },
      preconditioner: { type: 'none' },
    };
    const events = [];
    for await (const event of readEvents(await client.fetch('POST', '/v1/solve', request, STREAM)))
      events.push(event);
    const job = events.at(-1).data;
    expect(events.map(({ type }) => type).join(' ')).toMatch(/^state state (progress ){5,}state done$/);
    expect(events.map(({ id }) => id)).toEqual(events.map((_, k) => k + 1));
    expect(events.at(-3).data).toMatchObject({ iteration: job.result.iterations });
    expect(await other.events(job.id)).toEqual(events);
    expect(await other.events(job.id, { 'last-event-id': '3' })).toEqual(events.slice(3));
    expect(
      (await other.get(`/v1/jobs/${job.id}/events`, { 'last-event-id': `${events.length}` })).status,
    ).toBe(204);
  });

  it('shows progress while the job runs, and keeps the best iterate when it is cancelled', async () => {
    const { client, other } = clients();
    const id = await client.underWay(endless());
    expect((await other.job(id)).state).toBe('running');
    expect((await other.get(`/v1/jobs/${id}/arrays/x`)).status).toBe(409);
    const job = await other.cancel(id);
    expect(job).toMatchObject({ state: 'cancelled', result: { status: 'cancelled' } });
    expect(job.result.x.every(Number.isFinite)).toBe(true);
    expect((await client.cancel(id)).state).toBe('cancelled');
  });

  it.each([
    ['waits', {}, 'cancelled'],
    ['streams', STREAM, 'cancelled'],
    ['waits with an Idempotency-Key', { 'idempotency-key': 'stay' }, 'running'],
  ])('deals with the job of a client that %s and then disconnects', async (_mode, headers, state) => {
    const { client } = clients();
    const connection = new AbortController();
    const reply = client.post('/v1/solve', endless(), headers, connection.signal).catch(() => undefined);
    const { id } = await until(async () =>
      (await client.get('/v1/jobs?limit=1')).body.jobs.find((job) => job.state === 'running'),
    );
    connection.abort();
    await reply;
    // By the time another job has run, the disconnection has been seen.
    await client.solve(SMALL);
    expect((await client.reaches(id, state)).state).toBe(state);
    expect((await client.delete(`/v1/jobs/${id}`)).status).toBe(204);
    expect((await client.get(`/v1/jobs/${id}`)).status).toBe(404);
  });
}

function queueing(clients) {
  it('lets a short solve pass a row of long ones, whose stored matrix may go meanwhile', async () => {
    const { client, other } = clients();
    const row = [];
    for (let k = 0; k < 8; k++) row.push(await client.submit(endless()));
    await client.reaches(row[0], 'running');
    expectX((await other.solve(SMALL)).body);

    const { matrix, rhs } = chain(60_000);
    const { id } = await client.store(matrix);
    const behind = await client.submit({ matrix: { format: 'stored', id }, rhs });
    expect((await client.delete(`/v1/matrices/${id}`)).status).toBe(204);
    expect((await client.job(row[7])).state).toBe('queued');
    for (const long of row.toReversed()) expect((await other.cancel(long)).state).toBe('cancelled');
    expect(trueResidual(matrix, rhs, (await client.ended(behind)).result.x)).toBeLessThan(1e-8);
  });
}

function storing(clients) {
  it('gives the same content one id, whatever its form', async () => {
    const { client, other } = clients();
    const { status, body } = await client.post('/v1/matrices', MTX, {
      'content-type': 'application/x-www-form-urlencoded',
    });
    expect([status, body.shape, body.nonzeros]).toEqual([201, [3, 3], 7]);
    const coo = {
      format: 'coo',
      shape: [3, 3],
      base: 1,
      row: [3, 1, 1, 2, 2, 2, 3, 1, 1],
      col: [3, 1, 2, 1, 2, 3, 2, 1, 3],
      data: [2, 3, 1, 1, 3, 1, 1, 1, 0],
    };
    for (const same of [T, coo, gzipSync(MTX), gzipSync(JSON.stringify(T)), form({ matrix: MTX })])
      expect(await other.store(same)).toEqual(body);
    expect((await client.store('6\n10\n8\n')).id).toBe((await client.store([6, 10, 8])).id);
    expect((await other.get('/v1/matrices')).body.matrices).toContainEqual(body);
    expectX((await other.solve({ matrix: { format: 'stored', id: body.id }, rhs: [6, 10, 8] })).body);

    expect((await other.delete(`/v1/matrices/${body.id}`)).status).toBe(204);
    expect((await client.get(`/v1/matrices/${body.id}`)).status).toBe(404);
    const refused = await client.solve({ matrix: { format: 'stored', id: body.id }, rhs: [6, 10, 8] });
    expect([refused.status, refused.body.detail]).toEqual([
      404,
      expect.stringMatching(/^matrix names the stored array/),
    ]);
  });

  it('hides the jobs and matrices of one key from another', async () => {
    const { client, stranger } = clients();
    const { id } = await client.store(dense([[7]]));
    const job = (await client.solve(SMALL)).body.id;
    const attempts = [
      stranger.get(`/v1/matrices/${id}`),
      stranger.delete(`/v1/matrices/${id}`),
      stranger.solve({ matrix: { format: 'stored', id }, rhs: [1] }),
      stranger.post(`/v1/jobs/${job}/cancel`),
      stranger.delete(`/v1/jobs/${job}`),
      ...['', '/events', '/arrays/x'].map((path) => stranger.get(`/v1/jobs/${job}${path}`)),
    ];
    expect((await Promise.all(attempts)).map(({ status }) => status)).toEqual(attempts.map(() => 404));
    expect((await stranger.get('/v1/matrices')).body.matrices).toEqual([]);
    expect((await stranger.get('/v1/jobs')).body.jobs.map((listed) => listed.id)).not.toContain(job);

    await stranger.store(dense([[7]]));
    await stranger.delete(`/v1/matrices/${id}`);
    expectX((await client.solve({ matrix: { format: 'stored', id }, rhs: [14] })).body, [2]);
  });

  it('holds no data once its jobs and matrices are deleted', async () => {
    const { client, stranger } = clients();
    const storedBytes = async () =>
      Number(/^krylovd_stored_bytes (\S+)/m.exec(Buffer.from((await client.get('/metrics')).body))[1]);
    await client.store(chain(140_000).matrix);
    expect(await storedBytes()).toBeGreaterThan(5e6);
    for (const owner of [client, stranger]) {
      for (const what of ['jobs', 'matrices'])
        for (const { id } of (await owner.get(`/v1/${what}`)).body[what])
          await owner.delete(`/v1/${what}/${id}`);
    }
    expect(await storedBytes()).toBeLessThan(1e5);
  });
}

export function describeContract(clients) {
  for (const part of [solving, streaming, queueing, storing, ...relatedSolves])
    describe(part.name, () => part(clients));
}
