import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Logger } from 'pino';
import type { Backend, Consumer, Queue, Store } from '../backend.js';
import { lockFolder } from '../folder-lock.js';
import { LocalBlobs, SET_ASIDE } from './blobs.js';
import { Database } from './database.js';
import { Reserve } from './reserve.js';
import { LocalStore } from './store.js';

/** The stored jobs are the queue: the one process takes them all, and its scheduler orders them. */
function localQueue(store: Store): Queue {
  let runner: Consumer | undefined;
  return {
    add: async (order) => void runner?.run(order),
    async consume(consumer) {
      runner = consumer;
      for (const { order, state } of await store.unfinishedJobs()) {
        if (state === 'running') await store.requeueJob(order.id, { forgive: false });
        void runner.run(order);
      }
    },
    pause: async () => {},
    close: async () => {},
  };
}

export function openLocalBackend(folder: string, log?: Logger): Backend {
  mkdirSync(folder, { recursive: true });
  const unlock = lockFolder(folder);
  if (!unlock)
    throw new Error(
      `Another krylovd is using the data folder ${folder}. Stop it, or set KRYLOVD_DATA_DIR to another folder.`,
    );
  // This comes first, since on a full disk the database needs the room.
  const spool = join(folder, 'spool');
  rmSync(spool, { recursive: true, force: true });
  mkdirSync(spool);
  const database = new Database(folder, new Reserve(folder), unlock);
  const blobs = new LocalBlobs(database, folder, spool);
  const setAside = blobs.sortFiles();
  if (setAside > 0)
    log?.warn(
      { files: setAside },
      `the database does not name some arrays, which are kept in ${join(folder, SET_ASIDE)}`,
    );
  const store = new LocalStore(database, blobs);
  return { store, queue: localQueue(store), spool };
}
