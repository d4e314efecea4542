// Matrices whose rows differ in length, as those of quadratic elements do.
import { afterAll, expect, it } from 'vitest';
import { renumbered } from '../../../src/numerics/multigrid/locality.js';
import { RandomStream } from '../../../src/numerics/random.js';
import { TripletList } from '../../../src/numerics/sparse/assemble.js';
import { csrInArena, csrProduct } from '../../../src/numerics/sparse/csr.js';
import { sliceMatrix } from '../../../src/numerics/sparse/sliced.js';
import { float64, int32From, scoped } from '../../../src/runtime/arena.js';
import { setTeamSize } from '../../../src/runtime/team.js';

afterAll(() => setTeamSize(1));

const stream = new RandomStream(3);

/** Calls `visit` for each entry of a random matrix in which one row in five is `long`. */
function forEntries(n, long, visit) {
  for (let i = 0; i < n; i++) {
    const columns = Array.from({ length: i % 5 ? 3 : long }, () => Math.floor(n * stream.uniform()));
    for (const j of new Set(columns)) visit(i, j, stream.signed(), stream.signed());
  }
}

it.each([
  [1003, 1],
  [30_001, 1],
  [30_001, 3],
])('slices %d rows by length, and on %d threads multiplies to the bit as the rows do', (n, threads) =>
  scoped(() => {
    setTeamSize(threads);
    const entries = new TripletList(n, n, 'real');
    forEntries(n, 50, (...entry) => entries.add(...entry));
    const A = csrInArena(entries.toCsr());
    const [x, z, y, plain] = [0, 1, 2, 3].map(() => stream.fillSigned(float64(n)));
    // In their own order these rows would need too much padding to be sliced at all.
    const inner = sliceMatrix(A).multiply(x, y, -2, z, x);
    csrProduct(A, x, plain, 1, -2, z);
    expect(y).toEqual(plain);
    expect(inner).toBeCloseTo(
      plain.reduce((sum, value, i) => sum + value * x[i], 0),
      8,
    );
  }),
);

it.each([
  ['real', 20],
  ['real', 1500],
  ['complex', 150],
  ['complex', 1500],
])('renumbers a %s matrix with rows of up to %d entries', (field, long) =>
  scoped(() => {
    const n = 1201;
    const placeOf = (i) => (389 * i + 7) % n;
    const [given, expected] = [0, 1].map(() => new TripletList(n, n, field));
    forEntries(n, long, (i, j, ...value) => {
      given.add(i, j, ...value);
      expected.add(placeOf(i), placeOf(j), ...value);
    });
    const order = Array.from({ length: n }, (_, i) => i).sort((i, j) => placeOf(i) - placeOf(j));
    const [B, C] = [renumbered(csrInArena(given.toCsr()), int32From(order)), expected.toCsr()];
    for (const part of ['indptr', 'indices', 'data']) expect(B[part].join()).toBe(C[part].join());
  }),
);
