// Accepts a job: validates it, holds it to the limits, stores it and queues it.
import { randomUUID } from 'node:crypto';
import { SMALL_BYTES } from '../../workers/blobs.js';
import { isGzip } from '../../workers/bodies.js';
import type { PreparedJob, Submission } from '../../workers/intake.js';
import { formatBytes, LimitError } from '../data/errors.js';
import { refusal } from '../schema/problem.js';
import type { Backend, JobOrder, JobRecord } from './backend.js';
import { discard, type IoPool } from './io.js';
import { leastBytes, planMemory } from './memory.js';
import { inputGone } from './refusals.js';
import type { JobSettings } from './settings.js';

export interface Caller {
  owner: string;
  requestId: string;
  idempotencyKey?: string;
}

export class Admission {
  constructor(
    private readonly backend: Backend,
    private readonly io: IoPool,
    private readonly settings: JobSettings,
  ) {}

  async submit(submission: Submission, bodyBytes: number, caller: Caller): Promise<JobRecord> {
    const contents = Object.values(submission.parts);
    const { request } = submission.parts;
    const isSlight =
      contents.length === 1 &&
      bodyBytes <= SMALL_BYTES &&
      request &&
      'bytes' in request &&
      !isGzip(request.bytes);
    const prepared = isSlight
      ? this.io.runHere('prepareJob', submission)
      : await this.io.run('prepareJob', submission, bodyBytes, contents);
    const newBlobs = [prepared.request, ...prepared.uploads.map(({ blob }) => blob)];
    try {
      const { store, queue } = this.backend;
      const { owner, idempotencyKey } = caller;
      const earlier =
        idempotencyKey === undefined ? undefined : await store.findJobByKey(owner, idempotencyKey);
      const job =
        earlier ?? (await store.createJob(await this.draftOrder(submission, prepared, caller), newBlobs));
      if (job.order.request !== prepared.request.id || job.order.kind !== submission.kind) {
        throw refusal(
          422,
          'idempotency-key-reused',
          `This Idempotency-Key made the job ${job.order.id} from another request. Use a new key for a new request.`,
        );
      }
      if (!job.ending) await queue.add(job.order);
      return job;
    } finally {
      discard(newBlobs.map(({ content }) => content));
    }
  }

  private async draftOrder({ kind }: Submission, prepared: PreparedJob, caller: Caller): Promise<JobOrder> {
    const { store } = this.backend;
    const size = { rows: prepared.rows, entries: prepared.entries };
    for (const [id, place] of Object.entries(prepared.stored)) {
      const array =
        prepared.uploads.find(({ blob }) => blob.id === id) ??
        (await store.getMatrix(caller.owner, id, true));
      if (!array) throw inputGone(id, place);
      size.rows = Math.max(size.rows, ...array.shape);
      size.entries += array.nonzeros;
    }
    const { affinity, threads, timeLimitSeconds } = prepared;
    const needs = { leastBytes: leastBytes(size), affinity, threads, timeLimitSeconds };
    await this.checkLimits(needs);
    const inputs = Object.keys(prepared.stored);
    return {
      id: randomUUID(),
      ...caller,
      kind,
      createdAt: Date.now(),
      request: prepared.request.id,
      inputs,
      ...needs,
    };
  }

  private async checkLimits({
    leastBytes,
    timeLimitSeconds = 0,
  }: Pick<JobOrder, 'leastBytes' | 'timeLimitSeconds'>): Promise<void> {
    const { maxRunSeconds, maxQueue } = this.settings;
    const { mostPerJob } = planMemory(this.settings);
    if (leastBytes > mostPerJob) {
      throw new LimitError(
        'out-of-memory',
        `The job needs at least ${formatBytes(leastBytes)}, past the limit of ${formatBytes(mostPerJob)} for one job ` +
          '(4 GiB at most; KRYLOVD_MEMORY_BYTES). Send a smaller problem.',
      );
    }
    if (timeLimitSeconds > maxRunSeconds) {
      throw new LimitError(
        'time-limit',
        `timeLimitSeconds is past the limit of ${maxRunSeconds} (KRYLOVD_MAX_RUN_SECONDS). Lower it, or leave it out.`,
      );
    }
    if ((await this.backend.store.countUnfinished()) >= maxQueue) {
      throw refusal(
        503,
        'queue-full',
        `The queue is at its limit of ${maxQueue} unfinished jobs (KRYLOVD_MAX_QUEUE). Try again later.`,
      );
    }
  }
}
