import { describe, expect, it } from 'vitest';
import { Complex, widthOf } from '../../src/data/scalar.js';
import { Tall } from '../../src/numerics/block/tall.js';
import { gridMatrix } from '../../src/numerics/gallery/grid.js';
import { combine, combineThree, dot, norm, setColumn } from '../../src/numerics/kernels/vector.js';
import { Level } from '../../src/numerics/multigrid/level.js';
import { chebyshevSmoother, gaussSeidelSmoother } from '../../src/numerics/multigrid/smoothers.js';
import { columnOf, Columns } from '../../src/numerics/operators/columns.js';
import { RandomStream } from '../../src/numerics/random.js';
import { csrInArena } from '../../src/numerics/sparse/csr.js';
import { float64, float64From, scoped } from '../../src/runtime/arena.js';

const stream = new RandomStream(5);
const random = (length) => stream.fillSigned(float64(length));
const distance = (x, y) => Math.sqrt(combine(1, x, -1, y, float64(x.length))) / norm(y);

describe.each(['real', 'complex'] as const)('%s blocks', (field) => {
  const width = widthOf(field);
  const scalar = () => new Complex(stream.signed(), (width - 1) * stream.signed());

  it.each([1, 3, 16, 19])('combines %d columns as it does each alone', (count) =>
    scoped(() => {
      const blocks = Array.from({ length: 5 }, () => random(width * 1201 * count));
      const [a, b, c] = [0, 1, 2].map(() => Array.from({ length: count }, scalar));
      const columns = new Columns(field, count);
      columns.combine(blocks[3], [
        [b, blocks[1]],
        [c, blocks[2]],
      ]);
      const sums = columns.addAndDot(a, blocks[0], blocks[3], blocks[4]);
      const measured = columns.measure(blocks[4], blocks[3]);
      for (let j = 0; j < count; j++) {
        const [x, y, z, out, w] = blocks.map((block) => columnOf(field, block, count, j));
        combineThree(a[j], x, b[j], y, c[j], z, z);
        expect(distance(out, z)).toBeLessThan(1e-15);
        expect(sums.norms[j]).toBeCloseTo(norm(z), 10);
        expect(measured.norms[j]).toBeCloseTo(norm(w), 10);
        for (const { dots } of [sums, measured])
          expect(dots[j].minus(dot(field, w, z)).abs()).toBeLessThan(1e-11);
      }
    }),
  );

  it.each([1, 1e-4, 1e-10, 0])('orthonormalises columns that differ by %d', (gap) =>
    scoped(() => {
      const [rows, cols] = [2000, 5];
      const x = random(width * rows * cols);
      const near = columnOf(field, x, cols, 1);
      combine(gap, random(near.length), 1, near, near);
      setColumn(field, x, 3, near);
      const [q, product] = [float64From(x), float64(x.length)];
      const tall = new Tall(field, rows, cols);
      tall.multiply(q, tall.orthonormalize(q, product), product);
      expect(distance(product, x)).toBeLessThan(1e-12);
      for (let i = 0; i < cols; i++) {
        for (let j = 0; j <= i; j++)
          expect(dot(field, columnOf(field, q, cols, i), columnOf(field, q, cols, j)).abs()).toBeCloseTo(
            Number(i === j),
            11,
          );
      }
    }),
  );
});

it.each([2, 7, 15, 16])('smooths %d real columns as it does each alone', (count) =>
  scoped(() => {
    const level = new Level(csrInArena(gridMatrix({ n: 9, dimension: 2, wind: () => 3 })), false);
    for (const smoother of [chebyshevSmoother(level, 3), gaussSeidelSmoother(level, 3)]) {
      for (const [stage, index] of [
        ['pre', 0],
        ['pre', 2],
        ['post', 0],
        ['post', 1],
      ] as const) {
        const sweep = ([b, x, y]: Float64Array[], columns) =>
          smoother.sweep({ stage, index, b, x: index === 0 ? undefined : x, y, columns });
        const blocks = [0, 1, 2].map(() => random(81 * count));
        const alone = Array.from({ length: count }, (_, j) =>
          blocks.map((block) => columnOf('real', block, count, j)),
        );
        sweep(blocks, count);
        alone.forEach((vectors, j) => {
          sweep(vectors, 1);
          expect(distance(columnOf('real', blocks[2], count, j), vectors[2])).toBeLessThan(1e-14);
        });
      }
    }
  }),
);
