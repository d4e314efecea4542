// A thread's caches are shared by all owners. One who floods them evicts only their own entries.
import { afterEach, describe, expect, it } from 'vitest';
import { SetupCache } from '../../src/compute/setup-cache.js';
import { AnalysisCache } from '../../src/numerics/direct/analysis-cache.js';
import { arenaUsage, budgetArena, uint8 } from '../../src/runtime/arena.js';

const MIB = 2 ** 20;
const range = (from, to) => Array.from({ length: to - from }, (_, k) => from + k);

describe('the set-up cache', () => {
  let cache;
  afterEach(() => {
    while (cache.reclaim());
    budgetArena(Infinity);
  });

  /** Runs a job for each key, and returns a function that lists the keys still cached. */
  function fill(tenant, keys, bytes) {
    cache.tenant = tenant;
    const entries = keys.map((key) => {
      const entry = cache.hold(`${key}`, () => uint8(bytes));
      cache.finishJob(true);
      return entry;
    });
    return () => {
      const left = keys.filter((_, k) => cache.holdAgain(entries[k]));
      cache.finishJob(true);
      return left;
    };
  }

  it('gives one owner the whole budget, and a second one half of it', () => {
    cache = new SetupCache(8.5 * MIB);
    const first = fill('a', range(0, 12), MIB);
    expect(first()).toEqual(range(4, 12));
    const second = fill('b', range(0, 12), MIB);
    expect([first(), second()]).toEqual([range(8, 12), range(8, 12)]);
  });

  it.each([
    ['bytes', 20, MIB, 5],
    ['entries', 100, 8, 61],
    ['one entry above the budget', 1, 9 * MIB, 0],
  ])('keeps an owner within an equal share from a flood of %s', (_, count, bytes, kept) => {
    cache = new SetupCache(8.5 * MIB);
    const modest = fill('a', range(0, 3), MIB);
    const flood = fill('b', range(0, count), bytes);
    expect([modest(), flood()]).toEqual([range(0, 3), range(count - kept, count)]);
  });

  it('frees memory for a running job at the cost of the owner who holds the most', () => {
    cache = new SetupCache(64 * MIB);
    budgetArena(arenaUsage().used + 6.5 * MIB, cache);
    const modest = fill('a', range(0, 2), MIB);
    const flood = fill('b', range(0, 10), MIB);
    expect([modest(), flood()]).toEqual([range(0, 2), range(6, 10)]);
  });
});

describe('the cache of symbolic analyses', () => {
  const after = (...batches) => {
    const cache = new AnalysisCache();
    for (const [owner, count, bytes] of batches)
      for (const k of range(0, count)) cache.put({ owner, bytes, name: `${owner}${k}` });
    return cache.entries.map(({ name }) => name).join(' ');
  };

  it('gives one owner all of it', () => {
    expect(after(['a', 10, 1])).toBe('a2 a3 a4 a5 a6 a7 a8 a9');
    expect(after(['a', 6, 32 * MIB])).toBe('a2 a3 a4 a5');
  });

  it('keeps an owner within an equal share from a flood of entries or of bytes', () => {
    expect(after(['a', 4, 16 * MIB], ['b', 10, 1])).toBe('a0 a1 a2 a3 b6 b7 b8 b9');
    expect(after(['a', 4, MIB], ['b', 3, 60 * MIB])).toBe('a0 a1 a2 a3 b1 b2');
  });
});
