import type { Blob } from '../../../workers/protocol.js';
import type { JobState, StoredMatrixInfo } from '../../schema/job.js';
import {
  type Aged,
  type Ending,
  type JobEvent,
  type JobOrder,
  type JobRecord,
  type Lease,
  type Page,
  stateEventData,
  type Store,
} from '../backend.js';
import { inputGone } from '../refusals.js';
import { Watchers } from '../watchers.js';
import { LocalBlobs } from './blobs.js';
import type { Database } from './database.js';

interface JobRow {
  number: number;
  state: JobState;
  runs: number;
  cancel_requested: number;
  started_at: number | null;
  job_order: string;
  ending: string | null;
}

function toRecord(row: JobRow): JobRecord {
  return {
    order: JSON.parse(row.job_order),
    state: row.state,
    runs: row.runs,
    cancelRequested: row.cancel_requested === 1,
    startedAt: row.started_at ?? undefined,
    ending: row.ending ? JSON.parse(row.ending) : undefined,
  };
}

type NewEvent = [type: string, data: string];

/** What the database holds of a job that has not ended. */
interface OpenJob {
  record: JobRecord;
  number: number;
  lastEventId: number;
}

const progressEvents = (events: string[]): NewEvent[] => events.map((data) => ['progress', data]);

/** Jobs and arrays in a data folder, for one process. */
export class LocalStore implements Store {
  private readonly blobs: LocalBlobs;
  private readonly watchers = new Watchers();
  /** Oldest first. It changes only after a commit, and spares a small job most of its queries. */
  private readonly open = new Map<string, OpenJob>();
  /** Jobs that have just ended. Nobody is told so before that is on the disk. */
  private readonly endings = new Map<string, Promise<JobRecord>>();

  constructor(
    private readonly database: Database,
    folder: string,
    spool: string,
  ) {
    this.blobs = new LocalBlobs(database, folder, spool);
    for (const row of database.all<JobRow & { last_event: number }>(
      `SELECT *, (SELECT coalesce(max(id), 0) FROM events WHERE job = number) AS last_event
       FROM jobs WHERE finished_at IS NULL ORDER BY number`,
    )) {
      const record = toRecord(row);
      this.open.set(record.order.id, { record, number: row.number, lastEventId: row.last_event });
    }
  }

  async ping(): Promise<void> {
    this.database.get('SELECT 1 FROM jobs LIMIT 1');
  }

  sync(): Promise<void> {
    return this.database.sync();
  }

  async openBlob(id: string): Promise<Lease | undefined> {
    const blob = this.blobs.get(id);
    return blob && { blob, release() {} };
  }

  async addMatrix(owner: string, info: StoredMatrixInfo, blob: Blob): Promise<StoredMatrixInfo> {
    const entry = this.change(() => {
      this.blobs.add(blob);
      this.blobs.hold(`matrix ${owner} ${info.id}`, blob.id);
      const [row] = this.database.all<{ info: string }>(
        'INSERT INTO matrices VALUES (?, ?, ?, ?) ON CONFLICT DO UPDATE SET used_at = excluded.used_at RETURNING info',
        owner,
        info.id,
        Date.now(),
        JSON.stringify(info),
      );
      return JSON.parse(row.info);
    });
    await this.database.sync();
    return entry;
  }

  async getMatrix(owner: string, id: string, use = false): Promise<StoredMatrixInfo | undefined> {
    const { database } = this;
    const row = database.get<{ info: string }>(
      'SELECT info FROM matrices WHERE owner = ? AND id = ?',
      owner,
      id,
    );
    if (row && use)
      this.change(() =>
        database.run('UPDATE matrices SET used_at = ? WHERE owner = ? AND id = ?', Date.now(), owner, id),
      );
    return row && JSON.parse(row.info);
  }

  async listMatrices(owner: string, { limit, offset }: Page): Promise<StoredMatrixInfo[]> {
    return this.database
      .all<{ info: string }>(
        'SELECT info FROM matrices WHERE owner = ? ORDER BY rowid DESC LIMIT ? OFFSET ?',
        owner,
        limit,
        offset,
      )
      .map((row) => JSON.parse(row.info));
  }

  async deleteMatrix(owner: string, id: string): Promise<boolean> {
    const found = this.change(() => {
      this.blobs.release(`matrix ${owner} ${id}`);
      return this.database.run('DELETE FROM matrices WHERE owner = ? AND id = ?', owner, id) > 0;
    });
    await this.database.sync();
    return found;
  }

  async createJob(order: JobOrder, newBlobs: Blob[]): Promise<JobRecord> {
    const { id, owner, idempotencyKey } = order;
    const earlier = idempotencyKey === undefined ? undefined : this.jobByKey(owner, idempotencyKey);
    if (earlier) return earlier;
    const record: JobRecord = { order, state: 'queued', runs: 0, cancelRequested: false };
    const job = this.change(() => {
      for (const blob of newBlobs) this.blobs.add(blob);
      for (const input of order.inputs) if (!this.blobs.exists(input)) throw inputGone(input);
      for (const blob of [order.request, ...order.inputs]) this.blobs.hold(`inputs ${id}`, blob);
      const number = this.database.insert(
        "INSERT INTO jobs (id, owner, idempotency_key, state, job_order) VALUES (?, ?, ?, 'queued', ?)",
        id,
        owner,
        idempotencyKey ?? null,
        JSON.stringify(order),
      );
      return this.withEvents({ record, number, lastEventId: 0 }, [['state', stateEventData(id, 'queued')]]);
    });
    this.open.set(id, job);
    return record;
  }

  async findJobByKey(owner: string, idempotencyKey: string): Promise<JobRecord | undefined> {
    return this.jobByKey(owner, idempotencyKey);
  }

  async getJob(id: string): Promise<JobRecord | undefined> {
    const known = this.open.get(id)?.record ?? this.endings.get(id);
    if (known) return known;
    const row = this.database.get<JobRow>('SELECT * FROM jobs WHERE id = ?', id);
    return row && toRecord(row);
  }

  async listJobs(owner: string, { limit, offset }: Page): Promise<JobRecord[]> {
    return this.database
      .all<JobRow>(
        'SELECT * FROM jobs WHERE owner = ? ORDER BY number DESC LIMIT ? OFFSET ?',
        owner,
        limit,
        offset,
      )
      .map(toRecord);
  }

  async unfinishedJobs(): Promise<JobRecord[]> {
    return [...this.open.values()].map(({ record }) => record);
  }

  async countUnfinished(): Promise<number> {
    return this.open.size;
  }

  async startJob(id: string): Promise<JobRecord | undefined> {
    return this.changeOpenJob(
      id,
      ({ runs }) => ({ state: 'running', runs: runs + 1, startedAt: Date.now() }),
      [['state', stateEventData(id, 'running')]],
    );
  }

  async requeueJob(id: string, { forgive }: { forgive: boolean }): Promise<void> {
    this.changeOpenJob(
      id,
      ({ runs }) => ({ state: 'queued', runs: runs - Number(forgive), startedAt: undefined }),
      [['state', stateEventData(id, 'queued')]],
    );
  }

  async appendProgress(id: string, events: string[]): Promise<void> {
    this.changeOpenJob(id, () => ({}), progressEvents(events));
  }

  async endJob(id: string, ending: Ending, lastProgress: string[] = [], resultBlob?: Blob): Promise<boolean> {
    const end = (): Partial<JobRecord> => {
      if (resultBlob) {
        this.blobs.add(resultBlob);
        this.blobs.hold(`result ${id}`, resultBlob.id);
      }
      this.blobs.release(`inputs ${id}`);
      return { state: ending.state, ending };
    };
    const record = this.changeOpenJob(id, end, [
      ...progressEvents(lastProgress),
      ['state', stateEventData(id, ending.state)],
      ['done', ''],
    ]);
    if (!record) return false;
    const synced = this.database.sync().then(() => record);
    this.open.delete(id);
    this.endings.set(id, synced);
    await synced.finally(() => this.endings.delete(id));
    return true;
  }

  async requestCancel(id: string): Promise<JobRecord | undefined> {
    this.changeOpenJob(id, () => ({ cancelRequested: true }), []);
    this.watchers.notify(`cancel ${id}`);
    return this.getJob(id);
  }

  async deleteJob(id: string): Promise<void> {
    this.change(() => {
      this.blobs.release(`result ${id}`);
      this.database.run('DELETE FROM events WHERE job = (SELECT number FROM jobs WHERE id = ?)', id);
      this.database.run('DELETE FROM jobs WHERE id = ?', id);
    });
    this.open.delete(id);
    this.watchers.notify(id);
  }

  async eventsAfter(id: string, lastId: number, limit: number): Promise<JobEvent[]> {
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

  async storedBytes(): Promise<number> {
    return this.database.get<{ bytes: number }>(
      `SELECT (SELECT total(size) FROM blobs WHERE bytes IS NULL) + (page_count - freelist_count) * page_size AS bytes
       FROM pragma_page_count, pragma_freelist_count, pragma_page_size`,
    )!.bytes;
  }

  async oldest(what: 'jobs' | 'matrices', limit: number): Promise<Aged[]> {
    const column = what === 'jobs' ? 'finished_at' : 'used_at';
    return this.database.all<Aged>(
      `SELECT owner, id, ${column} AS usedAt FROM ${what} WHERE ${column} IS NOT NULL ORDER BY ${column} LIMIT ?`,
      limit,
    );
  }

  async close(): Promise<void> {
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

  private change<T>(action: () => T): T {
    try {
      return this.database.transaction(action);
    } finally {
      // What is left behind goes at the next start.
      this.blobs.removeUnnamedFiles().catch(() => undefined);
    }
  }

  /** Updates a job unless it has ended. `changes` runs inside the transaction. */
  private changeOpenJob(
    id: string,
    changes: (record: JobRecord) => Partial<JobRecord>,
    events: NewEvent[],
  ): JobRecord | undefined {
    const before = this.open.get(id);
    if (!before) return undefined;
    const job = this.change(() => {
      const record = { ...before.record, ...changes(before.record) };
      const { state, runs, cancelRequested, startedAt = null, ending } = record;
      const { number } = before;
      this.database.run(
        'UPDATE jobs SET state = ?, runs = ?, cancel_requested = ?, started_at = ? WHERE number = ?',
        state,
        runs,
        Number(cancelRequested),
        startedAt,
        number,
      );
      if (ending)
        this.database.run(
          'UPDATE jobs SET finished_at = ?, ending = ? WHERE number = ?',
          ending.finishedAt,
          JSON.stringify(ending),
          number,
        );
      return this.withEvents({ ...before, record }, events);
    });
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
