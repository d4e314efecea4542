// Blobs in Redis, in chunks. A thread reads a large one from a file, which this process keeps for a while.
import { randomUUID } from 'node:crypto';
import { createReadStream, existsSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { crc32 } from 'node:zlib';
import { slicesOf, SMALL_BYTES, spoolPath } from '../../../workers/blobs.js';
import type { Blob } from '../../../workers/protocol.js';
import type { Lease } from '../backend.js';
import { FreshBlobs } from '../fresh-blobs.js';
import { discard } from '../io.js';
import type { Connection } from './connection.js';
import { PREFIX, type ScriptName } from './scripts.js';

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

/** How a script finds a new blob: under a passing name, or among its own arguments. Numbers go to Lua as text. */
type Staged = { size: string } & ({ name: string } | { chunk: number; checksum: string });

type InMemory = Exclude<Blob['content'], { path: string }>;

const piecesOf = (content: InMemory): Uint8Array[] => ('bytes' in content ? [content.bytes] : content.pieces);

export class RedisBlobs {
  private readonly copies = new Map<string, Copy>();
  private readonly fresh = new FreshBlobs();
  private turn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly connection: Connection,
    private readonly spool: string,
  ) {}

  /** Runs a script that adopts new blobs. What it does not adopt is removed at once. */
  async scriptWith<T>(blobs: Blob[], script: ScriptName, argument: object): Promise<T> {
    const staged: Record<string, Staged> = {};
    const chunks: Buffer[] = [];
    try {
      for (const blob of blobs) {
        const { id, size, checksum, content } = blob;
        if (staged[id]) continue;
        if (size <= SMALL_BYTES && !('path' in content)) {
          const bytes = Buffer.concat(piecesOf(content));
          const sum = checksum ?? crc32(bytes);
          staged[id] = { size: `${size}`, checksum: `${sum}`, chunk: chunks.push(bytes) - 1 };
          this.fresh.add({ id, size, checksum: sum, content: { bytes } });
        } else {
          const name = `staged:${randomUUID()}`;
          staged[id] = { size: `${size}`, name };
          await this.write(blob, name);
        }
      }
      return await this.connection.script<T>(script, { ...argument, staged }, chunks);
    } finally {
      const keys = Object.values(staged).flatMap((blob) => ('name' in blob ? [PREFIX + blob.name] : []));
      if (keys.length > 0) this.connection.run((redis) => redis.unlink(keys)).catch(() => undefined);
    }
  }

  async open(id: string): Promise<Lease | undefined> {
    const fresh = this.fresh.take(id);
    if (fresh) return fresh;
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
    const chunks: AsyncIterable<Buffer> | Iterable<Buffer> =
      'path' in content
        ? createReadStream(content.path, { highWaterMark: CHUNK_BYTES })
        : slicesOf(piecesOf(content), CHUNK_BYTES);
    for await (const chunk of chunks) {
      if (checksum === undefined) sum = crc32(chunk, sum);
      const isLast = (written += chunk.length) === size;
      const fields = { [index++]: chunk, ...(isLast && { size, checksum: checksum ?? sum }) };
      await this.inTurn(() => write(fields));
    }
  }

  /**
   * Large blobs send one chunk at a time between them, since every other command waits until a chunk is on Redis's
   * disk. A chunk that held one up is followed by as long a pause, in which a small job can take several steps.
   */
  private async inTurn(send: () => Promise<unknown>): Promise<void> {
    const sent = this.turn.then(async () => {
      const [started, sending, requests] = [performance.now(), send(), this.connection.requests];
      await sending;
      return this.connection.requests > requests ? performance.now() - started : 0;
    });
    this.turn = sent.then((pause) => (pause > 0 ? sleep(pause) : undefined)).catch(() => undefined);
    await sent;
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
