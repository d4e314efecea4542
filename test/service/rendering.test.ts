import { readFileSync } from 'node:fs';
import { afterAll, expect, it } from 'vitest';
import { cleanUp, temporaryFolder } from '../../bench/support/server-process.js';
import { joined, writeBlob } from '../../workers/blobs.js';
import { render } from '../../workers/rendering.js';

afterAll(cleanUp);

it('writes JSON in pieces whose length does not grow with the array, and into the spool past its memory', () => {
  const spool = temporaryFolder();
  const rendered = (rows, memoryBytes) => {
    const x = { rows, cols: 2, field: 'real', data: new Float64Array(2 * rows).map((_, k) => k % 2) };
    const blob = writeBlob({ arrays: { x } }, spool);
    return render({ blob, view: { as: 'job', job: '{"result":{"n":1}}' }, memoryBytes }, { spool }).content;
  };
  const longest = (rows) => Math.max(...rendered(rows, Infinity).pieces.map(({ length }) => length));
  expect(longest(400_000)).toBe(longest(100_000));
  expect(JSON.parse(readFileSync(rendered(100_000, 1000).path, 'utf8'))).toEqual({
    result: { n: 1, x: { columns: [Array(100_000).fill(0), Array(100_000).fill(1)] } },
  });
});

it('joins pieces into shared memory at any alignment', () => {
  const pieces = [Uint8Array.of(9, 1, 2, 3).subarray(1), new Uint8Array(), Uint8Array.of(4)];
  const memory = new Uint8Array(new SharedArrayBuffer(8));
  joined(pieces, memory.subarray(2, 7));
  expect([...memory]).toEqual([0, 0, 1, 2, 3, 4, 0, 0]);
});
