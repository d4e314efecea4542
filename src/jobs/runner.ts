// Takes a job from the queue to its ending.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { damaged } from '../../workers/blobs.js';
import type { SolverOutput } from '../../workers/protocol.js';
import { formatBytes } from '../data/errors.js';
import { foreseenProblem, INTERNAL_PROBLEM, problem, type Problem } from '../schema/problem.js';
import type { Backend, Consumer, Ending, JobOrder, JobRecord, Lease } from './backend.js';
import { discard } from './io.js';
import { type MemoryPlan, planMemory } from './memory.js';
import { ProgressLog } from './progress-log.js';
import { Scheduler, type Seat } from './scheduler.js';
import type { JobSettings } from './settings.js';

const RETRY_MS = 500;

export interface EndedRun {
  order: JobOrder;
  ending: Ending;
  waitSeconds: number;
  runSeconds: number;
  cached?: boolean;
}

/** A run either settles the job, or asks for another. */
type RunOutcome =
  | { state: Ending['state']; output?: SolverOutput; error?: Problem }
  | { again: 'crashed' | 'more-memory' | 'shutdown' };

const LOST_WITH_INPUTS: RunOutcome = {
  state: 'failed',
  error: problem(
    503,
    'worker-lost',
    'The job lost its thread, and with keep: false its inputs too. Send it again.',
  ),
};

export class Runner implements Consumer {
  readonly scheduler: Scheduler;
  onEnded?: (run: EndedRun) => void;
  private readonly memory: MemoryPlan;
  private readonly active = new Map<string, { owner: string; stop: AbortController; done: Promise<void> }>();
  private closing = false;

  constructor(
    private readonly backend: Backend,
    private readonly settings: JobSettings,
    private readonly log: Logger,
  ) {
    this.memory = planMemory(settings);
    const solverSettings = {
      spool: backend.spool,
      limits: settings.limits,
      cacheBytes: this.memory.cachePerThread,
    };
    this.scheduler = new Scheduler(settings, this.memory, solverSettings);
  }

  /** Resolves when the job has ended, or has been handed back at a shutdown. A second delivery joins the first. */
  run(order: JobOrder): Promise<void> {
    let job = this.active.get(order.id);
    if (!job) {
      const stop = new AbortController();
      job = {
        owner: order.owner,
        stop,
        done: this.seeThrough(order, stop).finally(() => this.active.delete(order.id)),
      };
      this.active.set(order.id, job);
    }
    return job.done;
  }

  isFree(): boolean {
    return !this.closing && this.active.size < this.settings.cores;
  }

  hasJobOf(owner: string): boolean {
    return [...this.active.values()].some((job) => job.owner === owner);
  }

  /** Lets its jobs go on for the time allowed, and hands back those that are left. */
  async drain(): Promise<void> {
    const allDone = (): Promise<unknown> => Promise.all([...this.active.values()].map(({ done }) => done));
    await Promise.race([allDone(), sleep(1000 * this.settings.drainSeconds, undefined, { ref: false })]);
    this.closing = true;
    for (const { stop } of this.active.values()) stop.abort();
    await allDone();
    await this.scheduler.close();
  }

  private async seeThrough(order: JobOrder, stop: AbortController): Promise<void> {
    const { store } = this.backend;
    const log = this.log.child({ jobId: order.id, reqId: order.requestId });
    const unwatch = store.watchCancel(order.id, () => stop.abort());
    let bytes = this.memory.grantFor(order.leastBytes);
    while (!this.closing) {
      const seat = await this.scheduler.seat(order, bytes, stop.signal);
      if (!seat && this.closing) break;
      try {
        const again = await this.runOnce(order, seat, bytes, stop.signal, log);
        if (!again) break;
        if (again === 'more-memory') bytes = this.memory.mostPerJob;
        await store.requeueJob(order.id, { forgive: again !== 'crashed' });
      } catch (error) {
        log.warn({ err: error }, 'the store is not taking changes; the job waits');
        await sleep(RETRY_MS);
      }
    }
    unwatch();
  }

  /** Without a seat, the job was cancelled while it waited. */
  private async runOnce(
    order: JobOrder,
    seat: Seat | undefined,
    bytes: number,
    stop: AbortSignal,
    log: Logger,
  ): Promise<string | undefined> {
    const { store } = this.backend;
    const progress = new ProgressLog(store, order.id);
    const startedAt = Date.now();
    let outcome: RunOutcome = { state: 'cancelled' };
    let processorSeconds: number | undefined;
    try {
      if (seat) {
        // A run counts against the job, so it must not begin while a new thread is still loading.
        await seat.thread.ready();
        const record = await store.startJob(order.id);
        if (!record) return undefined;
        outcome = this.refuseToRun(record) ?? (await this.compute(order, seat, bytes, progress, stop, log));
      }
    } finally {
      processorSeconds = seat?.release();
    }
    if ('again' in outcome) return outcome.again;

    const { state, output, error } = outcome;
    const result = output && { blob: output.blob.id, ...output.result };
    const ending = await this.storeEnding(
      order.id,
      { state, finishedAt: Date.now(), result, error, processorSeconds },
      progress.take(),
      output,
    );
    if (!ending) return undefined;
    const [waitSeconds, runSeconds] = [
      (startedAt - order.createdAt) / 1000,
      (ending.finishedAt - startedAt) / 1000,
    ];
    log.info(
      { state: ending.state, status: ending.result?.status, code: ending.error?.code, runSeconds },
      'job ended',
    );
    this.onEnded?.({ order, ending, waitSeconds, runSeconds, cached: output?.cached });
    return undefined;
  }

  private refuseToRun({ runs, cancelRequested }: JobRecord): RunOutcome | undefined {
    if (cancelRequested) return { state: 'cancelled' };
    if (runs <= this.settings.maxRuns) return undefined;
    const detail =
      `The job lost its worker ${runs - 1} times (KRYLOVD_MAX_RUNS), so it is taken for the cause. ` +
      'It most likely needs more memory than the machine has.';
    return { state: 'failed', error: problem(500, 'worker-lost', detail) };
  }

  private async compute(
    order: JobOrder,
    seat: Seat,
    memoryBytes: number,
    progress: ProgressLog,
    stop: AbortSignal,
    log: Logger,
  ): Promise<RunOutcome> {
    const leases: Lease[] = [];
    try {
      for (const id of [order.request, ...order.inputs]) {
        const lease = await this.backend.store.openBlob(id, order.id);
        if (!lease) return { state: 'failed', error: foreseenProblem(damaged(id)) };
        leases.push(lease);
      }
      const [request, ...inputs] = leases.map(({ blob }) => blob);
      const timeLimitSeconds = order.timeLimitSeconds ?? this.settings.maxRunSeconds;
      const { kind, owner, results } = order;
      const task = { kind, owner, request, inputs, results, memoryBytes, timeLimitSeconds };
      const started = Date.now();
      const reply = await seat.thread
        .run(task, order, (json) => progress.add(json), stop)
        .catch((error: unknown) => {
          if (!stop.aborted) log.error({ err: error }, 'the solver thread died or was ended');
        });
      const succeeded = reply && 'value' in reply && reply.value.result.status !== 'cancelled';
      if (succeeded) return { state: 'finished', output: reply.value };
      const output = reply && 'value' in reply ? reply.value : undefined;
      if (stop.aborted) return this.stopped(output);
      if (!reply || 'value' in reply) {
        if (Date.now() - started >= 1000 * timeLimitSeconds) return overran(timeLimitSeconds);
        return leases.some(({ blob }) => 'pieces' in blob.content) ? LOST_WITH_INPUTS : { again: 'crashed' };
      }
      if (reply.stack) log.error({ stack: reply.stack }, 'the job failed');
      if (reply.neededBytes === undefined) return { state: 'failed', error: reply.problem };
      const { mostPerJob } = this.memory;
      if (Math.max(memoryBytes, reply.neededBytes) < Math.floor(mostPerJob)) return { again: 'more-memory' };
      const limit = `A job may have ${formatBytes(mostPerJob)} here (KRYLOVD_MEMORY_BYTES; 4 GiB at most).`;
      return { state: 'failed', error: { ...reply.problem, detail: `${reply.problem.detail} ${limit}` } };
    } finally {
      for (const lease of leases) lease.release();
    }
  }

  private stopped(output?: SolverOutput): RunOutcome {
    if (!this.closing) return { state: 'cancelled', output };
    if (output) discard([output.blob.content]);
    return { again: 'shutdown' };
  }

  /** Waits for a store that is away. Returns the ending that was stored, unless the job had one already. */
  private async storeEnding(
    id: string,
    ending: Ending,
    progress: string[],
    output?: SolverOutput,
  ): Promise<Ending | undefined> {
    let unclaimed = output;
    try {
      if (!(await this.backend.store.endJob(id, ending, progress, output?.blob))) return undefined;
      unclaimed = undefined;
      return ending;
    } catch (error) {
      const failure = foreseenProblem(error) ?? INTERNAL_PROBLEM;
      if (this.closing || (failure.status !== 503 && !output)) throw error;
      // A result that does not fit on the disk fails the job, whose short record may still fit.
      if (failure.status !== 503)
        return await this.storeEnding(id, { state: 'failed', finishedAt: Date.now(), error: failure }, []);
      await sleep(RETRY_MS);
      unclaimed = undefined;
      return await this.storeEnding(id, ending, progress, output);
    } finally {
      if (unclaimed) discard([unclaimed.blob.content]);
    }
  }
}

function overran(seconds: number): RunOutcome {
  const detail = `The job went on past its time limit of ${seconds} s and had to be ended. Raise timeLimitSeconds, or send a smaller problem.`;
  return { state: 'failed', error: problem(422, 'time-limit', detail) };
}
