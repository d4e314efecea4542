import { expect, it } from 'vitest';
import { gridMatrix, shuffled } from '../../../src/numerics/gallery/grid.js';
import { RandomStream } from '../../../src/numerics/random.js';
import { csrInArena, firstAsymmetry } from '../../../src/numerics/sparse/csr.js';
import { scoped } from '../../../src/runtime/arena.js';

const grid = () => gridMatrix({ n: 90, dimension: 2, diffusion: ([x, y]) => 1 + x * y });

it.each([
  ['in order', grid],
  ['shuffled', () => shuffled(grid(), 1)],
])('finds one asymmetric entry anywhere in a matrix %s, and forgives rounding', (_, make) =>
  scoped(() => {
    const A = csrInArena(make());
    const stream = new RandomStream();
    expect(firstAsymmetry(A)).toBeUndefined();
    for (let trial = 0; trial < 40; trial++) {
      const row = Math.floor(A.rows * stream.uniform());
      const k = A.indptr[row] + Number(A.indices[A.indptr[row]] === row);
      const value = A.data[k];
      A.data[k] = value * (1 + 1e-15);
      expect(firstAsymmetry(A)).toBeUndefined();
      A.data[k] = trial % 2 ? -value : value * (1 + 1e-10);
      const found = firstAsymmetry(A);
      expect([found.row, found.column].sort()).toEqual([row, A.indices[k]].sort());
      A.data[k] = value;
    }
  }),
);
