import { closeSync, fdatasync, fsyncSync, openSync } from 'node:fs';
import { promisify } from 'node:util';

const syncData = promisify(fdatasync);

/** Makes the names in a folder survive a power cut. */
export function syncFolder(path: string): void {
  if (process.platform === 'win32') return;
  const folder = openSync(path, 'r');
  try {
    fsyncSync(folder);
  } finally {
    closeSync(folder);
  }
}

/** Brings a file to the disk, off the event loop. All who ask while one sync runs share the next. */
export class GroupSync {
  private readonly file: number;
  private latest: Promise<void> = Promise.resolve();
  private isLatestWaiting = false;

  constructor(path: string) {
    this.file = openSync(path, 'r+');
  }

  /** Resolves when all that was written before the call is on the disk. */
  request(): Promise<void> {
    if (this.isLatestWaiting) return this.latest;
    const start = (): Promise<void> => {
      this.isLatestWaiting = false;
      return syncData(this.file);
    };
    this.isLatestWaiting = true;
    return (this.latest = this.latest.then(start, start));
  }

  async close(): Promise<void> {
    await this.request().finally(() => closeSync(this.file));
  }
}
