import { afterAll, expect, it } from 'vitest';
import * as krylovd from '../../src/index.js';
import { setTeamSize } from '../../src/runtime/team.js';
import { endless } from '../support/http.js';
import { relativeDistance } from '../support/solve.js';

afterAll(() => setTeamSize(1));

it('exports what it has promised', () => {
  expect(Object.keys(krylovd)).toEqual(
    expect.arrayContaining(['InputError', 'analyze', 'control', 'readMatrix', 'readVectors', 'solve']),
  );
});

it('solves from files and typed arrays, and leaves them as they were', () => {
  const matrix = krylovd.readMatrix(
    Buffer.from('%%MatrixMarket matrix coordinate complex hermitian\n2 2 3\n1 1 4 0\n2 1 1 -1\n2 2 3 0\n'),
  );
  const rhs = { real: new Float64Array([3, 1]), imag: new Float64Array([1, 2]) };
  const before = structuredClone({ matrix, rhs });
  expect(relativeDistance(krylovd.solve({ matrix, rhs }).x, { real: [1, 0], imag: [0, 1] })).toBeLessThan(
    1e-12,
  );
  expect({ matrix, rhs }).toEqual(before);
  expect(() => krylovd.solve({ matrix, rhs: new Float64Array([1, NaN]) })).toThrow(krylovd.InputError);
});

it('is cancelled by its progress callback, and refuses a call from inside it', () => {
  expect(krylovd.solve(endless(20), { onProgress: ({ iteration }) => iteration < 4 })).toMatchObject({
    status: 'cancelled',
    iterations: 4,
  });
  expect(() => krylovd.solve(endless(20), { onProgress: () => krylovd.solve(endless(20)) })).toThrow(
    /inside/,
  );
  expect(krylovd.solve(endless(20, { timeLimitSeconds: 0.01 })).status).toBe('time-limit');
});
