import type { Blob } from '../../../workers/protocol.js';
import type { JobState, StoredMatrixInfo } from '../../schema/job.js';
import { isDiskFull } from '../../schema/problem.js';
import {
  type Aged,
  type Ending,
  type JobEvent,
  type JobOrder,
  type JobPage,
  type JobRecord,
  type Lease,
  type ListedJob,
  type Page,
  stateEventData,
  type Store,
} from '../backend.js';
import { readMatrixInfo, readRecord } from '../records.js';
import { inputGone } from '../refusals.js';
import { Watchers } from '../watchers.js';
import type { LocalBlobs } from './blobs.js';
import type { Database } from './database.js';
import { type NewEvent, TransientJob } from './transient-job.js';

interface JobRow {
  number: number;
  id: string;
  owner: string;
  state: JobState;
  runs: number;
  cancel_requested: number;
  started_at: number | null;
  job_order: string;
  ending: string | null;
}

function toRecord({ id, owner, ...row }: JobRow): JobRecord {
  return readRecord(
    { id, owner },
    { order: row.job_order, ending: row.ending },
    {
      state: row.state,
      runs: row.runs,
      cancelRequested: row.cancel_requested === 1,
      startedAt: row.started_at ?? undefined,
    },
  );
}

/** Transient jobs are numbered from here, and so are listed first. */
const FIRST_TRANSIENT = 2 ** 52;

/** A small job whose client waits is written after this long. One that ends sooner takes one transaction, not three. */
const UNWRITTEN_MS = 50;

/** A job that has not ended. */
interface OpenJob {
  record: JobRecord;
  number: number;
  lastEventId: number;
  /** While the database does not know the job: what is to be written with it. */
  unwritten?: { blobs: Blob[]; events: NewEvent[] };
}

const progressEvents = (events: string[]): NewEvent[] => events.map((data) => ['progress', data]);

/** Jobs and arrays in a data folder, for one process. */
export class LocalStore implements Store {
  private readonly watchers = new Watchers();
  /** Oldest first. A written job changes only after a commit. It spares a small job most of its queries. */
  private readonly open = new Map<string, OpenJob>();
  /** Jobs that have just ended. Nobody is told so before that is on the disk. */
  private readonly endings = new Map<string, Promise<JobRecord>>();
  /** Oldest first. */
  private readonly transient = new Map<string, TransientJob>();
  private transientCount = 0;
  private lastNumber: number;
  private writing?: NodeJS.Timeout;
  private readonly followers = new Map<string, number>();

  constructor(
    private readonly database: Database,
    private readonly blobs: LocalBlobs,
  ) {
    this.lastNumber = database.get<{ last: number }>(
      'SELECT coalesce(max(number), 0) AS last FROM jobs',
    )!.last;
    for (const row of database.all<JobRow & { last_event: number }>(
      `SELECT *, (SELECT coalesce(max(id), 0) FROM events WHERE job = number) AS last_event
       FROM jobs WHERE finished_at IS NULL ORDER BY number`,
    )) {
      const record = toRecord(row);
      if (!record.damaged) this.open.set(row.id, { record, number: row.number, lastEventId: row.last_event });
    }
  }

  async ping(): Promise<void> {
    this.database.checkRoom();
  }

  async maintain(): Promise<void> {
    this.database.refillReserve();
  }

  sync(): Promise<void> {
    return this.database.sync();
  }

  async openBlob(id: string, jobId = ''): Promise<Lease | undefined> {
    const blob = this.open.get(jobId)?.unwritten?.blobs.find((own) => own.id === id);
    if (blob) return { blob, release() {} };
    return (this.transient.get(jobId) ?? this.blobs).lease(id);
  }

  async addMatrix(owner: string, info: StoredMatrixInfo, blob: Blob): Promise<StoredMatrixInfo> {
    const entry = this.change(() => {
      this.blobs.add(blob);
      this.blobs.hold(`matrix ${owner} ${info.id}`, blob.id);
      const entry = this.matrixInfo(owner, info.id) ?? info;
      this.database.run(
        'INSERT INTO matrices VALUES (?, ?, ?, ?, ?) ON CONFLICT DO UPDATE SET used_at = excluded.used_at, info = excluded.info',
        owner,
        info.id,
        Date.now(),
        JSON.stringify(entry),
        blob.size,
      );
      return entry;
    });
    await this.database.sync();
    return entry;
  }

  async getMatrix(owner: string, id: string, use = false): Promise<StoredMatrixInfo | undefined> {
    const info = this.matrixInfo(owner, id);
    if (!info || !use) return info;
    try {
      // To the second, so that a row of quick jobs does not write each time.
      const sql = 'UPDATE matrices SET used_at = ?1 WHERE owner = ?2 AND id = ?3 AND used_at < ?1 - 1000';
      this.database.run(sql, Date.now(), owner, id);
    } catch (error) {
      if (!isDiskFull(error)) throw error;
    }
    return info;
  }

  async listMatrices(owner: string, { limit, offset }: Page): Promise<StoredMatrixInfo[]> {
    return this.database
      .all<{ info: string }>(
        'SELECT info FROM matrices WHERE owner = ? ORDER BY rowid DESC LIMIT ? OFFSET ?',
        owner,
        limit,
        offset,
      )
      .flatMap((row) => readMatrixInfo(row.info) ?? []);
  }

  async deleteMatrix(owner: string, id: string): Promise<boolean> {
    const found = this.change(() => {
      this.blobs.release(`matrix ${owner} ${id}`);
      return this.database.run('DELETE FROM matrices WHERE owner = ? AND id = ?', owner, id) > 0;
    }, 'freeing');
    await this.database.sync();
    return found;
  }

  async createJob(order: JobOrder, newBlobs: Blob[], isAwaited = false): Promise<JobRecord> {
    const { id, owner, idempotencyKey } = order;
    const earlier = idempotencyKey === undefined ? undefined : this.jobByKey(owner, idempotencyKey);
    if (earlier) return earlier;
    const record: JobRecord = { order, state: 'queued', runs: 0, cancelRequested: false };
    const queued: NewEvent[] = [['state', stateEventData(id, 'queued')]];
    if (order.keep === false) {
      const job = new TransientJob(record, FIRST_TRANSIENT + this.transientCount++, newBlobs, this.blobs);
      this.transient.set(id, job);
      return job.change({}, queued);
    }
    const job = {
      record,
      number: ++this.lastNumber,
      lastEventId: 0,
      unwritten: { blobs: newBlobs, events: queued },
    };
    const isSelfContained =
      newBlobs.every(({ content }) => 'bytes' in content) &&
      order.inputs.every((input) => newBlobs.some((blob) => blob.id === input));
    if (isAwaited && isSelfContained && !this.database.wasFull) {
      this.open.set(id, job);
      this.writeLater();
    } else
      this.open.set(
        id,
        this.change(() => this.written(job)),
      );
    return record;
  }

  async findJobByKey(owner: string, idempotencyKey: string): Promise<JobRecord | undefined> {
    return this.jobByKey(owner, idempotencyKey);
  }

  async getJob(id: string): Promise<JobRecord | undefined> {
    const known = (this.open.get(id) ?? this.transient.get(id))?.record ?? this.endings.get(id);
    if (known) return known;
    const row = this.database.get<JobRow>('SELECT * FROM jobs WHERE id = ?', id);
    return row && toRecord(row);
  }

  async listJobs(
    owner: string,
    { limit, offset, label, before = Number.MAX_SAFE_INTEGER }: JobPage,
  ): Promise<ListedJob[]> {
    this.writeJobs();
    const transient = [...this.transient.values()]
      .filter(
        ({ number, record: { order } }) =>
          order.owner === owner && number < before && order.label === (label ?? order.label),
      )
      .map(({ record, number }) => ({ ...record, number }))
      .reverse();
    const first = transient.slice(offset, offset + limit);
    const rows = this.database.all<JobRow>(
      `SELECT * FROM jobs WHERE owner = ? AND number < ? ${label === undefined ? '' : 'AND label = ?'}
       ORDER BY number DESC LIMIT ? OFFSET ?`,
      owner,
      before,
      ...(label === undefined ? [] : [label]),
      limit - first.length,
      Math.max(0, offset - transient.length),
    );
    return [...first, ...rows.map((row) => ({ ...toRecord(row), number: row.number }))];
  }

  async unfinishedJobs(): Promise<JobRecord[]> {
    return [...this.open.values(), ...this.transient.values()]
      .map(({ record }) => record)
      .filter(({ ending }) => !ending);
  }

  async countUnfinished(owner?: string): Promise<number> {
    if (owner === undefined && this.transient.size === 0) return this.open.size;
    return (await this.unfinishedJobs()).filter(({ order }) => order.owner === (owner ?? order.owner)).length;
  }

  async startJob(id: string): Promise<JobRecord | undefined> {
    const start = ({ runs }: JobRecord): Partial<JobRecord> => ({
      state: 'running',
      runs: runs + 1,
      startedAt: Date.now(),
    });
    const running: NewEvent = ['state', stateEventData(id, 'running')];
    const job = this.open.get(id);
    if (!job?.unwritten) return this.changeOpenJob(id, start, [running]);
    job.unwritten.events.push(running);
    return (job.record = { ...job.record, ...start(job.record) });
  }

  async requeueJob(id: string, { forgive }: { forgive: boolean }): Promise<void> {
    this.changeOpenJob(
      id,
      ({ runs }) => ({ state: 'queued', runs: runs - Number(forgive), startedAt: undefined }),
      [['state', stateEventData(id, 'queued')]],
      'freeing',
    );
  }

  async appendProgress(id: string, events: string[]): Promise<void> {
    this.changeOpenJob(id, () => ({}), progressEvents(events));
  }

  async endJob(id: string, ending: Ending, lastProgress: string[] = [], resultBlob?: Blob): Promise<boolean> {
    const events: NewEvent[] = [
      ...progressEvents(lastProgress),
      ['state', stateEventData(id, ending.state)],
      ['done', ''],
    ];
    const transient = this.transient.get(id);
    const end = (): Partial<JobRecord> => {
      if (transient) transient.holdOnly(resultBlob);
      else this.storeEnding(id, ending, events, resultBlob);
      return { state: ending.state, ending };
    };
    const record = this.changeOpenJob(id, end, events, resultBlob ? undefined : 'freeing');
    if (!record || transient) return record !== undefined;
    const synced = this.database.sync().then(() => record);
    this.open.delete(id);
    this.endings.set(id, synced);
    await synced.finally(() => this.endings.delete(id));
    return true;
  }

  async requestCancel(id: string): Promise<JobRecord | undefined> {
    this.changeOpenJob(id, () => ({ cancelRequested: true }), [], 'freeing');
    this.watchers.notify(`cancel ${id}`);
    return this.getJob(id);
  }

  async deleteJob(id: string): Promise<void> {
    this.transient.get(id)?.holdOnly();
    if (!this.transient.delete(id)) {
      this.change(() => {
        for (const holder of ['inputs', 'result']) this.blobs.release(`${holder} ${id}`);
        this.database.run('DELETE FROM events WHERE job = (SELECT number FROM jobs WHERE id = ?)', id);
        this.database.run('DELETE FROM jobs WHERE id = ?', id);
      }, 'freeing');
    }
    this.open.delete(id);
    this.watchers.notify(id);
  }

  async eventsAfter(id: string, lastId: number, limit: number): Promise<JobEvent[]> {
    const transient = this.transient.get(id);
    if (transient) return transient.events.slice(lastId, lastId + limit);
    return this.database.all<JobEvent>(
      'SELECT id, type, data FROM events WHERE job = (SELECT number FROM jobs WHERE id = ?) AND id > ? ORDER BY id LIMIT ?',
      id,
      lastId,
      limit,
    );
  }

  watch(id: string, listener: () => void): () => void {
    return this.watchers.add(id, listener);
  }

  watchCancel(id: string, listener: () => void): () => void {
    return this.watchers.add(`cancel ${id}`, listener);
  }

  async countFollowers(id: string, change: number): Promise<number> {
    const count = (this.followers.get(id) ?? 0) + change;
    if (count > 0) this.followers.set(id, count);
    else this.followers.delete(id);
    return count;
  }

  async storedBytes(): Promise<number> {
    return this.database.get<{ bytes: number }>(
      `SELECT (SELECT total(size) FROM blobs WHERE bytes IS NULL) + (page_count - freelist_count) * page_size AS bytes
       FROM pragma_page_count, pragma_freelist_count, pragma_page_size`,
    )!.bytes;
  }

  async usage(): Promise<Map<string, number>> {
    const rows = this.database.all<{ owner: string; bytes: number }>('SELECT * FROM usage WHERE bytes > 0');
    return new Map(rows.map(({ owner, bytes }) => [owner, bytes]));
  }

  async oldest(what: 'jobs' | 'transient' | 'matrices', limit: number, owner?: string): Promise<Aged[]> {
    if (what === 'transient') {
      return [...this.transient.values()].flatMap(({ record: { order, ending } }) =>
        ending ? [{ owner: order.owner, id: order.id, usedAt: ending.finishedAt }] : [],
      );
    }
    const column = what === 'jobs' ? 'finished_at' : 'used_at';
    const select = `SELECT owner, id, ${column} AS usedAt FROM ${what} WHERE ${column} IS NOT NULL`;
    if (owner === undefined) return this.database.all<Aged>(`${select} ORDER BY ${column} LIMIT ?`, limit);
    const order = what === 'jobs' ? 'number' : column;
    return this.database.all<Aged>(`${select} AND owner = ? ORDER BY ${order} LIMIT ?`, owner, limit);
  }

  async close(): Promise<void> {
    this.writeJobs();
    clearTimeout(this.writing);
    await this.database.close();
  }

  private jobByKey(owner: string, idempotencyKey: string): JobRecord | undefined {
    const row = this.database.get<JobRow>(
      'SELECT * FROM jobs WHERE owner = ? AND idempotency_key = ?',
      owner,
      idempotencyKey,
    );
    return row && toRecord(row);
  }

  private matrixInfo(owner: string, id: string): StoredMatrixInfo | undefined {
    const row = this.database.get<{ info: string }>(
      'SELECT info FROM matrices WHERE owner = ? AND id = ?',
      owner,
      id,
    );
    return row && readMatrixInfo(row.info);
  }

  /** @param freeing Lets it succeed on a full disk. */
  private change<T>(action: () => T, freeing?: 'freeing'): T {
    try {
      return freeing ? this.database.freeingTransaction(action) : this.database.transaction(action);
    } finally {
      this.blobs.removeUnnamedFiles();
    }
  }

  private writeLater(): void {
    this.writing ??= setTimeout(() => {
      this.writing = undefined;
      this.writeJobs(Date.now() - UNWRITTEN_MS);
    }, UNWRITTEN_MS).unref();
  }

  /** Those that were accepted by the given time. */
  private writeJobs(acceptedBy = Infinity): void {
    const unwritten = [...this.open.values()].filter((job) => job.unwritten);
    const due = unwritten.filter(({ record }) => record.order.createdAt <= acceptedBy);
    if (due.length < unwritten.length) this.writeLater();
    if (due.length === 0) return;
    try {
      for (const job of this.change(() => due.map((one) => this.written(one))))
        this.open.set(job.record.order.id, job);
    } catch {
      // The next change of each job tries again, and reports the cause.
    }
  }

  /** Inside a transaction. A job that is about to end needs its inputs no more. */
  private written(job: OpenJob, withInputs = true): OpenJob {
    if (!job.unwritten) return job;
    const { record, number, unwritten } = job;
    const { order } = record;
    if (withInputs) {
      for (const blob of unwritten.blobs) this.blobs.add(blob);
      for (const input of order.inputs) if (!this.blobs.exists(input)) throw inputGone(input);
      for (const blob of [order.request, ...order.inputs]) this.blobs.hold(`inputs ${order.id}`, blob);
    }
    const json = JSON.stringify(order);
    this.database.run(
      `INSERT INTO jobs (number, id, owner, idempotency_key, state, runs, started_at, job_order, label, bytes)
       VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
      number,
      order.id,
      order.owner,
      order.idempotencyKey ?? null,
      record.state,
      record.runs,
      record.startedAt ?? null,
      json,
      order.label ?? null,
      unwritten.blobs.reduce((total, { size }) => total + size, json.length),
    );
    return this.withEvents({ record, number, lastEventId: 0 }, unwritten.events);
  }

  /** Inside a transaction, before the last events are added. */
  private storeEnding(id: string, ending: Ending, lastEvents: NewEvent[], resultBlob?: Blob): void {
    if (resultBlob) {
      this.blobs.add(resultBlob);
      this.blobs.hold(`result ${id}`, resultBlob.id);
    }
    if (!this.open.get(id)?.unwritten) this.blobs.release(`inputs ${id}`);
    this.database.run(
      `UPDATE jobs SET finished_at = ?1, ending = ?2,
         bytes = ?3 + length(?2) + length(job_order) + (SELECT total(length(data)) FROM events WHERE job = number)
       WHERE id = ?4`,
      ending.finishedAt,
      JSON.stringify(ending),
      lastEvents.reduce((total, [, data]) => total + data.length, resultBlob?.size ?? 0),
      id,
    );
  }

  /** Updates a job unless it has ended. `changes` runs inside the transaction. */
  private changeOpenJob(
    id: string,
    changes: (record: JobRecord) => Partial<JobRecord>,
    events: NewEvent[],
    freeing?: 'freeing',
  ): JobRecord | undefined {
    const transient = this.transient.get(id);
    if (transient && !transient.record.ending) {
      const record = transient.change(changes(transient.record), events);
      this.watchers.notify(id);
      return record;
    }
    const known = this.open.get(id);
    if (!known) return undefined;
    const job = this.change(() => {
      const before = this.written(known, events.at(-1)?.[0] !== 'done');
      const record = { ...before.record, ...changes(before.record) };
      const { state, runs, cancelRequested, startedAt = null } = record;
      const { number } = before;
      this.database.run(
        'UPDATE jobs SET state = ?, runs = ?, cancel_requested = ?, started_at = ? WHERE number = ?',
        state,
        runs,
        Number(cancelRequested),
        startedAt,
        number,
      );
      return this.withEvents({ ...before, record }, events);
    }, freeing);
    this.open.set(id, job);
    this.watchers.notify(id);
    return job.record;
  }

  /** Inside a transaction. */
  private withEvents(job: OpenJob, events: NewEvent[]): OpenJob {
    let { lastEventId } = job;
    for (const event of events)
      this.database.run('INSERT INTO events VALUES (?, ?, ?, ?)', job.number, ++lastEventId, ...event);
    return { ...job, lastEventId };
  }
}
