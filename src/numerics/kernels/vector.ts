// Operations on vectors in the arena. Only an inner product needs to know the field: a real coefficient acts
// on a complex vector as on a real one of twice the length. Outputs may be inputs.
import { Complex, type Field, type Scalar, widthOf } from '../../data/scalar.js';
import { float64From } from '../../runtime/arena.js';
import { vectorCut } from './cuts.js';
import * as kernels from './wrappers.generated.js';

export function clear(y: Float64Array): void {
  kernels.clear(y);
}

export function copy(x: Float64Array, y: Float64Array): void {
  if (x !== y) kernels.copy(x, y);
}

const isReal = (a: Scalar): boolean => typeof a === 'number' || a.im === 0 || Number.isNaN(a.re);
const re = (a: Scalar): number => (typeof a === 'number' ? a : a.re);
const im = (a: Scalar): number => (typeof a === 'number' ? 0 : a.im);

/** y = a x */
export function scale(a: Scalar, x: Float64Array, y: Float64Array = x): void {
  if (isReal(a)) kernels.scale(re(a), x, y);
  else combine(a, x, 0, x, y);
}

/** out = a x + b y. Returns the sum of out's squares, for `normFrom`. */
export function combine(a: Scalar, x: Float64Array, b: Scalar, y: Float64Array, out: Float64Array): number {
  return isReal(a) && isReal(b)
    ? kernels.combine(re(a), x, re(b), y, out)
    : kernels.combineComplex(re(a), im(a), x, re(b), im(b), y, out);
}

/** y += a x. Returns the sum of y's squares. */
export function axpy(a: Scalar, x: Float64Array, y: Float64Array): number {
  return combine(a, x, 1, y, y);
}

/** out = a x + b y + c z, where out may be z but neither x nor y. Returns the sum of out's squares. */
export function combineThree(
  a: Scalar,
  x: Float64Array,
  b: Scalar,
  y: Float64Array,
  c: Scalar,
  z: Float64Array,
  out: Float64Array,
): number {
  if (isReal(a) && isReal(b) && isReal(c)) {
    return kernels.combineThree(re(a), x, re(b), y, re(c), z, out);
  }
  combine(b, y, c, z, out);
  return axpy(a, x, out);
}

/** A real vector itself, or the conjugate of a complex one in the current scope. */
export function conjugateOf(field: Field, x: Float64Array): Float64Array {
  if (field === 'real') return x;
  const conjugate = float64From(x);
  for (let k = 1; k < x.length; k += 2) conjugate[k] = -x[k];
  return conjugate;
}

/** The real part of conj(x) . y, in either field. */
export function realDot(x: Float64Array, y: Float64Array): number {
  return kernels.dot(x, y);
}

/** conj(x) . y */
export function dot(field: Field, x: Float64Array, y: Float64Array): Complex {
  if (field === 'real') return new Complex(realDot(x, y));
  const sums = kernels.dotComplex(x, y);
  return new Complex(sums[0], sums[1]);
}

/** The largest absolute value among the doubles of x; not finite if any of them is not. */
export function largest(x: Float64Array): number {
  return kernels.largest(x);
}

/** The 2-norm of x from the sum of its squares, with another pass only if that sum overflowed or underflowed. */
export function normFrom(squares: number, x: Float64Array): number {
  if (squares > 1e-280 && squares < Infinity) return Math.sqrt(squares);
  const size = largest(x);
  return size > 0 && size < Infinity ? size * Math.sqrt(kernels.scaledSquares(x.length, x, size)) : size;
}

export function norm(x: Float64Array): number {
  return normFrom(realDot(x, x), x);
}

/** Y = diag(d) X, where `field` is that of d. */
export function scaleRows(field: Field, d: Float64Array, x: Float64Array, y: Float64Array): void {
  kernels.scaleRows(field, d, x, y, x.length / d.length);
}

/** y = column `column` of a block of interleaved columns. */
export function getColumn(field: Field, block: Float64Array, column: number, y: Float64Array): void {
  const width = widthOf(field);
  const stride = (width * block.length) / y.length;
  kernels.copyStrided(vectorCut(y.length / width), width, block.subarray(width * column), stride, y, width);
}

export function setColumn(field: Field, block: Float64Array, column: number, x: Float64Array): void {
  const width = widthOf(field);
  const stride = (width * block.length) / x.length;
  kernels.copyStrided(vectorCut(x.length / width), width, x, width, block.subarray(width * column), stride);
}

/** Row i of Y = row `rows[i]` of X. X and Y differ. */
export function gatherRows(rows: Int32Array, x: Float64Array, y: Float64Array): void {
  kernels.gatherRows(y.length / rows.length, rows, x, y);
}

/** Row `rows[i]` of Y = row i of X. X and Y differ, and no row is named twice. */
export function scatterRows(rows: Int32Array, x: Float64Array, y: Float64Array): void {
  kernels.scatterRows(x.length / rows.length, rows, x, y);
}
