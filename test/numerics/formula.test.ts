import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../src/data/errors.js';
import { compileFormula } from '../../src/numerics/formula/formula.js';

test.each([
  ['sin(pi*x/4)*y^2', 9],
  ['-x^2', -4],
  ['2^3^2', 512],
  ['2**-x', 0.25],
  ['-2**2', -4],
  ['x - y - z', -6],
  ['12 / x / y', 2],
  ['1 + x * y^2', 19],
  ['1.5e1 + .5 + 2.', 17.5],
  ['ln(e) + log10(100)', 3],
  ['min(x, y, 1) + max(z, t)', 8],
  ['mod(-1, y)', 2],
  ['1 < y < x', 0],
  ['1 < x <= 2 < y', 1],
  ['x > 1 && y > 5 || t == 7', 1],
  ['not x > 5 and y != 2', 1],
  ['x > 5 ? 1 : y > 2 ? 2 : 3', 2],
  ['if(x == 2, 1, 1 / 0)', 1],
  ['(x < y) * 4', 4],
  ['−x × cos(π)', 2],
  [-1e-7, -1e-7],
])('%s is %d', (formula, value) => {
  expect(compileFormula(formula)(2, 3, 5, 7)).toBeCloseTo(value, 13);
});

test.each([
  ['2x', /"x" at position 2.*product with \*/],
  ['sin(x', /ends at position 6/],
  ['', /ends at position 1/],
  ['x + * y', /"\*" at position 5/],
  ['sine(x)', /"sine" at position 1.*unknown/],
  ['constructor(1)', /unknown/],
  ['sin x', /position 5.*as in sin\(x\)/],
  ['atan2(x)', /takes 2/],
  ['x ? 1', /":"/],
  ['x = 1', /equality with ==/],
  ['('.repeat(100), /nested/],
  ['-'.repeat(100), /nested/],
  ['x+'.repeat(1001), /longer than/],
])('%s is refused', (formula, message) => {
  expect(() => compileFormula(formula)).toThrow(message);
});

test('a formula knows its variables, and names the point where it is not finite', () => {
  const formula = compileFormula('t / (x - 1)');
  expect([...formula.variables]).toEqual(['t', 'x']);
  expect(() => formula(1, 0, 0, 2)).toThrow(/Infinity at t = 2, x = 1/);
});

test('any run of tokens gives a finite number or an InputError', () => {
  const token = fc.constantFrom(
    ...'x y 2 .5 pi ( ) ( ) , + - * / ^ < == && ! ? : sin( max( if( $'.split(' '),
  );
  const holds = (tokens) => {
    try {
      return Number.isFinite(compileFormula(tokens.join(' '))(1, 2));
    } catch (error) {
      return error instanceof InputError;
    }
  };
  fc.assert(fc.property(fc.array(token, { maxLength: 7 }), holds), { seed: 1, numRuns: 3000 });
});
