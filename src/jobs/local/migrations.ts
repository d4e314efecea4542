/** Entry k takes the database from version k to k + 1. A released entry never changes: append another. */
export const migrations: readonly string[] = [
  `
  CREATE TABLE blobs (id TEXT PRIMARY KEY, size INTEGER NOT NULL, checksum INTEGER NOT NULL, bytes BLOB);
  CREATE INDEX filed_blobs ON blobs (size) WHERE bytes IS NULL;
  CREATE TABLE holds (holder TEXT NOT NULL, blob TEXT NOT NULL, PRIMARY KEY (holder, blob)) WITHOUT ROWID;
  CREATE INDEX holds_by_blob ON holds (blob);

  CREATE TABLE matrices (owner TEXT NOT NULL, id TEXT NOT NULL, used_at INTEGER NOT NULL, info TEXT NOT NULL, UNIQUE (owner, id));
  CREATE INDEX matrices_by_use ON matrices (used_at);

  CREATE TABLE jobs (
    number INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    owner TEXT NOT NULL,
    idempotency_key TEXT,
    state TEXT NOT NULL,
    runs INTEGER NOT NULL DEFAULT 0,
    cancel_requested INTEGER NOT NULL DEFAULT 0,
    started_at INTEGER,
    finished_at INTEGER,
    job_order TEXT NOT NULL,
    ending TEXT
  );
  CREATE UNIQUE INDEX jobs_by_key ON jobs (owner, idempotency_key) WHERE idempotency_key IS NOT NULL;
  CREATE INDEX jobs_by_owner ON jobs (owner);
  CREATE INDEX jobs_by_end ON jobs (finished_at);

  CREATE TABLE events (job INTEGER NOT NULL, id INTEGER NOT NULL, type TEXT NOT NULL, data TEXT NOT NULL, PRIMARY KEY (job, id)) WITHOUT ROWID;
  `,
];
