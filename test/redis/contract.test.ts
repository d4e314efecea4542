// Two API processes and a worker, which share nothing but Redis.
import { pino } from 'pino';
import { afterAll, beforeAll } from 'vitest';
import { cleanUp, launchRedis, launchServer } from '../../bench/support/server-process.js';
import { openRedisBackend } from '../../src/jobs/redis/backend.js';
import { clientsOf, describeContract, KEYS } from '../support/contract.js';
import { testRetention } from '../support/retention.js';

let redis;
let servers;
beforeAll(async () => {
  redis = await launchRedis();
  servers = await Promise.all(
    ['api', 'api', 'worker'].map((role) =>
      launchServer({ ...KEYS, KRYLOVD_REDIS_URL: redis.url, KRYLOVD_ROLE: role }),
    ),
  );
});
afterAll(cleanUp);

describeContract(() => clientsOf(servers[0].url, servers[1].url));

testRetention(async () => {
  const backend = await openRedisBackend(`${redis.url}/1`, 1, pino({ level: 'silent' }));
  await backend.queue.close();
  return backend;
});
