import { join } from 'node:path';
import Sqlite from 'libsql';

export const LOCK_FILE = 'lock';

/**
 * Holds a folder for this process, and returns how to let go. Returns undefined if another process holds it.
 * The system lets go of the lock however the process ends.
 */
export function lockFolder(folder: string): (() => void) | undefined {
  const lock = new Sqlite(join(folder, LOCK_FILE));
  try {
    lock.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
  } catch (error) {
    lock.close();
    if ((error as NodeJS.ErrnoException).code === 'SQLITE_BUSY') return undefined;
    throw error;
  }
  return () => {
    lock.exec('ROLLBACK');
    lock.close();
  };
}
