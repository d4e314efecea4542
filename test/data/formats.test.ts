import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { DEFAULT_SIZE_LIMITS as limits } from '../../src/data/size-limits.js';
import { readArrayFile, readCompanionRhs } from '../../src/formats/read.js';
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

const files = sharedTableRows('formats/README.md').map(({ heading, cells: [file, , ...values] }) => {
  const [name, variable] = file.replace(' *', '').split(': ');
  return { path: `formats/${heading}${name}`, variable, values };
});

test.each(files)('$path $variable gives the values of its table', ({ path, variable, values }) => {
  const [shape, nonzeros, ...expected] = values;
  const array = readArrayFile(sharedFile(path), { limits, variable });
  expect(`${array.rows}x${array.cols}`).toBe(shape.includes('x') ? shape : `${shape}x1`);
  expect(nonzeroCount(array)).toBe(Number(nonzeros));
  sums(array).forEach(([re, im], k) => {
    const [, real, imag = 0] = /^(.+?)(?:([+-][\d.]+)i)?$/.exec(expected[k]);
    expect(Math.hypot(re - real, im - imag)).toBeLessThanOrEqual(1e-9 * Math.hypot(real, imag));
  });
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

const matrices = sharedTableRows('matrices/README.md').filter(({ heading }) => heading === 'Measurements');

test('the tables list all the data', () => {
  expect(files).toHaveLength(57);
  expect(matrices.map(({ cells }) => cells[0]).sort()).toEqual(sharedMatrixNames.toSorted());
});

test.each(matrices.map(({ cells }) => cells))('%s has %s rows and %s nonzeros', (name, n, nonzeros) => {
  const A = sharedMatrix(name);
  expect([A.rows, A.cols, nonzeroCount(A)]).toEqual([n, n, nonzeros].map(Number));
});
