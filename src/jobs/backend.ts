// What the service asks of the place where jobs and arrays are kept. local/ and redis/ each provide it.
import type { Blob, JobResult } from '../../workers/protocol.js';
import type { JobState, StoredMatrixInfo } from '../schema/job.js';
import type { KindName } from '../schema/kinds.js';
import type { Problem } from '../schema/problem.js';

/** What is fixed when a job is accepted. It is stored as JSON: add to it, and never rename. */
export interface JobOrder {
  id: string;
  owner: string;
  kind: KindName;
  /** Times are milliseconds since 1970. */
  createdAt: number;
  /** The blob of the request, and those of the stored arrays that it names. */
  request: string;
  inputs: string[];
  idempotencyKey?: string;
  /** The request that made it, for the log. */
  requestId: string;
  affinity: string;
  /** The least memory that it can run in. It also stands for the work. */
  leastBytes: number;
  threads?: number;
  timeLimitSeconds?: number;
  label?: string;
  /** False for a transient job, which is deleted once it is answered. */
  keep?: boolean;
  inSequence?: boolean;
  /** For each job whose arrays the request names, which of the inputs is its result. */
  results?: Record<string, string>;
  /** The longest side of its arrays, if that shows before it runs. */
  rows?: number;
  /** The request without its large arrays, as JSON. Format 1 did not store it. */
  outline?: string;
}

/** How a job ended. Stored as JSON too. */
export interface Ending {
  state: 'finished' | 'failed' | 'cancelled';
  finishedAt: number;
  result?: JobResult & { blob: string };
  error?: Problem;
  processorSeconds?: number;
}

export interface JobRecord {
  order: JobOrder;
  state: JobState;
  /** The runs begun, less those that a shutdown handed back. */
  runs: number;
  cancelRequested: boolean;
  startedAt?: number;
  ending?: Ending;
  /** Its stored record cannot be read. It counts as failed, and can only be listed and deleted. */
  damaged?: boolean;
}

/** Later jobs have higher numbers. */
export type ListedJob = JobRecord & { number: number };

/** Ids count from 1. `done` is stored without its data, which are the job itself. */
export interface JobEvent {
  id: number;
  type: 'state' | 'progress' | 'done';
  data: string;
}

export const stateEventData = (id: string, state: JobState): string => JSON.stringify({ id, state });

/** The blob stays readable until it is released, even if all else lets go of it. */
export interface Lease {
  blob: Blob;
  release(): void;
}

export interface Page {
  limit: number;
  offset: number;
}

export interface JobPage extends Page {
  label?: string;
  /** Only jobs with lower numbers. */
  before?: number;
}

/** Something that retention may remove, and when it was last of use. */
export interface Aged {
  owner: string;
  id: string;
  usedAt: number;
}

/**
 * A blob lives as long as something holds it: a stored matrix, an unfinished job's inputs, a job's result.
 * Each method is atomic, and what it has stored when it resolves survives a crash. Matrices and endings survive
 * a power cut by then too, and all else after `sync`.
 */
export interface Store {
  /** Throws, with the cause, unless the store can take a job. */
  ping(): Promise<void>;
  /** The store's own housekeeping. It is called every few seconds. */
  maintain(): Promise<void>;
  sync(): Promise<void>;
  /** @param jobId The job that needs it. A transient job's blobs may be known to that job alone. */
  openBlob(id: string, jobId?: string): Promise<Lease | undefined>;

  /** Returns the entry, which is the earlier one if the owner has stored this content before. */
  addMatrix(owner: string, info: StoredMatrixInfo, blob: Blob): Promise<StoredMatrixInfo>;
  /** @param use Counts as a use, for retention. */
  getMatrix(owner: string, id: string, use?: boolean): Promise<StoredMatrixInfo | undefined>;
  listMatrices(owner: string, page: Page): Promise<StoredMatrixInfo[]>;
  deleteMatrix(owner: string, id: string): Promise<boolean>;

  /**
   * Takes over the new blobs, unless it throws or makes no job: it returns the job with the same owner and
   * idempotency key instead, if there is one.
   * @param isAwaited Its client learns of it only when it has ended, so it need not survive a crash in its first moments.
   */
  createJob(order: JobOrder, newBlobs: Blob[], isAwaited?: boolean): Promise<JobRecord>;
  findJobByKey(owner: string, idempotencyKey: string): Promise<JobRecord | undefined>;
  getJob(id: string): Promise<JobRecord | undefined>;
  /** Newest first. */
  listJobs(owner: string, page: JobPage): Promise<ListedJob[]>;
  unfinishedJobs(): Promise<JobRecord[]>;
  countUnfinished(owner?: string): Promise<number>;
  /** Begins a run. Returns undefined if the job has ended or is gone. */
  startJob(id: string): Promise<JobRecord | undefined>;
  /** Takes back a run. One that is forgiven was no fault of the job's, and is not counted. */
  requeueJob(id: string, options: { forgive: boolean }): Promise<void>;
  appendProgress(id: string, events: string[]): Promise<void>;
  /** Only the first ending counts. Returns whether this was it, and has then taken over the blob. */
  endJob(id: string, ending: Ending, lastProgress?: string[], resultBlob?: Blob): Promise<boolean>;
  /** Returns the job as it is with the request noted. */
  requestCancel(id: string): Promise<JobRecord | undefined>;
  /** For a job that has ended. */
  deleteJob(id: string): Promise<void>;
  eventsAfter(id: string, lastId: number, limit: number): Promise<JobEvent[]>;
  /** Calls the listener whenever the job or its events may have changed, in any process. Returns how to stop. */
  watch(id: string, listener: () => void): () => void;
  /** The same for a request to cancel the job. */
  watchCancel(id: string, listener: () => void): () => void;
  /** Changes the count of streams that follow an unfinished job, in all processes, and returns it. */
  countFollowers(id: string, change: number): Promise<number>;

  storedBytes(): Promise<number>;
  /** The bytes of each owner who has any. Content that two of them hold counts for both. */
  usage(): Promise<Map<string, number>>;
  /** Ended jobs, ended transient jobs or stored matrices, of all owners or of one, the oldest first. */
  oldest(what: 'jobs' | 'transient' | 'matrices', limit: number, owner?: string): Promise<Aged[]>;
  close(): Promise<void>;
}

export interface Consumer {
  /** Resolves when it is done with the job. */
  run(order: JobOrder): Promise<void>;
  /** Whether a job could begin at once. */
  isFree(): boolean;
  hasJobOf(owner: string): boolean;
}

/** Brings each accepted job to a runner, at least once. */
export interface Queue {
  add(order: JobOrder): Promise<void>;
  /** Starts to deliver, also the jobs that a crash left behind. */
  consume(consumer: Consumer): Promise<void>;
  /** Fetches no more jobs from elsewhere. */
  pause(): Promise<void>;
  close(): Promise<void>;
}

export interface Backend {
  store: Store;
  queue: Queue;
  spool: string;
}
