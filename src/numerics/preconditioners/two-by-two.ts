// Reads a matrix as [A, -a d B2; b B1, d A]; see preconditioners/presb.ts.
import { type CsrMatrix, entryCount } from '../../data/arrays.js';
import { widthOf } from '../../data/scalar.js';
import { float64 } from '../../runtime/arena.js';
import { getColumn, largest, norm } from '../kernels/vector.js';
import { indexRange, scaleMatrix, submatrix } from '../sparse/algebra.js';
import { diagonalOf, entryAt } from '../sparse/csr.js';
import type { Balance } from './presb.js';

export interface TwoByTwo extends Balance {
  A: CsrMatrix;
  /** The lower block times c, and the upper one over -c d. */
  G1: CsrMatrix;
  G2: CsrMatrix;
  /** Whether the last block is d A. */
  isExact: boolean;
}

const SAMPLES = 64;
/** Of the cosine between two matrices, which then differ by about 1e-5 of their size or less. */
const PARALLEL = 1 - 1e-10;

function part(A: CsrMatrix, which: 0 | 1): CsrMatrix {
  const data = float64(entryCount(A));
  if (data.length > 0) getColumn('real', A.data, which, data);
  return { ...A, field: 'real', data };
}

/** A complex matrix whose imaginary parts are rounding errors is a real one, and far cheaper to solve with. */
export function realIfPossible(A: CsrMatrix): CsrMatrix {
  if (A.field === 'real') return A;
  let imaginary = 0;
  for (let k = 1; k < A.data.length; k += 2) imaginary = Math.max(imaginary, Math.abs(A.data[k]));
  return imaginary <= Number.EPSILON * largest(A.data) ? part(A, 0) : A;
}

/** The real part of the Frobenius inner product, over the product of the norms. 0 if either is zero. */
export function cosine(A: CsrMatrix, B: CsrMatrix): number {
  const [a, b, sizeA, sizeB] = [widthOf(A.field), widthOf(B.field), norm(A.data), norm(B.data)];
  if (sizeA === 0 || sizeB === 0) return 0;
  let sum = 0;
  for (let i = 0; i < A.rows; i++) {
    for (let k = A.indptr[i], m = B.indptr[i]; k < A.indptr[i + 1] && m < B.indptr[i + 1];) {
      const order = A.indices[k] - B.indices[m];
      if (order === 0)
        for (let p = 0; p < Math.min(a, b); p++)
          sum += (A.data[a * k + p] / sizeA) * (B.data[b * m + p] / sizeB);
      if (order <= 0) k++;
      if (order >= 0) m++;
    }
  }
  return sum;
}

/** The multiple of A that is nearest to B. */
const projection = (B: CsrMatrix, A: CsrMatrix): number =>
  (cosine(A, B) * norm(B.data)) / (norm(A.data) || 1);

export function areEqual(A: CsrMatrix, B: CsrMatrix): boolean {
  return cosine(A, B) > PARALLEL && Math.abs(norm(A.data) / norm(B.data) - 1) < 1e-8;
}

export function traceOf(A: CsrMatrix): { re: number; im: number } {
  const d = diagonalOf(A);
  const trace = [0, 0];
  for (let k = 0; k < d.length; k++) trace[k % widthOf(A.field)] += d[k];
  return { re: trace[0], im: trace[1] };
}

/** Whether, in a sample of rows, the halves are coupled row by row and their diagonals are in one real ratio. */
export function looksTwoByTwo(A: CsrMatrix): boolean {
  const half = A.rows / 2;
  if (!Number.isInteger(half)) return false;
  const rows = Array.from({ length: Math.min(half, SAMPLES) }, (_, k) =>
    Math.floor((k * half) / Math.min(half, SAMPLES)),
  );
  const ratios = rows.map((i) => entryAt(A, half + i, half + i).over(entryAt(A, i, i)));
  const coupled = rows.filter((i) => entryAt(A, half + i, i).abs() > 0).length;
  const [{ re: d }] = ratios;
  return (
    2 * coupled > rows.length &&
    d !== 0 &&
    ratios.every(({ re, im }) => Math.hypot(re - d, im) <= 1e-8 * Math.abs(d))
  );
}

/**
 * |c| = sqrt(a / b) is the root of the ratio of the couplings' sizes. What they share with A is left out of that, so
 * that a multiple of A in one of them, as in a phase-field step, does not count.
 */
function balanceOf(A: CsrMatrix, upper: CsrMatrix, lower: CsrMatrix, d: number): number {
  const sines = [upper, lower].map((block) => Math.sqrt(Math.max(0, 1 - cosine(block, A) ** 2)));
  const apart = Math.min(...sines) > 1e-4 ? sines[0] / sines[1] : 1;
  const size = Math.sqrt((apart * norm(upper.data)) / Math.abs(d) / norm(lower.data));
  return (size > 0 && size < Infinity ? size : 1) * (traceOf(A).re * traceOf(lower).re < 0 ? -1 : 1);
}

/** Undefined if the diagonal blocks have nothing in common. `c` is worked out unless it is given. */
export function splitInHalves(matrix: CsrMatrix, c?: number): TwoByTwo | undefined {
  const [first, second] = [indexRange(0, matrix.rows / 2), indexRange(matrix.rows / 2, matrix.rows)];
  const [A, last] = [first, second].map((half) => realIfPossible(submatrix(matrix, half, half)));
  const d = projection(last, A);
  if (d === 0) return undefined;
  const [upper, lower] = [submatrix(matrix, first, second), submatrix(matrix, second, first)];
  c ??= balanceOf(A, upper, lower, d);
  return {
    A,
    G1: scaleMatrix(c, lower),
    G2: scaleMatrix(-1 / (c * d), upper),
    c,
    d,
    isExact: Math.abs(cosine(A, last)) > PARALLEL,
  };
}

/** (A + i B)(x + i y) as [A, -B; B, A] (x, y). A negative B gives a negative c. */
export function splitInParts(matrix: CsrMatrix, c?: number): TwoByTwo {
  const [A, B] = [part(matrix, 0), part(matrix, 1)];
  const { re, im } = traceOf(matrix);
  c ??= re * im < 0 ? -1 : 1;
  return { A, G1: scaleMatrix(c, B), G2: scaleMatrix(1 / c, B), c, d: 1, isExact: true };
}
