import fc from 'fast-check';
import { expect, it } from 'vitest';
import { SetupCache } from '../../src/compute/setup-cache.js';
import { LimitError } from '../../src/data/errors.js';
import { axpy, norm } from '../../src/numerics/kernels/vector.js';
import {
  allOrNothing,
  arenaUsage,
  budgetArena,
  float64,
  lazily,
  ptr,
  scoped,
  uint8,
  unclearedBytes,
  withScratch,
} from '../../src/runtime/arena.js';
import { GUARD_BYTES } from '../../src/runtime/guards.js';
import { Heap } from '../../src/runtime/heap.js';

it('never hands out an address twice, and is whole again when all is given back', () => {
  const steps = fc.array(
    fc.record({ size: fc.integer({ min: 1, max: 50 }), give: fc.option(fc.nat(), { freq: 2 }) }),
    { maxLength: 60 },
  );
  const property = fc.property(steps, (actions) => {
    const heap = new Heap(0, 1000);
    const held = [];
    for (const { size, give } of actions) {
      if (give !== null && held.length > 0) heap.give(held.splice(give % held.length, 1)[0]);
      const block = heap.take(size);
      if (block) held.push(block);
      held
        .sort((a, b) => a.start - b.start)
        .forEach((next, k) =>
          expect(next.start).toBeGreaterThanOrEqual(k && held[k - 1].start + held[k - 1].size),
        );
    }
    for (const block of held) heap.give(block);
    expect(heap.take(1000)).toEqual({ start: 0, size: 1000 });
  });
  fc.assert(property, { seed: 2, numRuns: 40 });
});

it('frees by scope, and zeroes what it hands out again', () => {
  const before = arenaUsage().used;
  scoped(() => {
    const later = lazily(() => float64(8).fill(1));
    scoped(() => later());
    withScratch((scratch) => scratch.float64(100_000).fill(7));
    expect(() => allOrNothing(() => [float64(1000), float64(NaN)])).toThrow(RangeError);
    expect(arenaUsage().used - before).toBe(64 + GUARD_BYTES);
    expect(norm(float64(100_000))).toBe(0);
    expect(later()[7]).toBe(1);
  });
  expect(arenaUsage().used).toBe(before);
});

it('refuses an array from outside, and a size past its limit', () => {
  expect(() => ptr(new Float64Array(1))).toThrow(TypeError);
  expect(() => float64(2 ** 29)).toThrow(LimitError);
});

it('finds an overrun, a short array, and a read of unwritten or freed memory', () => {
  const overrun = () =>
    scoped(() => {
      const { buffer, byteOffset } = float64(3);
      new Float64Array(buffer, byteOffset, 4).fill(1);
    });
  expect(overrun).toThrow('An array of 24 bytes was written past its end.');
  expect(() => scoped(() => axpy(1, float64(3), float64(4)))).toThrow(
    'x of combine has 3 values, and needs 4.',
  );
  expect([...scoped(() => float64(2))]).toEqual([NaN, NaN]);
  scoped(() => expect([...unclearedBytes(2)]).toEqual([255, 255]));
});

it('works above 2 GiB', () =>
  scoped(() => {
    budgetArena(Infinity);
    uint8(2 ** 31);
    // Other tests may have left gaps lower down.
    while (ptr(float64(40_000)) < 2 ** 31);
    const [x, y] = [float64(40_000).fill(3), float64(40_000)];
    axpy(2, x, y);
    expect([ptr(x) > 2 ** 31, norm(y)]).toEqual([true, 1200]);
  }));

it('takes memory back from the cache before it gives up, but nothing that the job holds', () => {
  const cache = new SetupCache(2 ** 30);
  const hold = (key) => cache.hold(key, () => float64(2 ** 17));
  budgetArena(arenaUsage().used + 2.5 * 2 ** 20, cache);
  for (const key of ['a', 'b', 'a']) {
    hold(key);
    cache.finishJob(true);
  }
  expect([hold('c').reused, hold('a').reused]).toEqual([false, true]);
  expect(() => hold('b')).toThrow(LimitError);
  cache.finishJob(false);
  budgetArena(Infinity);
});
