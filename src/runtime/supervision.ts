// What a running job asks of the numerics, and hears from them, at any depth: cancellation, the time limit,
// the threads that it may use, and progress. It is ambient, so that a cached set-up serves any later job.
import { Interrupted, type Interruption } from '../data/errors.js';
import { setTeamSize } from './team.js';

export interface Step {
  phase?: string;
  iteration: number;
  /** Relative, and as the method estimates it. */
  residual: number;
  /** Further figures of the step, such as the column at work or the size of an active set. */
  [figure: string]: unknown;
}

export interface Progress extends Step {
  /** The last steps of the enclosing loops, outermost first. */
  outer?: Step[];
}

export interface Supervisor {
  interruption?(): Interruption | undefined;
  /** Read at every checkpoint, so that threads can be lent and taken back during a solve. */
  threads?(): number;
  /** Called for a sample of the steps. */
  onProgress?(progress: Progress): void;
}

export interface Tally {
  setupSeconds: number;
  innerIterations: number;
}

const PROGRESS_INTERVAL_MS = 50;
/** A solve shorter than the interval still shows its course: steps 1, 2, 4, ... and the last, up to this number of them. */
const LANDMARKS = 64;

interface Loop {
  labels: Partial<Step>;
  last?: Step;
  sent: boolean;
}

class Run implements Tally {
  setupSeconds = 0;
  innerIterations = 0;
  inSetup = false;
  readonly loops: Loop[] = [];
  /** For the next loops that are opened. */
  labels: Partial<Step> = {};
  lastSentAt = -Infinity;
  landmarksLeft = LANDMARKS;
  resumedAt = { iteration: 0, residual: 1 };
  readonly states = new WeakMap<object, unknown>();

  constructor(public supervisor: Supervisor) {}
}

let run = new Run({});

export function supervise<T>(supervisor: Supervisor, action: (tally: Readonly<Tally>) => T): T {
  const outer = run;
  run = new Run(supervisor);
  try {
    interruption();
    return action(run);
  } finally {
    run = outer;
  }
}

/** State that belongs to the running job: each job makes its own, when it first wants it. */
export function perRun<T>(make: () => T): () => T {
  return () => {
    if (!run.states.has(make)) run.states.set(make, make());
    return run.states.get(make) as T;
  };
}

/** Whether to stop now. The team's size may change here, and nowhere else. */
export function interruption(): Interruption | undefined {
  const { supervisor } = run;
  if (supervisor.threads) setTeamSize(supervisor.threads());
  return supervisor.interruption?.();
}

/** For set-up and other work that has no iterate to return. Call it at least every 50 ms. */
export function checkpoint(): void {
  const reason = interruption();
  if (reason) throw new Interrupted(reason);
}

/** For the little work that is left after an interruption. */
export function uninterrupted<T>(action: () => T): T {
  const { supervisor } = run;
  run.supervisor = {};
  try {
    return action();
  } finally {
    run.supervisor = supervisor;
  }
}

/** Books the time of `action` as set-up, wherever in the solve it happens. */
export function asSetup<T>(action: () => T): T {
  if (run.inSetup) return action();
  const started = performance.now();
  run.inSetup = true;
  try {
    return action();
  } finally {
    run.inSetup = false;
    run.setupSeconds += (performance.now() - started) / 1000;
  }
}

export function countInnerIterations(count: number): void {
  run.innerIterations += count;
}

function send(loop: Loop, step: Step): void {
  const outer = run.loops
    .slice(0, -1)
    .map(({ labels, last }) => last ?? { ...labels, iteration: 0, residual: 1 });
  loop.sent = true;
  run.lastSentAt = performance.now();
  run.supervisor.onProgress?.(outer.length > 0 ? { ...step, outer } : step);
}

const takeLandmark = (): boolean => run.loops.length === 1 && run.landmarksLeft-- > 0;

/** Labels the steps of the loops that `action` opens, but not those of the loops inside them. */
export function labelled<T>(labels: Partial<Step>, action: () => T): T {
  const outer = run.labels;
  run.labels = labels;
  try {
    return action();
  } finally {
    run.labels = outer;
  }
}

/**
 * Opens a loop, inside any that are open, for `reportStep`. Its labels, such as `phase`, go with each step.
 * With `sendsLast`, the last step of an outermost loop is sent however many went before it.
 */
export function inLoop<T>(labels: Partial<Step>, action: () => T, sendsLast = false): T {
  const loop: Loop = { labels: { ...run.labels, ...labels }, sent: true };
  run.loops.push(loop);
  try {
    return labelled({}, action);
  } finally {
    if (loop.last && !loop.sent && (takeLandmark() || (sendsLast && run.loops.length === 1)))
      send(loop, loop.last);
    run.loops.pop();
  }
}

/** The outermost loops that `action` opens carry on an earlier one: they count on from its steps, and scale by its residual. */
export function resuming<T>(at: { iteration: number; residual: number }, action: () => T): T {
  const before = run.resumedAt;
  run.resumedAt = at;
  try {
    return action();
  } finally {
    run.resumedAt = before;
  }
}

/** Reports a step of the innermost loop. */
export function reportStep(steps: number, figure: number, figures?: Record<string, unknown>): void {
  const loop = run.loops.at(-1);
  if (!loop || !run.supervisor.onProgress || !Number.isFinite(figure)) return;
  const start = run.loops.length === 1 ? run.resumedAt : { iteration: 0, residual: 1 };
  const [iteration, residual] = [start.iteration + steps, start.residual * figure];
  loop.last = { ...loop.labels, iteration, residual, ...figures };
  loop.sent = false;
  const isPowerOfTwo = (iteration & (iteration - 1)) === 0;
  if (performance.now() - run.lastSentAt >= PROGRESS_INTERVAL_MS || (isPowerOfTwo && takeLandmark())) {
    send(loop, loop.last);
  }
}
