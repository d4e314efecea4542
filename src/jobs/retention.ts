// Removes ended jobs and stored matrices by age, and then by bytes. An unfinished job holds its own inputs.
import { setImmediate as breathe } from 'node:timers/promises';
import type { Store } from './backend.js';
import type { JobSettings } from './settings.js';

const BATCH = 100;
/** Whatever the bytes, a client has this long to fetch a result or to use a matrix. */
const GRACE_MS = 5000;

export async function sweep(
  store: Store,
  policy: Pick<JobSettings, 'retentionSeconds' | 'retentionBytes'>,
  now = Date.now(),
): Promise<number> {
  const expiry = now - 1000 * policy.retentionSeconds;
  let removed = 0;
  // Results go first: they can be computed again, and matrices cannot.
  for (const what of ['jobs', 'matrices'] as const) {
    for (let more = true; more;) {
      const batch = await store.oldest(what, BATCH);
      more = batch.length === BATCH;
      for (const { owner, id, usedAt } of batch) {
        const due =
          usedAt < expiry || (usedAt < now - GRACE_MS && (await store.storedBytes()) > policy.retentionBytes);
        if (!due) {
          more = false;
          break;
        }
        await (what === 'jobs' ? store.deleteJob(id) : store.deleteMatrix(owner, id));
        removed++;
        await breathe();
      }
    }
  }
  return removed;
}
