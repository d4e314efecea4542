// Blobs in Redis, in chunks. A thread reads a large one from a file, which this process keeps for a while.
import { randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { open } from 'node:fs/promises';
import { SMALL_BYTES, spoolPath } from '../../../workers/blobs.js';
import type { Blob } from '../../../workers/protocol.js';
import type { Lease } from '../backend.js';
import { discard } from '../io.js';
import type { Connection } from './connection.js';
import { PREFIX } from './scripts.js';

const CHUNK_BYTES = 2 ** 20;
/** An upload that no script adopts is gone after this long. */
const STAGING_SECONDS = 3600;
const KEEP_FILE_MS = 30_000;

interface Copy {
  path: Promise<string>;
  leases: number;
  expiry?: NodeJS.Timeout;
}

export class RedisBlobs {
  private readonly copies = new Map<string, Copy>();

  constructor(
    private readonly connection: Connection,
    private readonly spool: string,
  ) {}

  /** Writes blobs under passing names, and returns those by id. The size comes last, and so marks a whole blob. */
  async stage(blobs: Blob[]): Promise<Record<string, string>> {
    const staged: Record<string, string> = {};
    for (const { id, size, checksum, content } of blobs) {
      if (staged[id]) continue;
      const key = PREFIX + (staged[id] = `staged:${randomUUID()}`);
      const write = (fields: object): Promise<unknown> =>
        this.connection.run((redis) =>
          Promise.all([redis.hset(key, fields), redis.expire(key, STAGING_SECONDS)]),
        );
      if ('bytes' in content) {
        await write({ 0: Buffer.from(content.bytes), size, checksum });
        continue;
      }
      let index = 0;
      for await (const chunk of createReadStream(content.path, { highWaterMark: CHUNK_BYTES }))
        await write({ [index++]: chunk });
      await write({ size, checksum });
    }
    return staged;
  }

  async open(id: string): Promise<Lease | undefined> {
    const [size, checksum, first] = await this.connection.run((redis) =>
      redis.hmgetBuffer(`${PREFIX}blob:${id}`, 'size', 'checksum', '0'),
    );
    if (!size || !first) return undefined;
    const described = { id, size: Number(size), checksum: Number(checksum) };
    if (described.size <= SMALL_BYTES)
      return { blob: { ...described, content: { bytes: new Uint8Array(first) } }, release() {} };

    const copy = this.copies.get(id) ?? { path: this.download(id), leases: 0 };
    this.copies.set(id, copy);
    clearTimeout(copy.expiry);
    copy.leases++;
    const path = await copy.path.catch((error: unknown) => {
      this.copies.delete(id);
      throw error;
    });
    const forget = (): void => {
      this.copies.delete(id);
      discard([{ path }]);
    };
    const release = (): void => {
      if (--copy.leases === 0) copy.expiry = setTimeout(forget, KEEP_FILE_MS).unref();
    };
    return { blob: { ...described, content: { path } }, release };
  }

  private async download(id: string): Promise<string> {
    const path = spoolPath(this.spool);
    const file = await open(path, 'w');
    try {
      for (let index = 0; ; index++) {
        const chunk = await this.connection.run((redis) =>
          redis.hgetBuffer(`${PREFIX}blob:${id}`, String(index)),
        );
        if (!chunk) return path;
        await file.writeFile(chunk);
      }
    } catch (error) {
      discard([{ path }]);
      throw error;
    } finally {
      await file.close();
    }
  }
}
