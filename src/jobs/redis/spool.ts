// This process's folder for files in transit. Its lock tells later processes whether it is still in use.
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { LOCK_FILE, lockFolder } from '../folder-lock.js';

const NAME = 'krylovd-spool-';
/** A spool without a lock, such as an earlier version's, counts as dead after this idle time. */
const UNLOCKED_MS = 86_400_000;

function removeIfDead(folder: string): void {
  try {
    if (existsSync(join(folder, LOCK_FILE))) {
      const unlock = lockFolder(folder);
      if (!unlock) return;
      unlock();
    } else if (Date.now() - statSync(folder).mtimeMs < UNLOCKED_MS) return;
    rmSync(folder, { recursive: true, force: true });
  } catch {
    // It is another user's, or another process is removing it.
  }
}

export class Spool {
  readonly path = mkdtempSync(join(tmpdir(), NAME));
  private unlock = lockFolder(this.path);

  constructor() {
    for (const name of readdirSync(tmpdir())) {
      const folder = join(tmpdir(), name);
      if (name.startsWith(NAME) && folder !== this.path) removeIfDead(folder);
    }
  }

  /** Makes and locks it again, if a cleaner of temporary files has been there. */
  keep(): void {
    if (existsSync(join(this.path, LOCK_FILE))) return;
    this.unlock?.();
    mkdirSync(this.path, { recursive: true, mode: 0o700 });
    this.unlock = lockFolder(this.path);
  }

  close(): void {
    this.unlock?.();
    this.unlock = undefined;
    rmSync(this.path, { recursive: true, force: true });
  }
}
