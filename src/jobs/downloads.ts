// Results on their way to clients. Those who read the same thing at once share one copy of it, and copies that find
// no room in memory lie in the spool. So a reader that stalls holds little.
import { createReadStream } from 'node:fs';
import { Readable } from 'node:stream';
import { damaged, slicesOf, SMALL_BYTES } from '../../workers/blobs.js';
import { render, type Rendering, type View } from '../../workers/rendering.js';
import type { JobRecord, Store } from './backend.js';
import { discard, type IoPool } from './io.js';
import { unknownJob } from './refusals.js';

/** For all copies together. */
const MEMORY_BYTES = 2 ** 26;
/** A result up to this size is rendered on the event loop, in a millisecond or two. */
const SLIGHT_BYTES = SMALL_BYTES / 4;
const CHUNK_BYTES = 2 ** 18;

/** A stream must be read to its end, or destroyed. */
export interface Download {
  size: number;
  body: Buffer | Readable;
}

interface Copy {
  rendering: Promise<Rendering>;
  readers: number;
}

const bytesInMemory = ({ content, size }: Rendering): number => ('pieces' in content ? size : 0);

export class Downloads {
  private readonly copies = new Map<string, Copy>();
  private heldBytes = 0;

  constructor(
    private readonly store: Store,
    private readonly io: IoPool,
  ) {}

  async open(job: JobRecord, view: View): Promise<Download> {
    const key = `${job.order.id} ${job.state} ${view.as} ${'name' in view ? view.name : ''}`;
    const copy = this.copies.get(key) ?? { rendering: this.render(job, view), readers: 0 };
    this.copies.set(key, copy);
    copy.readers++;
    const rendering = await copy.rendering.catch((error: unknown) => {
      if (this.copies.get(key) === copy) this.copies.delete(key);
      throw error;
    });
    const { content, size } = rendering;
    const release = (): void => {
      if (--copy.readers > 0) return;
      this.copies.delete(key);
      this.heldBytes -= bytesInMemory(rendering);
      // Pieces are left to the collector, since a socket may still be sending the last of them.
      if ('path' in content) discard([content]);
    };
    if ('pieces' in content && size <= SMALL_BYTES) {
      release();
      return { size, body: Buffer.concat(content.pieces) };
    }
    const body =
      'path' in content
        ? createReadStream(content.path)
        : Readable.from(slicesOf(content.pieces, CHUNK_BYTES), { highWaterMark: 1 });
    return { size, body: body.once('close', release) };
  }

  private async render({ order, ending }: JobRecord, view: View): Promise<Rendering> {
    const id = ending?.result?.blob;
    const lease = id === undefined ? undefined : await this.store.openBlob(id, order.id);
    try {
      if (id !== undefined && !lease) throw damaged(id);
      const { blob } = lease ?? {};
      const input = (): Parameters<typeof render>[0] => ({
        blob,
        view,
        memoryBytes: Math.max(4 * SMALL_BYTES, MEMORY_BYTES - this.heldBytes),
      });
      const rendering =
        !blob || blob.size <= SLIGHT_BYTES
          ? render(input(), this.io.workplace)
          : await this.io.run(order.owner, 'render', blob.size, input);
      this.heldBytes += bytesInMemory(rendering);
      return rendering;
    } catch (error) {
      // A job that was deleted meanwhile has taken its arrays along, and nothing is damaged.
      throw (await this.store.getJob(order.id)) ? error : unknownJob(order.id);
    } finally {
      lease?.release();
    }
  }
}
