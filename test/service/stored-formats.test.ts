// Every version must open, whole, the data folders that earlier ones wrote. A new format adds a fixture:
// node test/fixtures/data-folders/write.js. An old one is never written again.
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { cleanUp, launchServer, temporaryFolder } from '../../bench/support/server-process.js';
import { migrations } from '../../src/jobs/local/migrations.js';
import { Client, SMALL } from '../support/http.js';

const FIXTURES = join(import.meta.dirname, '../fixtures/data-folders');
const formats = readdirSync(FIXTURES).filter((name) => name.startsWith('format-'));

afterAll(cleanUp);

it('has a fixture for each format', () => expect(formats).toHaveLength(migrations.length));

it.each(formats)('opens %s', async (format) => {
  const folder = temporaryFolder();
  cpSync(join(FIXTURES, format, 'data'), folder, { recursive: true });
  const { replies, events, keyed, unfinished, largeMatrix } = JSON.parse(
    readFileSync(join(FIXTURES, format, 'expected.json'), 'utf8'),
  );
  const client = new Client(
    (await launchServer({ KRYLOVD_DATA_DIR: folder, KRYLOVD_RETENTION_SECONDS: '1e10' })).url,
  );

  for (const [path, body] of Object.entries(replies))
    expect((await client.get(path)).body, path).toMatchObject(body);
  expect(await client.events(keyed)).toMatchObject(events);
  expect((await client.solve(SMALL, { 'idempotency-key': 'kept' })).body.id).toBe(keyed);
  for (const [id, status] of Object.entries(unfinished))
    expect((await client.ended(id)).result.status).toBe(status);
  const { result } = (
    await client.solve({
      matrix: { format: 'stored', id: largeMatrix.id },
      rhs: Array(largeMatrix.shape[0]).fill(1),
    })
  ).body;
  expect(result.status).toBe('converged');
});
