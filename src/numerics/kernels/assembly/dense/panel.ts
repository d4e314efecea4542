// One panel of the factorisation F = L D U of a square front, with unit triangles L and U. Only the leading rows
// and columns may give pivots, and those that give no stable one are left over (Duff and Reid, "The multifrontal
// solution of indefinite sparse symmetric linear equations"). The symmetric kinds use the upper triangle alone.
// Within a panel a row is brought up to date only when it is tried, so a row that is turned down is unharmed.
import { at, put } from '../access.inline';
import { Doubles, Ints } from '../arrays.inline';
import { imagPart, minus, realPart, reciprocal, times, timesReal } from '../scalar.inline';
import { BUNCH_KAUFMAN, GENERAL, HERMITIAN, NEGATIVE } from './kinds.inline';
import { multiplyTiles, packedUpdateDoubles, packUpdate, tileCount, updateTiles } from './product';
import { copyValues, scaleRow, transposeValues, subtractRows, swapValues } from './rows';
import { bytesOf, conjugateIf, negated, putValue, sizeOf, valueAt } from './value.inline';

/** (1 + sqrt 17) / 8, which gives Bunch and Kaufman's pivots their least growth. */
const GROWTH_BALANCE = 0.6403882032022076;
/** A pivot within this factor of the noise may be noise itself, grown by the elimination. */
const DOUBT = 1e6;
/** So many of the next rows, and columns, are brought up to date together, if they are long enough for that to pay. */
const GROUP = 16;
const GROUPED_FROM = 192;

// The panel at work on this thread.
let kind = 0;
let complex = false;
let hermitian = false;
let threshold: f64 = 0;
let noise: f64 = 0;
let order = 0;
let eligible = 0;
let start = 0;
let next = 0;
/** The rows and columns that have copies which are up to date with the pivots before the first of them. */
let groupStart = 0;
let groupEnd = 0;
/** An exchange outdates those copies, and makes more exchanges likely. */
let hasExchanged = false;
let front: usize = 0;
let panel: usize = 0;
let rowLabels: usize = 0;
let colLabels: usize = 0;
let pivots: usize = 0;
let packing: usize = 0;
/** Takes pivots only as they come, since the rest of the front is still being updated. */
let inOrder = false;

// @inline
function entry(i: i32, j: i32): usize {
  return front + bytesOf(complex, i * order + j);
}

/** Row k - start of the panel is column k of L D. The two rows after the last are for candidates. */
// @inline
function panelRow(k: i32): usize {
  return panel + bytesOf(complex, (k - start) * order);
}

// @inline
function tail(row: usize, from: i32): usize {
  return row + bytesOf(complex, from);
}

function largestIn(row: usize, from: i32, to: i32): f64 {
  const end = tail(row, to);
  let x = tail(row, from);
  let most = f64x2.splat(0);
  for (; x + 16 <= end; x += 16) most = f64x2.pmax(most, f64x2.abs(v128.load(x)));
  return max<f64>(sizeOf(most), x < end ? abs<f64>(load<f64>(x)) : 0);
}

/** The largest of what is left of a row, apart from places a and b. */
function largestApart(row: usize, a: i32, b: i32): f64 {
  const low = min<i32>(a, b);
  const high = max<i32>(a, b);
  return max<f64>(
    max<f64>(largestIn(row, next, low), largestIn(row, low + 1, high)),
    largestIn(row, high + 1, order),
  );
}

/** The eligible place, other than `skipped`, of a row's largest entry, or -1 if all are zero. */
function bestPlace(row: usize, skipped: i32): i32 {
  let place = -1;
  let best: f64 = 0;
  for (let j = next; j < eligible; j++) {
    const size = sizeOf(valueAt(complex, row, j));
    if (size > best && j !== skipped) {
      best = size;
      place = j;
    }
  }
  return place;
}

/** The copy of row k of the group, or of its column k. */
// @inline
function groupLine(k: i32, isColumn: bool): usize {
  return (
    packedIn(panel, complex, order) + bytesOf(complex, (k - groupStart + (isColumn ? GROUP : 0)) * order)
  );
}

/** Subtracts the panel so far from the copies, by the faster product: copies -= c' lines. */
function updateGroup(c: usize, lines: usize, copies: usize): void {
  const count = groupEnd - next;
  const length = order - next;
  multiplyTiles(
    0,
    tileCount(count, length),
    complex,
    count,
    length,
    next - start,
    -1,
    c,
    1,
    order,
    false,
    lines,
    order,
    1,
    false,
    copies,
    order,
    packing,
    0,
  );
}

/** Whether row and column k, if they come in order, have copies in a group. It makes the group when that is due. */
function isInGroup(k: i32): bool {
  if (k !== next || hasExchanged) return false;
  if (next < groupEnd) return true;
  const length = order - next;
  if (length < GROUPED_FROM || (next === start && kind !== GENERAL)) return false;
  if ((next - start) % GROUP !== 0) return false;
  groupStart = next;
  groupEnd = min(next + GROUP, eligible);
  for (let i = next; i < groupEnd; i++)
    copyValues(complex, false, length, entry(i, next), 1, tail(groupLine(i, false), next), 1);
  updateGroup(tail(panel, next), entry(start, next), tail(groupLine(next, false), next));
  if (kind !== GENERAL) return true;
  transposeValues(
    complex,
    length,
    groupEnd - next,
    entry(next, next),
    tail(groupLine(next, true), next),
    order,
  );
  updateGroup(entry(start, next), tail(panel, next), tail(groupLine(next, true), next));
  return true;
}

function fetchRow(i: i32, row: usize): void {
  const grouped = isInGroup(i);
  const first = grouped ? groupStart : start;
  const stored = kind === GENERAL ? next : i;
  if (stored > next) copyValues(complex, hermitian, stored - next, entry(next, i), order, tail(row, next), 1);
  copyValues(
    complex,
    false,
    order - stored,
    tail(grouped ? groupLine(i, false) : entry(i, 0), stored),
    1,
    tail(row, stored),
    1,
  );
  subtractRows(
    complex,
    order - next,
    next - first,
    tail(panelRow(first), i),
    order,
    entry(first, next),
    order,
    tail(row, next),
  );
  if (hermitian) store<f64>(tail(row, i), 0, 8);
}

function fetchColumn(j: i32, column: usize): void {
  const grouped = isInGroup(j);
  const first = grouped ? groupStart : start;
  const source = grouped ? tail(groupLine(j, true), next) : entry(next, j);
  copyValues(complex, false, order - next, source, grouped ? 1 : order, tail(column, next), 1);
  subtractRows(
    complex,
    order - next,
    next - first,
    entry(first, j),
    order,
    tail(panelRow(first), next),
    order,
    tail(column, next),
  );
}

function swapLabels(labels: usize, a: i32, b: i32): void {
  const held = at<i32>(labels, a);
  put<i32>(labels, a, at<i32>(labels, b));
  put<i32>(labels, b, held);
}

/** Exchanges rows and columns a <= b of a symmetric front. */
function exchange(a: i32, b: i32): void {
  if (a === b) return;
  hasExchanged = true;
  swapValues(complex, false, a, entry(0, a), order, entry(0, b), order);
  swapValues(complex, false, 1, entry(a, a), 1, entry(b, b), 1);
  swapValues(complex, hermitian, b - a - 1, entry(a, a + 1), 1, entry(a + 1, b), order);
  copyValues(complex, hermitian, 1, entry(a, b), 1, entry(a, b), 1);
  swapValues(complex, false, order - b - 1, entry(a, b + 1), 1, entry(b, b + 1), 1);
  swapValues(complex, false, next - start + 2, tail(panel, a), order, tail(panel, b), order);
  swapLabels(rowLabels, a, b);
}

function scaleTail(factor: v128, row: usize, from: i32, out: usize): void {
  scaleRow(
    complex,
    order - from,
    realPart<v128>(factor),
    imagPart<v128>(factor),
    tail(row, from),
    tail(out, from),
  );
}

/** Records pivot `next`, and divides its row by it. Returns its reciprocal, or 0 for a null pivot. */
function divideRow(row: usize, isNull: bool): v128 {
  const pivot = isNull ? f64x2.splat(0) : valueAt(complex, row, next);
  const inverse = isNull ? pivot : complex ? reciprocal<v128>(pivot) : f64x2(1 / realPart<v128>(pivot), 0);
  putValue(complex, pivots, 2 * next, pivot);
  putValue(complex, pivots, 2 * next + 1, f64x2.splat(0));
  scaleTail(inverse, row, next + 1, entry(next, 0));
  return inverse;
}

/** Takes row j, which was fetched to `row`, as a 1 x 1 pivot. */
function takeSingle(j: i32, row: usize, isNull: bool): bool {
  exchange(next, j);
  divideRow(row, isNull);
  const kept = panelRow(next);
  if (hermitian || row !== kept)
    copyValues(complex, hermitian, order - next, tail(row, next), 1, tail(kept, next), 1);
  next++;
  return true;
}

/** The determinant of [a b; b' c] over the squared size of b, which cannot overflow. */
function relativeDeterminant(a: v128, b: v128, c: v128): v128 {
  const shrink = 1 / sizeOf(b);
  const unit = timesReal<v128>(b, shrink);
  const diagonal = times<v128>(timesReal<v128>(a, shrink), timesReal<v128>(c, shrink));
  return minus<v128>(diagonal, times<v128>(unit, conjugateIf(hermitian, unit)));
}

/** Takes the two fetched rows j and r as a 2 x 2 pivot. */
function takePair(j: i32, r: i32): bool {
  const k = next;
  exchange(k, j);
  exchange(k + 1, r === k ? j : r);
  const first = panelRow(k);
  const second = panelRow(k + 1);
  const a = valueAt(complex, first, k);
  const b = valueAt(complex, first, k + 1);
  const c = valueAt(complex, second, k + 1);
  const shrink = 1 / sizeOf(b);
  const factor = timesReal<v128>(reciprocal<v128>(relativeDeterminant(a, b, c)), shrink);
  const leading = times<v128>(factor, timesReal<v128>(c, shrink));
  const trailing = times<v128>(factor, timesReal<v128>(a, shrink));
  const above = negated(times<v128>(factor, timesReal<v128>(b, shrink)));
  const below = conjugateIf(hermitian, above);
  for (let i = k + 2; i < order; i++) {
    const x = valueAt(complex, first, i);
    const y = valueAt(complex, second, i);
    putValue(complex, entry(k, 0), i, f64x2.add(times<v128>(leading, x), times<v128>(above, y)));
    putValue(complex, entry(k + 1, 0), i, f64x2.add(times<v128>(below, x), times<v128>(trailing, y)));
    putValue(complex, first, i, conjugateIf(hermitian, x));
    putValue(complex, second, i, conjugateIf(hermitian, y));
  }
  putValue(complex, entry(k, 0), k + 1, f64x2.splat(0));
  putValue(complex, pivots, 2 * k, a);
  putValue(complex, pivots, 2 * k + 1, b);
  putValue(complex, pivots, 2 * k + 2, c);
  putValue(complex, pivots, 2 * k + 3, f64x2.splat(0));
  next += 2;
  return true;
}

/** Takes the next row if its pivot has the right sign, or if the whole row may be the noise of a semidefinite matrix. */
function tryDefinite(): bool {
  const row = panelRow(next);
  fetchRow(next, row);
  const pivot = load<f64>(tail(row, next));
  if ((kind === NEGATIVE ? -pivot : pivot) > 100 * noise) return takeSingle(next, row, false);
  const size = largestIn(row, next, order);
  if (size < noise) return takeSingle(next, row, true);
  return size < DOUBT * noise && abs<f64>(pivot) >= threshold * size && takeSingle(next, row, false);
}

function trySymmetric(j: i32): bool {
  const row = panelRow(next);
  const partner = panelRow(next + 1);
  fetchRow(j, row);
  const a = valueAt(complex, row, j);
  const rest = largestApart(row, j, j);
  if (max<f64>(sizeOf(a), rest) <= noise) return takeSingle(j, row, true);
  const share = kind === BUNCH_KAUFMAN ? GROWTH_BALANCE : threshold;
  if (sizeOf(a) >= share * rest) return takeSingle(j, row, false);
  if (inOrder) return false;
  const r = bestPlace(row, j);
  if (r < 0) return false;
  fetchRow(r, partner);
  const c = valueAt(complex, partner, r);
  const partnerRest = largestApart(partner, r, r);
  if (kind === BUNCH_KAUFMAN && sizeOf(a) * (partnerRest / rest) >= share * rest)
    return takeSingle(j, row, false);
  if (sizeOf(c) > noise && sizeOf(c) >= share * partnerRest) return takeSingle(r, partner, false);
  if (kind === BUNCH_KAUFMAN) return takePair(j, r);

  const b = valueAt(complex, row, r);
  const determinant = sizeOf(relativeDeterminant(a, b, c));
  const outside = largestApart(row, j, r);
  const partnerOutside = largestApart(partner, j, r);
  const growth = max<f64>(
    (sizeOf(c) / sizeOf(b)) * outside + partnerOutside,
    (sizeOf(a) / sizeOf(b)) * partnerOutside + outside,
  );
  return determinant >= 0.5 && threshold * growth <= determinant * sizeOf(b) && takePair(j, r);
}

/** Looks along row i, and prefers its diagonal entry. */
function tryGeneral(i: i32): bool {
  const column = panelRow(next);
  const row = panelRow(next + 1);
  fetchRow(i, row);
  const size = largestIn(row, next, order);
  const isNull = size <= noise;
  const doubtful = size <= DOUBT * noise;
  const j =
    isNull || (!doubtful && sizeOf(valueAt(complex, row, i)) >= threshold * size) ? i : bestPlace(row, -1);
  if (j < 0 || (inOrder && j !== i)) return false;
  const pivot = sizeOf(valueAt(complex, row, j));
  if (!isNull && pivot < threshold * size) return false;
  fetchColumn(j, column);
  // A row that may be noise must not use up a column that another row needs.
  if (doubtful && threshold * largestIn(column, next, order) > max<f64>(pivot, noise)) return false;

  if (i !== next || j !== next) hasExchanged = true;
  if (i !== next) {
    swapValues(complex, false, order, entry(next, 0), 1, entry(i, 0), 1);
    swapValues(complex, false, next - start + 1, tail(panel, next), order, tail(panel, i), order);
    swapLabels(rowLabels, next, i);
  }
  if (j !== next) {
    swapValues(complex, false, order, entry(0, next), order, entry(0, j), order);
    swapValues(complex, false, 1, tail(row, next), 1, tail(row, j), 1);
    swapLabels(colLabels, next, j);
  }
  // No entry of L lies on the diagonal, so that place keeps the factor for `storeLower`.
  putValue(complex, column, next, divideRow(row, isNull));
  next++;
  return true;
}

/** Turns the panel's columns of L D into those of L in the front, row by row. */
function storeLower(): void {
  const step = bytesOf(complex, order);
  for (let i = start + 1; i < order; i++) {
    let source = tail(panel, i);
    let inverse = tail(panel, start);
    for (
      let k = start, row = entry(i, 0), end = min(i, next);
      k < end;
      k++, source += step, inverse += step + bytesOf(complex, 1)
    ) {
      if (complex) put<v128>(row, k, times<v128>(v128.load(inverse), v128.load(source)));
      else put<f64>(row, k, load<f64>(inverse) * load<f64>(source));
    }
  }
}

/** The pivots in a full panel. */
export function panelWidth(size: i32): i32 {
  return size > 384 ? 64 : 32;
}

/** A panel's buffer holds its rows, two more for candidates, and then the copies of a group or its update, packed. */
export function panelDoubles(isComplex: bool, size: i32): i32 {
  const width = panelWidth(size);
  return (isComplex ? 2 : 1) * (width + 2) * size + packedUpdateDoubles(isComplex, size, width + 1);
}

// @inline
function packedIn(buffer: usize, isComplex: bool, size: i32): usize {
  return buffer + bytesOf(isComplex, (panelWidth(size) + 2) * size);
}

/** The search goes round, so that a row that was turned down is tried again only after all the others. */
function searchPivots(end: i32): void {
  for (let j = next, refusals = 0; next < end && refusals < eligible - next; j++) {
    if (j < next || j >= eligible || kind === BUNCH_KAUFMAN) j = next;
    refusals = (kind === GENERAL ? tryGeneral(j) : trySymmetric(j)) ? 0 : refusals + 1;
    if (refusals > 0 && (inOrder || kind === BUNCH_KAUFMAN)) return;
  }
}

/**
 * Eliminates from place `done` on, among the first `candidates`, and returns the place reached. Short of a full
 * panel, no pivot is left, unless they were taken `asTheyCome`.
 * `d` gets two values a pivot: D's diagonal entry, and the one to its right.
 * @needs values: widthOf(field) * size * size; rows cols: candidates
 */
export function eliminatePanel(
  elimination: i32,
  isComplex: bool,
  pivotThreshold: f64,
  noiseLevel: f64,
  single: bool,
  size: i32,
  candidates: i32,
  done: i32,
  values: Doubles,
  buffer: Doubles,
  rows: Ints,
  cols: Ints,
  d: Doubles,
  packingSpace: Doubles,
  asTheyCome: bool,
): i32 {
  inOrder = asTheyCome;
  kind = elimination;
  complex = isComplex;
  hermitian = complex && kind <= HERMITIAN;
  threshold = pivotThreshold;
  noise = noiseLevel;
  order = size;
  eligible = candidates;
  start = next = groupEnd = done;
  hasExchanged = false;
  packing = packingSpace;
  front = values;
  panel = buffer;
  rowLabels = rows;
  colLabels = cols;
  pivots = d;
  const end = min<i32>(eligible, start + panelWidth(order));
  if (kind <= NEGATIVE) while (next < end && tryDefinite());
  else searchPivots(end);
  if (kind === GENERAL) storeLower();
  const packed = packedIn(panel, complex, order);
  if (next > start)
    packUpdate(
      complex,
      single,
      order - next,
      next - start,
      tail(panel, next),
      entry(start, next),
      order,
      packed,
    );
  return next;
}

/** Subtracts the panel of pivots first..done from the rest of the front: tiles from..to. */
export function updateAfterPanel(
  from: i32,
  to: i32,
  elimination: i32,
  isComplex: bool,
  single: bool,
  size: i32,
  first: i32,
  done: i32,
  values: usize,
  buffer: usize,
): void {
  if (done === first) return;
  const left = buffer + bytesOf(isComplex, done);
  const right = values + bytesOf(isComplex, first * size + done);
  const target = values + bytesOf(isComplex, done * size + done);
  const packed = packedIn(buffer, isComplex, size);
  updateTiles(
    from,
    to,
    isComplex,
    single,
    elimination !== GENERAL,
    size - done,
    done - first,
    left,
    right,
    target,
    size,
    packed,
  );
}
