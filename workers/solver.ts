// A solver thread: it runs one job at a time, and keeps recent set-ups between them.
import { Piscina } from 'piscina';
import { computations } from '../src/compute/computations.js';
import { runComputation } from '../src/compute/run.js';
import { SetupCache } from '../src/compute/setup-cache.js';
import type { Sources } from '../src/plan/loader.js';
import { arenaUsage } from '../src/runtime/arena.js';
import type { Supervisor } from '../src/runtime/supervision.js';
import { INLINE_VALUES, type JobOptions } from '../src/schema/job-options.js';
import { jobKinds } from '../src/schema/kinds.js';
import { toJson } from '../src/schema/lists.js';
import { validate } from '../src/schema/validate.js';
import { jobArrayOf } from '../src/schema/vector.js';
import { damaged, joined, readBlob, transientBlob, writeBlob } from './blobs.js';
import { checksumOf } from './checksum.js';
import {
  type Blob,
  Control,
  replyWith,
  type SolverData,
  type SolverOutput,
  type SolverReply,
  type SolverTask,
} from './protocol.js';
import { arrayNames, arrayOf, type StoredResult } from './results.js';
import { moving } from './transfer.js';

/** A result that is not kept stays in memory up to this size. The event loop copies it once, to have it rendered. */
const TRANSIENT_RESULT_BYTES = 2 ** 25;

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

function storedOf({ inputs, results = {} }: SolverTask): Sources['stored'] {
  return (id, allocate) => {
    const named = jobArrayOf(id);
    const blob = inputs.find((input) => input.id === (named ? results[named.job] : id));
    if (!blob) throw damaged(id);
    return named ? arrayOf(readBlob<StoredResult>(blob), named.array) : readBlob(blob, allocate, checksumOf);
  };
}

function resultBlob(result: StoredResult, keep = true): Blob {
  if (keep) return writeBlob(result, spool, checksumOf);
  const blob = transientBlob(result, spool, TRANSIENT_RESULT_BYTES, false);
  // The pieces are views on the arena.
  return 'pieces' in blob.content ? { ...blob, content: { pieces: [joined(blob.content.pieces)] } } : blob;
}

interface Summary {
  status?: string;
  cached?: boolean;
  warnings?: string[];
  shape?: number[];
  method?: { type: string };
  preconditioner?: { type: string };
}

function runJob(task: SolverTask): SolverOutput {
  const supervisor = supervisorOf(task);
  const { fileWarnings, ...queued } = readBlob<{ fileWarnings?: string[] }>(task.request);
  const ofReading = new Set(fileWarnings);
  // An earlier version may have queued it, before some option and its default existed.
  const request = validate(jobKinds[task.kind].request, queued) as JobOptions;
  cache.tenant = task.owner;
  const options = {
    sources: { stored: storedOf(task), limits, warn: (text: string) => void ofReading.add(text) },
    cache,
    supervisor,
    memoryBytes: task.memoryBytes,
  };
  return runComputation(
    computations[task.kind],
    request as never,
    options,
    ({ summary, arrays, attachments }) => {
      const { status, cached = false, shape, method, preconditioner, warnings = [] } = summary as Summary;
      const values = Object.values(arrays).reduce((total, { rows, cols }) => total + rows * cols, 0);
      const result = {
        json: toJson({ ...summary, warnings: [...ofReading, ...warnings] }),
        status,
        arrays: arrayNames({ arrays, attachments }),
        // What is not kept cannot be downloaded later.
        inline: request.inline ?? (request.keep === false || values <= INLINE_VALUES),
        unknowns: (arrays.x ?? arrays.state)?.rows ?? shape?.[0],
        method: method?.type,
        preconditioner: preconditioner?.type,
      };
      const blob = resultBlob({ arrays, attachments }, request.keep);
      return { result, cached, memoryBytes: summary.memoryBytes, blob };
    },
  );
}

/** Answers once the thread has loaded. */
export function greet(): void {}

export default function solver(task: SolverTask): SolverReply {
  const reply = replyWith(() => runJob(task));
  const returned = [task.request, ...task.inputs].map(({ content }) =>
    'pieces' in content ? content : undefined,
  );
  const contents = [...returned, 'value' in reply ? reply.value.blob.content : undefined];
  return moving(
    { touchedBytes: arenaUsage().touched, returned, ...reply },
    contents.filter((content) => content !== undefined),
  );
}
