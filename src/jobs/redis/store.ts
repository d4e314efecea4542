import { setTimeout as sleep } from 'node:timers/promises';
import type { Redis } from 'ioredis';
import type { Blob } from '../../../workers/protocol.js';
import type { JobState, StoredMatrixInfo } from '../../schema/job.js';
import type {
  Aged,
  Ending,
  JobEvent,
  JobOrder,
  JobPage,
  JobRecord,
  Lease,
  ListedJob,
  Page,
  Store,
} from '../backend.js';
import { discard } from '../io.js';
import { readMatrixInfo, readRecord } from '../records.js';
import { inputGone } from '../refusals.js';
import { Watchers } from '../watchers.js';
import type { RedisBlobs } from './blobs.js';
import type { Connection } from './connection.js';
import { CHANNEL, FORMAT, PREFIX } from './scripts.js';
import type { Spool } from './spool.js';

const CATCH_UP_TRIES = 20;
const CATCH_UP_PAUSE_MS = 250;
const SCAN_BATCH = 500;

const labelName = (owner: string, label: string): string => `labelled:${owner}:${label}`;
const keyName = (owner: string, idempotencyKey: string): string => `key:${owner}:${idempotencyKey}`;

function splitOnce(text: string): [string, string] {
  const space = text.indexOf(' ');
  return [text.slice(0, space), text.slice(space + 1)];
}

const pairs = (flat: string[]): [string, string][] =>
  Array.from({ length: flat.length / 2 }, (_, k) => [flat[2 * k], flat[2 * k + 1]]);

const scored = (flat: string[]): [string, number][] =>
  pairs(flat).map(([member, score]) => [member, Number(score)]);

function toRecord(id: string, fields: Record<string, string>): JobRecord | undefined {
  if (!fields.state) return undefined;
  return readRecord(
    { id, owner: fields.owner },
    { order: fields.order, ending: fields.ending },
    {
      state: fields.state as JobState,
      runs: Number(fields.runs),
      cancelRequested: fields.cancel === '1',
      startedAt: fields.startedAt ? Number(fields.startedAt) : undefined,
    },
  );
}

/** Jobs and arrays in Redis, for any number of processes. scripts.ts has the layout. */
export class RedisStore implements Store {
  private readonly watchers = new Watchers();
  private readonly cancelWatchers = new Watchers();

  constructor(
    private readonly connection: Connection,
    private readonly subscriber: Redis,
    private readonly blobs: RedisBlobs,
    private readonly spool: Spool,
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
    await this.connection.script('probe', {});
  }

  async maintain(): Promise<void> {
    this.spool.keep();
    const { connection } = this;
    if (await connection.run(async () => connection.format === FORMAT)) return;
    const indexes = ['unfinished', 'aged:jobs', 'aged:matrices'];
    for (const index of indexes) {
      let cursor = '0';
      do cursor = await connection.script('upgrade', { index, cursor, isLast: index === indexes.at(-1) });
      while (cursor !== '0');
    }
    connection.format = undefined;
  }

  /** Redis syncs as its `appendfsync` says. */
  async sync(): Promise<void> {}

  openBlob(id: string): Promise<Lease | undefined> {
    return this.blobs.open(id);
  }

  async addMatrix(owner: string, info: StoredMatrixInfo, blob: Blob): Promise<StoredMatrixInfo> {
    const argument = { owner, id: info.id, info: JSON.stringify(info), now: `${Date.now()}` };
    return JSON.parse(await this.blobs.scriptWith<string>([blob], 'addMatrix', argument));
  }

  async getMatrix(owner: string, id: string, use = false): Promise<StoredMatrixInfo | undefined> {
    const json = await (use
      ? this.connection.script<string | null>('useMatrix', { owner, id, now: `${Date.now()}` })
      : this.connection.run((redis) => redis.hget(`${PREFIX}matrices:${owner}`, id)));
    return json ? readMatrixInfo(json) : undefined;
  }

  async listMatrices(owner: string, { limit, offset }: Page): Promise<StoredMatrixInfo[]> {
    const ids = await this.connection.run((redis) =>
      redis.zrevrange(`${PREFIX}matrix-order:${owner}`, offset, offset + limit - 1),
    );
    const found = await Promise.all(ids.map((id) => this.getMatrix(owner, id)));
    return found.filter((info) => info !== undefined);
  }

  async deleteMatrix(owner: string, id: string): Promise<boolean> {
    return (await this.connection.script('deleteMatrix', { owner, id })) === 1;
  }

  async createJob(order: JobOrder, newBlobs: Blob[]): Promise<JobRecord> {
    const { owner, idempotencyKey, label } = order;
    const argument = {
      id: order.id,
      owner,
      order: JSON.stringify(order),
      key: idempotencyKey && keyName(owner, idempotencyKey),
      labelled: label === undefined ? undefined : labelName(owner, label),
      transient: order.keep === false,
      blobs: [order.request, ...order.inputs],
    };
    const [found, id] = await this.blobs.scriptWith<['job' | 'missing', string]>(
      newBlobs,
      'createJob',
      argument,
    );
    if (found === 'missing') throw inputGone(id);
    if (id === order.id) discard(newBlobs.map(({ content }) => content));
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
    return toRecord(id, await this.connection.run((redis) => redis.hgetall(`${PREFIX}job:${id}`)));
  }

  async listJobs(owner: string, { limit, offset, label, before }: JobPage): Promise<ListedJob[]> {
    const name = PREFIX + (label === undefined ? `jobs:${owner}` : labelName(owner, label));
    const flat = await this.connection.run((redis) =>
      redis.zrevrangebyscore(
        name,
        before ? `(${before}` : '+inf',
        '-inf',
        'WITHSCORES',
        'LIMIT',
        offset,
        limit,
      ),
    );
    const numbers = new Map(scored(flat));
    return (await this.getJobs([...numbers.keys()])).map((job) => ({
      ...job,
      number: numbers.get(job.order.id)!,
    }));
  }

  async unfinishedJobs(): Promise<JobRecord[]> {
    const ids = await this.connection.run((redis) => redis.smembers(`${PREFIX}unfinished`));
    const jobs: JobRecord[] = [];
    while (ids.length > 0) jobs.push(...(await this.getJobs(ids.splice(0, SCAN_BATCH))));
    return jobs.filter(({ ending }) => !ending);
  }

  countUnfinished(owner?: string): Promise<number> {
    return this.connection.run((redis) =>
      redis.scard(`${PREFIX}unfinished${owner === undefined ? '' : `:${owner}`}`),
    );
  }

  async startJob(id: string): Promise<JobRecord | undefined> {
    const flat = await this.connection.script<string[]>('startJob', { id, now: `${Date.now()}` });
    return toRecord(id, Object.fromEntries(pairs(flat)));
  }

  requeueJob(id: string, { forgive }: { forgive: boolean }): Promise<void> {
    return this.connection.script('requeueJob', { id, forgive });
  }

  appendProgress(id: string, events: string[]): Promise<void> {
    return this.connection.script('appendProgress', { id, events });
  }

  async endJob(id: string, ending: Ending, events: string[] = [], resultBlob?: Blob): Promise<boolean> {
    const argument = {
      id,
      state: ending.state,
      ending: JSON.stringify(ending),
      now: `${ending.finishedAt}`,
      events,
    };
    const blobs = resultBlob ? [resultBlob] : [];
    const ended = await this.blobs.scriptWith(blobs, 'endJob', argument);
    if (ended === 1) discard(blobs.map(({ content }) => content));
    return ended === 1;
  }

  async requestCancel(id: string): Promise<JobRecord | undefined> {
    await this.connection.script('requestCancel', { id });
    return this.getJob(id);
  }

  async deleteJob(id: string): Promise<void> {
    const order = (await this.getJob(id))?.order;
    const key = order?.idempotencyKey && keyName(order.owner, order.idempotencyKey);
    await this.connection.script('deleteJob', { id, key });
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

  countFollowers(id: string, change: number): Promise<number> {
    return this.connection.script('countFollowers', { id, change });
  }

  async storedBytes(): Promise<number> {
    return Number(await this.connection.run((redis) => redis.get(`${PREFIX}bytes`)));
  }

  async usage(): Promise<Map<string, number>> {
    const usage = await this.connection.run((redis) => redis.hgetall(`${PREFIX}usage`));
    return new Map(Object.entries(usage).map(([owner, bytes]) => [owner, Number(bytes)]));
  }

  async oldest(what: 'jobs' | 'transient' | 'matrices', limit: number, owner?: string): Promise<Aged[]> {
    if (what === 'jobs' && owner !== undefined) return this.oldestJobsOf(owner, limit);
    const name = `${PREFIX}aged:${what}${owner === undefined ? '' : `:${owner}`}`;
    const flat = await this.connection.run((redis) => redis.zrange(name, 0, `${limit - 1}`, 'WITHSCORES'));
    return scored(flat).map(([member, usedAt]) => {
      const [holder, id] = splitOnce(member);
      return { owner: holder, id, usedAt };
    });
  }

  async close(): Promise<void> {
    this.subscriber.disconnect();
    this.connection.close();
    this.spool.close();
  }

  private async oldestJobsOf(owner: string, limit: number): Promise<Aged[]> {
    const range = limit + (await this.countUnfinished(owner));
    return this.connection.run(async (redis) => {
      const ids = await redis.zrange(`${PREFIX}jobs:${owner}`, 0, `${range}`);
      if (ids.length === 0) return [];
      const times = await redis.zmscore(`${PREFIX}aged:jobs`, ...ids.map((id) => `${owner} ${id}`));
      return ids
        .flatMap((id, k) => (times[k] ? [{ owner, id, usedAt: Number(times[k]) }] : []))
        .slice(0, limit);
    });
  }

  private async getJobs(ids: string[]): Promise<JobRecord[]> {
    return (await Promise.all(ids.map((id) => this.getJob(id)))).filter((job) => job !== undefined);
  }

  /** Messages are lost while the subscriber is away, so everyone looks again when it is back. */
  private async catchUp(): Promise<void> {
    for (let tries = 0; tries < CATCH_UP_TRIES; tries++) {
      try {
        await this.connection.run((redis) => redis.ping());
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
