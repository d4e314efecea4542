// What passes between the event loop and its threads. Small data travel as copies, and large data as the
// path of a file. Failures travel as values, because a thrown error loses its class on the way.
import { Interrupted, MemoryError } from '../src/data/errors.js';
import type { SizeLimits } from '../src/data/size-limits.js';
import type { KindName } from '../src/schema/kinds.js';
import { foreseenProblem, INTERNAL_PROBLEM, problem, type Problem } from '../src/schema/problem.js';

export type Content = { bytes: Uint8Array } | { path: string };

/** Packed bytes under the digest of their content. A new one's file lies in the spool until a store takes it. */
export interface Blob {
  id: string;
  size: number;
  /** Absent while the bytes have never left memory. */
  checksum?: number;
  /** Only a job that is not kept has `pieces`. They move between threads, and are not copied. */
  content: Content | { pieces: Uint8Array[] };
}

export interface Workplace {
  /** The folder for files on their way into or out of the store. */
  spool: string;
  limits: SizeLimits;
}

export type Reply<T> = { value: T } | { problem: Problem; stack?: string; neededBytes?: number };

/** For a job that was stopped before it had anything to return. */
function interruptedProblem({ reason }: Interrupted): Problem {
  return problem(
    422,
    reason,
    `The job was stopped (${reason}) before it had a result. Raise timeLimitSeconds.`,
  );
}

export function failureOf(error: unknown): Reply<never> {
  const known = error instanceof Interrupted ? interruptedProblem(error) : foreseenProblem(error);
  return known
    ? { problem: known, neededBytes: error instanceof MemoryError ? error.neededBytes : undefined }
    : { problem: INTERNAL_PROBLEM, stack: (error as Error).stack ?? String(error) };
}

export function replyWith<T>(action: () => T): Reply<T> {
  try {
    return { value: action() };
  } catch (error) {
    return failureOf(error);
  }
}

/** The places in a running job's shared array. */
export const Control = { cancel: 0, acknowledged: 1, threads: 2, length: 3 } as const;

export interface SolverTask {
  kind: KindName;
  owner: string;
  request: Blob;
  /** The stored arrays that the request names. */
  inputs: Blob[];
  /** For each job whose arrays the request names, which of the inputs is its result. */
  results?: Record<string, string>;
  memoryBytes: number;
  timeLimitSeconds: number;
  control: Int32Array;
}

export interface JobResult {
  /** The result without its arrays, as JSON. */
  json: string;
  status?: string;
  arrays: string[];
  inline: boolean;
  /** These three are for the list of jobs. Format 1 did not store them. */
  unknowns?: number;
  method?: string;
  preconditioner?: string;
}

export interface SolverOutput {
  result: JobResult;
  cached: boolean;
  memoryBytes: number;
  /** The arrays and attachments. */
  blob: Blob;
}

export type SolverReply = Reply<SolverOutput> & {
  touchedBytes: number;
  /** For the request and each input, the pieces that were moved to the thread. Another run may need them. */
  returned: (Blob['content'] | undefined)[];
};

export interface SolverSettings extends Workplace {
  cacheBytes: number;
}

export interface SolverData extends SolverSettings {
  /** The name of the BroadcastChannel that takes each progress event as JSON. */
  progressChannel: string;
}
