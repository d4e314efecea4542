// Decides which waiting job gets a solver thread next, and lends the cores that no job holds.
import type { SolverSettings } from '../../workers/protocol.js';
import type { JobOrder } from './backend.js';
import { EXPRESS_THREADS, type MemoryPlan } from './memory.js';
import { ProcessorClock } from './processor-clock.js';
import type { JobSettings } from './settings.js';
import { SolverThread } from './solver-thread.js';

/** A job may take an express thread if each running job is at least this many times its size. */
const EXPRESS_RATIO = 4;
/** A job lines up as if it had come later by its likely run time: small ones pass large ones, but not for ever. */
const MILLISECONDS_PER_BYTE = 1e-4;
/** Threads that start with the server. The others start when they are first needed. */
const WARM_THREADS = 3;
/** Further threads, for owners who have less than their share of the cores. They keep no set-ups. */
const GUEST_THREADS = 2;
/** A guest's job up to this size does not wait for memory that other owners' jobs were granted. */
const GUEST_BYTES = 2 ** 23;

export interface Seat {
  thread: SolverThread;
  /** Returns the processor time that the run took. */
  release(): number;
}

interface Claim {
  order: JobOrder;
  bytes: number;
  due: number;
  admit(seat: Seat): void;
}

interface Run extends Claim {
  lent: number;
  processorSeconds: number;
}

export class Scheduler {
  readonly threads: SolverThread[];
  private readonly cores: number;
  /** Of the threads, those that any job may take. */
  private readonly regular: number;
  private readonly shared: boolean;
  /** A line for each owner who waits. */
  private readonly lines = new Map<string, Claim[]>();
  private readonly running = new Map<SolverThread, Run>();
  private readonly clock = new ProcessorClock();
  private closed = false;

  constructor(
    { cores, owners, mostThreads = Infinity }: Pick<JobSettings, 'cores' | 'owners' | 'mostThreads'>,
    private readonly memory: MemoryPlan,
    settings: SolverSettings,
  ) {
    this.cores = cores;
    this.shared = owners > 1;
    this.regular = Math.min(mostThreads, cores + EXPRESS_THREADS);
    this.threads = Array.from(
      { length: Math.min(mostThreads, this.regular + GUEST_THREADS) },
      (_, k) => new SolverThread(k < this.regular ? settings : { ...settings, cacheBytes: 0 }),
    );
    void this.warmUp();
  }

  get load(): { waiting: number; running: number; reservedBytes: number } {
    const waiting = [...this.lines.values()].reduce((total, line) => total + line.length, 0);
    const reservedBytes = [...this.running.values()].reduce((total, { bytes }) => total + bytes, 0);
    return { waiting, running: this.running.size, reservedBytes };
  }

  /** Waits for a thread and `bytes` of memory. Resolves to undefined if `withdrawn` comes first. */
  seat(order: JobOrder, bytes: number, withdrawn: AbortSignal): Promise<Seat | undefined> {
    return new Promise((resolve) => {
      if (withdrawn.aborted) return resolve(undefined);
      const withdraw = (): void => {
        this.leaveLine(claim);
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
      const line = this.lines.get(order.owner) ?? [];
      line.splice(line.findLastIndex(({ due }) => due <= claim.due) + 1, 0, claim);
      this.lines.set(order.owner, line);
      this.dispatch();
    });
  }

  async close(): Promise<void> {
    this.closed = true;
    await Promise.all(this.threads.map((thread) => thread.close()));
  }

  /** One after another, so that the first is soon at work. */
  private async warmUp(): Promise<void> {
    const count = WARM_THREADS + (this.shared ? GUEST_THREADS : 0);
    for (const thread of this.threads.slice(0, count)) if (!this.closed) await thread.ready();
  }

  private leaveLine(claim: Claim): void {
    const { owner } = claim.order;
    const line = this.lines.get(owner)!;
    line.splice(line.indexOf(claim), 1);
    // To the back, so that owners who are level take turns.
    this.lines.delete(owner);
    if (line.length > 0) this.lines.set(owner, line);
  }

  private dispatch(): void {
    for (let claim; (claim = this.next());) {
      this.clock.charge([...this.running.values()]);
      const thread = this.threadFor(claim.order);
      const run = { lent: 1, processorSeconds: 0, ...claim };
      this.leaveLine(claim);
      this.running.set(thread, run);
      claim.admit({
        thread,
        release: () => {
          this.clock.charge([...this.running.values()]);
          this.running.delete(thread);
          this.dispatch();
          return Number(run.processorSeconds.toFixed(6));
        },
      });
    }
    this.lendCores();
    // Another owner's job should not have to wait for a thread to load.
    if (this.shared && !this.closed) this.threads.find((thread) => !this.running.has(thread))?.start();
  }

  private runsOf(owner: string): Run[] {
    return [...this.running.values()].filter(({ order }) => order.owner === owner);
  }

  /** The owner who runs the fewest jobs goes first. */
  private next(): Claim | undefined {
    const { running, cores, memory } = this;
    if (this.lines.size === 0 || running.size === this.threads.length) return undefined;
    const runs = [...running.values()];
    const freeBytes = memory.total - this.load.reservedBytes;
    const owners = new Set([...this.lines.keys(), ...runs.map(({ order }) => order.owner)]).size;
    const lines = [...this.lines].map(([owner, line]) => ({ line, held: this.runsOf(owner).length }));
    lines.sort((a, b) => a.held - b.held);

    const [first] = lines[0].line;
    if (running.size < cores && first.bytes <= freeBytes) return first;
    for (const { line } of lines.filter(
      ({ held }) => owners > 1 && held < Math.max(1, Math.floor(cores / owners)),
    )) {
      const isSmall = ({ order, bytes }: Claim): boolean =>
        order.leastBytes <= GUEST_BYTES && bytes === memory.grantFor(order.leastBytes);
      const claim = line[0].bytes <= freeBytes && line[0] === first ? first : line.find(isSmall);
      if (claim) return claim;
    }
    if (running.size >= this.regular) return undefined;
    const smallestRunning = Math.min(...runs.map(({ order }) => order.leastBytes));
    const isExpress = ({ order, bytes }: Claim): boolean =>
      bytes <= freeBytes && EXPRESS_RATIO * order.leastBytes <= smallestRunning;
    return lines.map(({ line }) => line.find(isExpress)).find(Boolean);
  }

  /** Best the one that used the job's set-up last, and else one that is up and holds nothing that it could displace. */
  private threadFor({ owner, affinity }: JobOrder): SolverThread {
    const free = this.threads.filter((thread) => !this.running.has(thread));
    const usedAt = ({ ties }: SolverThread): number =>
      ties.find((tie) => tie.owner === owner && tie.affinity === affinity)?.at ?? 0;
    const harm = (thread: SolverThread): number =>
      8 * Number(this.threads.indexOf(thread) >= this.regular) +
      4 * Number(!thread.started) +
      2 * Number(thread.holdsLiveSequence) +
      Number(thread.ties.some((tie) => tie.owner !== owner));
    const caching = (thread: SolverThread): number =>
      this.threads.indexOf(thread) < this.regular ? usedAt(thread) : 0;
    return free.sort((a, b) => caching(b) - caching(a) || harm(a) - harm(b))[0];
  }

  /** Each spare core goes to the owner who has the fewest, and there to the jobs in turn, the largest first. */
  private lendCores(): void {
    const runs = [...this.running.values()].sort((a, b) => b.order.leastBytes - a.order.leastBytes);
    const held = new Map<string, number>();
    const lend = (run: Run): void => {
      run.lent++;
      held.set(run.order.owner, (held.get(run.order.owner) ?? 0) + 1);
    };
    for (const run of runs) lend(Object.assign(run, { lent: 0 }));
    for (let spare = this.cores - runs.length; spare > 0; spare--) {
      const [neediest] = runs
        .filter(({ order, lent }) => lent < (order.threads ?? Infinity))
        .sort((a, b) => held.get(a.order.owner)! - held.get(b.order.owner)! || a.lent - b.lent);
      if (neediest) lend(neediest);
    }
    for (const [thread, { lent }] of this.running) thread.lend(lent);
  }
}
