import { rm } from 'node:fs/promises';
import type { Piscina } from 'piscina';
import { SMALL_BYTES } from '../../workers/blobs.js';
import type { IoRequest, IoTasks } from '../../workers/io.js';
import { type LightTaskName, lightTasks } from '../../workers/light-tasks.js';
import { type Content, type Reply, replyWith, type Workplace } from '../../workers/protocol.js';
import { ProblemError, refusal } from '../schema/problem.js';
import { startPool } from './threads.js';

const IO_THREADS = 3;
/** An idle thread collects no garbage, so threads that have handled a large body are replaced once they rest. */
const LARGE_BYTES = 2 ** 25;
const REST_MS = 5000;

export function unwrap<T>(reply: Reply<T>): T {
  if ('value' in reply) return reply.value;
  if (!reply.stack) throw new ProblemError(reply.problem);
  throw Object.assign(new Error('A thread failed.'), { stack: reply.stack });
}

/** Removes spooled files, unless a store has taken them. */
export function discard(contents: Content[]): void {
  for (const content of contents)
    if ('path' in content) rm(content.path, { force: true }).catch(() => undefined);
}

/** Parses and renders, off the event loop unless the work is known to be slight. */
export class IoPool {
  private pool: Piscina = startPool('io', IO_THREADS);
  private busy = 0;
  private renewal?: NodeJS.Timeout;

  constructor(readonly workplace: Workplace) {}

  runHere<Name extends LightTaskName>(
    task: Name,
    input: IoRequest<Name>['input'],
  ): ReturnType<IoTasks[Name]> {
    const run = lightTasks[task] as (input: unknown, workplace: Workplace) => ReturnType<IoTasks[Name]>;
    return unwrap(replyWith(() => run(input, this.workplace)));
  }

  /** The large ones among `given` move to the thread, and are empty afterwards. */
  async run<Name extends keyof IoTasks>(
    task: Name,
    input: IoRequest<Name>['input'],
    bytes: number,
    given: Content[] = [],
  ): Promise<ReturnType<IoTasks[Name]>> {
    const transferList = given.flatMap((content) =>
      'bytes' in content && content.bytes.length > SMALL_BYTES ? [content.bytes.buffer as ArrayBuffer] : [],
    );
    this.busy++;
    try {
      return unwrap(await this.pool.run({ task, input, workplace: this.workplace }, { transferList }));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ERR_WORKER_OUT_OF_MEMORY') throw error;
      throw refusal(
        413,
        'body-too-large',
        'This is too large to handle as text. Use a binary format, such as .npz or .npy.',
      );
    } finally {
      this.busy--;
      if (bytes > LARGE_BYTES) this.renewWhenRested();
    }
  }

  async close(): Promise<void> {
    clearTimeout(this.renewal);
    await this.pool.destroy();
  }

  private renewWhenRested(): void {
    clearTimeout(this.renewal);
    this.renewal = setTimeout(() => {
      if (this.busy > 0) return this.renewWhenRested();
      void this.pool.destroy();
      this.pool = startPool('io', IO_THREADS);
    }, REST_MS).unref();
  }
}
