import { join } from 'node:path';
import Sqlite from 'libsql';
import { isDiskFull } from '../../schema/problem.js';
import { GroupSync, syncFolder } from './group-sync.js';
import { migrations } from './migrations.js';
import type { Reserve } from './reserve.js';

/** A checkpoint waits for the disk on the event loop, and a small job writes a dozen pages or more. */
const CHECKPOINT_PAGES = 4000;

type Value = string | number | Buffer | null;

/** The SQLite file of a data folder, locked and migrated. */
export class Database {
  private readonly connection: Sqlite.Database;
  private readonly statements = new Map<string, Sqlite.Statement<unknown[]>>();
  private readonly log: GroupSync;

  /** Whether the last change found no room. */
  wasFull = false;

  /** @param unlock Lets go of the folder. */
  constructor(
    folder: string,
    private readonly reserve: Reserve,
    private readonly unlock: () => void,
  ) {
    const path = join(folder, 'krylovd.db');
    try {
      this.connection = new Sqlite(path);
      this.connection.exec(
        'PRAGMA auto_vacuum = INCREMENTAL; PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; ' +
          `PRAGMA temp_store = MEMORY; PRAGMA wal_autocheckpoint = ${CHECKPOINT_PAGES}`,
      );
      this.migrate();
      this.log = new GroupSync(`${path}-wal`);
      syncFolder(folder);
      this.refillReserve();
    } catch (cause) {
      this.unlock();
      throw new Error(
        `Cannot open ${path}: ${(cause as Error).message}. ` +
          'If it is damaged, restore it, or move all files krylovd.db* to a safe place to start empty. No array is deleted.',
        { cause },
      );
    }
  }

  run(sql: string, ...values: Value[]): number {
    return this.prepared(sql).run(values).changes;
  }

  all<Row>(sql: string, ...values: Value[]): Row[] {
    return this.prepared(sql).all(values) as Row[];
  }

  get<Row>(sql: string, ...values: Value[]): Row | undefined {
    return this.prepared(sql).get(values) as Row | undefined;
  }

  /** A commit survives a crash of the process at once, and a power cut after `sync`. */
  transaction<T>(action: () => T): T {
    try {
      this.refillReserve();
      this.reserve.refill();
      const value = this.commit(action);
      this.wasFull = false;
      return value;
    } catch (error) {
      this.wasFull = isDiskFull(error);
      throw error;
    }
  }

  /** For a change that leads to free space. On a full disk it draws on the reserve, so `action` may run twice. */
  freeingTransaction<T>(action: () => T): T {
    try {
      return this.commit(action);
    } catch (error) {
      if (!isDiskFull(error)) throw error;
    }
    this.reserve.giveUp();
    this.shrink();
    return this.commit(action);
  }

  /** As far as there is room. */
  refillReserve(): void {
    try {
      this.reserve.refill();
    } catch (error) {
      if (!isDiskFull(error)) throw error;
      this.shrink();
    }
  }

  /** Throws unless there is room for a job. */
  checkRoom(): void {
    try {
      this.reserve.checkRoomForJob();
    } catch {
      this.shrink();
      this.reserve.checkRoomForJob();
    }
    // A quota, or a limit on the size of a file, shows only in a write.
    if (this.wasFull)
      this.transaction(() => this.connection.exec(`PRAGMA user_version = ${migrations.length}`));
  }

  /** Syncs the write-ahead log, as `synchronous = FULL` would within each commit, and so on the event loop. */
  sync(): Promise<void> {
    return this.log.request();
  }

  async close(): Promise<void> {
    try {
      await this.log.close();
      this.reserve.giveUp();
      this.shrink(0);
    } finally {
      this.connection.close();
      this.unlock();
    }
  }

  private commit<T>(action: () => T): T {
    this.run('BEGIN');
    try {
      const value = action();
      this.run('COMMIT');
      return value;
    } catch (error) {
      if (this.connection.inTransaction) this.connection.exec('ROLLBACK');
      throw error;
    }
  }

  /** Gives the disk back the write-ahead log and the given number of free pages (0 for all), if there is room to do so. */
  private shrink(pages = CHECKPOINT_PAGES): void {
    try {
      this.connection.exec(
        `PRAGMA wal_checkpoint(TRUNCATE); PRAGMA incremental_vacuum(${pages}); PRAGMA wal_checkpoint(TRUNCATE)`,
      );
    } catch (error) {
      if (!isDiskFull(error)) throw error;
    }
  }

  private prepared(sql: string): Sqlite.Statement<unknown[]> {
    let statement = this.statements.get(sql);
    if (!statement) this.statements.set(sql, (statement = this.connection.prepare<unknown[]>(sql)));
    return statement;
  }

  private migrate(): void {
    const [{ user_version: version }] = this.all<{ user_version: number }>('PRAGMA user_version');
    if (version > migrations.length)
      throw new Error(`a newer krylovd wrote it, in format ${version}; upgrade this one`);
    migrations.slice(version).forEach((sql, step) => {
      this.commit(() => this.connection.exec(`${sql}; PRAGMA user_version = ${version + step + 1}`));
    });
  }
}
