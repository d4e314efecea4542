// The multifrontal method. A front is ordered as: what its children left over, its own pivots, its border.
import { at, put } from '../access.inline';
import { Doubles, Ints, KernelRecord } from '../arrays.inline';
import { lowerBound, prefetchRows } from '../csr.inline';
import { narrow, widened } from '../dense/floats.inline';
import { GENERAL, NEGATIVE } from '../dense/kinds.inline';
import { eliminatePanel, panelDoubles, panelWidth, updateAfterPanel } from '../dense/panel';
import { packingDoubles, tileCount } from '../dense/product';
import { copyValues } from '../dense/rows';
import { bytesOf, putValue, valueAt } from '../dense/value.inline';
import { timesReal } from '../scalar.inline';
import { threadIndex } from '../thread.inline';
import { after, get, set } from './integers.inline';
import { addressIn, CANDIDATES, ELIMINATED, FACTOR, LABELS, recordOf, SIZE, UPDATE } from './record.inline';

// The fields of a job, as direct/multifrontal.ts lists them.
const KIND = 0;
const COMPLEX = 1;
const TABLE = 2;
const PIVOT_START = 3;
const CHILD_START = 4;
const BORDER_START = 5;
const BORDERS = 6;
const PIVOTS = 7;
const ROWS = 8;
const COLUMNS = 14;
const SINGLE = 20;
// The fields of its rows, and of its columns: the compressed matrix, the ordering and its inverse, the scaling.
const INDPTR = 0;
const INDICES = 1;
const DATA = 2;
const ORDER = 3;
const PLACE = 4;
const SCALE = 5;

/** As many floats as a cache line holds. */
const TRANSPOSED_ROWS = 16;
/** A thread's 256 doubles of chunk space hold this many guesses, and then the entries of one stretch of a row. */
const GUESSES = 512;
const STRETCH = 128;

// The front at work on this thread.
let job: usize = 0;
let complex = false;
let general = false;
/** Whether factors and updates are kept as floats. The front itself is always in doubles. */
let single = false;
let front = 0;
let record: usize = 0;
let size = 0;
let candidates = 0;
let firstPivot = 0;
let endPivot = 0;
let border: usize = 0;

// @inline
function listed(field: i32, index: i32): i32 {
  return get(addressIn(job, field), index);
}

function bind(ofJob: usize, f: i32): void {
  job = ofJob;
  complex = get(job, COMPLEX) !== 0;
  general = get(job, KIND) === GENERAL;
  single = get(job, SINGLE) !== 0;
  front = f;
  record = recordOf(addressIn(job, TABLE), f);
  size = get(record, SIZE);
  candidates = get(record, CANDIDATES);
  firstPivot = listed(PIVOT_START, f);
  endPivot = listed(PIVOT_START, f + 1);
  border = after(addressIn(job, BORDERS), listed(BORDER_START, f));
}

/** Where one of the front's own pivots or border rows stands in it. It is known to stand at `least` or later. */
// @inline
function positionOf(label: i32, least: i32): i32 {
  if (label < endPivot) return candidates - (endPivot - label);
  const k = max<i32>(0, least - candidates);
  return candidates + (get(border, k) === label ? k : lowerBound(border, k, size - candidates, label));
}

/** Lists the rows and columns of front f. */
export function labelFront(ofJob: KernelRecord, f: i32): void {
  bind(ofJob, f);
  for (let side = 0, sides = general ? 2 : 1; side < sides; side++) {
    const labels = after(addressIn(record, LABELS), side * size);
    let count = 0;
    for (let c = listed(CHILD_START, f); c < listed(CHILD_START, f + 1); c++) {
      const child = recordOf(addressIn(job, TABLE), c);
      const inherited = after(addressIn(child, LABELS), side * get(child, SIZE));
      for (let k = get(child, ELIMINATED); k < get(child, CANDIDATES); k++)
        set(labels, count++, get(inherited, k));
    }
    for (let k = firstPivot; k < endPivot; k++) set(labels, count++, k);
    for (let k = 0; count < size; k++) set(labels, count++, get(border, k));
  }
}

/** Notes where the front's own pivots and border rows stand, by the low bits of their labels. */
function fillGuesses(guesses: usize): void {
  for (let k = 0; k < size - candidates; k++)
    put<u16>(guesses, get(border, k) & (GUESSES - 1), <u16>(candidates + k));
  for (let label = firstPivot; label < endPivot; label++)
    put<u16>(guesses, label & (GUESSES - 1), <u16>(candidates - (endPivot - label)));
}

/** Enters the matrix's entries in the pivots' rows, or below them in their columns, that fall in rows from..to. */
function enterOriginals(from: i32, to: i32, byColumn: bool, values: usize, guesses: usize): void {
  const own = after(job, byColumn ? COLUMNS : ROWS);
  const other = after(job, byColumn ? ROWS : COLUMNS);
  const indptr = addressIn(own, INDPTR);
  const indices = addressIn(own, INDICES);
  const data = addressIn(own, DATA);
  const places = addressIn(other, PLACE);
  const scales = addressIn(other, SCALE);
  const labels = addressIn(record, LABELS);
  const later = guesses + 2 * GUESSES;
  if (to - from === size)
    prefetchRows(addressIn(own, ORDER), firstPivot, endPivot, indptr, indices, data, complex);
  for (let pivot = firstPivot; pivot < endPivot; pivot++) {
    const position = positionOf(pivot, 0);
    if (!byColumn && (position < from || position >= to)) continue;
    const line = get(addressIn(own, ORDER), pivot);
    const factor = at<f64>(addressIn(own, SCALE), line);
    for (let start = get(indptr, line), end = get(indptr, line + 1); start < end; start += STRETCH) {
      // Half the entries belong to earlier fronts. They are sifted out without a branch.
      let count = 0;
      for (let k = start, last = min(end, start + STRETCH); k < last; k++) {
        set(later, count, k);
        count += i32(get(places, get(indices, k)) >= pivot + i32(byColumn));
      }
      for (let m = 0; m < count; m++) {
        const k = get(later, m);
        const index = get(indices, k);
        const label = get(places, index);
        let across = <i32>at<u16>(guesses, label & (GUESSES - 1));
        if (across >= size || get(labels, across) !== label) across = positionOf(label, 0);
        if (byColumn && (across < from || across >= to)) continue;
        const value = timesReal<v128>(valueAt(complex, data, k), factor);
        const target = byColumn ? across * size + position : position * size + across;
        putValue(complex, values, target, timesReal<v128>(value, at<f64>(scales, index)));
      }
    }
  }
}

// @inline
function keptBytes(count: i32): usize {
  return bytesOf(complex, count) >> (<usize>single);
}

/** Moves values out of the front, to the factors or to an update. */
function keep(count: i32, x: usize, out: usize): void {
  if (single) narrow(complex ? 2 * count : count, x, out);
  else copyValues(complex, false, count, x, 1, out, 1);
}

/** Keeps the first `cols` columns of a few rows of the front as rows, `gap` values apart. */
function keepTransposed(rows: i32, cols: i32, x: usize, out: usize, gap: i32): void {
  const step = bytesOf(complex, size);
  for (let j = 0; j < cols; j++, x += bytesOf(complex, 1), out += keptBytes(gap)) {
    for (let i = 0, source = x; i < rows; i++, source += step) {
      const value = valueAt(complex, source, 0);
      if (!single) putValue(complex, out, i, value);
      else if (complex) v128.store64_lane(out + 8 * i, f32x4.demote_f64x2_zero(value), 0);
      else v128.store32_lane(out + 4 * i, f32x4.demote_f64x2_zero(value), 0);
    }
  }
}

/** Where a row of an update of this order starts, less the entries before the diagonal that are not stored. */
// @inline
function updateRow(update: usize, order: i32, row: i32): usize {
  return update + keptBytes(row * order - (general ? 0 : (row * (row + 1)) >> 1));
}

/** `offsets` gives each of the update's columns in bytes. */
function scatterAdd(from: i32, to: i32, source: usize, offsets: usize, target: usize): void {
  if (complex) {
    for (let j = from; j < to; j++) {
      const address = target + <usize>get(offsets, j);
      v128.store(
        address,
        f64x2.add(v128.load(address), single ? widened(source + 8 * j) : at<v128>(source, j)),
      );
    }
    return;
  }
  if (single) {
    for (let j = from; j < to; j++) {
      const address = target + <usize>get(offsets, j);
      store<f64>(address, load<f64>(address) + <f64>at<f32>(source, j));
    }
    return;
  }
  for (let j = from; j < to; j++) {
    const address = target + <usize>get(offsets, j);
    store<f64>(address, load<f64>(address) + at<f64>(source, j));
  }
}

function addUpdates(from: i32, to: i32, values: usize, offsets: usize): void {
  const shift = complex ? 4 : 3;
  for (let c = listed(CHILD_START, front), inherited = 0; c < listed(CHILD_START, front + 1); c++) {
    const child = recordOf(addressIn(job, TABLE), c);
    const order = get(child, SIZE) - get(child, ELIMINATED);
    const leftOver = get(child, CANDIDATES) - get(child, ELIMINATED);
    const labels = after(addressIn(child, LABELS), get(child, ELIMINATED));
    for (let k = 0, position = -1; k < order; k++) {
      position = k < leftOver ? inherited++ : positionOf(get(labels, k), position + 1);
      set(offsets, k, position << shift);
    }
    for (let k = 0; k < order; k++) {
      const row = get(offsets, k) >> shift;
      if (row < from || row >= to) continue;
      scatterAdd(
        general ? 0 : k,
        order,
        updateRow(addressIn(child, UPDATE), order, k),
        offsets,
        values + bytesOf(complex, row * size),
      );
    }
  }
}

/**
 * Sums up rows from..to of a front. `offsets` has `share` places a thread, no fewer than the front has rows.
 * @over cut
 * @needs values: cut.count ** 2
 */
export function assembleFront(
  from: i32,
  to: i32,
  ofJob: KernelRecord,
  f: i32,
  values: Doubles,
  offsets: Ints,
  share: i32,
  chunkSpace: Doubles,
): void {
  bind(ofJob, f);
  for (let i = from; i < to; i++) {
    const end = values + bytesOf(complex, (i + 1) * size);
    let x = values + bytesOf(complex, i * size + (general ? 0 : i));
    for (; x + 16 <= end; x += 16) v128.store(x, f64x2.splat(0));
    if (x < end) store<f64>(x, 0);
  }
  const guesses = chunkSpace + bytesOf(false, 256 * threadIndex());
  fillGuesses(guesses);
  enterOriginals(from, to, false, values, guesses);
  if (general) enterOriginals(from, to, true, values, guesses);
  addUpdates(from, to, values, after(offsets, share * threadIndex()));
}

/**
 * Moves rows from..to of an eliminated front to the factors or to its update. D is kept by row label.
 * @over cut
 * @needs values: cut.count ** 2
 */
export function storeFront(
  from: i32,
  to: i32,
  ofJob: KernelRecord,
  f: i32,
  values: Doubles,
  pivots: Doubles,
): void {
  bind(ofJob, f);
  const done = get(record, ELIMINATED);
  // A pivot left over by a definite elimination, or at a root, is a failure, and the update has no room for its row.
  if (done < candidates && (get(ofJob, KIND) <= NEGATIVE || size === candidates)) return;
  const rest = size - done;
  const factor = addressIn(record, FACTOR);
  for (let i = from; i < to; i++) {
    const row = values + bytesOf(complex, i * size);
    if (i >= done) {
      const skipped = general ? 0 : i - done;
      const target = updateRow(addressIn(record, UPDATE), rest, i - done) + keptBytes(skipped);
      keep(rest - skipped, row + bytesOf(complex, done + skipped), target);
      continue;
    }
    const first = general ? 0 : i + 1;
    keep(done - first, row + bytesOf(complex, first), factor + keptBytes(i * done + first));
    const beside = factor + keptBytes(done * done + i * rest);
    keep(rest, row + bytesOf(complex, done), beside);
    const kept = addressIn(job, PIVOTS) + bytesOf(complex, 2 * get(addressIn(record, LABELS), i));
    copyValues(complex, false, 2, pivots + bytesOf(complex, 2 * i), 1, kept, 1);
  }
  for (let i = max(from, done); general && i < to; i += TRANSPOSED_ROWS) {
    const below = factor + keptBytes(done * size + i - done);
    keepTransposed(min(TRANSPOSED_ROWS, to - i), done, values + bytesOf(complex, i * size), below, rest);
  }
}

/** The doubles that a thread needs to factorise fronts of up to this size by itself. */
export function frontSpace(isComplex: bool, most: i32): i32 {
  return (
    (((isComplex ? 2 : 1) * most * (most + 2) + panelDoubles(isComplex, most) + most + packingDoubles(most)) |
      7) +
    1
  );
}

/**
 * Factorises those of the fronts first + from .. first + to that are no larger than `most`, each on one thread.
 * @over cut
 */
export function factoriseFronts(
  from: i32,
  to: i32,
  first: i32,
  ofJob: KernelRecord,
  threshold: f64,
  noise: f64,
  most: i32,
  space: Doubles,
  chunkSpace: Doubles,
): void {
  const kind = get(ofJob, KIND);
  for (let f = first + from; f < first + to; f++) {
    bind(ofJob, f);
    if (size > most) continue;
    const values = space + bytesOf(false, frontSpace(complex, most) * threadIndex());
    const panel = values + bytesOf(complex, size * size);
    const pivots = panel + bytesOf(false, panelDoubles(complex, size));
    const packing = pivots + bytesOf(complex, 2 * size);
    const labels = addressIn(record, LABELS);
    labelFront(job, f);
    assembleFront(0, size, job, f, values, packing, 0, chunkSpace);
    let done = 0;
    for (let start = -panelWidth(size); done < candidates && done - start >= panelWidth(size);) {
      start = done;
      done = eliminatePanel(
        kind,
        complex,
        threshold,
        noise,
        single,
        size,
        candidates,
        start,
        values,
        panel,
        labels,
        after(labels, size),
        pivots,
        packing,
        false,
      );
      updateAfterPanel(
        0,
        tileCount(size - done, size - done),
        kind,
        complex,
        single,
        size,
        start,
        done,
        values,
        panel,
      );
    }
    set(record, ELIMINATED, done);
    storeFront(0, size, job, f, values, pivots);
  }
}
