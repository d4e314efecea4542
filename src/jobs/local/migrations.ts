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
  `
  ALTER TABLE jobs ADD COLUMN label TEXT;
  CREATE INDEX jobs_by_label ON jobs (owner, label) WHERE label IS NOT NULL;
  CREATE INDEX matrices_by_owner ON matrices (owner, used_at);

  ALTER TABLE jobs ADD COLUMN bytes INTEGER NOT NULL DEFAULT 0;
  ALTER TABLE matrices ADD COLUMN bytes INTEGER NOT NULL DEFAULT 0;
  UPDATE jobs SET bytes = length(job_order) + coalesce(length(ending), 0)
    + (SELECT total(length(data)) FROM events WHERE job = number)
    + (SELECT total(size) FROM holds JOIN blobs ON blobs.id = blob WHERE holder IN ('result ' || jobs.id, 'inputs ' || jobs.id));
  UPDATE matrices SET bytes = (SELECT total(size) FROM blobs WHERE blobs.id = matrices.id);

  CREATE TABLE usage (owner TEXT PRIMARY KEY, bytes INTEGER NOT NULL) WITHOUT ROWID;
  INSERT INTO usage SELECT owner, sum(bytes) FROM (SELECT owner, bytes FROM jobs UNION ALL SELECT owner, bytes FROM matrices) GROUP BY owner;
  CREATE TRIGGER job_added AFTER INSERT ON jobs BEGIN
    INSERT INTO usage VALUES (new.owner, new.bytes) ON CONFLICT DO UPDATE SET bytes = bytes + new.bytes; END;
  CREATE TRIGGER job_resized AFTER UPDATE OF bytes ON jobs BEGIN
    UPDATE usage SET bytes = bytes + new.bytes - old.bytes WHERE owner = new.owner; END;
  CREATE TRIGGER job_deleted AFTER DELETE ON jobs BEGIN
    UPDATE usage SET bytes = bytes - old.bytes WHERE owner = old.owner; END;
  CREATE TRIGGER matrix_added AFTER INSERT ON matrices BEGIN
    INSERT INTO usage VALUES (new.owner, new.bytes) ON CONFLICT DO UPDATE SET bytes = bytes + new.bytes; END;
  CREATE TRIGGER matrix_deleted AFTER DELETE ON matrices BEGIN
    UPDATE usage SET bytes = bytes - old.bytes WHERE owner = old.owner; END
  `,
];
