// A data folder that is full or damaged has a way out.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'libsql';
import { afterEach, expect, it } from 'vitest';
import {
  cleanUp,
  freePort,
  launchServer,
  SERVE,
  startProcess,
  temporaryFolder,
  until,
} from '../../bench/support/server-process.js';
import { ASYNC, Client, form, SMALL, ZIP } from '../support/http.js';
import { gridFiles } from '../support/related-solves.js';
import { vectorOf } from '../support/sharing.js';
import { gallery } from '../support/solve.js';

afterEach(cleanUp);

const launchIn = (folder, command = SERVE) =>
  launchServer({ KRYLOVD_CORES: '1', KRYLOVD_DATA_DIR: folder }, command);

/** A small disk that only the server sees. It needs no privileges where Linux allows user namespaces. */
const onSmallDisk = (folder, command) => [
  ...['unshare', '-rm', 'sh', '-c', 'mount -t tmpfs -o size=8m none "$0" && exec "$@"', folder],
  ...command,
];
const [unshare, ...probe] = onSmallDisk(import.meta.dirname, ['true']);

it.runIf(spawnSync(unshare, probe).status === 0)(
  'lets a full disk be freed, and says that it is not ready',
  async () => {
    const folder = temporaryFolder();
    const server = await launchIn(folder, onSmallDisk(folder, SERVE));
    const client = new Client(server.url);
    const vector = await client.store(vectorOf(250_000, 1));
    const job = (await client.solve(SMALL)).body.id;
    const fill = () => writeFileSync(`/proc/${server.child.pid}/root${folder}/filler`, Buffer.alloc(2 ** 23));
    expect(fill).toThrow(/ENOSPC/);
    expect((await client.solve(SMALL, ASYNC)).status).toBe(507);
    expect((await client.delete(`/v1/jobs/${job}`)).status).toBe(204);
    expect((await client.solve({ ...SMALL, keep: false })).body.result.status).toBe('converged');
    const readiness = await client.get('/readyz');
    expect([readiness.status, readiness.body.code]).toEqual([503, 'storage-full']);
    expect((await client.delete(`/v1/matrices/${vector.id}`)).status).toBe(204);
    await until(async () => (await client.get('/readyz')).status === 200, 10);
    expect((await client.solve(SMALL)).body.result.status).toBe('converged');
  },
);

it.runIf(process.platform === 'linux')('goes on when its log cannot be written', async () => {
  const PORT = `${await freePort()}`;
  const settings = { PORT, KRYLOVD_CORES: '1', KRYLOVD_DATA_DIR: temporaryFolder() };
  const child = startProcess(['sh', '-c', 'exec "$@" >/dev/full', 'sh', ...SERVE], settings);
  const client = new Client(`http://127.0.0.1:${PORT}`);
  await until(() => client.get('/healthz').catch(() => undefined));
  for (let k = 0; k < 100; k++) expect((await client.get('/v1/jobs')).status).toBe(200);
  child.kill('SIGTERM');
  await expect.poll(() => child.exitCode, { timeout: 20_000 }).toBe(0);
});

it('writes nothing for a job that is not kept, spoils only a damaged job, and loses no array with its database', async () => {
  const folder = temporaryFolder();
  let server = await launchIn(folder);
  const client = new Client(server.url);
  const files = () =>
    ['krylovd.db', 'krylovd.db-wal'].map((name) => readFileSync(join(folder, name), 'latin1'));
  const untouched = files();
  const transient = await client.solve(form({ ...gridFiles(150), request: { keep: false } }), ZIP);
  expect([transient.status, readdirSync(join(folder, 'arrays'))]).toEqual([200, []]);
  expect(files().every((text, k) => text === untouched[k])).toBe(true);

  const large = (await client.solve({ matrix: gallery('poisson-2d', { n: 150 }) })).body.id;
  const path = join(folder, 'arrays', readdirSync(join(folder, 'arrays'))[0]);
  writeFileSync(path, readFileSync(path).fill(1, 1000, 1008));
  const events = await client.events(large);
  expect([events[0].type, events.at(-1).type, events.at(-1).data.error.status]).toEqual([
    'state',
    'done',
    410,
  ]);

  const vector = await client.store(vectorOf(22_500, 1));
  const ids = [];
  for (let k = 0; k < 3; k++) ids.push((await client.solve(SMALL)).body.id);
  await server.stop();
  const databasePath = join(folder, 'krylovd.db');
  const database = new Sqlite(databasePath);
  database.exec(`UPDATE jobs SET ending = substr(ending, 1, 40) WHERE id = '${ids[0]}';
    UPDATE jobs SET job_order = 'null' WHERE id = '${ids[1]}'; PRAGMA wal_checkpoint(TRUNCATE)`);
  database.close();

  renameSync(databasePath, `${databasePath}.away`);
  server = await server.restart();
  expect(server.child.log).toContain('set-aside');
  await server.stop();
  renameSync(`${databasePath}.away`, databasePath);
  await server.restart();
  const solved = await client.solve({ matrix: gallery('poisson-2d', { n: 150 }), rhs: { id: vector.id } });
  expect(solved.body.result.status).toBe('converged');

  const { jobs } = (await client.get('/v1/jobs?offset=1&limit=3')).body;
  expect(jobs.map(({ id, error }) => [id, error?.status])).toEqual([
    [ids[2], undefined],
    [ids[1], 410],
    [ids[0], 410],
  ]);
  for (const id of ids.slice(0, 2)) {
    const job = `/v1/jobs/${id}`;
    expect(
      [await client.get(job), await client.delete(job), await client.get(job)].map(({ status }) => status),
    ).toEqual([410, 204, 404]);
  }
});
