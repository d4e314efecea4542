// Delivery through BullMQ. The store holds the jobs; a queue entry only tells some worker to look at one.
import { Queue as BullQueue, Worker } from 'bullmq';
import type { Redis } from 'ioredis';
import type { Logger } from 'pino';
import type { Consumer, JobOrder, Queue, Store } from '../backend.js';
import { Claims, sequenceName } from './claims.js';
import { connect, type Connection, FAIL_FAST } from './connection.js';
import { PREFIX } from './scripts.js';

/** Each owner has a lane for each range of `leastBytes`, so that a job waits behind neither larger ones nor another's. */
const SIZES = { small: 2 ** 17, medium: 2 ** 23, large: Infinity };
const BULL_PREFIX = `${PREFIX}queue`;
/** Carries the name of a lane that has a job. A worker listens to a lane only while it is in use. */
const LANES_CHANNEL = `${PREFIX}lanes`;
const LANE_IDLE_MS = 60_000;
/** A dead worker's job is delivered again after about this long. Solves run in threads, so the lock is renewed in time. */
const LOCK_MS = 6000;
const RECONCILE_MS = 5000;

/** Carries the next step of a sequence to the worker that ran the last. */
const channelOf = (worker: string): string => `${PREFIX}offers:${worker}`;

function laneOf({ owner, leastBytes }: JobOrder): string {
  const [size] = Object.entries(SIZES).find(([, largest]) => leastBytes <= largest)!;
  return `${size}-${owner}`;
}

interface Listening {
  worker: Worker;
  jobs: number;
  usedAt: number;
}

export class RedisQueue implements Queue {
  private readonly producer: Redis;
  private readonly queues = new Map<string, BullQueue>();
  private readonly listening = new Map<string, Listening>();
  private working?: {
    consumer: Consumer;
    claims: Claims;
    redis: Redis;
    subscriber: Redis;
    timer: NodeJS.Timeout;
  };
  private paused = false;

  constructor(
    private readonly url: string,
    private readonly connection: Connection,
    private readonly store: Store,
    private readonly cores: number,
    private readonly log: Logger,
  ) {
    this.producer = connect(url, FAIL_FAST);
  }

  /** The job is stored already, so if this fails, the next reconciliation queues it. */
  async add({ outline: _, ...order }: JobOrder): Promise<void> {
    try {
      const worker = order.inSequence && (await this.producer.get(PREFIX + sequenceName(order)));
      if (worker && (await this.producer.publish(channelOf(worker), JSON.stringify(order))) > 0) return;
      if (this.runsHere(order)) this.deliver(order).catch(() => undefined);
      else await this.enqueue(order);
    } catch (error) {
      this.log.warn({ err: error, jobId: order.id }, 'the job will be queued later');
    }
  }

  async consume(consumer: Consumer): Promise<void> {
    const claims = new Claims(this.connection);
    const redis = connect(this.url, { maxRetriesPerRequest: null });
    const subscriber = connect(this.url, { maxRetriesPerRequest: null, autoResubscribe: false });
    const timer = setInterval(() => this.tidy().catch(() => undefined), RECONCILE_MS).unref();
    this.working = { consumer, claims, redis, subscriber, timer };
    subscriber.on('message', (channel, message: string) => {
      if (channel === LANES_CHANNEL) return this.listenTo(message);
      const order = JSON.parse(message) as JobOrder;
      (consumer.isFree() && !this.paused ? this.deliver(order) : this.enqueue(order)).catch(() => undefined);
    });
    subscriber.on('ready', () => {
      subscriber
        .subscribe(LANES_CHANNEL, channelOf(claims.worker))
        .then(() => this.reconcile())
        .catch(() => undefined);
    });
  }

  async pause(): Promise<void> {
    this.paused = true;
    clearInterval(this.working?.timer);
    await Promise.all([...this.listening.values()].map(({ worker }) => worker.pause(true)));
  }

  async close(): Promise<void> {
    const closing = [
      ...[...this.listening.values()].map(({ worker }) => worker.close(true)),
      ...[...this.queues.values()].map((queue) => queue.close()),
      this.working?.claims.close(),
    ];
    for (const redis of [this.working?.redis, this.working?.subscriber, this.producer]) redis?.disconnect();
    await Promise.allSettled(closing);
  }

  /** The queue would take longer than a small job does, and could hand it to this very process. */
  private runsHere({ owner, leastBytes }: JobOrder): boolean {
    return leastBytes <= SIZES.small && !this.paused && this.working?.consumer.hasJobOf(owner) === false;
  }

  private async enqueue({ outline: _, ...order }: JobOrder): Promise<void> {
    if (this.producer.status !== 'ready') return;
    const lane = laneOf(order);
    if (!this.queues.has(lane)) {
      const options = {
        connection: this.producer,
        prefix: BULL_PREFIX,
        streams: { events: { maxLen: 100 } },
      };
      this.queues.set(
        lane,
        new BullQueue(lane, options).on('error', () => undefined),
      );
    }
    await Promise.all([
      this.queues
        .get(lane)!
        .add('job', order, { jobId: order.id, removeOnComplete: true, removeOnFail: true }),
      this.producer.publish(LANES_CHANNEL, lane),
    ]);
  }

  private async deliver(order: JobOrder): Promise<void> {
    const { claims, consumer } = this.working!;
    if (await claims.claim(order)) await consumer.run(order);
  }

  private listenTo(lane: string): void {
    const known = this.listening.get(lane);
    if (known) known.usedAt = Date.now();
    if (known || this.paused) return;
    const run = async ({ data }: { data: JobOrder }): Promise<void> => {
      listening.jobs++;
      await this.deliver(data).finally(() => listening.jobs--);
    };
    const worker = new Worker<JobOrder>(lane, run, {
      connection: this.working!.redis,
      prefix: BULL_PREFIX,
      concurrency: this.cores,
      lockDuration: LOCK_MS,
      stalledInterval: LOCK_MS / 3,
      // The store counts a job's runs, and decides when it has had too many.
      maxStalledCount: 1000,
      runRetryDelay: 500,
    }).on('error', (error) => this.log.debug({ err: error }, 'the queue is away'));
    const listening = { worker, jobs: 0, usedAt: Date.now() };
    this.listening.set(lane, listening);
  }

  private async tidy(): Promise<void> {
    for (const [lane, { worker, jobs, usedAt }] of this.listening) {
      if (jobs > 0 || Date.now() - usedAt < LANE_IDLE_MS) continue;
      this.listening.delete(lane);
      worker.close().catch(() => undefined);
    }
    if (await this.producer.set(`${BULL_PREFIX}:reconciled`, 1, 'PX', RECONCILE_MS - 100, 'NX'))
      await this.reconcile();
  }

  /** Queues again what a crash or a shutdown left unfinished without an entry. An entry that exists stays as it is. */
  private async reconcile(): Promise<void> {
    for (const { order } of await this.store.unfinishedJobs()) await this.enqueue(order);
  }
}
