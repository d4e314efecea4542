// Everything behind the routes, started and stopped as one.
import { setMaxListeners } from 'node:events';
import type { Logger } from 'pino';
import type { Backend } from './backend.js';
import { Downloads } from './downloads.js';
import { IoPool } from './io.js';
import { Jobs } from './jobs.js';
import { Matrices } from './matrices.js';
import { shuttingDown } from './refusals.js';
import { sweep } from './retention.js';
import { Runner } from './runner.js';
import type { JobSettings } from './settings.js';
import { Admission } from './submission.js';

const SWEEP_INTERVAL_MS = 2000;

export class Service {
  readonly admission: Admission;
  readonly jobs: Jobs;
  readonly matrices: Matrices;
  /** Absent in a process that only serves the API. */
  readonly runner?: Runner;
  private readonly io: IoPool;
  private readonly stopping = new AbortController();
  private draining = false;
  private sweeper?: NodeJS.Timeout;
  private sweeping: Promise<unknown> = Promise.resolve();

  constructor(
    readonly backend: Backend,
    readonly settings: JobSettings,
    private readonly log: Logger,
    solves: boolean,
  ) {
    this.io = new IoPool({ spool: backend.spool, limits: settings.limits }, settings.owners > 1);
    this.admission = new Admission(backend, this.io, settings);
    this.jobs = new Jobs(backend.store, new Downloads(backend.store, this.io));
    this.matrices = new Matrices(backend.store, this.io, settings);
    if (solves) this.runner = new Runner(backend, settings, log);
    setMaxListeners(0, this.stopping.signal);
  }

  /** Aborts when no job will end in this process any more, so that nobody need wait for one. */
  get stopped(): AbortSignal {
    return this.stopping.signal;
  }

  async start(): Promise<void> {
    if (this.runner) await this.backend.queue.consume(this.runner);
    this.sweepLater();
  }

  refuseIfDraining(): void {
    if (this.draining) throw shuttingDown();
  }

  async drain(): Promise<void> {
    this.draining = true;
    clearTimeout(this.sweeper);
    await this.backend.queue.pause();
    await this.runner?.drain();
    this.stopping.abort();
  }

  /** After `drain`, once the last reply has gone out. */
  async close(): Promise<void> {
    await this.sweeping;
    await Promise.all([this.io.close(), this.backend.queue.close()]);
    await this.backend.store.close();
  }

  private sweepLater(): void {
    if (this.draining) return;
    this.sweeper = setTimeout(() => {
      const { store } = this.backend;
      this.sweeping = store
        .maintain()
        .then(() => sweep(store, this.settings))
        .then(
          (removed) => removed > 0 && this.log.info({ removed }, 'removed old jobs and matrices'),
          (error: unknown) => this.log.warn({ err: error }, 'retention could not run'),
        )
        .then(() => this.sweepLater());
    }, SWEEP_INTERVAL_MS).unref();
  }
}
