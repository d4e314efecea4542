import fc from 'fast-check';
import { expect, it } from 'vitest';
import { RandomStream } from '../../../src/numerics/random.js';
import { TripletList } from '../../../src/numerics/sparse/assemble.js';
import { multiplyMatrices } from '../../../src/numerics/sparse/product.js';
import { scoped } from '../../../src/runtime/arena.js';

/** Small whole numbers, so that every sum is exact and some cancel. */
function randomMatrix(rows, cols, perRow, field, stream) {
  const list = new TripletList(rows, cols, field);
  const below = (count) => Math.floor(count * stream.uniform());
  for (let k = 0; k < rows * perRow; k++) list.add(below(rows), below(cols), below(5) - 2, below(5) - 2);
  return list.toCsr();
}

function plainProduct(A, B) {
  const list = new TripletList(A.rows, B.cols, A.field === 'real' ? B.field : 'complex');
  const entry = (M, k) => (M.field === 'real' ? [M.data[k], 0] : [M.data[2 * k], M.data[2 * k + 1]]);
  for (let i = 0; i < A.rows; i++) {
    for (let k = A.indptr[i]; k < A.indptr[i + 1]; k++) {
      for (let m = B.indptr[A.indices[k]]; m < B.indptr[A.indices[k] + 1]; m++) {
        const [[a, b], [c, d]] = [entry(A, k), entry(B, m)];
        list.add(i, B.indices[m], a * c - b * d, a * d + b * c);
      }
    }
  }
  return list.toCsr();
}

const asText = ({ rows, cols, field, indptr, indices, data }) =>
  [rows, cols, field, indptr, indices, data].join(' | ');

it('multiplies two and three matrices of any fields as the definition does', () => {
  const size = fc.constantFrom(1, 7, 60, 300);
  const field = fc.constantFrom('real', 'complex');
  const shapes = fc.tuple(size, size, size, fc.constantFrom(3, 50, 20_000));
  const cases = [shapes, fc.tuple(field, field, field), fc.nat(5), fc.nat(1000)];
  fc.assert(
    fc.property(...cases, (sizes, fields, perRow, seed) => {
      const stream = new RandomStream(seed);
      const [A, B, C] = fields.map((own, k) => randomMatrix(sizes[k], sizes[k + 1], perRow, own, stream));
      const AB = plainProduct(A, B);
      scoped(() => {
        expect(asText(multiplyMatrices(A, B))).toBe(asText(AB));
        const ABC = asText(plainProduct(AB, C));
        for (const group of [1, 3, 6, 8]) expect(asText(multiplyMatrices(A, B, C, group))).toBe(ABC);
      });
    }),
    { seed: 1, numRuns: 80 },
  );
});

it('multiplies a group that is too wide to bundle row by row', () => {
  const stream = new RandomStream(1);
  const A = randomMatrix(4, 30, 20, 'real', stream);
  const B = randomMatrix(30, 40_000, 2000, 'real', stream);
  const C = randomMatrix(40_000, 5, 1, 'real', stream);
  scoped(() =>
    expect(asText(multiplyMatrices(A, B, C, 4))).toBe(asText(plainProduct(plainProduct(A, B), C))),
  );
});
