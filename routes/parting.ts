import { setTimeout as sleep } from 'node:timers/promises';
import type { FastifyReply } from 'fastify';
import type { JobOrder } from '../src/jobs/backend.js';
import type { Service } from '../src/jobs/service.js';

/** A stream that breaks leaves its client this long to take it up again before the job is cancelled. */
const RECONNECT_MS = 1000;

/** What becomes of a job once its client has had the answer, or has gone. */
export class Parting {
  private forgetting?: Promise<void>;

  constructor(
    private readonly reply: FastifyReply,
    private readonly order: JobOrder,
    private readonly service: Service,
  ) {}

  /** Deletes a transient job. If that fails, retention does it. */
  readonly forget = async (): Promise<void> => {
    const { order, service } = this;
    if (order.keep !== false) return;
    await (this.forgetting ??= this.quietly(service.jobs.delete(order.owner, order.id)));
    service.admission.answered(order.id);
  };

  async abandon(): Promise<void> {
    const { order, service } = this;
    if (order.keep === false) return this.forget();
    if (order.idempotencyKey === undefined && !service.stopped.aborted)
      await this.quietly(service.jobs.cancel(order.owner, order.id));
  }

  /** Unless some stream, of any process, has taken the job's events up again. */
  async abandonUnlessFollowed(): Promise<void> {
    const { order, service } = this;
    await sleep(RECONNECT_MS, undefined, { ref: false });
    const followers = await service.backend.store.countFollowers(order.id, 0).catch(() => 1);
    // The follower may be receiving a job that has just ended.
    const job = await service.backend.store.getJob(order.id).catch(() => undefined);
    if (followers === 0 && job && !job.ending) await this.abandon();
    service.admission.answered(order.id);
  }

  private async quietly(action: Promise<unknown>): Promise<void> {
    await action.catch((error: unknown) => this.reply.log.debug({ err: error }, 'the job was left as it is'));
  }
}
