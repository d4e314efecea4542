import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { DEFAULT_SIZE_LIMITS as limits } from '../../src/data/size-limits.js';
import { readCompanionRhs } from '../../src/formats/read.js';
import { writeArray } from '../../src/formats/write.js';
import { FileOptions } from '../../src/schema/file-options.js';
import { A, b, read, refusal, resavings, rowsOf } from '../support/arrays.js';
import { fixture, sampleFiles } from '../support/fuzz.js';

const market = (kind, body) => `%%MatrixMarket matrix ${kind}\n${body}`;
const general = (body) => market('coordinate real general', body);

describe('files that SciPy and NumPy saved', () => {
  const withLoad = ['dense.npz', 'workspace.mat', 'problem.mat', 'suitesparse.tar.gz'];
  const alone = [
    'csr.npz',
    'zip64.npz',
    'csc.npz',
    'coo.npz',
    'dia.npz',
    'bsr.npz',
    'half.npy',
    'big-endian-fortran.npy',
    'long-double.npy',
    'scipy.rua',
    'v4.mat',
  ];

  test.each([...alone, ...withLoad])('%s holds A, also gzipped, and cut short is refused', (name) => {
    expect(read(fixture(name))).toEqual(A);
    expect(read(gzipSync(fixture(name)))).toEqual(A);
    expect(() => read(fixture(name).subarray(0, -12))).toThrow(refusal('file-cut-short', /cut short/));
    const load = readCompanionRhs(fixture(name), { limits });
    expect(load && rowsOf(load)).toEqual(withLoad.includes(name) ? b : undefined);
  });

  test.each(withLoad)('%s gives b as a right-hand side', (name) => {
    expect(read(fixture(name), { role: 'rhs' })).toEqual(b);
  });

  test('complex and integer values', () => {
    for (const name of ['complex.npy', 'dense.mat']) {
      expect(read(fixture(name))).toEqual(A.map((row) => row.flatMap((value) => [value, 2 * value])));
    }
    expect(read(fixture('integers.npy'))).toEqual(A.map((row) => row.map((value) => 4 * value)));
  });

  test('an array is taken by name', () => {
    expect(read(fixture('workspace.mat'), { variable: 'M' })[1]).toEqual([0, 1, 0, 0]);
    expect(read(fixture('problem.mat'), { variable: 'Problem.aux.b' })).toEqual([[5, 9, 15, 23.25]]);
    expect(read(fixture('suitesparse.tar.gz'), { variable: 'test_coord' })[0]).toEqual([4, -1]);
    expect(() => read(fixture('workspace.mat'), { variable: 'Q' })).toThrow(
      refusal('unknown-variable', /"A", "b", "M"/),
    );
    const pair = zipSync({ 'K.npy': fixture('half.npy'), 'M.npy': fixture('half.npy') });
    expect(() => read(pair)).toThrow(refusal('ambiguous-file', /"K", "M".*"variable"/));
  });

  test('a changed byte in a stored .npz is noticed', () => {
    const bytes = fixture('csr.npz');
    bytes[bytes.indexOf(Buffer.from(Float64Array.of(0.25).buffer)) + 3] ^= 1;
    expect(() => read(bytes)).toThrow(/checksum of "data.npy"/);
  });
});

test('a Harwell-Boeing file needs no last line end', () => {
  expect(read(String(fixture('scipy.rua')).trimEnd())).toEqual(A);
});

test('Harwell-Boeing fields may touch, be scaled and imply their point', () => {
  const { bytes } = sampleFiles().find(({ name }) => name === 'loads.rsa');
  expect(read(bytes)).toEqual([
    [4, -1],
    [-1, 3],
  ]);
  expect(rowsOf(readCompanionRhs(bytes, { limits }))).toEqual([[2.5], [-1.5]]);
});

describe('text as people save it', () => {
  test('a missing value in a lone column is not taken for a blank row', () => {
    expect(read('b\n1\n\n3\n')).toEqual([[1], [3]]);
    for (const [text, line] of [
      ['b\r\n1\r\n""\r\n3\r\n', 3],
      ['b\n""\n2\n3', 2],
    ])
      expect(() => read(text)).toThrow(`Line ${line} is an empty cell`);
  });

  test('a Matrix Market file that lost its line ends, or has text before its banner, is no table', () => {
    const file = market('array real general', '2 1\n1\n2\n');
    expect(() => read(file.replaceAll('\n', ''))).toThrow(/--data-binary/);
    expect(read(`A.mtx: ${file}`)).toEqual([[1], [2]]);
  });

  const texts = [
    general('% c\n\n 2 2 4\n2 2 3.\n1 1 .45D1\n\t1 2 -1\n2 1 2E0'),
    market('array real general', '2 2\n4.5\n2\n-1\n3\n'),
    '4.5 -1\n2   3 # note\n',
    '4.5,-1,\n"2", 3,\n,,\n',
    '4,5\t-1\n2\t3\n',
    'Steifigkeit für 2024\nsep=;\na;b\n4,5;-1\n2;3\n',
    ',0,1\n0,4.5,-1\n1,2,3\n',
    '"","V1","V2"\n"a",4.5,-1\n"b",2,3\n',
    '0 0 4.5\n0 1 -1\n1 0 2\n1 1 3\n',
    'value,row,col\n４.５,1,1\n-1,1,2\n2,2,1\n3,2,2\n',
    'col,row,value\n-,-,N/m\n1,1,4.5\n2,1,-1\n1,2,2\n2,2,3\n',
    'col,row,value\n1,1,4.5\n2,1,-1\n1,2,2\n2,2,3\n',
  ];

  test.each(Object.entries(resavings))('%s', (_, resave) => {
    for (const text of texts)
      expect(read(resave(text), { role: 'matrix' }), text).toEqual([
        [4.5, -1],
        [2, 3],
      ]);
  });

  test.each([
    [
      'im,re\nV,V\n1.5,2\n3,4\n',
      {},
      [
        [2, 1.5],
        [4, 3],
      ],
    ],
    [
      '1\t1 500,75\n2,5\t3\n',
      {},
      [
        [1, 1500.75],
        [2.5, 3],
      ],
    ],
    ['Loads\n""\nb\n1\n2\n', {}, [[1], [2]]],
    ['1, 2, 3\n', {}, [[1], [2], [3]]],
    ['b\n4,5\n5\n', {}, [[4.5], [5]]],
    ['4,5\n1,2\n3,4\n', { decimal: 'comma' }, [[4.5], [1.2], [3.4]]],
    [
      '4,5\n1,2\n3,4\n',
      { decimal: 'point' },
      [
        [4, 5],
        [1, 2],
        [3, 4],
      ],
    ],
    [
      '1.234,5;1\n2;3\n',
      {},
      [
        [1234.5, 1],
        [2, 3],
      ],
    ],
    ['index,b\n0,7\n1,8\n', {}, [[7], [8]]],
    [
      '0.25-100\n0.25-100j\n',
      {},
      [
        [0.25e-100, 0],
        [0.25, -100],
      ],
    ],
    [
      ' (1+-2j)\n (3.5, 4)\n2i\n',
      {},
      [
        [1, -2],
        [3.5, 4],
        [0, 2],
      ],
    ],
    [
      '1 + 2im\n3 - 4im\n',
      {},
      [
        [1, 2],
        [3, -4],
      ],
    ],
    [
      're,im\n1,2\n3,4\n',
      {},
      [
        [1, 2],
        [3, 4],
      ],
    ],
    [
      '4,1,0\n1,3,1\n0,1,2\n',
      {},
      [
        [4, 1, 0],
        [1, 3, 1],
        [0, 1, 2],
      ],
    ],
    [
      '1 1 4\n2 2 3\n1 2 1\n',
      { layout: 'triplets' },
      [
        [4, 1],
        [0, 3],
      ],
    ],
    [
      '1 1 4\n',
      { base: 0, cols: 3 },
      [
        [0, 0, 0],
        [0, 4, 0],
      ],
    ],
    [
      '2 2 2\n1 1 4\n2 2 3\n',
      { layout: 'triplets', skipRows: 1 },
      [
        [4, 0],
        [0, 3],
      ],
    ],
    ['%%MatrixMarket vector coordinate real general\n2 1\n2 5\n', {}, [[0], [5]]],
    [
      market('coordinate real symmetric', '3 3 2\n1 2 5\n3 1 6\n'),
      {},
      [
        [0, 5, 6],
        [5, 0, 0],
        [6, 0, 0],
      ],
    ],
  ])('%j with %j', (text, options, rows) => {
    expect(read(text, options)).toEqual(rows);
  });
});

test.each([
  [general('2 2 3\n1 1 2.0\n2 2 4.0\n'), 'file-cut-short', /promises 3 entries, but it holds 2/],
  [general('9 9 200000000\n1 1 2\n'), 'file-cut-short', /holds 1/],
  [general('2 2 1\n1 1 2\n2 2 4\n'), 'malformed-file', /Line 4 comes after/],
  [general('2 2 1\n0 1 2\n'), 'index-out-of-range', /Line 3 has row 0.*counts from 1/],
  [general('2 2 1\n1 1 NaN\n'), 'not-finite', /Line 3/],
  [general('2 2 1\n1 1 1e999\n'), 'not-finite', /Line 3/],
  [general('2 2 2\n2 1 1e308\n2 1 1e308\n'), 'not-finite', /Row 2, column 1/],
  [general('2 2 1\n1 1 2 3\n'), 'malformed-file', /Line 3 goes on with "3"/],
  [general('3000000000 2 1\n1 1 2\n'), 'too-many-unknowns', /limit/],
  [
    market('coordinate real symmetric', '2 2 2\n1 2 5\n2 1 5\n'),
    'malformed-file',
    /both \(2, 1\) and \(1, 2\)/,
  ],
  [market('coordinate real skew-symmetric', '2 2 1\n1 1 5\n'), 'malformed-file', /diagonal/],
  ['nan\n1\n', 'not-finite', /Line 1/],
  ['1\n#N/A\n2\n', 'malformed-file', /Line 2/],
  ['x,1.5\n2.5,3\n', 'malformed-file', /mixes numbers and text/],
  ['1.5,,2\n2,3,4\n', 'malformed-file', /Line 1, column 2 has nothing/],
  ['a,b,c\n,-1,0.25\n1.5,2,3\n', 'malformed-file', /Line 2, column 1 has nothing/],
  ['row,col,value\n1,1,\n2,2,\n', 'malformed-file', /nothing under "value"/],
  ['1.5,2,note\n3.5,4\n', 'malformed-file', /Line 1, column 3 has "note"/],
  ['b\nn/a\n1\n', 'malformed-file', /Line 2/],
  ['id,row,col,value\n7,1,1,2\n', 'ambiguous-file', /which column holds the values/],
  ['(1,1) 4\n(2,2) 3\n', 'malformed-file', /Line 1, column 1/],
  ['1 2\n3\n', 'malformed-file', /Line 2 has 1 values/],
  ['1 1 4\n2 2 3\n1 2 1\n', 'ambiguous-file', /"layout"/],
  ['i j v\n2 2 4\n3 3 1\n', 'ambiguous-file', /"base"/],
  ['4,5\n1,2\n3,4\n', 'ambiguous-file', /"decimal"/],
  ['1,234;5\n6;7\n', 'ambiguous-file', /thousands/],
  ['0,1,2\n1.5,2,3\n4,5,6\n7,8,9\n', 'ambiguous-file', /pandas/],
  ['', 'unsupported-format', /empty/],
  ['BZh91AY', 'unsupported-format', /bzip2/],
  ['MATLAB 7.3 MAT-file', 'file-cut-short', /header/],
  ['<!DOCTYPE html>', 'unsupported-format', /download/],
])('%j is refused', (text, code, message) => {
  expect(() => read(text)).toThrow(refusal(code, message));
});

test('binary files are refused with the cause', () => {
  expect(() => read(fixture('pickled.npy'))).toThrow(/save_npz/);
  expect(() => read(Buffer.of(1, 2, 3, 4, 5))).toThrow(/binary, in no format known/);
  expect(() => read(zipSync({ '[Content_Types].xml': Buffer.of() }))).toThrow(/as CSV/);
  const withNaN = writeArray({ rows: 2, cols: 1, field: 'real', data: Float64Array.of(1, NaN) }, 'npy');
  expect(() => read(withNaN)).toThrow(refusal('not-finite', /Row 2/));
});

test('inflating is bounded over all members together', () => {
  const small = { limits: { ...limits, maxBodyBytes: 1000 } };
  const zeros = writeArray({ rows: 60, cols: 1, field: 'real', data: new Float64Array(60) }, 'npy');
  expect(read(zipSync({ 'A.npy': zeros }), small)).toHaveLength(60);
  for (const file of [zipSync({ 'A.npy': zeros, 'b.npy': zeros }), gzipSync(Buffer.alloc(1001, '1\n'))]) {
    expect(() => read(file, small)).toThrow(refusal('body-too-large', /inflates/));
  }
});

test('options come from a query string', () => {
  expect(FileOptions.parse({ base: '0', rows: '12' })).toEqual({ base: 0, rows: 12 });
  for (const query of [{ base: '' }, { base: '2' }, { sheet: '1' }])
    expect(FileOptions.safeParse(query).success).toBe(false);
});
