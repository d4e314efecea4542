// Decides which waiting job gets a solver thread next, and lends the cores that no job holds.
import type { SolverSettings } from '../../workers/protocol.js';
import type { JobOrder } from './backend.js';
import { EXPRESS_THREADS, type MemoryPlan } from './memory.js';
import { SolverThread } from './solver-thread.js';

/** A job may take an express thread if each running job is at least this many times its size. */
const EXPRESS_RATIO = 4;
/** A job lines up as if it had come later by its likely run time: small ones pass large ones, but not for ever. */
const MILLISECONDS_PER_BYTE = 1e-4;
/** Threads that start with the server. The others start when they are first needed. */
const WARM_THREADS = 3;

export interface Seat {
  thread: SolverThread;
  release(): void;
}

interface Claim {
  order: JobOrder;
  bytes: number;
  due: number;
  admit(seat: Seat): void;
}

export class Scheduler {
  readonly threads: SolverThread[];
  private readonly waiting: Claim[] = [];
  private readonly running = new Map<SolverThread, Claim>();
  private closed = false;

  constructor(
    private readonly cores: number,
    private readonly memory: MemoryPlan,
    settings: SolverSettings,
  ) {
    this.threads = Array.from({ length: cores + EXPRESS_THREADS }, () => new SolverThread(settings));
    void this.warmUp();
  }

  get load(): { waiting: number; running: number; reservedBytes: number } {
    const reservedBytes = [...this.running.values()].reduce((total, { bytes }) => total + bytes, 0);
    return { waiting: this.waiting.length, running: this.running.size, reservedBytes };
  }

  /** Waits for a thread and `bytes` of memory. Resolves to undefined if `withdrawn` comes first. */
  seat(order: JobOrder, bytes: number, withdrawn: AbortSignal): Promise<Seat | undefined> {
    return new Promise((resolve) => {
      if (withdrawn.aborted) return resolve(undefined);
      const withdraw = (): void => {
        this.waiting.splice(this.waiting.indexOf(claim), 1);
        resolve(undefined);
        this.dispatch();
      };
      const claim: Claim = {
        order,
        bytes,
        due: order.createdAt + MILLISECONDS_PER_BYTE * order.leastBytes,
        admit(seat) {
          withdrawn.removeEventListener('abort', withdraw);
          resolve(seat);
        },
      };
      withdrawn.addEventListener('abort', withdraw);
      this.waiting.splice(this.waiting.findLastIndex(({ due }) => due <= claim.due) + 1, 0, claim);
      this.dispatch();
    });
  }

  async close(): Promise<void> {
    this.closed = true;
    await Promise.all(this.threads.map((thread) => thread.close()));
  }

  /** One after another, so that the first is soon at work. */
  private async warmUp(): Promise<void> {
    for (const thread of this.threads.slice(0, WARM_THREADS)) if (!this.closed) await thread.ready();
  }

  private dispatch(): void {
    for (let claim; (claim = this.next());) {
      const thread = this.threadFor(claim.order);
      this.waiting.splice(this.waiting.indexOf(claim), 1);
      this.running.set(thread, claim);
      claim.admit({
        thread,
        release: () => {
          this.running.delete(thread);
          this.dispatch();
        },
      });
    }
    this.lendCores();
  }

  private next(): Claim | undefined {
    const { waiting, running } = this;
    if (waiting.length === 0 || running.size === this.threads.length) return undefined;
    const freeBytes = this.memory.total - this.load.reservedBytes;
    if (running.size < this.cores && waiting[0].bytes <= freeBytes) return waiting[0];
    const smallestRunning = Math.min(...[...running.values()].map(({ order }) => order.leastBytes));
    return waiting.find(
      ({ order, bytes }) => bytes <= freeBytes && EXPRESS_RATIO * order.leastBytes <= smallestRunning,
    );
  }

  /** Best the one that holds the job's set-up, and else one that is up already. */
  private threadFor({ affinity }: JobOrder): SolverThread {
    const free = this.threads.filter((thread) => !this.running.has(thread));
    return (
      free.find((thread) => thread.affinities.includes(affinity)) ??
      free.find((thread) => thread.started) ??
      free[0]
    );
  }

  /** Spare cores go to the running jobs in turn, the largest first. */
  private lendCores(): void {
    const jobs = [...this.running].map(([thread, { order }]) => ({ thread, order, lent: 1 }));
    jobs.sort((a, b) => b.order.leastBytes - a.order.leastBytes);
    for (let spare = this.cores - jobs.length; spare > 0; spare--) {
      const wanting = jobs.filter(({ order, lent }) => lent < (order.threads ?? Infinity));
      if (wanting.length > 0) wanting.reduce((least, job) => (job.lent < least.lent ? job : least)).lent++;
    }
    for (const { thread, lent } of jobs) thread.lend(lent);
  }
}
