// A real matrix in slices of eight rows, for its product with one vector. A slice is a list of steps; a step holds
// columns and then one value for each row, and zeros pad the shorter rows. The columns are of one of three kinds:
//   banded  the eight are consecutive: one 32-bit word, and x is read without a gather
//   narrow  eight 16-bit offsets from a base column, which comes before the first step
//   wide    eight 32-bit columns
// Where lengths are uneven, the rows of each window of slices are sorted by length first (Kreutzer, Hager, Wellein,
// Fehske and Bishop, "A unified sparse matrix data format for efficient general sparse matrix-vector multiplication on
// modern processors with wide SIMD units"). Then `lanes` gives the row, within its window, that each lane holds.
// Each row adds its terms in the order of its columns, so the bits are those of the compressed-row product.
import { at } from './access.inline';

export const WINDOW_SLICES = 32;

export const BANDED = 0;
export const NARROW = 1;
export const WIDE = 2;

/** A slice's shape is its number of steps times four, plus its kind. */
export function kindOf(shapes: usize, slice: i32): i32 {
  return at<i32>(shapes, slice) & 3;
}

export function stepsOf(shapes: usize, slice: i32): i32 {
  return at<i32>(shapes, slice) >> 2;
}

export function columnBytes(kind: i32): usize {
  return kind === BANDED ? 4 : kind === NARROW ? 16 : 32;
}
