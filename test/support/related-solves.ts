// What every back end must do for a client that runs many related solves. `clients` is as in contract.ts.
import { unzipSync } from 'fflate';
import { expect, it } from 'vitest';
import { chainRequest } from '../../bench/support/chain.js';
import { until } from '../../bench/support/server-process.js';
import { realArray } from '../../src/data/arrays.js';
import { writeArray, writeSparseNpz } from '../../src/formats/write.js';
import { readMatrix, readVectors } from '../../src/index.js';
import { gridMatrix } from '../../src/numerics/gallery/grid.js';
import { ASYNC, endless, form, readEvents, SMALL, STREAM, T, ZIP } from './http.js';
import { gallery, relativeDistance, trueResidual } from './solve.js';

const expectClose = (x, y) => expect(relativeDistance(x, y)).toBeLessThan(1e-7);
const refused = (status, detail) => ({ status, detail: expect.stringMatching(detail) });

export function unzipped(bytes) {
  const { 'job.json': job, ...arrays } = unzipSync(bytes);
  return { job: JSON.parse(Buffer.from(job)), ...arrays };
}

/** A system as files, each too large to count as small. */
export function gridFiles(n) {
  const A = gridMatrix({ n, dimension: 2 });
  const b = Float64Array.from({ length: A.rows }, (_, i) => Math.sin(i));
  return { matrix: writeSparseNpz(A), rhs: writeArray(realArray(b), 'npy') };
}

function jobArrays(clients) {
  it('takes an array of a job wherever a vector may stand', async () => {
    const { client, other } = clients();
    const x = { job: (await client.solve(SMALL)).body.id, array: 'x' };
    const { result } = (await other.solve({ matrix: T, rhs: { columns: [x, [6, 10, 8]] } })).body;
    expectClose(result.x.columns[0], [2 / 9, 1 / 9, 13 / 9]);
    const guessed = await other.solve({ ...SMALL, x0: x, method: { type: 'cg' }, tolerance: 1e-6 });
    expect(guessed.body.result.iterations).toBe(0);
    const problem = { type: 'linear-quadratic', stiffness: T, mass: T, target: x, controlCost: 0.5 };
    expectClose((await other.post('/v1/control', { problem })).body.result.control, [2 / 3, 4 / 3, 2]);
  });

  it('runs a job whose source was deleted while it waited', async () => {
    const { client } = clients();
    const { request } = chainRequest(30_000);
    const source = (await client.solve(request)).body;
    const row = [];
    for (let k = 0; k < 2; k++) row.push(await client.underWay(endless(100)));
    const id = await client.submit({ matrix: request.matrix, rhs: { job: source.id, array: 'x' } });
    await client.delete(`/v1/jobs/${source.id}`);
    for (const long of row) await client.cancel(long);
    const { x } = (await client.ended(id)).result;
    const product = x.map((value, i) => 4 * value - (x[i - 1] ?? 0) - (x[i + 1] ?? 0));
    expectClose(product, source.result.x);
  });

  it('names the field that names a job or an array which cannot be had', async () => {
    const { client, stranger } = clients();
    const done = (await client.solve(SMALL)).body.id;
    const long = await client.submit(endless());
    const guess = async (caller, job, array = 'x') =>
      (await caller.solve({ ...SMALL, x0: { job, array } })).body;
    expect(await guess(client, 'none')).toMatchObject(refused(404, /^x0 names the job none/));
    expect(await guess(stranger, done)).toMatchObject(refused(404, /^x0 names the job .* does not exist/));
    expect(await guess(client, done, 'y')).toMatchObject(refused(404, /^x0 .* no array y. It has x/));
    expect(await guess(client, long)).toMatchObject(refused(409, /^x0 .* is still/));
    await client.cancel(long);
    expect(await guess(client, long)).toMatchObject(refused(409, /^x0 .* was cancelled/));
  });
}

function labels(clients) {
  it('lists and deletes by label, state and kind', async () => {
    const { client, other, stranger } = clients();
    const label = 'sweep "7" & <b>ω</b>';
    const query = `/v1/jobs?label=${encodeURIComponent(label)}`;
    const solved = (await client.solve({ ...SMALL, label, method: { type: 'cg' } })).body.id;
    const analysed = (await client.post('/v1/analyze', { matrix: T, label })).body.id;
    const long = await client.underWay(endless(150, { label }));
    const spared = [(await client.solve({ ...SMALL, label: 'sweep' })).body.id];
    await stranger.solve({ ...SMALL, label });
    const listed = async (more = '') => (await other.get(query + more)).body.jobs;
    const ids = async (more) => (await listed(more)).map(({ id }) => id);
    expect(await ids()).toEqual([long, analysed, solved]);
    expect(await ids('&state=running')).toEqual([long]);
    expect(await ids('&kind=solve&offset=1')).toEqual([solved]);
    expect(await ids('&state=finished&limit=1')).toEqual([analysed]);
    const [, , summary] = await listed();
    expect(summary).toMatchObject({ label, unknowns: 3, method: 'cg' });
    expect(summary.processorSeconds).toBeGreaterThan(0);

    expect((await other.delete('/v1/jobs')).body).toMatchObject(refused(400, /label, state or kind/));
    expect((await other.delete(query)).body).toEqual({ deleted: 3 });
    expect(await ids()).toEqual([]);
    expect((await client.get('/v1/jobs?label=sweep')).body.jobs.map(({ id }) => id)).toEqual(spared);
    expect((await stranger.get(query)).body.jobs).toHaveLength(1);
    expect((await client.solve({ ...SMALL, label: 'x'.repeat(201) })).body).toMatchObject(
      refused(400, /^label/),
    );
  });

  it('shows a request as it was understood, without its large arrays', async () => {
    const { client, other, stranger } = clients();
    const { id } = (await client.solve({ ...SMALL, method: { type: 'gmres' } })).body;
    const requestOf = async (job) => (await other.get(`/v1/jobs/${job}/request`)).body;
    expect(await requestOf(id)).toMatchObject({ ...SMALL, method: { restart: 30 }, tolerance: 1e-8 });
    expect((await stranger.get(`/v1/jobs/${id}/request`)).status).toBe(404);
    const large = await client.submit(
      form({ matrix: gridFiles(20).matrix, rhs: Array(400).fill(1), x0: { job: id } }),
    );
    expect(await requestOf(large)).toMatchObject({
      matrix: { file: 'matrix', shape: [400, 400] },
      rhs: { omitted: 400 },
      x0: { job: id, array: 'x' },
    });
  });
}

function replies(clients) {
  it('answers with an archive, at once or later', async () => {
    const { client, other } = clients();
    const { headers, body } = await client.solve({ ...SMALL, history: true }, ZIP);
    const { job, ...arrays } = unzipped(body);
    expect([headers.get('content-type'), Object.keys(arrays)]).toEqual([
      'application/zip',
      ['x.npy', 'history.npy'],
    ]);
    expect([job.result.status, job.result.x]).toEqual(['converged', undefined]);
    expectClose(readVectors(arrays['x.npy']), [1, 2, 3]);
    expect((await other.get(`/v1/jobs/${job.id}`, ZIP)).body).toEqual(body);
  });

  it('waits for as long as it is asked to, and lets the job go on', async () => {
    const { client, other } = clients();
    expect((await client.solve(SMALL, { prefer: 'respond-async, wait=60' })).body.state).toBe('finished');
    const { status, body } = await client.solve(endless(), { prefer: 'wait=1', ...ZIP });
    expect(status).toBe(202);
    const path = `/v1/jobs/${body.id}`;
    await client.reaches(body.id, 'running');
    expect((await other.get(path, { prefer: 'wait=0' })).status).toBe(202);
    expect((await other.get(path, ZIP)).status).toBe(409);
    const waiting = other.get(path, { prefer: 'wait=60' });
    await client.cancel(body.id);
    expect(await waiting).toMatchObject({ status: 200, body: { state: 'cancelled' } });
  });

  it.each([
    ['application/json, text/event-stream;q=0', 'application/json'],
    ['Text/Event-Stream', 'text/event-stream'],
    ['application/json;q=0.5, application/zip', 'application/zip'],
    ['text/html, */*;q=0.8', 'application/json'],
    ['text/plain', 'application/json'],
  ])('takes Accept: %s for %s', async (accept, type) => {
    expect((await clients().client.solve(SMALL, { accept })).headers.get('content-type')).toContain(type);
  });
}

function transientJobs(clients) {
  const expectGone = async (id) => expect((await clients().other.get(`/v1/jobs/${id}`)).status).toBe(404);

  it('lets a sequence keep its set-up while its options come as files', async () => {
    const { client } = clients();
    const files = gridFiles(150);
    const ones = writeArray(realArray(new Float64Array(150 * 150).fill(1)), 'npy');
    const request = { keep: false, sequence: 'files', preconditioner: { type: 'amg' } };
    const setups = [];
    // A step that meets a busy thread or worker starts afresh.
    for (let step = 0; step < 4; step++) {
      const { body } = await client.solve(
        form({ ...files, nearNullspace: ones, coordinates: files.rhs, request }),
      );
      setups.push(body.result.reuse.setup);
    }
    expect(setups).toContain('kept');
  });

  it('leaves nothing of a job with keep: false, however it is answered', async () => {
    const { client } = clients();
    const files = gridFiles(150);
    const [A, b] = [readMatrix(files.matrix), readVectors(files.rhs)];
    for (const request of [{ keep: false }, { keep: false, sequence: 'steps' }]) {
      const { job, 'x.npy': x } = unzipped((await client.solve(form({ ...files, request }), ZIP)).body);
      expect(trueResidual(A, b, readVectors(x))).toBeLessThan(1e-8);
      await expectGone(job.id);
    }
    const stored = { format: 'stored', id: (await client.store(files.matrix)).id };
    const waited = (await client.solve({ matrix: stored, rhs: b, keep: false })).body;
    expect(trueResidual(A, b, waited.result.x)).toBeLessThan(1e-8);
    await expectGone(waited.id);

    let last;
    for await (last of readEvents(
      await client.fetch('POST', '/v1/solve', { ...SMALL, keep: false }, STREAM),
    ));
    expectClose(last.data.result.x, [1, 2, 3]);
    await expectGone(last.data.id);

    const failed = await client.solve({ matrix: gallery('poisson-2d'), rhs: [1], keep: false });
    expect(failed.status).toBe(422);
    await expectGone(failed.headers.get('location').split('/').at(-1));
  });

  it.each([{}, STREAM])('deletes it when its client goes away (%j)', async (headers) => {
    const { client } = clients();
    const connection = new AbortController();
    const request = endless(150, { keep: false, label: 'left' });
    const reply = client.post('/v1/solve', request, headers, connection.signal).catch(() => undefined);
    const count = async (more = '') => (await client.get(`/v1/jobs?label=left${more}`)).body.jobs.length;
    await until(() => count('&state=running'));
    connection.abort();
    await reply;
    await expect.poll(count, { timeout: 15_000 }).toBe(0);
  });

  it.each([ASYNC, { prefer: 'wait=5' }, { 'idempotency-key': 'k' }])(
    'refuses it with %j',
    async (headers) => {
      expect((await clients().client.solve({ ...SMALL, keep: false }, headers)).body).toMatchObject(
        refused(400, /^keep is false/),
      );
    },
  );
}

export const relatedSolves = [jobArrays, labels, replies, transientJobs];
