import { setTimeout as sleep } from 'node:timers/promises';
import type { Redis } from 'ioredis';
import type { Blob } from '../../../workers/protocol.js';
import type { JobState, StoredMatrixInfo } from '../../schema/job.js';
import type { Aged, Ending, JobEvent, JobOrder, JobRecord, Lease, Page, Store } from '../backend.js';
import { inputGone } from '../refusals.js';
import { Watchers } from '../watchers.js';
import type { RedisBlobs } from './blobs.js';
import type { Connection } from './connection.js';
import { CHANNEL, PREFIX } from './scripts.js';

const CATCH_UP_TRIES = 20;
const CATCH_UP_PAUSE_MS = 250;

const keyName = (owner: string, idempotencyKey: string): string => `key:${owner}:${idempotencyKey}`;

function splitOnce(text: string): [string, string] {
  const space = text.indexOf(' ');
  return [text.slice(0, space), text.slice(space + 1)];
}

/** Jobs and arrays in Redis, for any number of processes. scripts.ts has the layout. */
export class RedisStore implements Store {
  private readonly watchers = new Watchers();
  private readonly cancelWatchers = new Watchers();

  constructor(
    private readonly connection: Connection,
    private readonly subscriber: Redis,
    private readonly blobs: RedisBlobs,
  ) {
    subscriber.on('message', (_channel, message: string) => {
      if (message.startsWith('cancel ')) this.cancelWatchers.notify(splitOnce(message)[1]);
      else this.watchers.notify(message);
    });
    subscriber.on(
      'ready',
      () =>
        void subscriber.subscribe(CHANNEL).then(
          () => this.catchUp(),
          () => undefined,
        ),
    );
  }

  async ping(): Promise<void> {
    await this.connection.run((redis) => redis.ping());
  }

  /** Redis syncs as its `appendfsync` says. */
  async sync(): Promise<void> {}

  openBlob(id: string): Promise<Lease | undefined> {
    return this.blobs.open(id);
  }

  async addMatrix(owner: string, info: StoredMatrixInfo, blob: Blob): Promise<StoredMatrixInfo> {
    const argument = {
      owner,
      id: info.id,
      info: JSON.stringify(info),
      now: `${Date.now()}`,
      staged: await this.blobs.stage([blob]),
    };
    return JSON.parse(await this.connection.script('addMatrix', argument));
  }

  getMatrix(owner: string, id: string, use = false): Promise<StoredMatrixInfo | undefined> {
    return this.connection.run(async (redis) => {
      const info = await redis.hget(`${PREFIX}matrices:${owner}`, id);
      if (info && use) await redis.zadd(`${PREFIX}aged:matrices`, 'XX', Date.now(), `${owner} ${id}`);
      return info ? JSON.parse(info) : undefined;
    });
  }

  async listMatrices(owner: string, page: Page): Promise<StoredMatrixInfo[]> {
    const found = await Promise.all(
      (await this.newest(`matrix-order:${owner}`, page)).map((id) => this.getMatrix(owner, id)),
    );
    return found.filter((info) => info !== undefined);
  }

  async deleteMatrix(owner: string, id: string): Promise<boolean> {
    return (await this.connection.script('deleteMatrix', { owner, id })) === 1;
  }

  async createJob(order: JobOrder, newBlobs: Blob[]): Promise<JobRecord> {
    const { owner, idempotencyKey } = order;
    const [found, id] = await this.connection.script<['job' | 'missing', string]>('createJob', {
      id: order.id,
      owner,
      order: JSON.stringify(order),
      key: idempotencyKey && keyName(owner, idempotencyKey),
      blobs: [order.request, ...order.inputs],
      staged: await this.blobs.stage(newBlobs),
    });
    if (found === 'missing') throw inputGone(id);
    return (
      (id !== order.id && (await this.getJob(id))) || {
        order,
        state: 'queued',
        runs: 0,
        cancelRequested: false,
      }
    );
  }

  async findJobByKey(owner: string, idempotencyKey: string): Promise<JobRecord | undefined> {
    const id = await this.connection.run((redis) => redis.get(PREFIX + keyName(owner, idempotencyKey)));
    return id ? this.getJob(id) : undefined;
  }

  async getJob(id: string): Promise<JobRecord | undefined> {
    const fields = await this.connection.run((redis) => redis.hgetall(`${PREFIX}job:${id}`));
    if (!fields.order) return undefined;
    return {
      order: JSON.parse(fields.order),
      state: fields.state as JobState,
      runs: Number(fields.runs),
      cancelRequested: fields.cancel === '1',
      startedAt: fields.startedAt ? Number(fields.startedAt) : undefined,
      ending: fields.ending ? JSON.parse(fields.ending) : undefined,
    };
  }

  async listJobs(owner: string, page: Page): Promise<JobRecord[]> {
    return this.getJobs(await this.newest(`jobs:${owner}`, page));
  }

  async unfinishedJobs(): Promise<JobRecord[]> {
    return this.getJobs(await this.connection.run((redis) => redis.smembers(`${PREFIX}unfinished`)));
  }

  countUnfinished(): Promise<number> {
    return this.connection.run((redis) => redis.scard(`${PREFIX}unfinished`));
  }

  async startJob(id: string): Promise<JobRecord | undefined> {
    return (await this.connection.script('startJob', { id, now: `${Date.now()}` })) === 1
      ? this.getJob(id)
      : undefined;
  }

  requeueJob(id: string, { forgive }: { forgive: boolean }): Promise<void> {
    return this.connection.script('requeueJob', { id, forgive });
  }

  appendProgress(id: string, events: string[]): Promise<void> {
    return this.connection.script('appendProgress', { id, events });
  }

  async endJob(id: string, ending: Ending, events: string[] = [], resultBlob?: Blob): Promise<boolean> {
    const staged = await this.blobs.stage(resultBlob ? [resultBlob] : []);
    const argument = {
      id,
      state: ending.state,
      ending: JSON.stringify(ending),
      now: `${ending.finishedAt}`,
      events,
      staged,
    };
    return (await this.connection.script('endJob', argument)) === 1;
  }

  async requestCancel(id: string): Promise<JobRecord | undefined> {
    await this.connection.script('requestCancel', { id });
    return this.getJob(id);
  }

  deleteJob(id: string): Promise<void> {
    return this.connection.script('deleteJob', { id });
  }

  async eventsAfter(id: string, lastId: number, limit: number): Promise<JobEvent[]> {
    const lines = await this.connection.run((redis) =>
      redis.lrange(`${PREFIX}events:${id}`, lastId, lastId + limit - 1),
    );
    return lines
      .map(splitOnce)
      .map(([type, data], k) => ({ id: lastId + k + 1, type: type as JobEvent['type'], data }));
  }

  watch(id: string, listener: () => void): () => void {
    return this.watchers.add(id, listener);
  }

  watchCancel(id: string, listener: () => void): () => void {
    return this.cancelWatchers.add(id, listener);
  }

  async storedBytes(): Promise<number> {
    return Number(await this.connection.run((redis) => redis.get(`${PREFIX}bytes`)));
  }

  async oldest(what: 'jobs' | 'matrices', limit: number): Promise<Aged[]> {
    const flat = await this.connection.run((redis) =>
      redis.zrange(`${PREFIX}aged:${what}`, 0, `${limit - 1}`, 'WITHSCORES'),
    );
    return Array.from({ length: flat.length / 2 }, (_, k) => {
      const [owner, id] = splitOnce(flat[2 * k]);
      return { owner, id, usedAt: Number(flat[2 * k + 1]) };
    });
  }

  async close(): Promise<void> {
    this.subscriber.disconnect();
    this.connection.close();
  }

  private newest(name: string, { limit, offset }: Page): Promise<string[]> {
    return this.connection.run((redis) => redis.zrevrange(PREFIX + name, offset, offset + limit - 1));
  }

  private async getJobs(ids: string[]): Promise<JobRecord[]> {
    return (await Promise.all(ids.map((id) => this.getJob(id)))).filter((job) => job !== undefined);
  }

  /** Messages are lost while the subscriber is away, so everyone looks again when it is back. */
  private async catchUp(): Promise<void> {
    for (let tries = 0; tries < CATCH_UP_TRIES; tries++) {
      try {
        await this.ping();
        for (const job of await this.getJobs(this.cancelWatchers.ids()))
          if (job.cancelRequested) this.cancelWatchers.notify(job.order.id);
        break;
      } catch {
        // The connection for commands may come back a moment later.
        await sleep(CATCH_UP_PAUSE_MS, undefined, { ref: false });
      }
    }
    for (const id of this.watchers.ids()) this.watchers.notify(id);
  }
}
