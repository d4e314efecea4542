import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isSparse } from '../../src/data/arrays.js';
import { InputError } from '../../src/data/errors.js';
import { fromOwnColumns } from '../../src/formats/entries.js';
import { readMeshFile } from '../../src/formats/mesh/read.js';
import { readArrayFile, readCompanionRhs } from '../../src/formats/read.js';
import { Scanner } from '../../src/formats/text/scanner.js';
import { writeArray, writeSparseNpz } from '../../src/formats/write.js';
import { csrFromColumns, toSparse } from '../../src/numerics/sparse/assemble.js';
import { fuzzSettings, mutants, sampleFiles } from '../support/fuzz.js';

const limits = { maxDimension: 10_000, maxEntries: 100_000, maxBodyBytes: 1 << 20 };

function isSound(array) {
  if (!array) return true;
  const { rows, cols, field, data, indptr, indices } = array;
  const count = isSparse(array) ? indptr[rows] : rows * cols;
  if (
    !(rows > 0 && cols > 0) ||
    data.length !== (field === 'real' ? 1 : 2) * count ||
    !data.every(Number.isFinite)
  )
    return false;
  return (
    !isSparse(array) ||
    indices.every((j, k) => j >= 0 && j < cols && (indptr.includes(k) || indices[k - 1] < j))
  );
}

const isSoundMesh = ({ points, cells, dimension }) =>
  points.every(Number.isFinite) && cells.every((node) => node >= 0 && dimension * node < points.length);

test.each(sampleFiles())('a damaged $name gives a sound result or an InputError', ({ name, bytes }) => {
  const holds = (file) => {
    try {
      if (/\.(msh|vtu|xdmf|zip)$/.test(name)) return isSoundMesh(readMeshFile(file, { limits }));
      return (
        isSound(readArrayFile(Buffer.from(file), { limits, consume: true, warn() {} })) &&
        isSound(readCompanionRhs(file, { limits }))
      );
    } catch (error) {
      if (error instanceof InputError) return true;
      throw new Error(`${error} on ${file.toString('base64')}`, { cause: error });
    }
  };
  expect(
    [...mutants(bytes, /h5|v73|zip$/.test(name) ? 25 : 150)].find((file) => !holds(file))?.toString('base64'),
  ).toBeUndefined();
});

const finite = fc.double({ noNaN: true, noDefaultInfinity: true });
const scan = (text) => new Scanner(Buffer.from(text)).number();

test('numbers are rounded as Number rounds them', () => {
  const digits = fc.bigInt(0n, 10n ** 34n).map(String);
  const text = fc.oneof(
    fc.tuple(finite, fc.integer({ min: 0, max: 25 })).map(([value, places]) => value.toExponential(places)),
    fc
      .tuple(digits, fc.nat(34), fc.integer({ min: -340, max: 310 }))
      .map(([d, cut, e]) => `0.${d.slice(cut)}e${e}`),
    // Halfway between two doubles, and one digit to either side.
    fc
      .tuple(fc.bigInt(2n ** 52n, 2n ** 53n), fc.bigInt(0n, 12n), fc.bigInt(-1n, 1n))
      .map(([m, shift, nudge]) => `${(2n * m + 1n) * 5n ** shift + nudge}e-${shift}`),
  );
  fc.assert(
    fc.property(text, (t) => Object.is(scan(t), Number(t))),
    fuzzSettings(5000),
  );
});

const arrays = fc
  .record({
    rows: fc.integer({ min: 2, max: 4 }),
    cols: fc.integer({ min: 1, max: 4 }),
    field: fc.constantFrom('real', 'complex'),
  })
  .chain(({ rows, cols, field }) => {
    const length = rows * cols * (field === 'real' ? 1 : 2);
    const values = fc.array(fc.oneof(finite, fc.nat(300)), { minLength: length, maxLength: length });
    return values.map((data) => ({ rows, cols, field, data: Float64Array.from(data) }));
  });

test.each(['npy', 'mtx', 'csv', 'mat'])('%s reads back exactly', (format) => {
  const roundTrip = (array) => {
    expect(readArrayFile(writeArray(array, format), { limits, role: 'x0' })).toEqual(array);
  };
  fc.assert(fc.property(arrays, roundTrip), fuzzSettings(100));
});

test('columns become rows in place as they do in new arrays', () => {
  const index = fc.nat(3);
  const entries = fc.array(fc.tuple(index, index, fc.integer({ min: -9, max: 9 })), { maxLength: 10 });
  const agrees = (listed, isMirrored, isSorted) => {
    const all = isMirrored
      ? listed.flatMap(([i, j, value]) => [
          [i, j, value],
          [j, i, value + 1],
        ])
      : listed;
    const ordered = all.toSorted((a, b) => a[1] - b[1] || (isSorted ? a[0] - b[0] : 0));
    const columns = () => ({
      rows: 4,
      cols: 4,
      field: 'complex',
      indptr: Int32Array.from([0, 1, 2, 3, 4], (end) => all.filter(([, j]) => j < end).length),
      indices: Int32Array.from(ordered, ([i]) => i),
      data: Float64Array.from(ordered.flatMap(([i, , value]) => [value, i])),
    });
    expect(fromOwnColumns(columns())).toEqual(csrFromColumns(columns()));
  };
  fc.assert(fc.property(entries, fc.boolean(), fc.boolean(), agrees), fuzzSettings(500));
});

test('a sparse .npz reads back exactly', () => {
  const roundTrip = (A) => void expect(readArrayFile(writeSparseNpz(A), { limits })).toEqual(A);
  fc.assert(fc.property(arrays.map(toSparse), roundTrip), fuzzSettings(50));
});
