// Removes ended jobs and stored matrices by age, and then by bytes. An unfinished job holds its own inputs.
import { setImmediate as breathe } from 'node:timers/promises';
import { SMALL_BYTES } from '../../workers/blobs.js';
import { formatBytes } from '../data/errors.js';
import { refusal } from '../schema/problem.js';
import type { Aged, Store } from './backend.js';
import type { JobSettings } from './settings.js';

const BATCH = 100;
/** Whatever the bytes, a client has this long to fetch a result or to use a matrix. */
const GRACE_MS = 5000;
/** A transient job goes with its answer. One whose client or process went away first goes after this long. */
const TRANSIENT_MS = 20_000;

type Kind = Parameters<Store['oldest']>[0];

async function remove(store: Store, what: Kind, { owner, id }: Aged): Promise<void> {
  await (what === 'matrices' ? store.deleteMatrix(owner, id) : store.deleteJob(id));
  await breathe();
}

async function expire(store: Store, what: Kind, before: number): Promise<number> {
  for (let removed = 0; ;) {
    const due = (await store.oldest(what, BATCH)).filter(({ usedAt }) => usedAt < before);
    for (const item of due) await remove(store, what, item);
    removed += due.length;
    if (due.length < BATCH) return removed;
  }
}

/** Takes from whoever has the most, and never from an owner who is within an equal share of the limit. */
async function evictOne(store: Store, limit: number, before: number): Promise<boolean> {
  const owners = [...(await store.usage())].sort(([, a], [, b]) => b - a);
  for (const [owner] of owners.filter(([, bytes], place) => place === 0 || bytes > limit / owners.length)) {
    // Results go first: they can be computed again, and matrices cannot.
    for (const what of ['jobs', 'matrices'] as const) {
      const [item] = await store.oldest(what, 1, owner);
      if (!item || item.usedAt >= before) continue;
      await remove(store, what, item);
      return true;
    }
  }
  return false;
}

export async function sweep(
  store: Store,
  { retentionSeconds, retentionBytes }: Pick<JobSettings, 'retentionSeconds' | 'retentionBytes'>,
  now = Date.now(),
): Promise<number> {
  let removed = await expire(store, 'transient', now - TRANSIENT_MS);
  for (const what of ['jobs', 'matrices'] as const)
    removed += await expire(store, what, now - 1000 * retentionSeconds);
  while (
    (await store.storedBytes()) > retentionBytes &&
    (await evictOne(store, retentionBytes, now - GRACE_MS))
  )
    removed++;
  return removed;
}

/** Retention cannot remove what is fresh or queued, so one owner could otherwise fill the store for all. */
export async function refuseIfPastShare(
  store: Store,
  { owners, retentionBytes }: Pick<JobSettings, 'owners' | 'retentionBytes'>,
  owner: string,
  newBytes: number,
): Promise<void> {
  if (owners === 1 || newBytes <= SMALL_BYTES) return;
  const own = (await store.usage()).get(owner) ?? 0;
  if (own <= 2 * retentionBytes) return;
  throw refusal(
    507,
    'storage-full',
    `You hold ${formatBytes(own)}, over twice the limit of ${formatBytes(retentionBytes)} (KRYLOVD_RETENTION_BYTES). ` +
      'Delete matrices or jobs, or let your queued jobs end.',
  );
}
