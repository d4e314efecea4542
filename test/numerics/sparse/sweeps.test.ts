// ILU(0) in parts against the plain factorisation of the same diagonal blocks.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { widthOf } from '../../../src/data/scalar.js';
import { dot } from '../../../src/numerics/kernels/vector.js';
import { incompleteLu } from '../../../src/numerics/preconditioners/no-fill.js';
import { RandomStream } from '../../../src/numerics/random.js';
import { TripletList } from '../../../src/numerics/sparse/assemble.js';
import { SparseMatrix } from '../../../src/numerics/sparse/matrix.js';
import { float64, scoped } from '../../../src/runtime/arena.js';
import { gallery, relativeDistance, solve } from '../../support/solve.js';

const stream = new RandomStream(3);

const cases = fc.record({
  field: fc.constantFrom('real', 'real', 'real', 'complex'),
  rows: fc.integer({ min: 1, max: 150 }),
  parts: fc.integer({ min: 1, max: 5 }),
  offsets: fc.subarray([-30, -11, -8, -3, -1, 1, 2, 8, 9, 25]),
  density: fc.constantFrom(1, 0.97, 0.5),
  units: fc.constantFrom(1, 1, 1e-60),
  columns: fc.constantFrom(1, 1, 1, 3),
});

it('is the factorisation of the diagonal blocks, whatever the pattern, the units and what the output held', () => {
  const property = fc.property(cases, ({ field, rows, parts, offsets, density, units, columns }) =>
    scoped(() => {
      const partOf = (i) => Math.floor(i / (8 * Math.ceil(rows / parts / 8)));
      const [whole, blocks] = [0, 1].map(() => new TripletList(rows, rows, field));
      for (let i = 0; i < rows; i++) {
        for (const j of [0, ...offsets.filter(() => stream.uniform() < density)].map(
          (offset) => i + offset,
        )) {
          const value = [i === j ? 12 : stream.signed(), stream.signed()].map((v) => v * (i % 2 ? units : 1));
          if (j < 0 || j >= rows) continue;
          whole.add(i, j, ...value);
          if (partOf(i) === partOf(j)) blocks.add(i, j, ...value);
        }
      }
      const M = incompleteLu(new SparseMatrix(whole.toCsr()), 0, parts);
      const [b, c, x, y, expected] = Array.from({ length: 5 }, () =>
        float64(widthOf(field) * rows * columns),
      );
      b.set(b.map((_, k) => stream.signed() * (Math.floor(k / widthOf(field) / columns) % 2 ? units : 1)));
      M.apply(b, x.fill(NaN), columns);
      incompleteLu(new SparseMatrix(blocks.toCsr())).apply(b, expected, columns);
      expect(relativeDistance([...x], [...expected])).toBeLessThan(2e-7);
      M.applyAdjoint(stream.fillSigned(c), y, columns);
      expect(
        dot(field, c, x)
          .minus(dot(field, y, b))
          .abs(),
      ).toBeLessThan(1e-13);
    }),
  );
  fc.assert(property, { seed: 1, numRuns: 200 });
});

it('costs a convection problem few steps, and gives the same bits on any number of threads', () => {
  const matrix = gallery('convection-diffusion', { n: 21, dimension: 3, rhs: 'random' });
  const run = (options, threads = 1) =>
    solve(
      { matrix, method: { type: 'bicgstab' }, preconditioner: { type: 'ilu', ...options } },
      { supervisor: { threads: () => threads } },
    );
  const [one, three] = [run({ parts: 4 }), run({ parts: 4 }, 3)];
  expect(one.status).toBe('converged');
  expect(one.iterations).toBeLessThanOrEqual(run({}).iterations + 5);
  expect(three.x).toEqual(one.x);
  expect(() => run({ parts: 2, dropTolerance: 0.01 })).toThrow('parts does not go with dropTolerance');
});
