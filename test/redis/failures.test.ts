import { afterEach, beforeEach, expect, it } from 'vitest';
import { cleanUp, launchRedis, launchServer, until } from '../../bench/support/server-process.js';
import { Client, endless, SMALL } from '../support/http.js';

let redis;
let client;
const launch = (role) =>
  launchServer({
    KRYLOVD_REDIS_URL: redis.url,
    KRYLOVD_ROLE: role,
    KRYLOVD_CORES: '1',
    KRYLOVD_DRAIN_SECONDS: '0',
  });
const lasting = (seconds) => endless(150, { timeLimitSeconds: seconds, inline: false });

beforeEach(async () => {
  redis = await launchRedis();
  client = new Client((await launch('api')).url);
});
afterEach(cleanUp);

async function expectOneEnding(id) {
  expect((await client.ended(id)).result.status).toBe('time-limit');
  const endings = (await client.events(id)).filter(
    ({ type, data }) => type === 'done' || data.state === 'finished',
  );
  expect(endings.map(({ type }) => type)).toEqual(['state', 'done']);
}

it.each(['SIGKILL', 'SIGTERM'])(
  'another worker takes over from one that gets %s in mid-solve',
  async (signal) => {
    const worker = await launch('worker');
    const ids = [await client.underWay(lasting(2)), await client.submit(lasting(0.1))];
    await worker.stop(signal);
    await launch('worker');
    for (const id of ids) await expectOneEnding(id);
  },
);

it('answers 503 while Redis is away, and ends every accepted job once it is back', async () => {
  await launch('worker');
  const ids = [await client.underWay(lasting(1)), await client.submit(lasting(0.1))];
  await redis.stop('SIGKILL');
  await until(async () => (await client.get('/readyz')).status === 503);
  expect((await client.solve(SMALL)).body).toMatchObject({ status: 503, code: 'store-unavailable' });
  expect((await client.get(`/v1/jobs/${ids[0]}`)).status).toBe(503);
  expect((await client.get('/healthz')).status).toBe(200);
  await new Promise((resolve) => setTimeout(resolve, 1500));

  await redis.start();
  await until(async () => (await client.get('/readyz')).status === 200);
  for (const id of ids) await expectOneEnding(id);
  expect((await client.solve(SMALL)).body.result.status).toBe('converged');
});
