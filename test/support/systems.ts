// Small seeded systems as requests carry them.
import { RandomStream } from '../../src/numerics/random.js';
import { dense } from './solve.js';

export const table = (rows, cols, entry) =>
  Array.from({ length: rows }, (_, i) => Array.from({ length: cols }, (_, j) => entry(i, j)));

export function randomVector(length, seed, complex = false) {
  const stream = new RandomStream(1000 + seed);
  const draw = () => Array.from({ length }, () => stream.signed());
  return complex ? { real: draw(), imag: draw() } : draw();
}

/** Uniform entries, plus `diagonal(i)` on the diagonal. */
export function randomMatrix(
  rows,
  cols,
  { seed = 1, complex = false, hermitian = false, diagonal = (_i) => 0 } = {},
) {
  const stream = new RandomStream(2000 + seed);
  const [re, im] = [0, 1].map(() => table(rows, cols, () => stream.signed()));
  const real = table(
    rows,
    cols,
    (i, j) => (hermitian ? (re[i][j] + re[j][i]) / 2 : re[i][j]) + (i === j ? diagonal(i) : 0),
  );
  return dense(
    real,
    complex ? table(rows, cols, (i, j) => (hermitian ? (im[i][j] - im[j][i]) / 2 : im[i][j])) : undefined,
  );
}

export function adjointOf({ data, imag = undefined }) {
  const transposed = (rows, sign) => table(rows[0].length, rows.length, (i, j) => sign * rows[j][i]);
  return dense(transposed(data, 1), imag && transposed(imag, -1));
}

/** a u + b v, for inline vectors of one kind. */
export function combination(a, u, b, v) {
  if (Array.isArray(u)) return u.map((value, i) => a * value + b * v[i]);
  return { real: combination(a, u.real, b, v.real), imag: combination(a, u.imag, b, v.imag) };
}
