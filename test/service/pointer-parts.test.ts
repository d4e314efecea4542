import { afterAll, beforeAll, expect, it } from 'vitest';
import { cleanUp, launchServer } from '../../bench/support/server-process.js';

let url;
beforeAll(async () => ({ url } = await launchServer()));
afterAll(cleanUp);

async function solve(rhs, parts) {
  const body = new FormData();
  body.append(
    'request',
    JSON.stringify({
      matrix: {
        format: 'dense',
        data: [
          [2, 0],
          [0, 4],
        ],
      },
      rhs,
    }),
  );
  for (const [name, text] of parts) body.append(name, text);
  return (await fetch(`${url}/v1/solve`, { method: 'POST', body })).json();
}

it('puts each file at the place that its name points to', async () => {
  const parts = [
    ['/rhs/columns/2', '6\n4\n'],
    ['/rhs/columns/0', '2\n8\n'],
  ];
  const { result } = await solve({ columns: [null, [0, 4], null] }, parts);
  [1, 2, 0, 1, 3, 1].forEach((value, k) => expect(result.x.columns.flat()[k]).toBeCloseTo(value, 12));
});

it.each(['/rhs', '/rhs/2', '/x0', '/rhs/0/a', '/__proto__/__proto__'])(
  'refuses %s, where no null stands',
  async (name) => {
    const { status, detail } = await solve([1, 1], [[name, '1\n2\n']]);
    expect([status, detail]).toEqual([400, expect.stringContaining('must hold null')]);
  },
);

it('refuses too many parts, rather than drop the last', async () => {
  const parts = Array.from({ length: 1100 }, (_, k) => [`/rhs/columns/${k}`, '1\n2\n']);
  expect((await solve([1, 1], parts)).detail).toMatch(/over \d+ parts/);
});
