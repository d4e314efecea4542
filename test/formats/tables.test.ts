// What a plain table says about the lines that it passes over, its triangles and its choices.
import { expect, test } from 'vitest';
import { foreseenProblem } from '../../src/schema/problem.js';
import { read, warningsOf } from '../support/arrays.js';

test.each([
  ['about 1.5\n2\n3\n', /^Line 1, "about 1.5", holds a number/],
  ['load\nl.5\n2\n3\n', /^Line 2, "l.5"/],
  ['# 1.5\n2\n3\n', /^Line 1/],
  ['# K\n1.5 2\n# M\n3 4\n', /^Line 3, "# M", holds no values/],
  ['1.5 2\n3 4\n\n5 6\n7 8\n', /^Line 3 holds no values/],
  ['1.5,2\n,\n3,4\n', /^Line 2/],
  ['i j v\n1 1 4\n2 2 3\n1 1 1\n', /^Line 4 repeats the position \(1, 1\)/],
  ['i j v\n1 1 4\n2 1 3\n2 2 1\n', /lower triangular.*"symmetry"/],
])('%j brings a warning', (text, message) => {
  expect(warningsOf(text)).toEqual([expect.stringMatching(message)]);
});

test.each([
  ['load\n[N/m^2]\n1\n2\n\n'],
  ['x1,x2\n1.5,2\n3,4\n'],
  [',0,1\n0,4.5,-1\n1,2,3\n'],
  ['# saved in 2024\n1\n\n2\n\n3\n# end\n'],
  ['about 1.5\n2\n3\n', { skipRows: 1 }],
  ['i j v\n1 1 4\n2 1 3\n2 2 1\n', { symmetry: 'general' }],
])('%j brings none', (text, options) => {
  expect(warningsOf(text, options)).toEqual([]);
});

const market = (symmetry) => `%%MatrixMarket matrix coordinate real ${symmetry}\n2 2 2\n1 1 4\n2 1 3\n`;

test.each([
  ['1 1 4\n2 1 3\n', 'symmetric', [4, 3, 3, 0]],
  ['0 1 3\n', 'skew-symmetric', [0, 3, -3, 0]],
  ['i j re im\n1 1 4 0\n2 1 3 1\n', 'hermitian', [4, 0, 3, -1, 3, 1, 0, 0]],
  [market('general'), 'symmetric', [4, 3, 3, 0]],
  [market('symmetric'), 'symmetric', [4, 3, 3, 0]],
])('%j is mirrored as %s', (text, symmetry, values) => {
  expect(read(text, { symmetry }).flat()).toEqual(values);
});

test('both triangles are never added up', () => {
  expect(() => read('1 1 4\n2 1 3\n1 2 3\n2 2 1\n', { symmetry: 'symmetric' })).toThrow(
    /both \(2, 1\) and \(1, 2\)/,
  );
  expect(() => read(market('symmetric'), { symmetry: 'skew-symmetric' })).toThrow(/diagonal/);
});

test.each([
  ['1 1 4\n2 2 3\n1 2 1\n', 'layout', ['dense', 'triplets']],
  ['i j v\n2 2 4\n3 3 1\n', 'base', [0, 1]],
  ['4,5\n1,2\n3,4\n', 'decimal', ['point', 'comma']],
  ['% sizes\n2 2 4\n1 1 4\n2 2 3\n1 2 1\n2 1 1\n', 'skipRows', [0, 2]],
])('the problem document of %j lists %s, and each choice settles it', (text, option, choices) => {
  expect(() => read(text)).toThrow(
    expect.toSatisfy((error) =>
      JSON.stringify(foreseenProblem(error)).includes(JSON.stringify({ option, choices }).slice(1)),
    ),
  );
  expect(new Set(choices.map((choice) => String(read(text, { [option]: choice }).join(';')))).size).toBe(2);
});
