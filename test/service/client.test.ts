// The TypeScript client, against servers that are slow or are not krylovd.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterEach, expect, it } from 'vitest';
import { createClient } from '../../src/client/index.js';
import { SMALL } from '../support/http.js';

let server;
afterEach(() => server.close().closeAllConnections());

async function serving(handler) {
  await once((server = createServer(handler).listen(0, '127.0.0.1')), 'listening');
  return `http://127.0.0.1:${server.address().port}`;
}

it("waits for a job beyond the patience of Node's fetch", async () => {
  const baseUrl = await serving(({ url }, response) =>
    setTimeout(() => response.end('{"id":"1"}'), url === '/' ? 0 : 2000),
  );
  await fetch(baseUrl);
  const name = Symbol.for(`undici.globalDispatcher.${parseInt(process.versions.undici) < 8 ? 1 : 2}`);
  const usual = globalThis[name];
  globalThis[name] = new usual.constructor({ headersTimeout: 100 });
  try {
    const [plain, patient] = await Promise.all([
      fetch(`${baseUrl}/slow`).catch((error) => error.cause.code),
      createClient({ baseUrl }).POST('/v1/solve', { body: SMALL }),
    ]);
    expect([plain, patient.data]).toEqual(['UND_ERR_HEADERS_TIMEOUT', { id: '1' }]);
  } finally {
    globalThis[name] = usual;
  }
});

it.each([
  [401, '', 1],
  [401, '<html>', 1],
  [502, '', 11],
])('gives up on a %i with the body "%s", and names the status', async (status, body, tries) => {
  let count = 0;
  const baseUrl = await serving((_request, response) =>
    response.writeHead(status, { 'x-try': ++count }).end(body),
  );
  await expect(createClient({ baseUrl }).events('1').next()).rejects.toThrow(`answered ${status}`);
  expect(count).toBe(tries);
});
