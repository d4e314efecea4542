import { join } from 'node:path';
import Sqlite from 'libsql';
import { GroupSync, syncFolder } from './group-sync.js';
import { migrations } from './migrations.js';

/** A checkpoint waits for the disk on the event loop, and a small job writes some thirty pages. */
const CHECKPOINT_PAGES = 4000;

type Value = string | number | Buffer | null;

/** Holds the folder for this process. The system lets go of the lock however the process ends. */
function lockFolder(folder: string): Sqlite.Database {
  const lock = new Sqlite(join(folder, 'lock'));
  try {
    lock.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
    return lock;
  } catch (cause) {
    lock.close();
    if ((cause as NodeJS.ErrnoException).code !== 'SQLITE_BUSY') throw cause;
    throw new Error(
      `Another krylovd is using the data folder ${folder}. Stop it, or set KRYLOVD_DATA_DIR to another folder.`,
      { cause },
    );
  }
}

/** The SQLite file of a data folder, locked and migrated. */
export class Database {
  private readonly lock: Sqlite.Database;
  private readonly connection: Sqlite.Database;
  private readonly statements = new Map<string, Sqlite.Statement<unknown[]>>();
  private readonly log: GroupSync;

  constructor(folder: string) {
    this.lock = lockFolder(folder);
    const path = join(folder, 'krylovd.db');
    try {
      this.connection = new Sqlite(path);
      this.connection.exec(
        'PRAGMA auto_vacuum = INCREMENTAL; PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; ' +
          `PRAGMA wal_autocheckpoint = ${CHECKPOINT_PAGES}`,
      );
      this.migrate();
      this.log = new GroupSync(`${path}-wal`);
      syncFolder(folder);
    } catch (cause) {
      this.unlock();
      throw new Error(
        `Cannot open ${path}: ${(cause as Error).message}. If it is damaged, restore it or move it away.`,
        { cause },
      );
    }
  }

  run(sql: string, ...values: Value[]): number {
    return this.prepared(sql).run(values).changes;
  }

  /** Returns the new row's id. */
  insert(sql: string, ...values: Value[]): number {
    return Number(this.prepared(sql).run(values).lastInsertRowid);
  }

  all<Row>(sql: string, ...values: Value[]): Row[] {
    return this.prepared(sql).all(values) as Row[];
  }

  get<Row>(sql: string, ...values: Value[]): Row | undefined {
    return this.prepared(sql).get(values) as Row | undefined;
  }

  /** A commit survives a crash of the process at once, and a power cut after `sync`. */
  transaction<T>(action: () => T): T {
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

  /** Syncs the write-ahead log, as `synchronous = FULL` would within each commit, and so on the event loop. */
  sync(): Promise<void> {
    return this.log.request();
  }

  async close(): Promise<void> {
    try {
      await this.log.close();
      this.connection.exec('PRAGMA incremental_vacuum; PRAGMA wal_checkpoint(TRUNCATE)');
    } finally {
      this.connection.close();
      this.unlock();
    }
  }

  private unlock(): void {
    this.lock.exec('ROLLBACK');
    this.lock.close();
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
      this.transaction(() => this.connection.exec(`${sql}; PRAGMA user_version = ${version + step + 1}`));
    });
  }
}
