import { randomUUID } from 'node:crypto';
import { BroadcastChannel, receiveMessageOnPort } from 'node:worker_threads';
import type { Piscina } from 'piscina';
import {
  Control,
  type SolverData,
  type SolverReply,
  type SolverSettings,
  type SolverTask,
} from '../../workers/protocol.js';
import { largeBuffers } from '../../workers/transfer.js';
import { problem } from '../schema/problem.js';
import type { JobOrder } from './backend.js';
import { startPool } from './threads.js';
import { setTimeout as sleep } from 'node:timers/promises';

/** A cancel that the job has not seen by then ends its thread. One that it has seen gets time to store its iterate. */
const UNANSWERED_MS = 140;
const WIND_DOWN_MS = 20_000;
/** An arena never shrinks, so a thread that has touched more than this is replaced, with its cache, once it rests. */
const SWOLLEN_BYTES = 2 ** 27;
/** It rests for ten times the length of its last large job, within these bounds, in case a like one follows. */
const REST_MS = { least: 10_000, most: 600_000 };
/** Between the steps of a sequence, a client may take a while to assemble. */
const SEQUENCE_REST_MS = 120_000;
const RELOAD_MS = 200;
const REMEMBERED_SETUPS = 16;

export type Order = Omit<SolverTask, 'control'>;

/** Which set-up a job would use. */
export type Tie = Pick<JobOrder, 'owner' | 'affinity' | 'inSequence'>;

/** One solver thread, as the event loop sees it. */
export class SolverThread {
  /** Of its recent jobs, with the time at which each ended, the latest last. */
  ties: (Tie & { at: number })[] = [];
  touchedBytes = 0;
  private pool?: Piscina;
  private loading?: Promise<Error | undefined>;
  private progress?: BroadcastChannel;
  private running = false;
  private renewal?: NodeJS.Timeout;
  private readonly control = new Int32Array(new SharedArrayBuffer(4 * Control.length));

  constructor(private readonly settings: SolverSettings) {}

  get started(): boolean {
    return this.pool !== undefined;
  }

  get holdsLiveSequence(): boolean {
    return this.ties.some(({ inSequence, at }) => inSequence && performance.now() - at < SEQUENCE_REST_MS);
  }

  start(): Piscina {
    if (this.pool) return this.pool;
    // It goes by a name, so it also reaches a thread that Piscina starts in place of a dead one.
    this.progress = new BroadcastChannel(randomUUID()).unref();
    const data: SolverData = { ...this.settings, progressChannel: this.progress.name };
    this.pool = startPool('solver', { minThreads: 1, maxThreads: 1, workerData: data });
    this.loading = this.pool.run(undefined, { name: 'greet' }).catch((error: Error) => error);
    return this.pool;
  }

  /** Starts the thread if need be, and resolves when it can begin a job at once. */
  async ready(): Promise<void> {
    const pool = this.start();
    if (!(await this.loading) || this.pool !== pool) return;
    // Under a limit on address space, the arena of the thread that it replaces may have been in the way.
    await this.close();
    await sleep(RELOAD_MS);
    this.start();
    await this.loading;
  }

  lend(threads: number): void {
    Atomics.store(this.control, Control.threads, threads);
  }

  /** Rejects if the thread dies, or has to be ended because it heeds neither `stop` nor its time limit. */
  async run(
    order: Order,
    tie: Tie,
    onProgress: (json: string) => void,
    stop: AbortSignal,
  ): Promise<SolverReply> {
    const { control } = this;
    const pool = this.start();
    const failure = await this.loading;
    if (failure) {
      await this.close();
      const lacksMemory = (failure as NodeJS.ErrnoException).code === 'ERR_WORKER_OUT_OF_MEMORY';
      const cause = lacksMemory
        ? 'The system refused it memory. Raise `ulimit -v`, if that is set.'
        : failure.message;
      const detail = `No solver thread could start. ${cause}`;
      return { problem: problem(503, 'no-solver', detail), touchedBytes: 0, returned: [] };
    }
    const progress = this.progress!;
    const kill = new AbortController();
    const timers = [setTimeout(() => kill.abort(), 1000 * order.timeLimitSeconds + WIND_DOWN_MS)];
    const askToStop = (): void => {
      Atomics.store(control, Control.cancel, 1);
      timers.push(
        setTimeout(() => Atomics.load(control, Control.acknowledged) || kill.abort(), UNANSWERED_MS),
      );
      timers.push(setTimeout(() => kill.abort(), WIND_DOWN_MS));
    };
    control[Control.cancel] = control[Control.acknowledged] = 0;
    stop.addEventListener('abort', askToStop);
    if (stop.aborted) askToStop();
    progress.onmessage = (event) => onProgress((event as { data: string }).data);
    const started = performance.now();
    this.running = true;
    try {
      const task: SolverTask = { control, ...order };
      const blobs = [order.request, ...order.inputs];
      const transferList = largeBuffers(blobs.map(({ content }) => content));
      const reply: SolverReply = await pool.run(task, { signal: kill.signal, transferList });
      blobs.forEach((blob, k) => (blob.content = reply.returned[k] ?? blob.content));
      for (let last; this.progress === progress && (last = receiveMessageOnPort(progress as never));)
        onProgress(last.message);
      this.remember(tie, reply, performance.now() - started);
      return reply;
    } catch (error) {
      void this.renew();
      throw error;
    } finally {
      this.running = false;
      stop.removeEventListener('abort', askToStop);
      timers.forEach(clearTimeout);
    }
  }

  /** Gives back its memory and forgets its set-ups. */
  async close(): Promise<void> {
    const { pool } = this;
    clearTimeout(this.renewal);
    this.progress?.close();
    this.pool = this.progress = this.renewal = undefined;
    this.ties = [];
    this.touchedBytes = 0;
    await pool?.destroy();
  }

  private async renew(): Promise<void> {
    if (!this.pool) return;
    const closed = this.close();
    this.start();
    await closed;
  }

  private remember({ owner, affinity, inSequence }: Tie, reply: SolverReply, milliseconds: number): void {
    const others = this.ties.filter((tie) => tie.owner !== owner || tie.affinity !== affinity);
    this.ties = [...others, { owner, affinity, inSequence, at: performance.now() }].slice(-REMEMBERED_SETUPS);
    this.touchedBytes = reply.touchedBytes;
    const wasLarge = 'value' in reply && reply.value.memoryBytes > SWOLLEN_BYTES / 2;
    if ('stack' in reply) void this.renew();
    else if (reply.touchedBytes > SWOLLEN_BYTES && (wasLarge || !this.renewal)) {
      this.renewAfter(Math.min(REST_MS.most, Math.max(REST_MS.least, 10 * milliseconds)));
    }
  }

  private renewAfter(milliseconds: number): void {
    clearTimeout(this.renewal);
    this.renewal = setTimeout(
      () => (this.running || this.holdsLiveSequence ? this.renewAfter(100) : void this.renew()),
      milliseconds,
    ).unref();
  }
}
