// What a client can do with a job that exists. Another owner's job does not exist for it.
import { setImmediate as breathe } from 'node:timers/promises';
import { unknownArray } from '../../workers/results.js';
import type { ArrayFormat, JobFilter, JobSummary } from '../schema/job.js';
import { ProblemError, refusal } from '../schema/problem.js';
import type { JobEvent, JobRecord, Page, Store } from './backend.js';
import type { Download, Downloads } from './downloads.js';
import { notFinished, unknownJob } from './refusals.js';

const EVENT_BATCH = 500;
/** The batch size of a filter, in jobs. Other requests run between batches. */
const SCAN_BATCH = 200;
/** How long a cancel or a delete waits for a running job to let go. */
const LETTING_GO_MS = 3000;

export function summaryOf({ order, state, startedAt, ending }: JobRecord): JobSummary {
  const time = (milliseconds?: number): string | undefined =>
    milliseconds === undefined ? undefined : new Date(milliseconds).toISOString();
  return {
    id: order.id,
    kind: order.kind,
    label: order.label,
    state,
    createdAt: time(order.createdAt)!,
    startedAt: time(startedAt),
    finishedAt: time(ending?.finishedAt),
    status: ending?.result?.status,
    unknowns: ending?.result?.unknowns ?? order.rows,
    method: ending?.result?.method,
    preconditioner: ending?.result?.preconditioner,
    processorSeconds: ending?.processorSeconds,
    arrays: ending?.result?.arrays,
    error: ending?.error && { ...ending.error, instance: `/v1/jobs/${order.id}` },
  };
}

/** The job as JSON, with its result but without the result's arrays. */
function jsonOf(job: JobRecord): string {
  const summary = JSON.stringify(summaryOf(job));
  const result = job.ending?.result;
  return result ? `${summary.slice(0, -1)},"result":${result.json}}` : summary;
}

export class Jobs {
  constructor(
    private readonly store: Store,
    private readonly downloads: Downloads,
  ) {}

  async get(owner: string, id: string): Promise<JobRecord> {
    const job = await this.find(owner, id);
    if (job.damaged) throw new ProblemError(summaryOf(job).error!);
    return job;
  }

  async list(owner: string, { limit, offset, ...filter }: Page & JobFilter): Promise<JobSummary[]> {
    if (!filter.state && !filter.kind)
      return (await this.store.listJobs(owner, { limit, offset, label: filter.label })).map(summaryOf);
    const found: JobSummary[] = [];
    for await (const batch of this.matching(owner, filter)) {
      found.push(...batch.slice(offset).map(summaryOf));
      offset = Math.max(0, offset - batch.length);
      if (found.length >= limit) break;
    }
    return found.slice(0, limit);
  }

  /** Returns how many it deleted. */
  async deleteAll(owner: string, filter: JobFilter): Promise<number> {
    let deleted = 0;
    for await (const batch of this.matching(owner, filter)) {
      for (const job of batch) {
        await this.remove(job);
        deleted++;
        await breathe();
      }
    }
    return deleted;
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
    await this.remove(await this.find(owner, id));
  }

  /** The job as JSON, with the arrays of its result if they are inline. */
  async render(job: JobRecord): Promise<Download> {
    const result = job.ending?.result;
    if (result?.inline && result.arrays.length > 0)
      return this.downloads.open(job, { as: 'job', job: jsonOf(job) });
    const body = Buffer.from(jsonOf(job));
    return { size: body.length, body };
  }

  /** job.json, and each array as .npy. */
  archive(job: JobRecord): Promise<Download> {
    if (!job.ending) throw notFinished(job);
    return this.downloads.open(job, { as: 'zip', job: jsonOf(job) });
  }

  async array(owner: string, id: string, name: string, format: ArrayFormat): Promise<Download> {
    const job = await this.get(owner, id);
    if (!job.ending) throw notFinished(job);
    if (!job.ending.result) throw unknownArray(name, []);
    return this.downloads.open(job, { as: format, name });
  }

  async request(owner: string, id: string): Promise<string> {
    const { outline } = (await this.get(owner, id)).order;
    if (outline !== undefined) return outline;
    throw refusal(404, 'request-not-kept', 'The version that accepted this job did not keep its request.');
  }

  private async find(owner: string, id: string): Promise<JobRecord> {
    const job = await this.store.getJob(id);
    if (job?.order.owner !== owner) throw unknownJob(id);
    return job;
  }

  private async remove({ order: { owner, id }, ending }: JobRecord): Promise<void> {
    // If another request deletes it first, so much the better.
    if (!ending) await this.cancel(owner, id).catch(() => undefined);
    await this.store.endJob(id, { state: 'cancelled', finishedAt: Date.now() });
    await this.store.deleteJob(id);
  }

  /** In batches, newest first. */
  private async *matching(owner: string, { label, state, kind }: JobFilter): AsyncGenerator<JobRecord[]> {
    let unfinished =
      state === 'queued' || state === 'running' ? await this.store.countUnfinished(owner) : Infinity;
    for (let before: number | undefined; unfinished > 0; await breathe()) {
      const batch = await this.store.listJobs(owner, { limit: SCAN_BATCH, offset: 0, label, before });
      if (batch.length === 0) return;
      before = batch[batch.length - 1].number;
      unfinished -= batch.filter(({ ending }) => !ending).length;
      yield batch.filter(
        (job) => job.state === (state ?? job.state) && job.order.kind === (kind ?? job.order.kind),
      );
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
