import { rm } from 'node:fs/promises';
import type { Piscina } from 'piscina';
import type { IoInput, IoOutput, IoTaskName } from '../../workers/io.js';
import type { Blob, Reply, Workplace } from '../../workers/protocol.js';
import { freeNow, largeBuffers } from '../../workers/transfer.js';
import { ProblemError, refusal } from '../schema/problem.js';
import { startPool } from './threads.js';
import { Turns } from './turns.js';

const IO_THREADS = 3;
/** Further threads, for owners who hold none. */
const GUEST_THREADS = 2;
/** An idle thread collects no garbage, so threads that have handled a large body are replaced once they rest. */
const LARGE_BYTES = 2 ** 25;
const REST_MS = 5000;

export function unwrap<T>(reply: Reply<T>): T {
  if ('value' in reply) return reply.value;
  if (!reply.stack) throw new ProblemError(reply.problem);
  throw Object.assign(new Error('A thread failed.'), { stack: reply.stack });
}

/** Removes spooled files, unless a store has moved them, and frees pieces. */
export function discard(contents: Blob['content'][]): void {
  for (const content of contents)
    if ('path' in content) rm(content.path, { force: true }).catch(() => undefined);
  freeNow(largeBuffers(contents.filter((content) => 'pieces' in content)));
}

/** Parses and renders off the event loop. Owners take turns. */
export class IoPool {
  private readonly turns: Turns;
  private pool: Piscina;
  private renewal?: NodeJS.Timeout;

  /** @param shared Whether there are several owners. A thread is then kept ready beside those of the busiest. */
  constructor(
    readonly workplace: Workplace,
    private readonly shared = false,
  ) {
    this.turns = new Turns(IO_THREADS, GUEST_THREADS);
    this.pool = this.start();
  }

  /**
   * A large body moves to the thread, and is empty afterwards.
   * @param input Called when the task's turn has come.
   */
  async run<Name extends IoTaskName>(
    owner: string,
    task: Name,
    bytes: number,
    input: () => IoInput<Name>,
  ): Promise<IoOutput<Name>> {
    const leave = await this.turns.take(owner);
    try {
      const given: IoInput<IoTaskName> = input();
      const transferList = 'body' in given ? largeBuffers([given.body.content]) : [];
      return unwrap(await this.pool.run({ task, input: given, workplace: this.workplace }, { transferList }));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ERR_WORKER_OUT_OF_MEMORY') throw error;
      throw refusal(
        413,
        'body-too-large',
        'This is too large to handle as text. Use a binary format, such as .npz or .npy.',
      );
    } finally {
      leave();
      if (bytes > LARGE_BYTES) this.renewWhenRested();
    }
  }

  async close(): Promise<void> {
    clearTimeout(this.renewal);
    await this.pool.destroy();
  }

  private start(): Piscina {
    return startPool('io', {
      minThreads: this.shared ? IO_THREADS + 1 : 1,
      maxThreads: IO_THREADS + GUEST_THREADS,
    });
  }

  private renewWhenRested(): void {
    clearTimeout(this.renewal);
    this.renewal = setTimeout(() => {
      if (this.turns.taken > 0) return this.renewWhenRested();
      void this.pool.destroy();
      this.pool = this.start();
    }, REST_MS).unref();
  }
}
