// The tasks of nested dissection. Each reorders its own range of `order`: a small one by minimum degree, a large
// one into two sides and the separator between them. A task reads no more of other ranges than that they are
// not its own, so tasks run side by side with the same result.
import { Ints, Sums } from '../arrays.inline';
import { coarsenLevel } from './coarsen';
import { breadthFirstOrder, degreeSum } from './graph';
import { add, after, fill, get, set } from './integers.inline';
import {
  edgeCountOf,
  FINER,
  neighboursOf,
  parentsOf,
  SEPARATOR,
  sidesOf,
  startsOf,
  VERTICES,
  weightsOf,
} from './level.inline';
import { beginMinimumDegree, continueMinimumDegree, minimumDegreeSpace } from './minimum-degree';
import { refineSeparator, seedSeparator, separatorSpace } from './separator';

// The fields of a task, of which direct/ordering.ts knows the first six.
const FROM = 0;
const TO = 1;
const SPACE = 2;
const SPACE_END = 3;
const FIRST_SIDE = 4;
const SECOND_SIDE = 5;
const STAGE = 6;
const LEVEL = 7;
const TASK_FIELDS = 8;

const FRESH = 0;
const COARSENING = 1;
const REFINING = 2;
const DONE = 3;

const LEAF = 400;
const COARSEST = 100;
const SEEDS = 5;
/** Edges that a task handles before it returns for a checkpoint. */
const SLICE = 1 << 19;

/** The i32 of work space for a task. */
export function dissectionSpace(starts: Ints, order: Ints, from: i32, to: i32): f64 {
  const edges = degreeSum(starts, order, from, to);
  if (to - from <= LEAF) return minimumDegreeSpace(to - from, edges, true);
  return <f64>separatorSpace(to - from) + 14 * <f64>(to - from) + 7 * <f64>edges;
}

function extractLevel(
  level: usize,
  from: i32,
  n: i32,
  starts: usize,
  neighbours: usize,
  order: usize,
  place: usize,
): void {
  set(level, VERTICES, n);
  set(level, FINER, 0);
  fill(weightsOf(level), n, 1);
  set(startsOf(level), 0, 0);
  const inside = neighboursOf(level);
  for (let i = 0, count = 0; i < n; i++) {
    const v = get(order, from + i);
    for (let k = get(starts, v), end = get(starts, v + 1); k < end; k++) {
      const j = get(place, get(neighbours, k)) - from;
      if (j >= 0 && j < n) set(inside, count++, j);
    }
    set(startsOf(level), i + 1, count);
  }
}

/** Parts a graph between two of its components, as near the middle as can be. Returns false if it is connected. */
function splitComponents(level: usize, scratch: usize): bool {
  const n = get(level, VERTICES);
  const sides = sidesOf(level);
  fill(sides, n, -1);
  breadthFirstOrder(n, startsOf(level), neighboursOf(level), sides, scratch);
  let cut = 0;
  for (let v = 0; v < n; v++)
    if (abs<i32>(2 * get(sides, v) - n) < abs<i32>(2 * cut - n)) cut = get(sides, v);
  for (let v = 0; v < n; v++) set(sides, v, get(sides, v) < cut ? 0 : 1);
  return cut > 0;
}

function arrangeBySide(task: usize, level: usize, order: usize, place: usize, scratch: usize): void {
  const n = get(level, VERTICES);
  const from = get(task, FROM);
  const cursors = after(scratch, n);
  fill(cursors, 3, 0);
  for (let i = 0; i < n; i++) {
    set(scratch, i, get(order, from + i));
    add(cursors, get(sidesOf(level), i), 1);
  }
  set(task, FIRST_SIDE, get(cursors, 0));
  set(task, SECOND_SIDE, get(cursors, 1));
  set(cursors, SEPARATOR, from + get(cursors, 0) + get(cursors, 1));
  set(cursors, 1, from + get(cursors, 0));
  set(cursors, 0, from);
  for (let i = 0; i < n; i++) {
    const k = add(cursors, get(sidesOf(level), i), 1);
    set(order, k, get(scratch, i));
    set(place, get(scratch, i), k);
  }
}

/** Takes a task over one level, down or up. */
function advance(task: usize, starts: usize, neighbours: usize, order: usize, place: usize): void {
  const from = get(task, FROM);
  const n = get(task, TO) - from;
  const scratch = <usize>get(task, SPACE);
  let level = <usize>get(task, LEVEL);
  if (get(task, STAGE) === FRESH) {
    level = after(scratch, separatorSpace(n));
    extractLevel(level, from, n, starts, neighbours, order, place);
    set(task, STAGE, splitComponents(level, scratch) ? REFINING : COARSENING);
  } else if (get(task, STAGE) === COARSENING) {
    const vertices = get(level, VERTICES);
    const heaviest = 2 + (2 * n) / COARSEST;
    const coarse =
      vertices > COARSEST ? coarsenLevel(level, heaviest, scratch, <usize>get(task, SPACE_END)) : 0;
    if (coarse) level = coarse;
    else {
      seedSeparator(level, n, edgeCountOf(level) > SLICE ? 1 : SEEDS, scratch);
      set(task, STAGE, REFINING);
    }
  } else if (get(level, FINER)) {
    const coarseSides = sidesOf(level);
    level = <usize>get(level, FINER);
    for (let v = 0; v < get(level, VERTICES); v++)
      set(sidesOf(level), v, get(coarseSides, get(parentsOf(level), v)));
    refineSeparator(level, scratch);
  } else {
    arrangeBySide(task, level, order, place, scratch);
    set(task, STAGE, DONE);
  }
  set(task, LEVEL, <i32>level);
}

/**
 * Works for a while on each of the tasks from..to, and counts in `sums` those that are not done yet.
 * @over cut
 * @sums 1
 */
export function advanceDissection(
  from: i32,
  to: i32,
  sums: Sums,
  tasks: Ints,
  starts: Ints,
  neighbours: Ints,
  order: Ints,
  place: Ints,
): void {
  let unfinished: f64 = 0;
  for (let t = from; t < to; t++) {
    const task = after(tasks, TASK_FIELDS * t);
    const first = get(task, FROM);
    const last = get(task, TO);
    if (last - first <= LEAF && get(task, STAGE) === FRESH) {
      const edges = degreeSum(starts, order, first, last);
      beginMinimumDegree(starts, neighbours, order, place, first, last, edges, true, <usize>get(task, SPACE));
      continueMinimumDegree(Infinity);
      set(task, STAGE, DONE);
    }
    for (
      let work = 0;
      work < SLICE && get(task, STAGE) !== DONE;
      work += edgeCountOf(<usize>get(task, LEVEL))
    )
      advance(task, starts, neighbours, order, place);
    if (get(task, STAGE) !== DONE) unfinished++;
  }
  store<f64>(sums, unfinished);
}
