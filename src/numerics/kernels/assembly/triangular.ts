// Substitution with a strict triangle T in compressed rows, and ILU(0), which yields two of them.
import { at, offset, put } from './access.inline';
import { Doubles, Ints, OptionalDoubles } from './arrays.inline';
import { findEntry } from './csr.inline';
import { minus, realPart, reciprocal, roughMagnitude, times } from './scalar.inline';

/**
 * One column of one row: b - T x. The entry nearest the diagonal comes last, because its x has only just
 * been computed.
 */
// @inline
function remainder<T>(
  b: T,
  first: i32,
  last: i32,
  step: i32,
  indices: usize,
  data: usize,
  x: usize,
  columns: i32,
): T {
  let sum = b;
  for (let k = first; k !== last; k += step) {
    sum = minus<T>(sum, times<T>(at<T>(data, k), at<T>(x, at<i32>(indices, k) * columns)));
  }
  return sum;
}

// @inline
function sweep<T>(
  from: i32,
  to: i32,
  step: i32,
  indptr: usize,
  indices: usize,
  data: usize,
  d: usize,
  b: usize,
  x: usize,
  columns: i32,
): void {
  for (let i = step > 0 ? from : to - 1, stop = step > 0 ? to : from - 1; i !== stop; i += step) {
    const first = step > 0 ? at<i32>(indptr, i) : at<i32>(indptr, i + 1) - 1;
    const last = step > 0 ? at<i32>(indptr, i + 1) : at<i32>(indptr, i) - 1;
    for (let c = 0; c < columns; c++) {
      const sum = remainder<T>(
        at<T>(b, i * columns + c),
        first,
        last,
        step,
        indices,
        data,
        offset<T>(x, c),
        columns,
      );
      put<T>(x, i * columns + c, d ? times<T>(at<T>(d, i), sum) : sum);
    }
  }
}

/**
 * Rows of X = (diag(d)^-1 + T)^-1 B, with a unit diagonal if d is absent (0): those of the stretches from..to, each of
 * which is a first row and an end in `stretches`. X may be B. A real X has one column.
 * @over stretchCut(stretches)
 * @needs b x: widthOf(A.field) * A.rows * columns
 */
export function substitute(
  from: i32,
  to: i32,
  stretches: Ints,
  lower: bool,
  complex: bool,
  indptr: Ints,
  indices: Ints,
  data: Doubles,
  d: OptionalDoubles,
  b: Doubles,
  x: Doubles,
  columns: i32,
): void {
  for (let s = from; s < to; s++) {
    const first = at<i32>(stretches, 2 * s);
    const end = at<i32>(stretches, 2 * s + 1);
    if (complex) sweep<v128>(first, end, lower ? 1 : -1, indptr, indices, data, d, b, x, columns);
    else if (lower) sweep<f64>(first, end, 1, indptr, indices, data, d, b, x, 1);
    else sweep<f64>(first, end, -1, indptr, indices, data, d, b, x, 1);
  }
}

/**
 * Cuts a sweep into stretches of `shortest` to `longest` rows, best where a row needs nothing of the stretch so far, as
 * at the start of a plane of a grid. For each it writes how many rows lie before its end, and its wave: one more than
 * that of any stretch that it needs. `waveOfRow` is zeroed scratch. Returns the number of stretches.
 * @needs waveOfRow: n
 */
export function cutSweep(
  n: i32,
  lower: bool,
  indptr: Ints,
  indices: Ints,
  shortest: i32,
  longest: i32,
  waveOfRow: Ints,
  ends: Ints,
  waves: Ints,
): i32 {
  let count = 0;
  for (let start = 0, turn = 0; start < n; start = turn, count++) {
    let wave = 0;
    for (; turn < min(n, start + longest); turn++) {
      const i = lower ? turn : n - 1 - turn;
      let latest = -1;
      let needed = 0;
      for (let k = at<i32>(indptr, i), end = at<i32>(indptr, i + 1); k < end; k++) {
        const earlier = lower ? at<i32>(indices, k) : n - 1 - at<i32>(indices, k);
        latest = max(latest, earlier);
        needed = max(needed, at<i32>(waveOfRow, earlier));
      }
      if (latest <= start && turn >= start + shortest) break;
      wave = max(wave, needed);
    }
    for (let done = start; done < turn; done++) put<i32>(waveOfRow, done, wave + 1);
    put<i32>(ends, count, turn);
    put<i32>(waves, count, wave);
  }
  return count;
}

// @inline
function markRow<T>(i: i32, indptr: usize, indices: usize, data: usize, places: usize): void {
  for (let k = at<i32>(indptr, i), end = at<i32>(indptr, i + 1); k < end; k++) {
    put<usize>(places, at<i32>(indices, k), data ? offset<T>(data, k) : 0);
  }
}

/** A row of U this many times as long as what is left of the row at work is searched, and not walked. */
const HUB = 16;

/** Subtracts `multiplier` times row j of U from the entries from..to. */
function updateByLookup<T>(
  from: i32,
  to: i32,
  indices: usize,
  data: usize,
  multiplier: T,
  j: i32,
  upperIndptr: usize,
  upperIndices: usize,
  upperData: usize,
): void {
  for (let k = from; k < to; k++) {
    const m = findEntry(upperIndptr, upperIndices, j, at<i32>(indices, k));
    if (m >= 0) put<T>(data, k, minus<T>(at<T>(data, k), times<T>(multiplier, at<T>(upperData, m))));
  }
}

function eliminate<T>(
  from: i32,
  to: i32,
  lowerIndptr: usize,
  lowerIndices: usize,
  lowerData: usize,
  upperIndptr: usize,
  upperIndices: usize,
  upperData: usize,
  d: usize,
  places: usize,
  sign: f64,
): i32 {
  for (let i = from; i < to; i++) {
    markRow<T>(i, lowerIndptr, lowerIndices, lowerData, places);
    markRow<T>(i, upperIndptr, upperIndices, upperData, places);
    put<usize>(places, i, offset<T>(d, i));
    const upperStart = at<i32>(upperIndptr, i);
    const upperEnd = at<i32>(upperIndptr, i + 1);
    const original = roughMagnitude<T>(at<T>(d, i));
    for (let k = at<i32>(lowerIndptr, i), end = at<i32>(lowerIndptr, i + 1); k < end; k++) {
      const j = at<i32>(lowerIndices, k);
      const multiplier = times<T>(at<T>(lowerData, k), at<T>(d, j));
      put<T>(lowerData, k, multiplier);
      const first = at<i32>(upperIndptr, j);
      const last = at<i32>(upperIndptr, j + 1);
      // Walking the whole row of a hub for each of its neighbours would be quadratic, so those look their columns up.
      if (last - first > HUB * (end - k + upperEnd - upperStart)) {
        updateByLookup<T>(
          k + 1,
          end,
          lowerIndices,
          lowerData,
          multiplier,
          j,
          upperIndptr,
          upperIndices,
          upperData,
        );
        updateByLookup<T>(
          upperStart,
          upperEnd,
          upperIndices,
          upperData,
          multiplier,
          j,
          upperIndptr,
          upperIndices,
          upperData,
        );
        const m = findEntry(upperIndptr, upperIndices, j, i);
        if (m >= 0) put<T>(d, i, minus<T>(at<T>(d, i), times<T>(multiplier, at<T>(upperData, m))));
        continue;
      }
      for (let m = first; m < last; m++) {
        const place = at<usize>(places, at<i32>(upperIndices, m));
        // What falls outside the pattern goes to the multiplier's place, which is set afterwards. That saves a branch.
        const target = select<usize>(place, offset<T>(lowerData, k), place);
        store<T>(target, minus<T>(load<T>(target), times<T>(multiplier, at<T>(upperData, m))));
      }
      put<T>(lowerData, k, multiplier);
    }
    markRow<T>(i, lowerIndptr, lowerIndices, 0, places);
    markRow<T>(i, upperIndptr, upperIndices, 0, places);
    put<usize>(places, i, 0);
    const pivot = at<T>(d, i);
    const size = sign === 0 ? roughMagnitude<T>(pivot) : sign * realPart<T>(pivot);
    if (!(size > 1e-12 * original && size < Infinity && 1 / size < Infinity)) return i;
    put<T>(d, i, reciprocal<T>(pivot));
  }
  return -1;
}

/**
 * ILU(0) of the parts from..to, in place: the lower triangle becomes that of a unit L, the upper that of U, and d
 * the reciprocals of the pivots. A part's entry in `stretches` is a first row and an end; the first is replaced by the row
 * whose pivot vanishes or lacks the given `sign` (0 takes any), or by -1. `places` is zeroed scratch, a word a row.
 * @over stretchCut(stretches)
 * @needs places: lower.rows
 */
export function eliminateWithoutFill(
  from: i32,
  to: i32,
  stretches: Ints,
  complex: bool,
  lowerIndptr: Ints,
  lowerIndices: Ints,
  lowerData: Doubles,
  upperIndptr: Ints,
  upperIndices: Ints,
  upperData: Doubles,
  d: Doubles,
  places: Ints,
  sign: f64,
): void {
  for (let part = from; part < to; part++) {
    const first = at<i32>(stretches, 2 * part);
    const end = at<i32>(stretches, 2 * part + 1);
    const failed = complex
      ? eliminate<v128>(
          first,
          end,
          lowerIndptr,
          lowerIndices,
          lowerData,
          upperIndptr,
          upperIndices,
          upperData,
          d,
          places,
          sign,
        )
      : eliminate<f64>(
          first,
          end,
          lowerIndptr,
          lowerIndices,
          lowerData,
          upperIndptr,
          upperIndices,
          upperData,
          d,
          places,
          sign,
        );
    put<i32>(stretches, 2 * part, failed);
  }
}
