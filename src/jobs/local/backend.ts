import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Backend, JobOrder, Queue, Store } from '../backend.js';
import { Database } from './database.js';
import { LocalStore } from './store.js';

/** The stored jobs are the queue: the one process takes them all, and its scheduler orders them. */
function localQueue(store: Store): Queue {
  let deliver: ((order: JobOrder) => Promise<void>) | undefined;
  return {
    add: async (order) => void deliver?.(order),
    async consume(run) {
      deliver = run;
      for (const { order, state } of await store.unfinishedJobs()) {
        if (state === 'running') await store.requeueJob(order.id, { forgive: false });
        void run(order);
      }
    },
    pause: async () => {},
    close: async () => {},
  };
}

export function openLocalBackend(folder: string): Backend {
  mkdirSync(folder, { recursive: true });
  const database = new Database(folder);
  const spool = join(folder, 'spool');
  rmSync(spool, { recursive: true, force: true });
  mkdirSync(spool);
  const store = new LocalStore(database, folder, spool);
  return { store, queue: localQueue(store), spool };
}
