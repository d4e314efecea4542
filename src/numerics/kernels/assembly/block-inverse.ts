// Inverts the diagonal blocks of a sparse matrix, each in the rows that it takes in a block-diagonal one.
import { at, offset, put } from './access.inline';
import { Doubles, Ints } from './arrays.inline';
import { lowerBound } from './csr.inline';
import { minus, reciprocal, roughMagnitude, scalarOf, times, zero } from './scalar.inline';

// @inline
function exchange<T>(a: usize, first: i32, second: i32, stride: i32, count: i32): void {
  for (let k = 0; k < count * stride; k += stride) {
    const held = at<T>(a, first + k);
    put<T>(a, first + k, at<T>(a, second + k));
    put<T>(a, second + k, held);
  }
}

/** Gauss-Jordan elimination with row exchanges, in place. Returns false if the block is singular to rounding. */
function invert<T>(a: usize, m: i32, pivots: usize, sizes: usize): bool {
  // Pivots are measured against their own rows, so that scaling a row changes nothing.
  for (let i = 0; i < m; i++) {
    let size: f64 = 0;
    for (let j = 0; j < m; j++) size = max<f64>(size, roughMagnitude<T>(at<T>(a, i * m + j)));
    put<f64>(sizes, i, size);
  }
  for (let k = 0; k < m; k++) {
    let row = k;
    let best: f64 = 0;
    for (let i = k; i < m; i++) {
      const share = roughMagnitude<T>(at<T>(a, i * m + k)) / at<f64>(sizes, i);
      if (share > best) {
        best = share;
        row = i;
      }
    }
    if (!(best > 1e-15)) return false;
    put<i32>(pivots, k, row);
    exchange<T>(a, k * m, row * m, 1, m);
    exchange<f64>(sizes, k, row, 1, 1);
    const inverse = reciprocal<T>(at<T>(a, k * m + k));
    put<T>(a, k * m + k, scalarOf<T>(1, 0));
    for (let j = 0; j < m; j++) put<T>(a, k * m + j, times<T>(inverse, at<T>(a, k * m + j)));
    for (let i = 0; i < m; i++) {
      if (i === k) continue;
      const factor = at<T>(a, i * m + k);
      put<T>(a, i * m + k, zero<T>());
      for (let j = 0; j < m; j++)
        put<T>(a, i * m + j, minus<T>(at<T>(a, i * m + j), times<T>(factor, at<T>(a, k * m + j))));
    }
  }
  for (let k = m - 1; k >= 0; k--) exchange<T>(a, k, at<i32>(pivots, k), m, m);
  return true;
}

function invertBlock<T>(
  first: i32,
  m: i32,
  indptr: usize,
  indices: usize,
  data: usize,
  a: usize,
  pivots: usize,
  sizes: usize,
): bool {
  for (let i = 0; i < m; i++) {
    const end = at<i32>(indptr, first + i + 1);
    for (let k = lowerBound(indices, at<i32>(indptr, first + i), end, first); k < end; k++) {
      const j = at<i32>(indices, k) - first;
      if (j < m) put<T>(a, i * m + j, at<T>(data, k));
    }
  }
  return invert<T>(a, m, offset<i32>(pivots, first), offset<f64>(sizes, first));
}

/**
 * `pivots` and `sizes` are scratch, a place a row. A singular block leaves -1 in the pivot of its first row.
 * @over cut
 * @needs blockStart: cut.count + 1
 */
export function invertBlocks(
  from: i32,
  to: i32,
  blockStart: Ints,
  complex: bool,
  indptr: Ints,
  indices: Ints,
  data: Doubles,
  outIndptr: Ints,
  outIndices: Ints,
  outData: Doubles,
  pivots: Ints,
  sizes: Doubles,
): void {
  for (let block = from; block < to; block++) {
    const first = at<i32>(blockStart, block);
    const m = at<i32>(blockStart, block + 1) - first;
    const slot = at<i32>(outIndptr, first);
    for (let i = 0; i < m; i++) for (let j = 0; j < m; j++) put<i32>(outIndices, slot + i * m + j, first + j);
    const regular = complex
      ? invertBlock<v128>(first, m, indptr, indices, data, offset<v128>(outData, slot), pivots, sizes)
      : invertBlock<f64>(first, m, indptr, indices, data, offset<f64>(outData, slot), pivots, sizes);
    if (!regular) put<i32>(pivots, first, -1);
  }
}
