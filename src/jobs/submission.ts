// Accepts a job: validates it, holds it to the limits, stores it and queues it.
import { randomUUID } from 'node:crypto';
import { SMALL_BYTES } from '../../workers/blobs.js';
import { isGzip } from '../../workers/bodies.js';
import { type PreparedJob, prepareJob } from '../../workers/intake.js';
import type { Body } from '../../workers/multipart.js';
import type { Blob, Content } from '../../workers/protocol.js';
import { unknownArray } from '../../workers/results.js';
import { formatBytes, InputError, LimitError } from '../data/errors.js';
import type { KindName } from '../schema/kinds.js';
import { refusal } from '../schema/problem.js';
import { jobArrayOf } from '../schema/vector.js';
import type { Backend, Ending, JobOrder, JobRecord } from './backend.js';
import { discard, type IoPool } from './io.js';
import { leastBytes, planMemory } from './memory.js';
import { inputGone, notFinished } from './refusals.js';
import { refuseIfPastShare } from './retention.js';
import type { JobSettings } from './settings.js';
import { mayHaveMore } from './shares.js';

export interface Caller {
  owner: string;
  requestId: string;
  idempotencyKey?: string;
}

/** How the client wants its answer. */
export interface Delivery {
  /** The header by which the job would outlast its reply, if one was sent. */
  outlasting?: string;
  isStream: boolean;
}

/** Transient jobs may together keep this share of the limit on one body in memory. The rest goes to the disk. */
const TRANSIENT_SHARE = 0.25;
/** Validating takes time for each list and object, and hardly any for a number. */
const SLIGHT_CONTAINERS = 400;

/** The JSON of a body that the event loop can validate in a millisecond or two. */
function slightJson({ content, bytes, multipart }: Body): Content | undefined {
  if (multipart || bytes > SMALL_BYTES || !('bytes' in content) || isGzip(content.bytes)) return undefined;
  const text = Buffer.from(content.bytes.buffer, content.bytes.byteOffset, bytes);
  let containers = 0;
  for (const sign of '[{"') {
    for (let at = -1; (at = text.indexOf(sign, at + 1)) >= 0;)
      if (++containers > SLIGHT_CONTAINERS) return undefined;
  }
  return content;
}

const totalSize = (blobs: Blob[]): number => blobs.reduce((total, { size }) => total + size, 0);

const contradiction = (header: string): Error =>
  new InputError(
    'invalid-request',
    `keep is false, but ${header} asks for a job that outlasts its reply. Leave out one of the two.`,
  );

export class Admission {
  /** The bytes that each transient job holds in memory. */
  private readonly transient = new Map<string, number>();

  constructor(
    private readonly backend: Backend,
    private readonly io: IoPool,
    private readonly settings: JobSettings,
  ) {}

  async submit(
    kind: KindName,
    body: Body,
    caller: Caller,
    { outlasting, isStream }: Delivery,
  ): Promise<JobRecord> {
    const { store, queue } = this.backend;
    const { owner, idempotencyKey } = caller;
    const request = slightJson(body);
    const prepared = request
      ? prepareJob({ kind, parts: { request } }, this.io.workplace)
      : await this.io.run(owner, 'prepareBody', body.bytes, () => ({
          kind,
          body,
          memoryBytes: this.freeBytes(),
        }));
    let unclaimed = [prepared.request, ...prepared.uploads.map(({ blob }) => blob)];
    const id = randomUUID();
    try {
      if (prepared.keep === false) {
        if (outlasting) throw contradiction(outlasting);
        this.transient.set(id, totalSize(unclaimed.filter(({ content }) => 'pieces' in content)));
      }
      await refuseIfPastShare(store, this.settings, owner, totalSize(unclaimed));
      const earlier =
        idempotencyKey === undefined ? undefined : await store.findJobByKey(owner, idempotencyKey);
      const isAwaited = !outlasting && !isStream;
      const job =
        earlier ??
        (await store.createJob(await this.draftOrder(id, kind, prepared, caller), unclaimed, isAwaited));
      if (job.order.id === id) unclaimed = [];
      else if (job.order.request !== prepared.request.id || job.order.kind !== kind) {
        throw refusal(
          422,
          'idempotency-key-reused',
          `This Idempotency-Key made the job ${job.order.id} from another request. Use a new key for a new request.`,
        );
      }
      if (!job.ending) await queue.add(job.order);
      return job;
    } finally {
      if (unclaimed.length > 0) this.answered(id);
      discard(unclaimed.map(({ content }) => content));
    }
  }

  /** A transient job's memory is then free for others. */
  answered(id: string): void {
    this.transient.delete(id);
  }

  private freeBytes(): number {
    const budget = TRANSIENT_SHARE * this.settings.limits.maxBodyBytes;
    return [...this.transient.values()].reduce((free, bytes) => free - bytes, budget);
  }

  private async draftOrder(
    id: string,
    kind: KindName,
    prepared: PreparedJob,
    caller: Caller,
  ): Promise<JobOrder> {
    const { owner } = caller;
    const size = { rows: prepared.rows, entries: prepared.entries };
    const inputs = new Set<string>();
    let results: JobOrder['results'];
    for (const [name, place] of Object.entries(prepared.stored)) {
      const named = jobArrayOf(name);
      if (named) {
        const { blob, unknowns = 0 } = await this.resultOf(owner, named, place);
        results = { ...results, [named.job]: blob };
        inputs.add(blob);
        size.entries += unknowns;
        continue;
      }
      const array =
        prepared.uploads.find(({ blob }) => blob.id === name) ??
        (await this.backend.store.getMatrix(owner, name, true));
      if (!array) throw inputGone(name, place);
      inputs.add(name);
      size.rows = Math.max(size.rows, ...array.shape);
      size.entries += array.nonzeros;
    }
    const order: JobOrder = {
      id,
      ...caller,
      kind,
      label: prepared.label,
      keep: prepared.keep,
      createdAt: Date.now(),
      request: prepared.request.id,
      inputs: [...inputs],
      results,
      outline: prepared.outline,
      rows: size.rows || undefined,
      leastBytes: leastBytes(size),
      affinity: prepared.affinity,
      inSequence: prepared.inSequence || undefined,
      threads: prepared.threads,
      timeLimitSeconds: prepared.timeLimitSeconds,
    };
    await this.checkLimits(order);
    return order;
  }

  private async resultOf(
    owner: string,
    { job: id, array }: { job: string; array: string },
    place: string,
  ): Promise<NonNullable<Ending['result']>> {
    const job = await this.backend.store.getJob(id);
    const subject = `${place} names the job ${id}, which`;
    if (job?.order.owner !== owner || job.order.keep === false)
      throw refusal(
        404,
        'unknown-job',
        `${subject} does not exist or has expired. GET /v1/jobs lists those that do.`,
      );
    if (!job.ending) throw notFinished(job, subject);
    const { result } = job.ending;
    if (job.state !== 'finished' || !result) {
      const fate = job.state === 'failed' ? 'failed' : 'was cancelled';
      throw refusal(409, 'not-finished', `${subject} ${fate}. Name a job that has finished.`);
    }
    if (!result.arrays.includes(array)) throw unknownArray(array, result.arrays, subject);
    return result;
  }

  private async checkLimits({ owner, leastBytes, timeLimitSeconds = 0 }: JobOrder): Promise<void> {
    const { maxRunSeconds, maxQueue, owners } = this.settings;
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
    const { store } = this.backend;
    if (
      !(await mayHaveMore(maxQueue, owners, (whose) =>
        store.countUnfinished(whose === 'own' ? owner : undefined),
      ))
    ) {
      throw refusal(
        503,
        'queue-full',
        `The queue is at its limit of ${maxQueue} unfinished jobs (KRYLOVD_MAX_QUEUE). Try again later.`,
      );
    }
  }
}
