// Operations on vectors in the arena. Only an inner product needs to know the field: a real coefficient acts
// on a complex vector as on a real one of twice the length. Outputs may be inputs.
import { Complex, type Field, type Scalar, widthOf } from '../../data/scalar.js';
import { float64From, ptr } from '../../runtime/arena.js';
import { grainFor, parallel, parallelMax, parallelSum, parallelSums } from '../../runtime/team.js';
import { kernels } from '../../runtime/wasm.js';

export const VECTOR_GRAIN = 2 ** 14;

export function clear(y: Float64Array): void {
  parallel('clear', y.length, VECTOR_GRAIN, ptr(y));
}

export function copy(x: Float64Array, y: Float64Array): void {
  if (x !== y) parallel('copy', x.length, VECTOR_GRAIN, ptr(x), ptr(y));
}

const isReal = (a: Scalar): boolean => typeof a === 'number' || a.im === 0 || Number.isNaN(a.re);
const re = (a: Scalar): number => (typeof a === 'number' ? a : a.re);
const im = (a: Scalar): number => (typeof a === 'number' ? 0 : a.im);

/** y = a x */
export function scale(a: Scalar, x: Float64Array, y: Float64Array = x): void {
  if (isReal(a)) parallel('scale', x.length, VECTOR_GRAIN, re(a), ptr(x), ptr(y));
  else combine(a, x, 0, x, y);
}

/** out = a x + b y. Returns the sum of out's squares, for `normFrom`. */
export function combine(a: Scalar, x: Float64Array, b: Scalar, y: Float64Array, out: Float64Array): number {
  const n = out.length;
  return isReal(a) && isReal(b)
    ? parallelSum('combine', n, VECTOR_GRAIN, re(a), ptr(x), re(b), ptr(y), ptr(out))
    : parallelSum('combineComplex', n, VECTOR_GRAIN, re(a), im(a), ptr(x), re(b), im(b), ptr(y), ptr(out));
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
    return parallelSum(
      'combineThree',
      out.length,
      VECTOR_GRAIN,
      re(a),
      ptr(x),
      re(b),
      ptr(y),
      re(c),
      ptr(z),
      ptr(out),
    );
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
  return parallelSum('dot', x.length, VECTOR_GRAIN, ptr(x), ptr(y));
}

/** conj(x) . y */
export function dot(field: Field, x: Float64Array, y: Float64Array): Complex {
  if (field === 'real') return new Complex(realDot(x, y));
  const sums = parallelSums('dotComplex', x.length, VECTOR_GRAIN, 2, ptr(x), ptr(y));
  return new Complex(sums[0], sums[1]);
}

/** The largest absolute value among the doubles of x; not finite if any of them is not. */
export function largest(x: Float64Array): number {
  return parallelMax('largest', x.length, VECTOR_GRAIN, ptr(x));
}

/** The 2-norm of x from the sum of its squares, with another pass only if that sum overflowed or underflowed. */
export function normFrom(squares: number, x: Float64Array): number {
  if (squares > 1e-280 && squares < Infinity) return Math.sqrt(squares);
  const size = largest(x);
  return size > 0 && size < Infinity ? size * Math.sqrt(kernels.scaledSquares(x.length, ptr(x), size)) : size;
}

export function norm(x: Float64Array): number {
  return normFrom(realDot(x, x), x);
}

/** Y = diag(d) X, where `field` is that of d. */
export function scaleRows(field: Field, d: Float64Array, x: Float64Array, y: Float64Array): void {
  const rows = d.length / widthOf(field);
  const complex = Number(field === 'complex');
  parallel(
    'scaleRows',
    rows,
    grainFor(rows, 2 * x.length),
    complex,
    ptr(d),
    ptr(x),
    ptr(y),
    x.length / d.length,
  );
}

/** y = column `column` of a block of interleaved columns. */
export function getColumn(field: Field, block: Float64Array, column: number, y: Float64Array): void {
  const width = widthOf(field);
  const stride = (width * block.length) / y.length;
  parallel(
    'copyStrided',
    y.length / width,
    VECTOR_GRAIN,
    width,
    ptr(block) + 8 * width * column,
    stride,
    ptr(y),
    width,
  );
}

export function setColumn(field: Field, block: Float64Array, column: number, x: Float64Array): void {
  const width = widthOf(field);
  const stride = (width * block.length) / x.length;
  parallel(
    'copyStrided',
    x.length / width,
    VECTOR_GRAIN,
    width,
    ptr(x),
    width,
    ptr(block) + 8 * width * column,
    stride,
  );
}

/** Row i of Y = row `rows[i]` of X. X and Y differ. */
export function gatherRows(rows: Int32Array, x: Float64Array, y: Float64Array): void {
  parallel(
    'gatherRows',
    rows.length,
    grainFor(rows.length, 2 * y.length),
    y.length / rows.length,
    ptr(rows),
    ptr(x),
    ptr(y),
  );
}

/** Row `rows[i]` of Y = row i of X. X and Y differ, and no row is named twice. */
export function scatterRows(rows: Int32Array, x: Float64Array, y: Float64Array): void {
  parallel(
    'scatterRows',
    rows.length,
    grainFor(rows.length, 2 * x.length),
    x.length / rows.length,
    ptr(rows),
    ptr(x),
    ptr(y),
  );
}
