import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { DEFAULT_SIZE_LIMITS as limits } from '../../src/data/size-limits.js';
import { readMeshFile } from '../../src/formats/mesh/read.js';
import { readArrayFile, readCompanionRhs } from '../../src/formats/read.js';
import { lumpedMass } from '../../src/numerics/fem/forms.js';
import { nonzeroCount, toDense } from '../../src/numerics/sparse/assemble.js';
import { sharedFile, sharedMatrix, sharedMatrixNames, sharedTableRows } from '../support/shared.js';

function sums(array) {
  const { cols, field, data } = toDense(array);
  const width = field === 'real' ? 1 : 2;
  const [plain, weighted] = [
    [0, 0],
    [0, 0],
  ];
  data.forEach((value, at) => {
    const k = Math.floor(at / width);
    plain[at % width] += value;
    weighted[at % width] += (Math.floor(k / cols) + 1 + 1000 * ((k % cols) + 1)) * value;
  });
  return [plain, weighted];
}

/** `expected` ends with the weighted sum, and may have the plain one before it. */
function expectFigures(array, shape, nonzeros, expected) {
  expect(`${array.rows}x${array.cols}`).toBe(shape.includes('x') ? shape : `${shape}x1`);
  expect(nonzeroCount(array)).toBe(Number(nonzeros));
  sums(array)
    .slice(-expected.length)
    .forEach(([re, im], k) => {
      const [, real, imag = 0] = /^(.+?)(?:([+-][\d.]+)i)?$/.exec(expected[k]);
      expect(Math.hypot(re - real, im - imag)).toBeLessThanOrEqual(1e-9 * Math.hypot(real, imag));
    });
}

const files = sharedTableRows('formats/README.md').map(({ heading, cells: [file, , ...values] }) => {
  const [name, variable] = file.replace(' *', '').split(': ');
  return { path: `formats/${heading}${name}`, variable, values };
});

test.each(files)('$path $variable gives the values of its table', ({ path, variable, values }) => {
  const [shape, nonzeros, ...expected] = values;
  const array = readArrayFile(sharedFile(path), { limits, variable });
  expectFigures(array, shape, nonzeros, expected);
  expect(readArrayFile(gzipSync(sharedFile(path)), { limits, variable })).toEqual(array);
});

test.each([
  ['saved/Ab_v5.mat', 5, 68.75],
  ['saved/Ab_v5_row_b.mat', 5, 68.75],
  ['harwell-boeing/lp_afiro.rra', 27, 1814],
])('%s brings its right-hand side', (path, rows, sum) => {
  const b = readCompanionRhs(sharedFile(`formats/${path}`), { limits });
  expect([b.rows, b.cols, sums(b)[0][0]]).toEqual([rows, 1, sum]);
});

const REFUSALS = {
  'octave_binary.bin': /-v7/,
  'arm64_vector.npy': /astype\(float\)/,
  'arm64_thirds.npy': /astype\(float\)/,
  'plate_pair.h5': /"variable"/,
  'plate_pair.xdmf': /plate_pair.h5.*\.zip/,
};
const OPTIONS = {
  'lower_triangle.txt': { symmetry: 'symmetric' },
  'upper_triangle.csv': { symmetry: 'symmetric' },
  'vector_about.txt': { skipRows: 1 },
};
const usersFiles = sharedTableRows('formats/users/README.md').map(({ cells }) => [
  cells[0],
  cells[2],
  cells[4],
]);

test.each(usersFiles)('users/%s gives %s', (name, content, outcome) => {
  const bytes = sharedFile(`formats/users/${name}`);
  const warnings = [];
  const options = { limits, warn: (text) => warnings.push(text), ...OPTIONS[name] };
  const [, area] = /area ([\d.]+)/.exec(content) ?? [];
  if (REFUSALS[name])
    return expect(() => (area ? readMeshFile : readArrayFile)(bytes, options)).toThrow(REFUSALS[name]);
  if (area)
    return expect(lumpedMass(readMeshFile(bytes, options)).reduce((a, b) => a + b)).toBeCloseTo(area, 10);
  const arrays = [...content.matchAll(/(?:`(\w)` )?([\dx]+), (\d+), ([\d.+i]+)/g)];
  expect(arrays.length).toBeGreaterThan(0);
  arrays.forEach(([, variable, shape, nonzeros, sum], k) => {
    const role = k > 0 && !variable ? 'rhs' : name.startsWith('octave') ? 'matrix' : undefined;
    expectFigures(readArrayFile(bytes, { ...options, variable, role }), shape, nonzeros, [sum]);
  });
  if (outcome.startsWith('Solves alone')) {
    expectFigures(readArrayFile(bytes, options), ...arrays[0].slice(2, 4), [arrays[0][4]]);
    expect(readCompanionRhs(bytes, options)).toMatchObject({ rows: 5, cols: 1 });
  }
  expect(warnings).toEqual([]);
});

const matrices = sharedTableRows('matrices/README.md').filter(({ heading }) => heading === 'Measurements');

test('the tables list all the data', () => {
  expect(files).toHaveLength(57);
  expect(usersFiles).toHaveLength(47);
  expect(matrices.map(({ cells }) => cells[0]).sort()).toEqual(sharedMatrixNames.toSorted());
});

test.each(matrices.map(({ cells }) => cells))('%s has %s rows and %s nonzeros', (name, n, nonzeros) => {
  const A = sharedMatrix(name);
  expect([A.rows, A.cols, nonzeroCount(A)]).toEqual([n, n, nonzeros].map(Number));
});
