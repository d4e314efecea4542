/** Asking the system costs a walk over all threads, so a shorter time is left for the next call. */
const RESOLUTION_SECONDS = 1e-4;

/** Node tells the processor time of a process, and not of a thread. Running jobs share it by the cores that they hold. */
export class ProcessorClock {
  private used = 0;
  private at = 0;

  /** Adds the time since the last call. A job gets no more than its cores could have spent. */
  charge(runs: { lent: number; processorSeconds: number }[]): void {
    if (performance.now() / 1000 - this.at < RESOLUTION_SECONDS) return;
    const { user, system } = process.cpuUsage();
    const [used, at] = [(user + system) / 1e6, performance.now() / 1000];
    const cores = runs.reduce((total, { lent }) => total + lent, 0);
    const perCore = Math.min((used - this.used) / cores, at - this.at);
    for (const run of runs) run.processorSeconds += run.lent * perCore;
    [this.used, this.at] = [used, at];
  }
}
