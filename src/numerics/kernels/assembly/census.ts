import { at, put } from './access.inline';
import { Doubles, Ints, Sums } from './arrays.inline';
import { imagPart, magnitude, realPart } from './scalar.inline';

/** A sum below this share of its terms is zero to the digits with which matrices are saved. */
const NEGLIGIBLE = 1e-6;

/** A penalty outweighs the rest of its row by at least this factor. */
const PENALTY = 1e5;
/** No discretisation in one set of units has an entry this many times its row's diagonal, unless convection dominates. */
const OUTWEIGHS = 16;
const KINDS = 17;

// @inline
function tally(counts: usize, kind: i32, applies: bool): void {
  if (applies) put<f64>(counts, kind, at<f64>(counts, kind) + 1);
}

function countRowsOf<T>(from: i32, to: i32, counts: usize, indptr: usize, indices: usize, data: usize): void {
  memory.fill(counts, 0, KINDS * sizeof<f64>());
  for (let i = from; i < to; i++) {
    const start = at<i32>(indptr, i);
    const end = at<i32>(indptr, i + 1);
    let diagonal: f64 = 0;
    let diagonalSize: f64 = 0;
    let sum: f64 = 0;
    let imagSum: f64 = 0;
    let before: f64 = 0;
    let others: f64 = 0;
    for (let k = start; k < end; k++) {
      const value = at<T>(data, k);
      const j = at<i32>(indices, k);
      sum += realPart<T>(value);
      imagSum += imagPart<T>(value);
      if (j === i) {
        diagonal = realPart<T>(value);
        diagonalSize = magnitude<T>(value);
      } else others += magnitude<T>(value);
      if (j < i) before = others;
    }
    const sizes = others + diagonalSize;
    const surplus = diagonal < 0 ? -sum : sum;
    tally(counts, 0, sizes === 0);
    tally(counts, 1, diagonalSize === 0);
    tally(counts, 2, diagonal > 0);
    tally(counts, 3, diagonal < 0);
    tally(counts, 4, diagonalSize > 0 && others === 0);
    tally(counts, 5, others <= (1 + 1e-12) * diagonalSize);
    tally(counts, 6, diagonalSize > 0 && others <= 0.98 * diagonalSize);
    tally(counts, 7, abs<f64>(sum) + abs<f64>(imagSum) <= NEGLIGIBLE * NEGLIGIBLE * sizes);
    tally(counts, 8, surplus < -NEGLIGIBLE * diagonalSize);
    tally(counts, 9, diagonalSize > 0 && surplus >= 0.5 * diagonalSize);
    // The couplings of the diagonal's own sign add up to half of (others + surplus - diagonal).
    tally(
      counts,
      10,
      diagonalSize > 0 && others <= 3 * diagonalSize && others + surplus - abs<f64>(diagonal) <= others / 1.5,
    );
    tally(counts, 11, diagonalSize > 0 && PENALTY * others <= diagonalSize);
    tally(counts, 12, diagonalSize > 0 && others > OUTWEIGHS * diagonalSize);
    tally(counts, 13, before > 0);
    tally(counts, 14, others > before);
    tally(counts, 15, others > 0 && before === 0);
    tally(counts, 16, others > 0 && abs<f64>(sum) <= 0.02 * diagonalSize);
  }
}

/**
 * Counts the rows of each kind that `RowCensus` in sparse/census.ts names, in that order.
 * @over rowCut(A)
 * @sums 17
 */
export function countRows(
  from: i32,
  to: i32,
  counts: Sums,
  complex: bool,
  indptr: Ints,
  indices: Ints,
  data: Doubles,
): void {
  if (complex) countRowsOf<v128>(from, to, counts, indptr, indices, data);
  else countRowsOf<f64>(from, to, counts, indptr, indices, data);
}
