import { expect, it } from 'vitest';
import { sweep } from '../../src/jobs/retention.js';
import { writeBlob } from '../../workers/blobs.js';

const HOUR = 3_600_000;

/** `open` gives an empty back end. */
export function testRetention(open) {
  it('removes by age and then by bytes, oldest results first, and never what a waiting job needs', async () => {
    const { store, spool } = await open();
    const now = Date.now();
    const blobOf = (value) => writeBlob(new Float64Array(100_000).fill(value), spool);
    const addJob = async (id, inputs, finishedAt) => {
      const request = writeBlob(id, spool);
      await store.createJob({ id, owner: 'o', request: request.id, inputs }, [request]);
      if (finishedAt) await store.endJob(id, { state: 'finished', finishedAt }, [], blobOf(finishedAt));
    };
    const matrix = blobOf(1);
    await store.addMatrix('o', { id: matrix.id }, matrix);
    await addJob('waiting', [matrix.id]);
    for (const hours of [30, 2, 1]) await addJob(`${hours}h`, [], now - hours * HOUR);
    const left = async () =>
      (await store.listJobs('o', { limit: 10, offset: 0 })).map(({ order }) => order.id);

    await sweep(store, { retentionSeconds: 86_400, retentionBytes: Infinity }, now);
    expect(await left()).toEqual(['1h', '2h', 'waiting']);
    await sweep(store, { retentionSeconds: 86_400, retentionBytes: 2e6 }, now + HOUR);
    expect(await left()).toEqual(['1h', 'waiting']);
    expect(await store.getMatrix('o', matrix.id)).toBeDefined();
    await sweep(store, { retentionSeconds: 86_400, retentionBytes: 1 }, now + HOUR);
    expect(await left()).toEqual(['waiting']);
    expect(await store.getMatrix('o', matrix.id)).toBeUndefined();
    expect((await store.openBlob(matrix.id)).blob.size).toBe(matrix.size);
    await store.endJob('waiting', { state: 'cancelled', finishedAt: now });
    expect(await store.openBlob(matrix.id)).toBeUndefined();
    await store.close();
  });
}
