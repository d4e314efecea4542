import type { Store } from './backend.js';

/** Events are gathered for this long, so that a quick job stores them all with its result. */
const GATHER_MS = 15;
/** The number of a job's events after which they are throttled to one a second. */
const DENSE_EVENTS = 2400;
const SPARSE_INTERVAL_MS = 1000;

/** Carries a running job's progress to the store. It is only a sample, so a batch that cannot be stored is dropped. */
export class ProgressLog {
  private gathered: string[] = [];
  private count = 0;
  private lastAt = 0;
  private timer?: NodeJS.Timeout;

  constructor(
    private readonly store: Store,
    private readonly id: string,
  ) {}

  add(json: string): void {
    if (++this.count > DENSE_EVENTS && Date.now() - this.lastAt < SPARSE_INTERVAL_MS) return;
    this.lastAt = Date.now();
    this.gathered.push(json);
    this.timer ??= setTimeout(
      () => this.store.appendProgress(this.id, this.take()).catch(() => undefined),
      GATHER_MS,
    );
  }

  /** The events that have not gone to the store. */
  take(): string[] {
    const { gathered } = this;
    clearTimeout(this.timer);
    this.timer = undefined;
    this.gathered = [];
    return gathered;
  }
}
