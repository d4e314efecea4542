// Related solves share their set-up, and each is still right.
import { afterEach, describe, expect, it } from 'vitest';
import { SetupCache } from '../../src/compute/setup-cache.js';
import { InputError } from '../../src/data/errors.js';
import { dense, gallery, multiply, relativeDistance, solve } from '../support/solve.js';
import { add, csr, emptyRows, errorOf, laplacian, mapEntries, times } from '../support/sparse.js';

const N = 120;
const cache = new SetupCache(2 ** 30);
const run = (request) => solve(request, { cache });
afterEach(() => {
  cache.tenant = '';
  while (cache.reclaim());
});

const exact = Array.from({ length: N * N }, (_, i) => Math.sin(i / 300) + 2);
const transposed = (rows) => {
  const columns = emptyRows(rows.length);
  rows.forEach((row, i) => row.forEach((value, j) => add(columns, j, i, value)));
  return columns;
};

describe('one set-up', () => {
  // With identity rows and units by row, which the preparation must undo for both.
  const rows = mapEntries(laplacian(N, 0.05), (value, i) => value * 2 ** (i % 7)).map((row, i) =>
    i % N === 0 ? new Map([[i, 1]]) : row,
  );
  const matrix = csr(rows);

  it.each([
    {},
    { method: { type: 'direct' } },
    { method: { type: 'gmres' }, preconditioner: { type: 'ilu' } },
  ])('serves the transpose, more columns and complex ones: %j', (named) => {
    const plan = { ...named, tolerance: 1e-10 };
    const b = times(rows, exact);
    expect(run({ matrix, rhs: b, ...plan }).cached).toBe(false);
    const results = [
      run({ matrix, rhs: times(transposed(rows), exact), operation: 'transpose', ...plan }),
      run({ matrix, rhs: { columns: [b, b, b, b] }, ...plan }),
      run({ matrix, rhs: { real: b, imag: b }, ...plan }),
    ];
    for (const { x, cached, status } of results)
      expect([status, cached, errorOf(x.columns?.[3] ?? x.imag ?? x, exact) < 1e-5]).toEqual([
        'converged',
        true,
        true,
      ]);
  });

  it.each([{}, { method: { type: 'direct' } }, { method: { type: 'cg' }, preconditioner: { type: 'amg' } }])(
    'knows the error of the reactions, which identity rows give a stiff transpose: %j',
    (plan) => {
      const stiff = mapEntries(laplacian(N), (value) => 1e10 * value).map((row, i) =>
        i % N === 0 ? new Map([[i, 1]]) : row,
      );
      const rhs = times(transposed(stiff), exact);
      const { x, errorEstimate } = run({ matrix: csr(stiff), rhs, operation: 'transpose', ...plan });
      const error = relativeDistance(exact, x);
      expect(Math.abs(Math.log10(errorEstimate / error))).toBeLessThan(2);
      if (plan.method?.type !== 'cg') expect(error).toBeLessThan(1e-5);
    },
  );

  it('tells the transpose of a complex matrix from its adjoint', () => {
    const [re, im] = [
      [
        [2, 1],
        [0.5, 3],
      ],
      [
        [1, -1],
        [2, 0],
      ],
    ];
    const flip = (M, sign) => M.map((_, i) => M.map((row) => sign * row[i]));
    const x = { real: [1, 2], imag: [-1, 3] };
    for (const [operation, sign] of [
      ['transpose', 1],
      ['adjoint', -1],
    ]) {
      const rhs = multiply(dense(flip(re, 1), flip(im, sign)), x);
      expect(relativeDistance(run({ matrix: dense(re, im), rhs, operation }).x, x)).toBeLessThan(1e-14);
    }
  });

  it('from a matrix of its own serves any system', () => {
    const preconditioner = { type: 'direct', matrix: csr(laplacian(N)) };
    const cached = [1e-4, 2e-4].map((shift) => {
      const shifted = mapEntries(laplacian(N), (value, i, j) => value + (i === j ? shift : 0));
      const result = run({
        matrix: csr(shifted),
        rhs: times(shifted, exact),
        method: { type: 'cg' },
        preconditioner,
      });
      expect(errorOf(result.x, exact)).toBeLessThan(1e-6);
      return result.cached;
    });
    expect(cached).toEqual([false, true]);
  });
});

describe('a sequence', () => {
  const at = (t, wind = 0) => laplacian(N, wind, (i, j) => 2 + Math.sin(i / 20 + t) * Math.cos(j / 15));
  const step = (rows, options = {}) => {
    const result = run({ matrix: csr(rows), rhs: rows.map(() => 1), sequence: 'a', ...options });
    const alone = solve({ matrix: csr(rows), rhs: rows.map(() => 1), method: { type: 'direct' } });
    expect([result.status, errorOf(result.x, alone.x) < 1e-6]).toEqual(['converged', true]);
    return result;
  };

  it.each([
    [0, {}],
    [0.05, {}],
    [0, { method: { type: 'direct' } }],
  ])('keeps its set-up and takes fewer steps, with a wind of %s and %j', (wind, plan) => {
    const results = [0, 1, 2, 3, 4, 5].map((k) => step(at(0.01 * k, wind), plan));
    expect(results.map(({ reuse }) => reuse)).toEqual([
      { setup: 'rebuilt', guess: false },
      ...Array(5).fill({ setup: 'kept', guess: true }),
    ]);
    expect(results[5].iterations).toBeLessThanOrEqual(results[1].iterations / 2);
  });

  it('refreshes multigrid once the matrix has moved on', () => {
    const setups = Array.from({ length: 8 }, (_, k) => step(at(0.4 * k)).reuse.setup);
    expect(setups).toContain('refreshed');
  });

  it('takes any matrix after any other', () => {
    const others = [at(0), laplacian(N, 0, (i, j) => 10 ** (3 * Math.sin(i * j))), laplacian(50), at(0, 2)];
    expect(others.map((rows) => step(rows).reuse.setup)).toEqual(Array(4).fill('rebuilt'));
    expect(run({ matrix: dense([[0]], [[2]]), rhs: [4], sequence: 'a' }).x).toEqual({
      real: [0],
      imag: [-2],
    });
  });

  it('stops guessing among unrelated systems, until one is near the last again', () => {
    const guesses = [1, 2, 3, 3.001].map((k) => {
      const rows = laplacian(N, 0, (i, j) => 10 ** Math.sin((k * i) / 9 + j / 7));
      const rhs = rows.map((_, i) => Math.sin(k * i));
      return run({ matrix: csr(rows), rhs, sequence: 'a' }).reuse.guess;
    });
    expect(guesses).toEqual([false, true, false, true]);
  });

  it('belongs to its owner, and survives an eviction', () => {
    step(at(0));
    cache.tenant = 'another';
    expect(step(at(0.01)).reuse).toEqual({ setup: 'rebuilt', guess: false });
    while (cache.reclaim());
    expect(step(at(0.02)).reuse.setup).toBe('rebuilt');
  });

  it('holds no more memory as it goes on', () => {
    const held = Array.from({ length: 14 }, (_, k) => (step(at(0.002 * k)), cache.reclaimableBytes()));
    expect(held[13]).toBeLessThanOrEqual(held[9]);
  });
});

describe('a matrix made of others', () => {
  const [K, M] = [
    dense([
      [2, -1],
      [-1, 2],
    ]),
    { format: 'coo', shape: [2, 2], row: [0, 1], col: [0, 1], data: [1, 3] },
  ];

  it('may be a sum with complex scales, or a part', () => {
    const sum = { format: 'sum', terms: [{ matrix: K }, { scale: { real: -4, imag: 2 }, matrix: M }] };
    const x = { real: [1, 2], imag: [0, 1] };
    const rhs = multiply(
      dense(
        [
          [-2, -1],
          [-1, -10],
        ],
        [
          [2, 0],
          [0, 6],
        ],
      ),
      x,
    );
    expect(relativeDistance(solve({ matrix: sum, rhs }).x, x)).toBeLessThan(1e-14);
    expect(
      solve({
        matrix: { format: 'submatrix', matrix: M, rows: [1], columns: { start: 1, end: 2 } },
        rhs: [6],
      }).x,
    ).toEqual([2]);
  });

  it('is refused by name if its terms are unlike', () => {
    const matrix = { format: 'sum', terms: [{ matrix: K }, { matrix: dense([[1]]) }] };
    expect(() => solve({ matrix, rhs: [1, 1] })).toThrow(InputError);
    expect(() => solve({ matrix, rhs: [1, 1] })).toThrow('matrix: terms[1] is 1 x 1');
  });
});

it('takes the rigid-body modes from coordinates', () => {
  const n = 14;
  const matrix = gallery('elasticity', { n });
  const modes = solve({
    matrix,
    preconditioner: { type: 'amg', nearNullspace: gallery('elasticity', { n }, 'near-nullspace') },
  });
  const nodes = Array.from({ length: n * (n + 1) ** 2 }, (_, k) => [
    1 + (k % n),
    Math.floor(k / n) % (n + 1),
    Math.floor(k / n / (n + 1)),
  ]);
  for (const points of [nodes, nodes.flatMap((point) => [point, point, point])]) {
    const coordinates = { columns: [0, 1, 2].map((axis) => points.map((point) => 1e6 + point[axis])) };
    expect(solve({ matrix, preconditioner: { type: 'amg' }, coordinates }).iterations).toBeLessThanOrEqual(
      modes.iterations + 1,
    );
  }
  expect(solve({ matrix, preconditioner: { type: 'amg' } }).iterations).toBeGreaterThan(modes.iterations + 2);
  expect(() => solve({ matrix, coordinates: Array(11).fill(0) })).toThrow('coordinates is 11 x 1');
});
