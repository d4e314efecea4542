import { afterAll, expect, it } from 'vitest';
import { TWO_OWNERS } from '../../bench/support/crowd.js';
import { cleanUp, launchServer, temporaryFolder } from '../../bench/support/server-process.js';
import { SetupCache } from '../../src/compute/setup-cache.js';
import { Turns } from '../../src/jobs/turns.js';
import { readConfig } from '../../src/server/config.js';
import { ownerOfBareKey } from '../../src/server/keys.js';
import { endless, T } from '../support/http.js';
import { describeSharing, keyed } from '../support/sharing.js';
import { gallery, solve } from '../support/solve.js';

afterAll(cleanUp);

describeSharing(launchServer);

it('lets one owner have all input threads, and another still have one at once', async () => {
  const turns = new Turns(2, 1);
  const served = [];
  const leaves = [];
  for (const owner of 'aaaabbc') turns.take(owner).then((leave) => served.push(owner) && leaves.push(leave));
  await expect.poll(() => served.join('')).toBe('aab');
  leaves.shift()();
  await expect.poll(() => served.join('')).toBe('aabc');
});

it('analyses a pattern once for each owner', () => {
  const cache = new SetupCache(2 ** 26);
  for (const [k, owner] of ['alice', 'alice', 'bob'].entries()) {
    cache.tenant = owner;
    const matrix = { format: 'sum', terms: [{ matrix: gallery('poisson-2d', { n: 40 }), scale: k + 1 }] };
    solve({ matrix, rhs: Array(1600).fill(1), method: { type: 'direct' } }, { cache });
  }
  expect(cache.analyses.entries.map(({ owner }) => owner)).toEqual(['alice', 'bob']);
  while (cache.reclaim());
});

it("gives a bare key's data to an owner, whose key can then change", async () => {
  const folder = { KRYLOVD_DATA_DIR: temporaryFolder(), KRYLOVD_CORES: '1' };
  const before = await launchServer({ ...folder, KRYLOVD_API_KEYS: 'old' });
  const matrix = await keyed(before, 'old').store(T);
  await before.stop();
  const named = `${ownerOfBareKey('old')}=new==, old=other`;
  const after = await launchServer({ ...folder, KRYLOVD_NAMED_KEYS: named });
  expect((await keyed(after, 'new==').get('/v1/matrices')).body.matrices).toEqual([matrix]);
  expect((await keyed(after, 'other').get('/v1/matrices')).body.matrices).toEqual([]);
  expect((await keyed(after, 'old').get('/v1/matrices')).status).toBe(401);
});

it.each(['secret', 'a=secret,b=secret'])(
  'refuses KRYLOVD_NAMED_KEYS=%s, and does not repeat the key',
  (keys) => {
    expect(() => readConfig({ KRYLOVD_NAMED_KEYS: keys })).toThrow(/^(?!.*secret).*KRYLOVD_NAMED_KEYS/);
  },
);

it('keeps a sequence on its thread', async () => {
  const server = await launchServer({ ...TWO_OWNERS, KRYLOVD_CORES: '2' });
  const client = keyed(server, 'key-of-busy');
  const step = {
    matrix: gallery('poisson-2d', { n: 20 }),
    preconditioner: { type: 'ic' },
    sequence: 'steps',
  };
  const long = await client.underWay(endless());
  await client.solve(step);
  await client.cancel(long);
  const { result } = (await client.solve(step)).body;
  expect(result.cached || result.reuse?.setup === 'kept').toBe(true);
});
