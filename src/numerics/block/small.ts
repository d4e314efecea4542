// The s x s coefficients of block methods. They lie in ordinary memory, so they last from step to step.
import type { DenseArray } from '../../data/arrays.js';
import { Complex, type Field, magnitudeAt, valueAt, widthOf } from '../../data/scalar.js';
import { scoped } from '../../runtime/arena.js';
import { denseAdjoint, denseCopy, denseIdentity } from '../dense/array.js';
import { denseLu } from '../dense/factor.js';
import { denseProduct } from '../dense/product.js';

/** Runs `action` in a scope of its own, and takes its result out of the arena. */
export function detached(action: () => DenseArray): DenseArray {
  return scoped(() => kept(action()));
}

export const kept = (A: DenseArray): DenseArray => ({ ...A, data: A.data.slice() });

export const unit = (size: number, field: Field): DenseArray => detached(() => denseIdentity(size, field));

export const adjointOf = (A: DenseArray): DenseArray => detached(() => denseAdjoint(denseCopy(A)));

export const negated = (A: DenseArray): DenseArray => ({ ...A, data: A.data.map((value) => -value) });

export function times(...factors: DenseArray[]): DenseArray {
  return detached(() => factors.map(denseCopy).reduce((left, right) => denseProduct(left, right)));
}

/** A^-1 B, or undefined if A is singular. */
export function solved(A: DenseArray, B: DenseArray): DenseArray | undefined {
  return scoped(() => {
    const factors = denseLu(A);
    if (!factors) return undefined;
    for (let k = 0; k < A.rows; k++) if (!(factors.pivots.sizeAt(k) > 0)) return undefined;
    const X = factors.solve(B);
    return X.data.every(Number.isFinite) ? kept(X) : undefined;
  });
}

export function trace(A: DenseArray): Complex {
  let sum = Complex.ZERO;
  for (let k = 0; k < A.rows; k++) sum = sum.plus(valueAt(A.field, A.data, k * A.cols + k));
  return sum;
}

/** The moduli of a column's entries. */
export function columnSizes({ rows, cols, field, data }: DenseArray, column: number): number[] {
  return Array.from({ length: rows }, (_, i) => magnitudeAt(field, data, i * cols + column));
}

export function columnNorms(A: DenseArray): number[] {
  return Array.from({ length: A.cols }, (_, j) => Math.hypot(...columnSizes(A, j)));
}

/** The square part of order `size` whose corner is at (top, left). */
export function squareAt(A: DenseArray, top: number, left: number, size: number): DenseArray {
  const width = widthOf(A.field);
  const data = new Float64Array(width * size * size);
  for (let i = 0; i < size; i++) {
    const start = width * ((top + i) * A.cols + left);
    data.set(A.data.subarray(start, start + width * size), width * size * i);
  }
  return { rows: size, cols: size, field: A.field, data };
}

export function stacked(upper: DenseArray, lower: DenseArray): DenseArray {
  return { ...upper, rows: upper.rows + lower.rows, data: Float64Array.from([...upper.data, ...lower.data]) };
}
