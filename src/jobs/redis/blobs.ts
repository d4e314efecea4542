// Blobs in Redis, in chunks. A thread reads a large one from a file, which this process keeps for a while.
import { randomUUID } from 'node:crypto';
import { createReadStream, existsSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { slicesOf, SMALL_BYTES, spoolPath } from '../../../workers/blobs.js';
import type { Blob } from '../../../workers/protocol.js';
import type { Lease } from '../backend.js';
import { discard } from '../io.js';
import type { Connection } from './connection.js';
import { PREFIX } from './scripts.js';
import { crc32 } from 'node:zlib';

const CHUNK_BYTES = 2 ** 20;
/** An upload that no script adopts is gone after this long. */
const STAGING_SECONDS = 3600;
const KEEP_FILE_MS = 30_000;

interface Copy {
  /** Undefined if the blob went while it was read. */
  path: Promise<string | undefined>;
  leases: number;
  expiry?: NodeJS.Timeout;
}

/** A small blob is one chunk. */
async function* chunksOf(content: Blob['content'], size: number): AsyncGenerator<Buffer> {
  if ('path' in content) return yield* createReadStream(content.path, { highWaterMark: CHUNK_BYTES });
  const pieces = 'bytes' in content ? [content.bytes] : content.pieces;
  yield* size <= SMALL_BYTES ? [Buffer.concat(pieces)] : slicesOf(pieces, CHUNK_BYTES);
}

export class RedisBlobs {
  private readonly copies = new Map<string, Copy>();
  private lastChunk: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly connection: Connection,
    private readonly spool: string,
  ) {}

  /** Writes blobs under passing names, and gives `adopt` those by id. What it does not adopt is removed at once. */
  async staged<T>(blobs: Blob[], adopt: (staged: Record<string, string>) => Promise<T>): Promise<T> {
    const staged: Record<string, string> = {};
    try {
      for (const blob of blobs)
        if (!staged[blob.id]) await this.write(blob, (staged[blob.id] = `staged:${randomUUID()}`));
      return await adopt(staged);
    } finally {
      const keys = Object.values(staged).map((name) => PREFIX + name);
      if (keys.length > 0) this.connection.run((redis) => redis.unlink(keys)).catch(() => undefined);
    }
  }

  async open(id: string): Promise<Lease | undefined> {
    const [size, checksum, first] = await this.connection.run((redis) =>
      redis.hmgetBuffer(`${PREFIX}blob:${id}`, 'size', 'checksum', '0'),
    );
    if (!size || !first) return undefined;
    const described = { id, size: Number(size), checksum: Number(checksum) };
    if (described.size <= SMALL_BYTES)
      return { blob: { ...described, content: { bytes: new Uint8Array(first) } }, release() {} };

    const kept = await this.copies.get(id)?.path.catch(() => undefined);
    // A cleaner of temporary files may have taken it.
    if (kept && !existsSync(kept)) this.copies.delete(id);
    const copy = this.copies.get(id) ?? { path: this.download(id, described.size), leases: 0 };
    this.copies.set(id, copy);
    clearTimeout(copy.expiry);
    copy.leases++;
    const unlist = (): unknown => this.copies.get(id) === copy && this.copies.delete(id);
    const path = await copy.path.catch((error: unknown) => {
      unlist();
      throw error;
    });
    if (!path) return void unlist();
    const forget = (): void => {
      unlist();
      discard([{ path }]);
    };
    const release = (): void => {
      if (--copy.leases === 0) copy.expiry = setTimeout(forget, KEEP_FILE_MS).unref();
    };
    return { blob: { ...described, content: { path } }, release };
  }

  /** The size comes last, and so marks a whole blob. */
  private async write({ size, checksum, content }: Blob, name: string): Promise<void> {
    const key = PREFIX + name;
    const write = (fields: object): Promise<unknown> =>
      this.connection.run((redis) =>
        Promise.all([redis.hset(key, fields), redis.expire(key, STAGING_SECONDS)]),
      );
    let [index, written, sum] = [0, 0, 0];
    for await (const chunk of chunksOf(content, size)) {
      if (checksum === undefined) sum = crc32(chunk, sum);
      const isLast = (written += chunk.length) === size;
      const fields = { [index++]: chunk, ...(isLast && { size, checksum: checksum ?? sum }) };
      await (size <= SMALL_BYTES ? write(fields) : this.inTurn(() => write(fields)));
    }
  }

  /** Large blobs send one chunk at a time between them, since every other command waits behind what was sent. */
  private inTurn(send: () => Promise<unknown>): Promise<unknown> {
    return (this.lastChunk = this.lastChunk.then(send, send));
  }

  private async download(id: string, size: number): Promise<string | undefined> {
    const path = spoolPath(this.spool);
    const file = await open(path, 'w');
    try {
      for (let index = 0, left = size; left > 0; index++) {
        const chunk = await this.connection.run((redis) =>
          redis.hgetBuffer(`${PREFIX}blob:${id}`, String(index)),
        );
        if (!chunk) return void discard([{ path }]);
        await file.writeFile(chunk);
        left -= chunk.length;
      }
      return path;
    } catch (error) {
      discard([{ path }]);
      throw error;
    } finally {
      await file.close();
    }
  }
}
