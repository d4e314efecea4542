import { afterAll } from 'vitest';
import { cleanUp, launchRedis } from '../../bench/support/server-process.js';
import { FORMAT } from '../../src/jobs/redis/scripts.js';
import { testStoredFormats } from '../support/stored-formats.js';

afterAll(cleanUp);

testStoredFormats('redis', FORMAT, async (folder) => ({
  KRYLOVD_REDIS_URL: (await launchRedis(['--dir', folder, '--appendonly', 'no'])).url,
}));
