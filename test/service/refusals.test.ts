import { request as httpRequest } from 'node:http';
import { once } from 'node:events';
import { connect } from 'node:net';
import { gzipSync } from 'node:zlib';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { cleanUp, launchServer } from '../../bench/support/server-process.js';
import { readConfig } from '../../src/server/config.js';
import { ASYNC, Client, endless, form, SMALL, STREAM, T } from '../support/http.js';
import { dense, gallery } from '../support/solve.js';

let client;
beforeAll(async () => {
  const limits = {
    MAX_BODY_BYTES: 2e6,
    MAX_QUEUE: 3,
    MAX_STREAMS: 1,
    MAX_RUN_SECONDS: 100,
    MAX_COLUMNS: 4,
    MEMORY_BYTES: 2 ** 28,
    CORES: 1,
  };
  const settings = Object.fromEntries(
    Object.entries(limits).map(([name, value]) => [`KRYLOVD_${name}`, `${value}`]),
  );
  client = new Client((await launchServer({ ...settings, KRYLOVD_ALLOWED_HOSTS: 'solver.test' })).url);
});
afterAll(cleanUp);
afterEach(async () => expect((await client.solve(SMALL)).body.result.status).toBe('converged'));

const csr = (changes) => ({
  matrix: { format: 'csr', shape: [2, 2], indptr: [0, 1, 2], indices: [0, 1], data: [1, 1], ...changes },
  rhs: [1, 1],
});
const nested = (depth) => `{"matrix":${'['.repeat(depth)}${']'.repeat(depth)}}`;
const CUT_SHORT = '%%MatrixMarket matrix coordinate real general\n% c\n\n  2 2 3\n1 1 2.\n\n 2 2 4E0\n';

describe('bad input', () => {
  it.each([
    [
      'an index out of range',
      csr({ indices: [0, 2] }),
      400,
      /matrix.indices\[1\] is 2, out of range.*base to 1/,
    ],
    ['a fractional index', csr({ indices: [0, 0.5] }), 400, /matrix.indices\[1\] is 0.5/],
    ['too few pointers', csr({ indptr: [0, 2] }), 400, /matrix.indptr has 2 values.*must have 3/],
    ['decreasing pointers', csr({ indptr: [0, 3, 2] }), 400, /matrix.indptr\[2\].*must not decrease/],
    ['too few values', csr({ data: [1] }), 400, /matrix.indices has 2 values, but data has 1/],
    ['a null for NaN', csr({ data: [1, null] }), 400, /matrix.data\[1\] is null.*NaN/],
    [
      'a number too large',
      '{"matrix":{"format":"dense","data":[[1e999]]},"rhs":[1]}',
      400,
      /matrix.data\[0\]\[0\] is Infinity/,
    ],
    [
      'duplicates that overflow',
      csr({ indptr: [0, 2, 2], indices: [0, 0], data: [1e308, 1e308] }),
      422,
      /add up/,
    ],
    ['a bare NaN', '{"matrix":{"format":"dense","data":[[NaN]]},"rhs":[1]}', 400, /NaN/],
    ['ragged rows', { matrix: dense([[1, 2], [3]]), rhs: [1, 1] }, 400, /matrix.data\[1\] has 1 values/],
    [
      'a short right-hand side',
      { matrix: T, rhs: [1, 2] },
      422,
      /rhs has 2 values, but the matrix calls for 3/,
    ],
    [
      'a short column',
      { matrix: T, rhs: { columns: [[1, 2, 3], [1]] } },
      422,
      /rhs.columns\[1\] has 1 values/,
    ],
    [
      'a word in a column',
      { matrix: T, rhs: { columns: [[1, 'a', 3]] } },
      400,
      /rhs.columns\[0\]\[1\] is the string "a"/,
    ],
    [
      'a long list of numbers for columns',
      { matrix: T, rhs: { columns: Array(64_000).fill(0) } },
      400,
      /^rhs.columns\[0\] is 0/,
    ],
    ['a short guess', { ...SMALL, x0: [1] }, 422, /x0 has 1 values/],
    ['no right-hand side', { matrix: T }, 400, /rhs is missing/],
    ['an unknown field', { ...SMALL, tolerence: 1 }, 400, /tolerence is an unknown field/],
    [
      'an unknown option',
      { ...SMALL, method: { type: 'cg', restart: 5 } },
      400,
      /method.restart is an unknown field/,
    ],
    [
      'an unknown method',
      { ...SMALL, method: { type: 'magic' } },
      400,
      /method.type is the string "magic".*"gmres"/,
    ],
    ['an unknown gallery problem', { matrix: gallery('nothing') }, 400, /matrix.name.*"poisson-2d"/],
    [
      'blocks that do not fit',
      { matrix: { format: 'blocks', blocks: [[T, dense([[1]])]] }, rhs: [1] },
      422,
      /block row 0 have 3 and 1 rows/,
    ],
    [
      'cg on a rectangle',
      { matrix: dense([[1, 2]]), rhs: [1], method: { type: 'cg' } },
      422,
      /1 x 2.*square/,
    ],
    ['no JSON', 'hello', 400, /not valid JSON/],
    ['no body', undefined, 400, /not valid JSON/],
    ['a list for a request', [1], 400, /The request is an array/],
    ['a file cut short', form({ matrix: CUT_SHORT, rhs: '1\n1\n' }), 422, /^matrix: .*cut short/],
    [
      'gzip cut short',
      form({ matrix: gzipSync(CUT_SHORT).subarray(0, 40), rhs: '1\n' }),
      422,
      /^matrix: .*cut short/,
    ],
    ['an unknown part', form({ matrx: CUT_SHORT }), 400, /"matrx" is unknown/],
    ['a part that the request has too', form({ rhs: '1\n', request: SMALL }), 400, /holds rhs too/],
  ])('%s', async (_name, body, status, detail) => {
    const reply = await client.solve(body);
    expect(reply.body).toMatchObject({ status, detail: expect.stringMatching(detail) });
    expect(reply.status).toBe(status);
  });

  it.each([
    ['/v1/jobs?limit=x', 400],
    ['/v1/jobs/nothing', 404],
    ['/v1/jobs/%zz', 400],
    ['/v2/solve', 404],
  ])('GET %s', async (path, status) =>
    expect((await client.get(path)).body).toMatchObject({ status, type: expect.stringContaining('krylovd') }),
  );

  it.each([
    [`X-Long: ${'x'.repeat(20_000)}`, 431],
    ['no colon', 400],
  ])('a header that HTTP does not allow (%#)', async (line, status) => {
    const socket = connect(new URL(client.url).port, '127.0.0.1');
    socket.write(`GET /healthz HTTP/1.1\r\nHost: localhost\r\n${line}\r\n\r\n`);
    const [head, body] = String((await once(socket, 'data'))[0]).split('\r\n\r\n');
    socket.destroy();
    expect(head).toContain('application/problem+json');
    expect(JSON.parse(body)).toMatchObject({ status, type: expect.stringContaining('krylovd') });
  });

  it('takes a content type that is none', async () => {
    expect((await client.solve(SMALL, { 'content-type': 'json' })).status).toBe(200);
  });

  it('a multipart body without its end', async () => {
    const body = '--b\r\nContent-Disposition: form-data; name="matrix"\r\n\r\n1 2 3';
    expect((await client.solve(body, { 'content-type': 'multipart/form-data; boundary=b' })).status).toBe(
      400,
    );
    expect((await client.solve(body, { 'content-type': 'multipart/form-data' })).status).toBe(400);
  });
});

describe('limits', () => {
  const large = Buffer.alloc(3e6, ' ');
  it.each([
    ['MAX_BODY_BYTES', large, 413],
    ['MAX_BODY_BYTES', gzipSync(large), 413],
    ['MAX_BODY_BYTES', form({ matrix: gzipSync(large) }), 413],
    ['MAX_DIMENSION', { matrix: gallery('poisson-3d', { n: 1e5 }) }, 422],
    [
      'MAX_DIMENSION',
      { matrix: { format: 'coo', shape: [2e9, 2e9], row: [], col: [], data: [] }, rhs: { id: 'b' } },
      422,
    ],
    [
      'MAX_DIMENSION',
      form({ matrix: '%%MatrixMarket matrix coordinate real general\n2000000000 2000000000 1\n1 1 1\n' }),
      422,
    ],
    ['MAX_ENTRIES', { matrix: gallery('poisson-2d', { n: 1000, columns: 1000 }) }, 422],
    ['MAX_COLUMNS', { matrix: T, rhs: { columns: Array(5).fill([1, 2, 3]) } }, 422],
    ['MAX_DEPTH', nested(5000), 422],
    ['MAX_RUN_SECONDS', { ...SMALL, timeLimitSeconds: 101 }, 422],
    ['MEMORY_BYTES', { matrix: gallery('poisson-2d', { n: 3000 }) }, 422],
  ])('past %s (%#)', async (setting, body, status) => {
    expect((await client.solve(body)).body).toMatchObject({
      status,
      detail: expect.stringContaining(`KRYLOVD_${setting}`),
    });
  });

  it('a job that outgrows its share of the memory gets all of it, and fails clearly past that', async () => {
    const gmres = (maxIterations) =>
      endless(400, { method: { type: 'gmres', restart: 1000 }, maxIterations, inline: false });
    expect((await client.solve(gmres(50))).body.result.status).toBe('max-iterations');
    const direct = (n) => ({
      matrix: gallery('poisson-3d', { n }),
      method: { type: 'direct' },
      inline: false,
    });
    expect((await client.solve(direct(35))).body.result.details.method.bytes).toBeGreaterThan(2 ** 26);
    expect((await client.solve(direct(48))).body).toMatchObject({
      status: 422,
      code: 'factorisation-too-large',
      detail: expect.stringMatching(/may have 192.0 MiB here \(KRYLOVD_MEMORY_BYTES/),
    });
    const tooLarge = {
      matrix: gallery('poisson-2d', { n: 400 }),
      method: { type: 'gmres' },
      preconditioner: { type: 'block-jacobi', blockSize: 512 },
    };
    expect((await client.solve(tooLarge)).body).toMatchObject({ status: 422, code: 'out-of-memory' });
  });

  it('past MAX_QUEUE and MAX_STREAMS', async () => {
    const ids = [
      await client.submit(endless()),
      await client.submit(endless()),
      await client.submit(endless()),
    ];
    const full = await client.solve(SMALL, ASYNC);
    expect([full.status, full.headers.get('retry-after'), full.body.detail]).toEqual([
      503,
      '1',
      expect.stringContaining('KRYLOVD_MAX_QUEUE'),
    ]);
    const stream = await client.fetch('GET', `/v1/jobs/${ids[0]}/events`);
    expect((await client.solve(SMALL, STREAM)).body).toMatchObject({
      status: 429,
      detail: expect.stringContaining('KRYLOVD_MAX_STREAMS'),
    });
    for (const id of ids) await client.cancel(id);
    expect(await stream.text()).toContain('event: done');
  });

  it('past MAX_REQUESTS_PER_SECOND, which spares the probes', async () => {
    const slow = new Client((await launchServer({ KRYLOVD_MAX_REQUESTS_PER_SECOND: '2' })).url);
    const replies = await Promise.all(Array.from({ length: 30 }, () => slow.get('/v1/jobs')));
    expect(replies.find(({ status }) => status === 429).body.detail).toContain(
      'KRYLOVD_MAX_REQUESTS_PER_SECOND',
    );
    expect((await slow.get('/healthz')).status).toBe(200);
  });
});

describe('without keys', () => {
  const statusWith = (headers) =>
    new Promise((resolve) =>
      httpRequest(`${client.url}/v1/jobs`, { headers }, (response) =>
        resolve(response.resume().statusCode),
      ).end(),
    );

  it.each([
    [{ origin: 'https://elsewhere.test' }, 403],
    [{ origin: 'null' }, 403],
    [{ origin: 'http://localhost:1', host: 'localhost:2' }, 403],
    [{ host: 'elsewhere.test', origin: 'http://elsewhere.test' }, 403],
    [{ host: 'localhost:8080', origin: 'http://localhost:8080' }, 200],
    [{ host: 'solver.test' }, 200],
  ])('%j gets %d', async (headers, status) => expect(await statusWith(headers)).toBe(status));

  it('listening beyond loopback takes a setting', () => {
    expect(() => readConfig({ HOST: '0.0.0.0' })).toThrow(/KRYLOVD_API_KEYS/);
    expect(readConfig({ HOST: '0.0.0.0', KRYLOVD_ALLOW_UNAUTHENTICATED: 'true' }).host).toBe('0.0.0.0');
    expect(() => readConfig({ KRYLOVD_MAX_QUEUE: 'many' })).toThrow(/KRYLOVD_MAX_QUEUE/);
  });
});
