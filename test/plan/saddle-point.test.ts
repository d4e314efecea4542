import { describe, expect, it } from 'vitest';
import {
  analysed,
  chain,
  combination,
  solveWith,
  times,
} from '../../bench/papers/tables/saddle-point-parts.js';
import { RandomStream } from '../../src/numerics/random.js';
import { dense, gallery, multiply, relativeDistance, solve, trueResidual } from '../support/solve.js';

const table = (rows, cols, entry) =>
  Array.from({ length: rows }, (_, i) => Array.from({ length: cols }, (_, j) => entry(i, j)));
const range = (count) => Array.from({ length: count }, (_, k) => k);
const direct = { type: 'direct' };
const saddle = (options = {}) => ({ type: 'saddle-point', ...options });

/** sign [A B'; B 0] with 9 + 4 rows, in which row i is row `order[i]` of that. */
function kkt({ sign = 1, complex = false, order = range(13), change = (value, _i, _j) => value } = {}) {
  const stream = new RandomStream(7);
  const [re, im] = [0, 1].map(() => table(13, 13, () => stream.signed()));
  const part = (values, parity) =>
    table(13, 13, (row, column) => {
      const [i, j] = [order[row], order[column]];
      const value =
        i >= 9 && j >= 9 ? 0 : values[i][j] + parity * values[j][i] + (i === j && parity > 0 ? 12 : 0);
      return sign * change(value, i, j);
    });
  const matrix = dense(part(re, 1), complex ? part(im, -1) : undefined);
  return { matrix, rhs: multiply(matrix, range(13)) };
}

function expectSolved(request) {
  const result = solve(request);
  expect(trueResidual(request.matrix, request.rhs, result.x), result.diagnosis).toBeLessThanOrEqual(1e-8);
  const again = solve({ ...request, method: result.method, preconditioner: result.preconditioner });
  expect(again.x).toEqual(result.x);
  return result;
}

const shuffled = range(13).map((i) => (5 * i + 9) % 13);
const variants = [1, -1].flatMap((sign) =>
  [false, true].flatMap((complex) =>
    [range(13), shuffled].map((order) => ({ sign, complex, order, first: order[0] })),
  ),
);

describe.each(variants)(
  'a KKT matrix of sign $sign, complex $complex, starting with row $first',
  (variant) => {
    it.each([
      ['minres', 'diagonal', 3],
      ['minres', 'product', 2],
      ['gmres', 'triangular', 2],
      ['bramble-pasciak-cg', undefined, 3],
    ])('takes %s with exact blocks in the form %s %d steps', (type, form, steps) => {
      const system = kkt(variant);
      const rhs = multiply(
        system.matrix,
        range(13).map((i) => Math.cos(i)),
      );
      const result = expectSolved({
        ...system,
        rhs,
        method: { type },
        preconditioner: saddle({ form, blocks: [direct, direct] }),
      });
      expect(result.iterations).toBe(steps);
      expect(result.details.preconditioner).toEqual({ sizes: [9, 4], signs: [variant.sign, -variant.sign] });
    });

    it('is solved from index sets, and by bramble-pasciak-cg alone', () => {
      const indices = [true, false].map((leads) =>
        range(13)
          .filter((i) => variant.order[i] < 9 === leads)
          .reverse(),
      );
      expectSolved({ ...kkt(variant), preconditioner: saddle({ indices }) });
      expectSolved({ ...kkt(variant), method: { type: 'bramble-pasciak-cg' } });
    });
  },
);

describe('saddle-point', () => {
  const sizes = [9, 4];

  it.each([
    ['the constraint rows negated', (value, i) => (i >= 9 ? -value : value)],
    [
      'zeros on the diagonal of the leading block',
      (value, i, j) => (Math.max(i, j) < 9 && Math.min(i, j) < 2 ? 0 : value),
    ],
    [
      'a multiplier pinned by a row of the identity',
      (value, i, j) => (Math.max(i, j) === 12 ? Number(i === j) : value),
    ],
    ['an empty row', (value, i, j) => (Math.max(i, j) === 12 ? 0 : value)],
    ['blocks of very different scales', (value, i, j) => value * (Math.max(i, j) < 9 ? 1e6 : 1e-2)],
  ])('copes with %s', (_name, change) => {
    expect(
      expectSolved({ ...kkt({ change }), preconditioner: saddle({ sizes }) }).iterations,
    ).toBeLessThanOrEqual(20);
  });

  it('takes several complex right-hand sides for a real matrix', () => {
    const { matrix } = kkt();
    const columns = [1, 2].map((k) => ({ real: range(13), imag: range(13).map((i) => Math.sin(k * i)) }));
    const { x } = solve({ matrix, rhs: { columns }, preconditioner: saddle({ form: 'product' }) });
    columns.forEach((b, k) => expect(trueResidual(matrix, b, x.columns[k])).toBeLessThanOrEqual(1e-8));
  });

  it('takes a block’s own matrix with either sign', () => {
    const run = (sign) => {
      const matrix = dense(table(4, 4, (i, j) => sign * Number(i === j)));
      return expectSolved({
        ...kkt(),
        method: { type: 'minres' },
        preconditioner: saddle({ blocks: [direct, { ...direct, matrix }] }),
      });
    };
    expect(run(-1).x).toEqual(run(1).x);
  });

  it.each(['stokes', 'cavity-flow'])('takes hardly more steps for %s on a finer mesh', (name) => {
    const [coarse, fine] = [12, 36].map((n) =>
      solve({ matrix: gallery(name, { n }), preconditioner: saddle() }),
    );
    expect([coarse.status, fine.status]).toEqual(['converged', 'converged']);
    expect(fine.iterations).toBeLessThan(1.4 * coarse.iterations);
  });

  it('meets a strong wind with the commutator', () => {
    const matrix = gallery('cavity-flow', { n: 12, wind: 200 });
    const [chosen, diagonal] = ['auto', 'diagonal'].map((schur) =>
      solve({ matrix, preconditioner: saddle({ schur }) }),
    );
    expect(chosen).toMatchObject({
      status: 'converged',
      preconditioner: { form: 'triangular', schur: ['commutator'] },
    });
    expect(chosen.iterations).toBeLessThan(diagonal.iterations / 2);
  });

  it.each([
    ['stokes', { n: 8 }, 2],
    ['stokes', { n: 24 }, 2],
    ['saddle-point-chain', { n: 400, blocks: 6 }, 6],
    ['control-saddle-point', { n: 20 }, 3],
  ])('is exact on %s %j with direct throughout', (name, parameters, count) => {
    const preconditioner = saddle({ blocks: Array(count).fill(direct) });
    const result = solve({ matrix: gallery(name, parameters), method: { type: 'minres' }, preconditioner });
    expect(result.status).toBe('converged');
    expect(result.iterations).toBeLessThanOrEqual(2);
  });

  it('finds a third block behind a second of zeros', () => {
    const matrix = dense([
      [2, 1, 0],
      [1, 0, 3],
      [0, 3, 0],
    ]);
    const result = expectSolved({ matrix, rhs: [4, 10, 6], preconditioner: saddle() });
    expect(result.preconditioner.sizes).toEqual([1, 1, 1]);
    expect(relativeDistance(result.x, [1, 2, 3])).toBeLessThan(1e-12);
  });

  it.each([
    [{ sizes: [9, 5] }, /add up to 14/],
    [{ sizes, indices: [[0], [1]] }, /Leave one out/],
    [{ indices: [range(9), [9, 10, 11]] }, /leave out row 12/],
    [{ indices: [range(10), [9, 10, 11, 12]] }, /row 9, which is taken/],
    [{ indices: [range(13), [13]] }, /out of range/],
    [{ indices: [[9, 10, 11, 12], range(9)] }, /leading block has a zero diagonal/],
    [{ blocks: [direct, direct, direct] }, /blocks has 3 entries/],
    [{ blocks: [direct, { ...direct, matrix: dense([[1]]) }] }, /blocks\[1\]: matrix is 1 x 1/],
    [{ blocks: [{ type: 'krylov' }, direct] }, /changes from step to step/],
    [{ form: 'triangular' }, /not symmetric/],
  ])('refuses %j under minres', (options, message) => {
    expect(() => solve({ ...kkt(), method: { type: 'minres' }, preconditioner: saddle(options) })).toThrow(
      message,
    );
  });

  it('refuses a matrix that shows no blocks', () => {
    expect(() => solve({ matrix: gallery('poisson-2d'), preconditioner: saddle() })).toThrow(
      /no saddle-point blocks/,
    );
  });
});

describe('bramble-pasciak-cg', () => {
  it('names a scaling that is too large', () => {
    const result = solve({ matrix: gallery('stokes'), method: { type: 'bramble-pasciak-cg', scaling: 5 } });
    expect(result).toMatchObject({ status: 'breakdown', diagnosis: expect.stringMatching(/Lower scaling/) });
  });

  it('reaches 1e-12', () => {
    const result = solve({
      matrix: gallery('control-saddle-point'),
      method: { type: 'bramble-pasciak-cg' },
      tolerance: 1e-12,
    });
    expect(result.status).toBe('converged');
  });
});

describe('the algebra of Schur approximations', () => {
  const whole = dense(table(4, 4, (i, j) => (i === j ? 5 + i : 1)));
  const corner = (rows) => ({ format: 'submatrix', matrix: whole, rows, columns: rows });
  const system = {
    matrix: dense([
      [19, 1],
      [1, 11],
    ]),
    rhs: [1, 2],
    method: { type: 'cg' },
  };
  const inverting = (matrix) => solve({ ...system, preconditioner: chain(1, solveWith(direct, matrix)) });

  it('inverts a combination of submatrices', () => {
    expect(
      inverting(
        combination(
          [3, corner([3, 0])],
          [-1, corner({ start: 0, end: 2 })],
          [
            1,
            dense([
              [0, -1],
              [-1, 2],
            ]),
          ],
        ),
      ).iterations,
    ).toBe(1);
  });

  it('adds inverses', () => {
    const terms = [
      chain(
        1,
        times(
          dense([
            [11, 0],
            [0, 0],
          ]),
        ),
      ),
      chain(
        2,
        times(
          dense([
            [0, -0.5],
            [-0.5, 9.5],
          ]),
        ),
      ),
    ];
    expect(solve({ ...system, preconditioner: { type: 'sum', terms } }).iterations).toBe(1);
  });

  it.each([
    [corner([1, 1]), /rows is empty, repeats/],
    [corner({ start: 3, end: 5 }), /from 0 to 3/],
    [combination([1, whole], [1, system.matrix]), /terms\[1\] is 2 x 2/],
    [combination([1e308, system.matrix]), /overflows/],
    [{ format: 'sum', terms: [{ matrix: { format: 'dense' } }] }, /terms\[0\]\.matrix\.data/],
  ])('refuses %j', (matrix, message) => {
    expect(() => inverting(matrix)).toThrow(message);
  });
});

describe('the saddle-point analysis', () => {
  it.each([0, 1, 2])('names block %d when that is the weak one', (weak) => {
    const blocks = range(3).map((j) => chain(j === weak ? 0.01 : 1, solveWith(direct)));
    const matrix = gallery('saddle-point-chain', { blocks: 3 });
    const found = analysed({ matrix, preconditioner: saddle({ blocks }), saddlePoint: {} });
    expect(found).toMatchObject({ weakestBlock: weak, estimate: false });
  });

  it('gives the golden ratio for exact blocks of either sign and field', () => {
    const { matrix } = kkt({ sign: -1, complex: true, order: shuffled });
    const { bounds, spectrum } = analysed({
      matrix,
      preconditioner: saddle({ schur: 'exact' }),
      saddlePoint: {},
    });
    const golden = (1 + Math.sqrt(5)) / 2;
    for (const { negative, positive } of [bounds, spectrum])
      expect(relativeDistance([...negative, ...positive], [1 - golden, 1 - golden, 1, golden])).toBeLessThan(
        1e-10,
      );
  });

  it('labels an estimate, and gives enclosed flow no ceiling', () => {
    const found = analysed({ matrix: gallery('stokes'), saddlePoint: {} });
    expect(found).toMatchObject({ estimate: true, spectrum: { estimate: true } });
    expect(found.stepCeiling).toBeUndefined();
    expect(found.findings[0]).toMatch(/estimate/);
  });

  it.each([
    [{ saddlePoint: {} }, /Send either/],
    [
      {
        saddlePoint: {
          intervals: {
            diagonal: [
              [1, 1],
              [0, 0],
            ],
            coupling: [],
          },
        },
      },
      /one fewer/,
    ],
    [{ matrix: gallery('control-saddle-point'), saddlePoint: {} }, /alternating sign/],
    [{ matrix: gallery('cavity-flow', { wind: 1 }), saddlePoint: {} }, /not symmetric/],
  ])('refuses %j', (request, message) => {
    expect(() => analysed(request)).toThrow(message);
  });
});
