// Files from Octave, MATLAB, PETSc, h5py and Abaqus.
import { gzipSync } from 'node:zlib';
import * as h5wasm from 'h5wasm';
import { describe, expect, test } from 'vitest';
import { DEFAULT_SIZE_LIMITS as limits } from '../../src/data/size-limits.js';
import { fromOwnColumns } from '../../src/formats/entries.js';
import { readArrayFile, readCompanionRhs } from '../../src/formats/read.js';
import { writeArray } from '../../src/formats/write.js';
import { A, b, read, refusal, resavings, rowsOf, warningsOf } from '../support/arrays.js';
import { fixture, sampleFiles } from '../support/fuzz.js';

const C = A.map((row) => row.flatMap((value) => [value, 2 * value]));
const abaqus = String(sampleFiles().find(({ name }) => name === 'abaqus.mtx').bytes);
const texts = ['octave.txt', 'petsc.txt', 'petsc.m'];
const binaries = ['octave.h5', 'octave-v4.mat', 'v73.mat', 'datasets.h5', 'coo.h5', 'petsc.bin'];

test.each([...texts, ...binaries])('%s holds A and b, also gzipped', (name) => {
  expect(read(fixture(name))).toEqual(A);
  expect(read(gzipSync(fixture(name)))).toEqual(A);
  expect(rowsOf(readCompanionRhs(fixture(name), { limits }))).toEqual(b);
  expect(warningsOf(fixture(name))).toEqual([]);
});

test.each(binaries)('%s is refused when it is cut short, or past a limit', (name) => {
  for (const end of [-1, -12, fixture(name).length >> 1])
    expect(() => read(fixture(name).subarray(0, end))).toThrow(refusal('file-cut-short', /cut short/));
  expect(() => read(fixture(name), { limits: { ...limits, maxEntries: 5 } })).toThrow(/KRYLOVD_MAX_ENTRIES/);
});

test.each(Object.entries(resavings).filter(([name]) => !name.includes('capitals')))(
  'text %s',
  (_, resave) => {
    for (const name of texts) {
      const file = Buffer.from(resave(String(fixture(name))));
      expect(read(file), name).toEqual(A);
      expect(rowsOf(readCompanionRhs(file, { limits })), name).toEqual(b);
    }
    expect(read(resave(abaqus))).toEqual(read(abaqus));
  },
);

// prettier-ignore
test.each([
  ['octave.txt', 'C', C], ['octave.h5', 'C', C], ['octave-v4.mat', 'C', C], ['datasets.h5', 'C', C],
  ['octave.txt', 'F', A], ['octave.h5', 'F', A], ['v73.mat', 'F', A], ['datasets.h5', '/K', A], ['octave.txt', 's.K', A],
  ['octave.txt', 'I', A.map((row) => row.map((value) => 4 * value))],
  ['octave-appended.mat', 'L', A.map((row) => row.map((value) => Number(value > 0)))],
  ['octave.txt', 'P', [[0, 0, 1], [1, 0, 0], [0, 1, 0]]],
  ['octave.txt', 'D', [[1, 2, 0, 0], [0, 0, 3, 0]]],
  ['octave.txt', 'r', [[0, 0.1, 0.2, 0.3]]], ['octave.h5', 'r', [[0, 0.1, 0.2, 0.3]]],
])('%s has the variable %s', (name, variable, rows) => {
  expect(read(fixture(name), { variable })).toEqual(rows);
});

test('an unknown variable lists the arrays, and nothing that lies in text, cells or functions', () => {
  const choices = ['s.K', 'A', 'b', 'C', 'F', 'I', 'P', 'D', 'r'];
  expect(() => read(fixture('octave.txt'), { variable: 'Q' })).toThrow(
    expect.objectContaining({ option: 'variable', choices }),
  );
});

const octave = (type, body) => `# name: A\n# type: ${type}\n${body}`;
const petsc = (type, body) => `Mat Object: 2 MPI processes\n  type: ${type}\n${body}`;

test.each([
  [octave('matrix', '# rows: 2\n# columns: 2\n 1 2\n 3'), /"A" has 3 of its 4/],
  [octave('matrix', '# rows: 1\n# columns: 2\n 1 2\n 3 4'), /Line 6 goes past/],
  [octave('matrix', '# rows: 9999\n# columns: 9999\n 1'), /cut short/],
  [octave('complex matrix', '# rows: 1\n# columns: 1\n (1,NaN)'), /Line 5 holds "NaN"/],
  [octave('sparse matrix', '# nnz: 1\n# rows: 2\n# columns: 2\n3 1 5'), /Line 6 has row 3/],
  [octave('double_range', '# base, limit, increment\n1 1e15 1'), /past the limit/],
  [petsc('mpiaij', 'row 0: (0, 1.) (1, 2.)\n'), /cut short, set "cols"/],
  [petsc('mpiaij', 'row 0: (0, 1.)\nrow 2: (1, 1.)'), /Line 4 should start with "row 1:"/],
  [petsc('mpiaij', 'row 0: (0, 1.'), /cut short/],
  [petsc('mpiaij', '  rows=4, cols=4\n'), /no values/],
  [String(fixture('petsc.m')).split('];')[0], /cut short/],
  ['** Assembled nodal loads\n*CLOAD, REAL\n1, 1, 2.5\n', /Abaqus's list of nodal loads/],
  ['# vtk DataFile Version 4.2\n1 2\n', /\.vtu/],
])('%j is refused', (text, message) => {
  expect(() => read(text)).toThrow(message);
});

describe('PETSc', () => {
  test('text from several processes, with complex values, or of a symmetric type', () => {
    const vector =
      'Vec Object: b 2 MPI processes\n  type: mpi\nProcess [0]\n1. + 2. i\nProcess [1]\n3. - 4. i\n5.\n';
    expect(read(vector).flat()).toEqual([1, 2, 3, -4, 5, 0]);
    expect(read(petsc('mpiaij', 'row 0: (0, 1. - 2. i)\n')).flat()).toEqual([1, -2]);
    expect(read(petsc('seqsbaij', 'row 0: (0, 1.) (1, 2.)\nrow 1: (1, 3.)\n')).flat()).toEqual([1, 2, 2, 3]);
  });

  test('binary with 64-bit indices and complex values', () => {
    const integers = Buffer.from(BigInt64Array.from([1211216, 2, 2, 2, 1, 1, 0, 1], BigInt).buffer);
    const file = Buffer.concat([integers, Buffer.from(Float64Array.of(1, 2, 3, 4).buffer)]).swap64();
    expect(read(file).flat()).toEqual([1, 2, 0, 0, 0, 0, 3, 4]);
  });

  test('half of a symmetric matrix in blocks brings a warning, and is mirrored on request', () => {
    const file = fixture('petsc-sbaij.bin');
    expect(warningsOf(file)).toEqual([expect.stringMatching(/upper triangular in blocks of 2 x 2/)]);
    expect(read(file, { symmetry: 'symmetric' })).toEqual(
      A.map((row, i) => row.map((value, j) => value + A[j][i])),
    );
    expect(() => read(file, { symmetry: 'skew-symmetric' })).toThrow(/skew-symmetric/);
  });

  test('of several vectors the first is b, with a warning', () => {
    const file = Buffer.concat([fixture('petsc.bin'), fixture('petsc.bin').subarray(-40)]);
    expect(warningsOf(file, { role: 'rhs' })).toEqual([expect.stringMatching(/2 vectors/)]);
  });
});

test('of two variables with one name the last counts, as in Octave', () => {
  expect(read(fixture('octave-appended.mat'))).toEqual(A);
  expect(warningsOf(fixture('octave-appended.mat'))).toEqual([expect.stringMatching(/"A" more than once/)]);
});

test('columns become rows whatever their pattern and order', () => {
  // Every pattern of 3 x 3, with the entries of each column rising or falling.
  for (let pattern = 0; pattern < 1024; pattern++) {
    const has = (i, j) => (pattern >> (3 * i + j)) & 1;
    const order = pattern < 512 ? [0, 1, 2] : [2, 1, 0];
    const columns = [0, 1, 2].map((j) => order.filter((i) => has(i, j)));
    const matrix = fromOwnColumns({
      rows: 3,
      cols: 3,
      field: 'complex',
      indptr: Int32Array.from([0, 1, 2, 3], (j) => columns.slice(0, j).flat().length),
      indices: Int32Array.from(columns.flat()),
      data: Float64Array.from(columns.flatMap((rows, j) => rows.flatMap((i) => [i + 1, j + 1]))),
    });
    expect(rowsOf(matrix)).toEqual(
      [0, 1, 2].map((i) => [0, 1, 2].flatMap((j) => (has(i, j) ? [i + 1, j + 1] : [0, 0]))),
    );
  }
});

describe('Abaqus', () => {
  test('unknowns go by node and degree of freedom, and one triangle is mirrored', () => {
    expect(read(abaqus).flat()).toEqual([2, 0, 0, 0, 4, -1, 0, -1, 3]);
    expect(read(`${abaqus}7,1, 7,2, 9.0\n`, { layout: 'triplets' }).flat()).toEqual([
      2, 0, 0, 0, 4, 9, 0, -1, 3,
    ]);
  });

  test('other tables of five columns stay dense', () => {
    expect(read('1,2,3,4,5\n6,7,8,9,10\n')).toHaveLength(2);
    expect(read(abaqus, { layout: 'dense' })).toHaveLength(4);
  });
});

describe('HDF5', () => {
  test.each([
    ['external', /another file, "package.json"/],
    ['link', /link to another file/],
    ['virtual', /virtual dataset/],
    ['lzf', /lzf.*gzip/],
    ['huge', /inflates to more than/],
  ])('the dataset %s is refused', (variable, message) => {
    expect(() => read(fixture('refused.h5'), { variable })).toThrow(message);
  });

  describe('large datasets, which are taken from the file where they lie', () => {
    const n = 20_000;
    const range = (length, value) => Array.from({ length }, (_, k) => value(k));
    const longs = (length, value) => BigInt64Array.from(range(length, value), BigInt);

    async function written(fill) {
      const { FS } = await h5wasm.ready;
      const file = new h5wasm.File('large.h5', 'w');
      fill(file);
      file.close();
      return Buffer.from(FS.readFile('large.h5'));
    }

    const sparse = (file, arrays) => {
      file.create_attribute('format', 'csc');
      file.create_attribute('shape', [n, n]);
      for (const [name, data] of Object.entries(arrays)) file.create_dataset({ name, data });
    };

    test.each([false, true])('a sparse matrix (consumed: %s)', async (consume) => {
      const arrays = {
        indptr: longs(n + 1, (j) => j),
        indices: longs(n, (j) => n - 1 - j),
        data: Float64Array.from(range(n, (j) => j + 0.5)),
      };
      const file = await written((file) => sparse(file, arrays));
      const before = Buffer.from(file);
      const { indices, data } = readArrayFile(file, { limits, consume });
      expect([...indices]).toEqual(range(n, (i) => n - 1 - i));
      expect([...data]).toEqual(range(n, (i) => n - 0.5 - i));
      if (!consume) expect(file.equals(before)).toBe(true);
    });

    test('one dataset that serves as indices and as values', async () => {
      const file = await written((file) => {
        sparse(file, { indptr: longs(n + 1, (j) => j), indices: longs(n, (j) => n - 1 - j) });
        file.create_hard_link('/indices', 'data');
      });
      expect([...readArrayFile(file, { limits }).data]).toEqual(range(n - 1, (i) => i + 1));
    });

    test('integers of which the last ones pass 32 bits', async () => {
      const value = (k) => (k < n - 2 ? k : k * 2 ** 20);
      const file = await written((file) => file.create_dataset({ name: 'b', data: longs(n, value) }));
      expect([...readArrayFile(file, { limits }).data]).toEqual(range(n, value));
    });
  });

  test('a chunk that is too short shows nothing of the file before', () => {
    const after = (name) => read(fixture(name)) && read(fixture('refused.h5'), { variable: 'short' }).flat();
    expect(after('v73.mat')).toEqual(after('octave.h5'));
  });
});

test('long doubles that may be binary128 are refused', () => {
  const file = Buffer.from(
    writeArray({ rows: 2, cols: 1, field: 'complex', data: new Float64Array(4) }, 'npy'),
  );
  file.write('<f16', file.indexOf('<c16'));
  expect(read(file)).toEqual([[0], [0]]);
  file.writeUInt16LE(0x3fff, file.length - 2);
  expect(() => read(file)).toThrow(/astype\(float\)/);
});
