// Mutants of whole bodies, gzipped and multipart, against a real server with a small heap and a short time limit.
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { residentBytes } from '../../bench/support/crowd.js';
import { cleanUp, launchServer, SERVE } from '../../bench/support/server-process.js';
import { fixture, mutants } from '../support/fuzz.js';
import { Client, SMALL, T } from '../support/http.js';

const MOST_RESIDENT_BYTES = 2 ** 30;
const MOST_MILLISECONDS = 20_000;
const LIMITS = {
  CORES: 1,
  MEMORY_BYTES: 2 ** 27,
  MAX_BODY_BYTES: 2 ** 26,
  MAX_ENTRIES: 2e6,
  MAX_RUN_SECONDS: 1,
};

let server;
let client;
beforeAll(async () => {
  const settings = Object.fromEntries(
    Object.entries(LIMITS).map(([name, value]) => [`KRYLOVD_${name}`, `${value}`]),
  );
  server = await launchServer(settings, [SERVE[0], '--max-old-space-size=256', SERVE[1]]);
  client = new Client(server.url);
});
afterAll(cleanUp);

const MULTIPART = { 'content-type': 'multipart/form-data; boundary=b0undary' };
const multipart = (parts) =>
  Buffer.concat([
    ...Object.entries(parts).flatMap(([name, bytes]) =>
      [`--b0undary\r\nContent-Disposition: form-data; name="${name}"\r\n\r\n`, bytes, '\r\n'].map((piece) =>
        Buffer.from(piece),
      ),
    ),
    Buffer.from('--b0undary--\r\n'),
  ]);

async function send(path, body, headers) {
  const reply = await client.post(path, body, headers, AbortSignal.timeout(MOST_MILLISECONDS));
  expect(reply.status, `${reply.body.detail} for ${body.toString('base64', 0, 4000)}`).toBeLessThan(500);
  if (process.platform === 'linux') expect(residentBytes(server)).toBeLessThan(MOST_RESIDENT_BYTES);
  return reply;
}

const parts = multipart({
  request: '{"keep":false}',
  matrix: gzipSync(JSON.stringify(T)),
  rhs: '6\n10\n8\n',
});

it.each([
  ['JSON', '/v1/solve', Buffer.from(JSON.stringify(SMALL)), {}],
  ['parts', '/v1/solve', parts, MULTIPART],
  ['a file as a part', '/v1/matrices', multipart({ matrix: fixture('csr.npz') }), MULTIPART],
])(
  'answers every mutant of %s, before and after gzip',
  { timeout: 1_200_000 },
  async (_name, path, body, headers) => {
    const gzipped = { ...headers, 'content-encoding': 'gzip' };
    expect((await send(path, gzipSync(body), gzipped)).status).toBeLessThan(300);
    for (const mutant of mutants(body, 40)) {
      await send(path, mutant, headers);
      await send(path, gzipSync(mutant), gzipped);
    }
    for (const mutant of mutants(gzipSync(body), 20)) await send(path, mutant, gzipped);
  },
);

it.each(['0', '[]', '"a"', '{}'])(
  'refuses a small body that expands to more of %s than the heap holds',
  async (item) => {
    const list = Buffer.alloc((item.length + 1) * 12e6, `${item},`);
    const body = gzipSync(Buffer.concat([Buffer.from('{"rhs":['), list, Buffer.from('0]}')]), { level: 1 });
    expect((await send(item === '0' ? '/v1/matrices' : '/v1/solve', body)).status).toBe(413);
  },
);
