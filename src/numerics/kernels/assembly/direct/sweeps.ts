// Substitution with the unit triangles of a multifrontal factorisation, on interleaved columns in pivot order.
// Transposed, the sweeps exchange L and U; neither conjugates.
import { Doubles, Ints, KernelRecord } from '../arrays.inline';
import { solveUnitTriangle, subtractDots, subtractRows } from '../dense/rows';
import { bytesOf } from '../dense/value.inline';
import { threadIndex } from '../thread.inline';
import { floatsBackward, floatsForward } from './float-sweeps';
import { after, get, set } from './integers.inline';
import { addressIn, ELIMINATED, FACTOR, LABELS, recordOf, SIZE } from './record.inline';

/**
 * Lists the rows (side 0) or columns (side 1) in pivot order, and renames the labels to places in that order.
 * @needs sequence renamed: n
 */
export function settleLabels(
  n: i32,
  fronts: i32,
  table: Ints,
  side: i32,
  sequence: Ints,
  renamed: Ints,
): void {
  for (let f = fronts - 1, end = n; f >= 0; f--) {
    const record = recordOf(table, f);
    const labels = after(addressIn(record, LABELS), side * get(record, SIZE));
    for (let k = get(record, ELIMINATED) - 1; k >= 0; k--) {
      set(sequence, --end, get(labels, k));
      set(renamed, get(labels, k), end);
    }
    for (let k = 0; k < get(record, SIZE); k++) set(labels, k, get(renamed, get(labels, k)));
  }
}

// The fields of a schedule, as direct/sweep-schedule.ts lists them.
const TABLE = 0;
const FIRST_PIVOT = 1;
const TASK_START = 2;
const TASK_FRONTS = 3;
const PASSED_START = 4;
const COMPLEX = 5;
const GENERAL = 6;
const SINGLE = 7;

// The sweep at work on this thread, and its front.
let schedule: usize = 0;
let complex = false;
let single = false;
let ofUpper = false;
let x: usize = 0;
let columns = 0;
let rowBytes: usize = 0;
let done = 0;
let rest = 0;
let square: usize = 0;
let beside: usize = 0;
let labels: usize = 0;
let own: usize = 0;

// @inline
function listed(field: i32, index: i32): i32 {
  return get(addressIn(schedule, field), index);
}

function bindSweep(ofSchedule: usize, upper: bool, block: usize, count: i32): void {
  schedule = ofSchedule;
  complex = get(schedule, COMPLEX) !== 0;
  single = get(schedule, SINGLE) !== 0;
  ofUpper = upper;
  x = block;
  columns = count;
  rowBytes = bytesOf(complex, columns);
}

/** Binds the front at this place of the tasks' list, and returns its number. */
// @inline
function bindFront(place: i32): i32 {
  const f = listed(TASK_FRONTS, place);
  const record = recordOf(addressIn(schedule, TABLE), f);
  done = get(record, ELIMINATED);
  rest = get(record, SIZE) - done;
  square = addressIn(record, FACTOR);
  beside = square + (bytesOf(complex, done * (ofUpper ? done : done + rest)) >> (<usize>single));
  labels = after(addressIn(record, LABELS), get(schedule, GENERAL) && ofUpper ? 2 * done + rest : done);
  own = x + rowBytes * listed(FIRST_PIVOT, f);
  return f;
}

// @inline
function copyRow(source: usize, target: usize): void {
  if (rowBytes === 8) store<f64>(target, load<f64>(source));
  else
    for (let byte: usize = 0; byte < rowBytes; byte += 8) store<f64>(target + byte, load<f64>(source + byte));
}

/** Where a task keeps the front's border row j: in X if that row is below its `limit`, and else in what it passes on. */
// @inline
function borderRow(j: i32, limit: i32, slots: usize, passed: usize): usize {
  const label = get(labels, j);
  return label < limit ? x + rowBytes * label : passed + rowBytes * get(slots, label - limit);
}

function frontForward(limit: i32, slots: usize, passed: usize, work: usize): void {
  if (!single)
    solveUnitTriangle(
      0,
      columns,
      complex,
      true,
      done,
      square,
      ofUpper ? 1 : done,
      ofUpper ? done : 1,
      own,
      columns,
    );
  if (columns > 1) {
    for (let j = 0; j < rest; j++)
      subtractRows(
        complex,
        columns,
        done,
        beside + bytesOf(complex, j),
        rest,
        own,
        columns,
        borderRow(j, limit, slots, passed),
      );
    return;
  }
  for (let j = 0; j < rest; j++) copyRow(borderRow(j, limit, slots, passed), work + rowBytes * j);
  if (single) floatsForward(complex, ofUpper, done, rest, square, beside, own, work);
  else subtractRows(complex, rest, done, own, 1, beside, rest, work);
  for (let j = 0; j < rest; j++) copyRow(work + rowBytes * j, borderRow(j, limit, slots, passed));
}

/**
 * X = L^-1 X, or with `upper` U^-T X, which is all that a symmetric matrix has, on the tasks first + from .. first + to.
 * What a task would take from later rows goes to `passed`. A thread has `share` doubles of `work`, for a front's rows,
 * and `slotShare` of `slots`, one for each later row.
 * @over cut
 */
export function sweepForward(
  from: i32,
  to: i32,
  first: i32,
  ofSchedule: KernelRecord,
  upper: bool,
  block: Doubles,
  count: i32,
  work: Doubles,
  share: i32,
  slots: Ints,
  slotShare: i32,
  passed: Doubles,
): void {
  bindSweep(ofSchedule, upper, block, count);
  const ownSlots = after(slots, slotShare * threadIndex());
  for (let task = first + from; task < first + to; task++) {
    const end = listed(TASK_START, task + 1);
    const limit = listed(FIRST_PIVOT, bindFront(end - 1) + 1);
    const out = passed + rowBytes * listed(PASSED_START, task);
    for (let j = 0; j < rest; j++) set(ownSlots, get(labels, j) - limit, j);
    for (let byte: usize = 0; byte < rowBytes * rest; byte += 8) store<f64>(out + byte, 0);
    for (let place = listed(TASK_START, task); place < end; place++) {
      bindFront(place);
      frontForward(limit, ownSlots, out, work + bytesOf(false, share * threadIndex()));
    }
  }
}

/** Adds what the tasks first..end have passed on to X, in their order. */
export function takePassed(
  first: i32,
  end: i32,
  ofSchedule: KernelRecord,
  upper: bool,
  block: Doubles,
  count: i32,
  passed: Doubles,
): void {
  bindSweep(ofSchedule, upper, block, count);
  for (let task = first; task < end; task++) {
    bindFront(listed(TASK_START, task + 1) - 1);
    let source = passed + rowBytes * listed(PASSED_START, task);
    for (let j = 0; j < rest; j++)
      for (let row = x + rowBytes * get(labels, j), last = row + rowBytes; row < last; row += 8, source += 8)
        store<f64>(row, load<f64>(row) + load<f64>(source));
  }
}

function frontBackward(work: usize): void {
  for (let j = 0; j < rest; j++) copyRow(x + rowBytes * get(labels, j), work + rowBytes * j);
  if (single) return floatsBackward(complex, ofUpper, done, rest, square, beside, own, work);
  if (columns === 1) subtractDots(0, done, complex, rest, beside, rest, work, own);
  else
    for (let i = 0; i < done; i++)
      subtractRows(
        complex,
        columns,
        rest,
        beside + bytesOf(complex, i * rest),
        1,
        work,
        columns,
        own + rowBytes * i,
      );
  solveUnitTriangle(
    0,
    columns,
    complex,
    false,
    done,
    square,
    ofUpper ? done : 1,
    ofUpper ? 1 : done,
    own,
    columns,
  );
}

/**
 * X = U^-1 X, or without `upper` L^-T X, on the tasks first + from .. first + to.
 * @over cut
 */
export function sweepBackward(
  from: i32,
  to: i32,
  first: i32,
  ofSchedule: KernelRecord,
  upper: bool,
  block: Doubles,
  count: i32,
  work: Doubles,
  share: i32,
): void {
  bindSweep(ofSchedule, upper, block, count);
  for (let place = listed(TASK_START, first + to) - 1; place >= listed(TASK_START, first + from); place--) {
    bindFront(place);
    frontBackward(work + bytesOf(false, share * threadIndex()));
  }
}
