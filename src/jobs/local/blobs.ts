// Small blobs lie in the database, and large ones in files named by their ids.
import { existsSync, linkSync, mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { spoolPath } from '../../../workers/blobs.js';
import type { Blob } from '../../../workers/protocol.js';
import type { Database } from './database.js';
import { syncFolder } from './group-sync.js';

interface BlobRow {
  size: number;
  checksum: number;
  bytes: Buffer | null;
}

export class LocalBlobs {
  private readonly folder: string;
  /** Files whose rows may have gone in the last transaction. */
  private readonly suspects = new Set<string>();

  constructor(
    private readonly database: Database,
    dataFolder: string,
    private readonly spool: string,
  ) {
    this.folder = join(dataFolder, 'arrays');
    mkdirSync(this.folder, { recursive: true });
    // A crash between a rename and its commit leaves a file that nothing names.
    for (const id of readdirSync(this.folder))
      if (!this.exists(id)) rmSync(join(this.folder, id), { force: true });
  }

  get(id: string): Blob | undefined {
    const row = this.database.get<BlobRow>('SELECT size, checksum, bytes FROM blobs WHERE id = ?', id);
    if (!row) return undefined;
    const content = row.bytes ? { bytes: new Uint8Array(row.bytes) } : { path: join(this.folder, id) };
    return { id, size: row.size, checksum: row.checksum, content };
  }

  exists(id: string): boolean {
    return this.database.get('SELECT 1 FROM blobs WHERE id = ?', id) !== undefined;
  }

  /** Inside a transaction. It replaces an earlier copy, which mends a damaged one. */
  add({ id, size, checksum, content }: Blob): void {
    const bytes = 'bytes' in content ? Buffer.from(content.bytes) : null;
    this.database.run('INSERT OR REPLACE INTO blobs VALUES (?, ?, ?, ?)', id, size, checksum, bytes);
    if ('bytes' in content) return;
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
    rm(bin, { force: true }).catch(() => undefined);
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
      if (filed) this.suspects.add(id);
    }
  }

  /** After a transaction, whether it was committed or not. A file goes once no power cut can bring its row back. */
  async removeUnnamedFiles(): Promise<void> {
    if (this.suspects.size === 0) return;
    const unnamed = [...this.suspects].filter((id) => !this.exists(id));
    this.suspects.clear();
    if (unnamed.length > 0) await this.database.sync();
    for (const id of unnamed) {
      const path = join(this.folder, id);
      if (this.exists(id) || !existsSync(path)) continue;
      // Freeing a large file takes a while, and by then the same id may have been stored again.
      const bin = spoolPath(this.spool);
      renameSync(path, bin);
      rm(bin).catch(() => undefined);
    }
  }
}
