// How the residual of an optimality condition becomes a figure that no change of units alters.
import type { CsrMatrix } from '../../../data/arrays.js';
import { float64, scoped } from '../../../runtime/arena.js';
import { norm } from '../../kernels/vector.js';
import { relative } from '../shared/monitor.js';

/** Terms that cancel count in a residual's scale with this share, which is about their rounding error at 1e-8. */
export const CANCELLED = 1e-7;

const MOST_CANCELLED = 100;

export interface Equation {
  /** The terms that drive it. */
  forcing: Float64Array[];
  /** The size, row by row, of the terms that may cancel. */
  cancelling: Float64Array;
  /** Data of the equation. Cancelling terms count for at most 100 times them, or a point far out on a null vector would pass. */
  limit?: Float64Array;
  /** A size for each row, in which it has the units of its unknown. */
  rowSizes: Float64Array;
}

/** The 2-norm of x with each row divided by its size. A complex row is two entries. */
export function rowScaledNorm(x: Float64Array, rowSizes: Float64Array): number {
  return scoped(() => {
    const scaled = float64(x.length);
    const shift = x.length > rowSizes.length ? 1 : 0;
    for (let k = 0; k < x.length; k++) scaled[k] = x[k] / rowSizes[k >> shift];
    return norm(scaled);
  });
}

/** The residual beside its equation's terms: as the rows stand or with each divided by its size, whichever is worse. */
export function relativeResidual(
  r: Float64Array,
  { forcing, cancelling, limit, rowSizes }: Equation,
): number {
  const figure = (size: (x: Float64Array) => number): number =>
    relative(
      size(r),
      forcing.reduce(
        (sum, term) => sum + size(term),
        Math.min(CANCELLED * size(cancelling), (limit && MOST_CANCELLED * size(limit)) || Infinity),
      ),
    );
  return Math.max(
    figure(norm),
    figure((x) => rowScaledNorm(x, rowSizes)),
  );
}

/** sizes_i (|x_i| + floor), in the current scope. */
export function termSizes(sizes: Float64Array, x: Float64Array, floor = 0): Float64Array {
  const terms = float64(x.length);
  const shift = x.length > sizes.length ? 1 : 0;
  for (let k = 0; k < x.length; k++) terms[k] = sizes[k >> shift] * (Math.abs(x[k]) + floor);
  return terms;
}

/**
 * The share of a target that the optimal state reaches, if a unit of control at `cost` moves by `gain` a state that is
 * tracked with `weight`. With the gain of the roughest state it is the least share that any target is met by, and so
 * tells a state that is 0 but for rounding from one that is merely small.
 */
export const attainedShare = (weight: number, cost: number, gain: number): number =>
  1 / (1 + cost / weight / gain / gain) || 0;

export const smallest = (sizes: Float64Array): number =>
  sizes.reduce((least, size) => Math.min(least, size), Infinity);

/** |A| |x|, or without x the sums of the rows of |A|. */
export function absoluteProduct({ rows, indptr, indices, data }: CsrMatrix, x?: Float64Array): Float64Array {
  const y = float64(rows);
  for (let i = 0; i < rows; i++)
    for (let k = indptr[i]; k < indptr[i + 1]; k++) y[i] += Math.abs(data[k] * (x ? x[indices[k]] : 1));
  return y;
}

/** Whether a state of this size is so far below the target that the adjoint's rounding can hide it. */
export const isWeak = (state: number, target: number): boolean => state < 1e-4 * target;
