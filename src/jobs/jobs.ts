// What a client can do with a job that exists. Another owner's job does not exist for it.
import { damaged, SMALL_BYTES } from '../../workers/blobs.js';
import type { Blob } from '../../workers/protocol.js';
import { unknownArray } from '../../workers/rendering.js';
import type { ArrayFormat, JobSummary } from '../schema/job.js';
import { refusal } from '../schema/problem.js';
import type { JobEvent, JobRecord, Page, Store } from './backend.js';
import type { IoPool } from './io.js';
import { unknownJob } from './refusals.js';

const EVENT_BATCH = 500;
/** How long a cancel or a delete waits for a running job to let go. */
const LETTING_GO_MS = 3000;

export function summaryOf({ order, state, startedAt, ending }: JobRecord): JobSummary {
  const time = (milliseconds?: number): string | undefined =>
    milliseconds === undefined ? undefined : new Date(milliseconds).toISOString();
  return {
    id: order.id,
    kind: order.kind,
    state,
    createdAt: time(order.createdAt)!,
    startedAt: time(startedAt),
    finishedAt: time(ending?.finishedAt),
    status: ending?.result?.status,
    arrays: ending?.result?.arrays,
    error: ending?.error && { ...ending.error, instance: `/v1/jobs/${order.id}` },
  };
}

export class Jobs {
  constructor(
    private readonly store: Store,
    private readonly io: IoPool,
  ) {}

  async get(owner: string, id: string): Promise<JobRecord> {
    const job = await this.store.getJob(id);
    if (job?.order.owner !== owner) throw unknownJob(id);
    return job;
  }

  async list(owner: string, page: Page): Promise<JobSummary[]> {
    return (await this.store.listJobs(owner, page)).map(summaryOf);
  }

  /** The job once it has ended, or as it stands when `signal` aborts. */
  async ended(owner: string, id: string, signal: AbortSignal): Promise<JobRecord> {
    let last!: JobRecord;
    for await (last of this.follow(owner, id, signal));
    return last;
  }

  /** Batches of the events after `lastId`, up to `done`. They are read at the reader's pace. */
  async *events(owner: string, id: string, lastId: number, signal: AbortSignal): AsyncGenerator<JobEvent[]> {
    for await (const { order } of this.follow(owner, id, signal)) {
      for (let batch; (batch = await this.store.eventsAfter(order.id, lastId, EVENT_BATCH)).length > 0;) {
        lastId = batch[batch.length - 1].id;
        yield batch;
      }
    }
  }

  async hasEventsAfter({ order, ending }: JobRecord, lastId: number): Promise<boolean> {
    return !ending || (await this.store.eventsAfter(order.id, lastId, 1)).length > 0;
  }

  async cancel(owner: string, id: string): Promise<JobRecord> {
    await this.get(owner, id);
    const job = await this.store.requestCancel(id);
    if (job?.state === 'queued') await this.store.endJob(id, { state: 'cancelled', finishedAt: Date.now() });
    return this.ended(owner, id, AbortSignal.timeout(LETTING_GO_MS));
  }

  async delete(owner: string, id: string): Promise<void> {
    const { ending } = await this.cancel(owner, id);
    if (!ending) await this.store.endJob(id, { state: 'cancelled', finishedAt: Date.now() });
    await this.store.deleteJob(id);
  }

  /** The job as JSON, with the arrays of its result if they are inline. */
  async render(job: JobRecord): Promise<Buffer> {
    const summary = JSON.stringify(summaryOf(job));
    const result = job.ending?.result;
    if (!result) return Buffer.from(summary);
    const opening = Buffer.from(`${summary.slice(0, -1)},"result":${result.json.slice(0, -1)}`);
    const members =
      result.inline && result.arrays.length > 0
        ? [await this.rendered('renderMembers', result.blob, {})]
        : [];
    return Buffer.concat([opening, ...members, Buffer.from('}}')]);
  }

  async array(owner: string, id: string, name: string, format: ArrayFormat): Promise<Uint8Array> {
    const { state, ending } = await this.get(owner, id);
    if (!ending)
      throw refusal(
        409,
        'not-finished',
        `The job is still ${state}. Wait for it, or follow /v1/jobs/${id}/events.`,
      );
    if (!ending.result) throw unknownArray(name, []);
    return this.rendered('renderArray', ending.result.blob, { name, format });
  }

  private async rendered<Task extends 'renderMembers' | 'renderArray'>(
    task: Task,
    blobId: string,
    options: Task extends 'renderArray' ? { name: string; format: ArrayFormat } : object,
  ): Promise<Uint8Array> {
    const lease = await this.store.openBlob(blobId);
    if (!lease) throw damaged(blobId);
    try {
      const input = { blob: lease.blob, ...options } as { blob: Blob; name: string; format: ArrayFormat };
      const { size } = lease.blob;
      return size <= SMALL_BYTES / 4 ? this.io.runHere(task, input) : await this.io.run(task, input, size);
    } finally {
      lease.release();
    }
  }

  /** The job now, and again after each change, until it has ended or `signal` aborts. */
  private async *follow(owner: string, id: string, signal: AbortSignal): AsyncGenerator<JobRecord> {
    let changed: boolean;
    let wake = (): void => {};
    const note = (): void => {
      changed = true;
      wake();
    };
    const unwatch = this.store.watch(id, note);
    signal.addEventListener('abort', note);
    try {
      for (;;) {
        changed = false;
        const wasAborted = signal.aborted;
        const job = await this.get(owner, id);
        yield job;
        if (job.ending || wasAborted) return;
        if (!changed) await new Promise<void>((resolve) => (wake = resolve));
      }
    } finally {
      unwatch();
      signal.removeEventListener('abort', note);
    }
  }
}
