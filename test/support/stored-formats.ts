// Every version must open, whole, what earlier ones stored. A new format adds a fixture:
// node test/fixtures/data-folders/write.js [redis]. An old one is never written again.
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { launchServer, temporaryFolder } from '../../bench/support/server-process.js';
import { Client, SMALL } from './http.js';
import { metric } from './sharing.js';

/** `settingsFor` gets a copy of a fixture's data, and gives the settings of a server that uses them. */
export function testStoredFormats(name, latest, settingsFor) {
  const fixtures = join(import.meta.dirname, '../fixtures', name);
  const formats = readdirSync(fixtures).filter((entry) => entry.startsWith('format-'));

  it('has a fixture for each format', () => expect(formats).toHaveLength(latest));

  it.each(formats)('opens %s', async (format) => {
    const folder = temporaryFolder();
    cpSync(join(fixtures, format, 'data'), folder, { recursive: true });
    const { replies, events, keyed, unfinished, largeMatrix } = JSON.parse(
      readFileSync(join(fixtures, format, 'expected.json'), 'utf8'),
    );
    const client = new Client(
      (await launchServer({ ...(await settingsFor(folder)), KRYLOVD_RETENTION_SECONDS: '1e10' })).url,
    );

    for (const [path, body] of Object.entries(replies))
      expect((await client.get(path)).body, path).toMatchObject(body);
    expect(await client.events(keyed)).toMatchObject(events);
    expect((await client.solve(SMALL, { 'idempotency-key': 'kept' })).body.id).toBe(keyed);
    for (const [id, status] of Object.entries(unfinished))
      expect((await client.ended(id)).result.status).toBe(status);
    const ones = Array(largeMatrix.shape[0]).fill(1);
    for (const request of [
      { matrix: { format: 'stored', id: largeMatrix.id }, rhs: ones },
      { ...SMALL, rhs: { job: keyed } },
    ])
      expect((await client.solve(request)).body.result.status).toBe('converged');

    await client.delete('/v1/jobs?kind=solve');
    await client.delete(`/v1/matrices/${largeMatrix.id}`);
    const left = await metric(client, 'stored_bytes');
    expect(left > 0 && left < largeMatrix.bytes, `${left} bytes`).toBe(true);
  });
}
