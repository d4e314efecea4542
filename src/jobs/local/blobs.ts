// Small blobs lie in the database, and large ones in files named by their ids.
import { existsSync, linkSync, mkdirSync, readdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { spoolPath } from '../../../workers/blobs.js';
import type { Blob } from '../../../workers/protocol.js';
import type { Lease } from '../backend.js';
import { FreshBlobs } from '../fresh-blobs.js';
import { discard } from '../io.js';
import type { Database } from './database.js';
import { syncFolder } from './group-sync.js';

interface BlobRow {
  size: number;
  checksum: number;
  bytes: Buffer | null;
}

/** The folder for files that the database does not name. */
export const SET_ASIDE = 'set-aside';

export class LocalBlobs {
  private readonly fresh = new FreshBlobs();
  private readonly folder: string;
  /** Files whose rows may have gone in the last transaction. */
  private readonly suspects = new Set<string>();
  /** How many leases each file has. It stays until the last is released. */
  private readonly leases = new Map<string, number>();

  constructor(
    private readonly database: Database,
    dataFolder: string,
    private readonly spool: string,
  ) {
    this.folder = join(dataFolder, 'arrays');
    mkdirSync(this.folder, { recursive: true });
  }

  /**
   * At the start. A file that nothing names may be left from a crash, but the database may also be new or an old
   * copy. So it is set aside, and comes back with a database that names it. Returns how many are set aside.
   */
  sortFiles(): number {
    const aside = join(this.folder, '..', SET_ASIDE);
    for (const id of readdirSync(this.folder).filter((name) => !this.exists(name))) {
      mkdirSync(aside, { recursive: true });
      renameSync(join(this.folder, id), join(aside, id));
    }
    const files = existsSync(aside) ? readdirSync(aside) : [];
    const missed = files.filter((id) => this.exists(id) && !existsSync(join(this.folder, id)));
    for (const id of missed) renameSync(join(aside, id), join(this.folder, id));
    return files.length - missed.length;
  }

  lease(id: string): Lease | undefined {
    const fresh = this.fresh.take(id);
    if (fresh) return fresh;
    const row = this.database.get<BlobRow>('SELECT size, checksum, bytes FROM blobs WHERE id = ?', id);
    if (!row) return undefined;
    const described = { id, size: row.size, checksum: row.checksum };
    if (row.bytes)
      return { blob: { ...described, content: { bytes: new Uint8Array(row.bytes) } }, release() {} };
    this.leases.set(id, (this.leases.get(id) ?? 0) + 1);
    const release = (): void => {
      const left = this.leases.get(id)! - 1;
      if (left > 0) return void this.leases.set(id, left);
      this.leases.delete(id);
      this.suspects.add(id);
      this.removeUnnamedFiles();
    };
    return { blob: { ...described, content: { path: join(this.folder, id) } }, release };
  }

  exists(id: string): boolean {
    return this.database.get('SELECT 1 FROM blobs WHERE id = ?', id) !== undefined;
  }

  /** Inside a transaction. It replaces an earlier copy, which mends a damaged one. */
  add({ id, size, checksum, content }: Blob): void {
    const bytes = 'bytes' in content ? Buffer.from(content.bytes) : null;
    this.database.run('INSERT OR REPLACE INTO blobs VALUES (?, ?, ?, ?)', id, size, checksum!, bytes);
    if (!('path' in content)) return this.fresh.add({ id, size, checksum, content });
    this.suspects.add(id);
    const path = join(this.folder, id);
    // Under a second name, the earlier copy is not freed on the event loop. Not every file system can link.
    const bin = spoolPath(this.spool);
    try {
      linkSync(path, bin);
    } catch {
      // Mostly there is no earlier copy.
    }
    renameSync(content.path, path);
    syncFolder(this.folder);
    discard([{ path: bin }]);
  }

  hold(holder: string, id: string): void {
    this.database.run('INSERT OR IGNORE INTO holds VALUES (?, ?)', holder, id);
  }

  /** Inside a transaction. Drops what nothing else holds. */
  release(holder: string): void {
    const { database } = this;
    const orphans = database.all<{ id: string; filed: number }>(
      `SELECT id, bytes IS NULL AS filed FROM holds JOIN blobs ON id = blob
       WHERE holder = ?1 AND NOT EXISTS (SELECT 1 FROM holds WHERE blob = id AND holder <> ?1)`,
      holder,
    );
    database.run('DELETE FROM holds WHERE holder = ?', holder);
    for (const { id, filed } of orphans) {
      database.run('DELETE FROM blobs WHERE id = ?', id);
      this.fresh.take(id);
      if (filed) this.suspects.add(id);
    }
  }

  /** After a transaction, whether it was committed or not. A file goes once no power cut can bring its row back. */
  removeUnnamedFiles(): void {
    const unnamed = [...this.suspects].filter((id) => !this.exists(id));
    this.suspects.clear();
    if (unnamed.length === 0) return;
    const remove = (): void => {
      for (const id of unnamed) {
        const path = join(this.folder, id);
        if (this.leases.has(id) || this.exists(id) || !existsSync(path)) continue;
        // Freeing a large file takes a while, and by then the same id may have been stored again.
        const bin = spoolPath(this.spool);
        renameSync(path, bin);
        discard([{ path: bin }]);
      }
    };
    // What is left behind is set aside at the next start.
    this.database
      .sync()
      .then(remove)
      .catch(() => undefined);
  }
}
