// A solver thread: it runs one job at a time, and keeps recent set-ups between them.
import { Piscina } from 'piscina';
import { computations } from '../src/compute/computations.js';
import { runComputation } from '../src/compute/run.js';
import { SetupCache } from '../src/compute/setup-cache.js';
import { downloadNames } from '../src/formats/mesh-downloads.js';
import type { Sources } from '../src/plan/loader.js';
import { arenaUsage } from '../src/runtime/arena.js';
import type { Supervisor } from '../src/runtime/supervision.js';
import { INLINE_VALUES } from '../src/schema/job-options.js';
import { jobKinds } from '../src/schema/kinds.js';
import { toJson } from '../src/schema/lists.js';
import { validate } from '../src/schema/validate.js';
import { damaged, readBlob, writeBlob } from './blobs.js';
import { checksumOf } from './checksum.js';
import {
  Control,
  replyWith,
  type SolverData,
  type SolverOutput,
  type SolverReply,
  type SolverTask,
} from './protocol.js';

const { spool, limits, cacheBytes, progressChannel } = Piscina.workerData as SolverData;
const progress = new BroadcastChannel(progressChannel);
const cache = new SetupCache(cacheBytes);

function supervisorOf({ control, timeLimitSeconds }: SolverTask): Supervisor {
  const deadline = performance.now() + 1000 * timeLimitSeconds;
  return {
    interruption() {
      if (Atomics.load(control, Control.cancel) === 0)
        return performance.now() > deadline ? 'time-limit' : undefined;
      Atomics.store(control, Control.acknowledged, 1);
      return 'cancelled';
    },
    threads: () => Atomics.load(control, Control.threads),
    onProgress: (event) => progress.postMessage(toJson(event)),
  };
}

function runJob(task: SolverTask): SolverOutput {
  const supervisor = supervisorOf(task);
  // An earlier version may have queued it, before some option and its default existed.
  const request = validate(jobKinds[task.kind].request, readBlob(task.request)) as { inline?: boolean };
  const stored: Sources['stored'] = (id, allocate) => {
    const blob = task.inputs.find((input) => input.id === id);
    if (!blob) throw damaged(id);
    return readBlob(blob, allocate, checksumOf);
  };
  cache.tenant = task.owner;
  const options = { sources: { stored, limits }, cache, supervisor, memoryBytes: task.memoryBytes };
  return runComputation(
    computations[task.kind],
    request as never,
    options,
    ({ summary, arrays, attachments }) => {
      const { status, cached = false } = summary as { status?: string; cached?: boolean };
      const values = Object.values(arrays).reduce((total, { rows, cols }) => total + rows * cols, 0);
      const names = [...Object.keys(arrays), ...(attachments ? downloadNames(attachments) : [])];
      const inline = request.inline ?? values <= INLINE_VALUES;
      const result = { json: toJson(summary), status, arrays: names, inline };
      return {
        result,
        cached,
        memoryBytes: summary.memoryBytes,
        blob: writeBlob({ arrays, attachments }, spool, checksumOf),
      };
    },
  );
}

/** Answers once the thread has loaded. */
export function greet(): void {}

export default function solver(task: SolverTask): SolverReply {
  return { ...replyWith(() => runJob(task)), touchedBytes: arenaUsage().touched };
}
