import type { Logger } from 'pino';
import type { Backend } from '../backend.js';
import { RedisBlobs } from './blobs.js';
import { connect, Connection } from './connection.js';
import { RedisQueue } from './queue.js';
import { Spool } from './spool.js';
import { RedisStore } from './store.js';

/** The server starts without Redis after this long, and answers 503 until it comes. */
const FIRST_CONNECTION_MS = 2000;

export async function openRedisBackend(url: string, cores: number, log: Logger): Promise<Backend> {
  const spool = new Spool();
  process.once('exit', () => spool.close());
  const connection = new Connection(url, log);
  const subscriber = connect(url, { maxRetriesPerRequest: null, autoResubscribe: false });
  const store = new RedisStore(connection, subscriber, new RedisBlobs(connection, spool.path), spool);
  const queue = new RedisQueue(url, connection, store, cores, log);
  await connection.settle(FIRST_CONNECTION_MS);
  // It is tried again every few seconds.
  await store.maintain().catch(() => undefined);
  return { store, queue, spool: spool.path };
}
