// Counts the work that this thread's kernels do, in a unit that depends on no clock and no number of threads: one
// stored entry of a sparse product. Choices that rest on it are the same in every run.
let total = 0;

export function spend(work: number): void {
  total += Math.round(work);
}

/** Only differences mean anything. */
export const workDone = (): number => total;
