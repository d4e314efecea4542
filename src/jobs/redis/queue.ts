// Delivery through BullMQ. The store holds the jobs; a queue entry only tells some worker to look at one.
import { Queue as BullQueue, Worker } from 'bullmq';
import type { Redis } from 'ioredis';
import type { Logger } from 'pino';
import type { JobOrder, Queue, Store } from '../backend.js';
import { connect, IMPATIENT } from './connection.js';

/** A queue for each range of sizes, by `leastBytes`, so that a small job never waits behind large ones. */
const LANES = { small: 2 ** 17, medium: 2 ** 23, large: Infinity };
const BULL_PREFIX = 'krylovd:queue';
/** A dead worker's job is delivered again after about this long. Solves run in threads, so the lock is renewed in time. */
const LOCK_MS = 6000;
const RECONCILE_MS = 5000;

export class RedisQueue implements Queue {
  private readonly producer: Redis;
  private readonly lanes: { name: string; largest: number; queue: BullQueue }[];
  private workers: Worker[] = [];
  private consumer?: Redis;
  private reconciler?: NodeJS.Timeout;

  constructor(
    private readonly url: string,
    private readonly store: Store,
    private readonly cores: number,
    private readonly log: Logger,
  ) {
    this.producer = connect(url, IMPATIENT);
    this.lanes = Object.entries(LANES).map(([name, largest]) => {
      const queue = new BullQueue(name, {
        connection: this.producer,
        prefix: BULL_PREFIX,
        streams: { events: { maxLen: 100 } },
      });
      return { name, largest, queue: queue.on('error', () => undefined) };
    });
  }

  /** The job is stored already, so if this fails, the next reconciliation queues it. */
  async add(order: JobOrder): Promise<void> {
    if (this.producer.status !== 'ready') return;
    const { queue } = this.lanes.find(({ largest }) => order.leastBytes <= largest)!;
    await queue
      .add('job', order, { jobId: order.id, removeOnComplete: true, removeOnFail: true })
      .catch((error: unknown) =>
        this.log.warn({ err: error, jobId: order.id }, 'the job will be queued later'),
      );
  }

  async consume(run: (order: JobOrder) => Promise<void>): Promise<void> {
    const connection = (this.consumer = connect(this.url, { maxRetriesPerRequest: null }));
    const options = {
      connection,
      prefix: BULL_PREFIX,
      concurrency: this.cores,
      lockDuration: LOCK_MS,
      stalledInterval: LOCK_MS / 3,
    };
    this.workers = this.lanes.map(({ name }) =>
      // The store counts a job's runs, and decides when it has had too many.
      new Worker<JobOrder>(name, ({ data }) => run(data), {
        ...options,
        maxStalledCount: 1000,
        runRetryDelay: 500,
      }).on('error', (error) => this.log.debug({ err: error }, 'the queue is away')),
    );
    this.reconciler = setInterval(() => this.reconcile().catch(() => undefined), RECONCILE_MS).unref();
  }

  async pause(): Promise<void> {
    clearInterval(this.reconciler);
    await Promise.all(this.workers.map((worker) => worker.pause(true)));
  }

  async close(): Promise<void> {
    const closing = [
      ...this.workers.map((worker) => worker.close(true)),
      ...this.lanes.map(({ queue }) => queue.close()),
    ];
    this.consumer?.disconnect();
    this.producer.disconnect();
    await Promise.allSettled(closing);
  }

  /** Queues again what a crash or a shutdown left unfinished without an entry. An entry that exists stays as it is. */
  private async reconcile(): Promise<void> {
    const ownTurn = await this.producer.set(`${BULL_PREFIX}:reconciled`, 1, 'PX', RECONCILE_MS - 100, 'NX');
    if (ownTurn) for (const { order } of await this.store.unfinishedJobs()) await this.add(order);
  }
}
