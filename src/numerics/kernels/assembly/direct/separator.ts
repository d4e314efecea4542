// Vertex separators of one level: grown from seeds, and improved by moving vertices to one side at a time
// (Karypis and Kumar, "A fast and high quality multilevel scheme for partitioning irregular graphs").
import { at, put } from '../access.inline';
import { siftUp, takeTop } from './heap.inline';
import { add, after, fill, get, set } from './integers.inline';
import { neighboursOf, scramble, SEPARATOR, sidesOf, startsOf, VERTICES, weightsOf } from './level.inline';

/** The share of the weight that one side may have. */
const LARGEST_SIDE = 0.62;
const MOST_PASSES = 16;
const LONGEST_CLIMB = 300;

// The separator at work on this thread.
let n = 0;
let starts: usize = 0;
let neighbours: usize = 0;
let weights: usize = 0;
let sides: usize = 0;
/** The weight of each side and of the separator. */
let totals: usize = 0;
let members: usize = 0;
let memberCount = 0;
/** By how much the separator grows if a vertex leaves it, as f64. */
let growth: usize = 0;
let heap: usize = 0;
let heapPlace: usize = 0;
let heapSize = 0;
/** The moves of a pass: v for one out of the separator, ~v for one into it. */
let moves: usize = 0;
let moveCount = 0;

/** The scratch size of a level, in i32, from its vertex count. */
export function separatorSpace(vertices: i32): i32 {
  return 8 * vertices + 4;
}

function bind(level: usize, scratch: usize): void {
  n = get(level, VERTICES);
  starts = startsOf(level);
  neighbours = neighboursOf(level);
  weights = weightsOf(level);
  sides = sidesOf(level);
  totals = scratch;
  members = after(totals, 4);
  growth = after(members, n);
  heap = after(growth, 2 * n);
  heapPlace = after(heap, n);
  moves = after(heapPlace, n);
}

// @inline
function assign(v: i32, side: i32): void {
  add(totals, get(sides, v), -get(weights, v));
  add(totals, side, get(weights, v));
  set(sides, v, side);
}

/** Queues a vertex of the separator. One that has just come from side `other` eases the moves of its neighbours. */
function enqueue(v: i32, other: i32, isNew: bool): void {
  let net = -get(weights, v);
  for (let k = get(starts, v), end = get(starts, v + 1); k < end; k++) {
    const u = get(neighbours, k);
    if (get(sides, u) === other) net += get(weights, u);
    else if (isNew && get(sides, u) === SEPARATOR) {
      put<f64>(growth, u, at<f64>(growth, u) - <f64>get(weights, v));
      siftUp(heap, heapPlace, growth, u, get(heapPlace, u));
    }
  }
  put<f64>(growth, v, <f64>net);
  siftUp(heap, heapPlace, growth, v, heapSize++);
}

function moveOut(v: i32, side: i32): void {
  assign(v, side);
  set(moves, moveCount++, v);
  for (let k = get(starts, v), end = get(starts, v + 1); k < end; k++) {
    const u = get(neighbours, k);
    if (get(sides, u) !== 1 - side) continue;
    assign(u, SEPARATOR);
    set(moves, moveCount++, ~u);
    enqueue(u, 1 - side, true);
  }
}

// @inline
function imbalance(): i32 {
  return abs<i32>(get(totals, 0) - get(totals, 1));
}

/** Moves vertices to `side`, also uphill, and keeps the best state met. Returns true if the separator shrank. */
function improveTowards(side: i32): bool {
  const initial = get(totals, SEPARATOR);
  const fullest = <i32>(LARGEST_SIDE * <f64>(get(totals, 0) + get(totals, 1) + initial));
  const moveBudget = min<i32>(3 * memberCount, LONGEST_CLIMB);
  heapSize = moveCount = 0;
  for (let k = 0; k < memberCount; k++) enqueue(get(members, k), 1 - side, false);
  let best = initial;
  let bestImbalance = imbalance();
  let bestMoves = 0;
  for (let climb = 0; heapSize > 0; climb++) {
    const v = takeTop(heap, heapPlace, growth, --heapSize);
    if (get(totals, side) + get(weights, v) > fullest) break;
    moveOut(v, side);
    const size = get(totals, SEPARATOR);
    if (size < best || (size === best && imbalance() < bestImbalance)) {
      best = size;
      bestImbalance = imbalance();
      bestMoves = moveCount;
      climb = 0;
    } else if (climb > (size > best + best / 10 ? moveBudget : 3 * moveBudget)) break;
  }
  while (moveCount > bestMoves) {
    const move = get(moves, --moveCount);
    assign(move < 0 ? ~move : move, move < 0 ? 1 - side : SEPARATOR);
  }
  let kept = 0;
  for (let k = 0; k < memberCount + moveCount; k++) {
    const v = k < memberCount ? get(members, k) : ~get(moves, k - memberCount);
    if (v >= 0 && get(sides, v) === SEPARATOR) set(members, kept++, v);
  }
  memberCount = kept;
  return best < initial;
}

export function refineSeparator(level: usize, scratch: usize): void {
  bind(level, scratch);
  fill(totals, 3, 0);
  memberCount = 0;
  for (let v = 0; v < n; v++) {
    add(totals, get(sides, v), get(weights, v));
    if (get(sides, v) === SEPARATOR) set(members, memberCount++, v);
  }
  let side = get(totals, 0) < get(totals, 1) ? 0 : 1;
  for (let pass = 0, failures = 0; pass < MOST_PASSES && failures < 2; pass++, side = 1 - side)
    failures = improveTowards(side) ? 0 : failures + 1;
}

/** Grows side 0 breadth first until it balances side 1. Its frontier is the separator. */
function grow(seed: i32, total: i32): void {
  fill(sides, n, 1);
  fill(totals, 3, 0);
  set(totals, 1, total);
  assign(seed, SEPARATOR);
  set(members, 0, seed);
  for (let head = 0, count = 1; head < count && get(totals, 0) < get(totals, 1); head++) {
    const v = get(members, head);
    assign(v, 0);
    for (let k = get(starts, v), end = get(starts, v + 1); k < end; k++) {
      const u = get(neighbours, k);
      if (get(sides, u) !== 1) continue;
      assign(u, SEPARATOR);
      set(members, count++, u);
    }
  }
}

/** Keeps the best of several separators of a connected level that weighs `total`. */
export function seedSeparator(level: usize, total: i32, tries: i32, scratch: usize): void {
  bind(level, scratch);
  const bestSides = after(moves, 2 * n);
  let best = Infinity;
  for (let attempt = 0; attempt < tries; attempt++) {
    grow(scramble(attempt + total, n), total);
    refineSeparator(level, scratch);
    const cost = <f64>get(totals, SEPARATOR) * (1 + <f64>imbalance() / <f64>total / 2);
    if (cost >= best) continue;
    best = cost;
    for (let v = 0; v < n; v++) set(bestSides, v, get(sides, v));
  }
  for (let v = 0; v < n; v++) set(sides, v, get(bestSides, v));
}
