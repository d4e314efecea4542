// Deleting needs room in the write-ahead log. So a file holds some, and gives it up when the disk is full.
import { randomBytes } from 'node:crypto';
import { appendFileSync, rmSync, statfsSync, statSync } from 'node:fs';
import { join } from 'node:path';

const MOST_BYTES = 2 ** 21;
/** Of a very small disk. */
const MOST_SHARE = 1 / 8;
/** What a small job needs, from its acceptance to its result. */
const JOB_BYTES = 2 ** 18;

export class Reserve {
  private readonly path: string;
  private readonly bytes: number;
  private isWhole = false;

  constructor(private readonly folder: string) {
    const { blocks, bsize } = statfsSync(folder);
    this.path = join(folder, 'reserve');
    this.bytes = Math.floor(Math.min(MOST_BYTES, MOST_SHARE * blocks * bsize));
    // One that a crash left makes room for opening the database.
    this.giveUp();
  }

  /** Takes back what room there is, and throws unless that is all of it. */
  refill(): void {
    if (this.isWhole) return;
    const size = statSync(this.path, { throwIfNoEntry: false })?.size ?? 0;
    // A file system that compresses would store zeros in no room at all.
    appendFileSync(this.path, randomBytes(this.bytes - size));
    this.isWhole = true;
  }

  giveUp(): void {
    rmSync(this.path, { force: true });
    this.isWhole = false;
  }

  checkRoomForJob(): void {
    this.refill();
    const { blocks, bavail, bfree, bsize } = statfsSync(this.folder);
    const free = bsize * (process.getuid?.() === 0 ? bfree : bavail);
    if (blocks > 0 && free < JOB_BYTES)
      throw Object.assign(new Error('The disk is full.'), { code: 'ENOSPC' });
  }
}
