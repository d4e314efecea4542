// The first pass of Ruge and Stueben ("Algebraic multigrid"): the point that most others follow becomes coarse,
// and they become fine. Undecided points wait in a queue for each count of followers.
import { at, put } from '../access.inline';
import { Bytes, Ints } from '../arrays.inline';
import { STRONG } from './coupling.inline';

// A point is four words: its measure (or FINE or COARSE), its two neighbours in its queue, and where its followers
// start. The head of queue m is the record -1 - m, and the queues are rings.
const FINE = -1;
const COARSE = -2;

// @inline
function record(points: usize, point: i32): usize {
  return points + <usize>(point << 4);
}

// @inline
function leaveQueue(point: usize): void {
  const next = load<usize>(point, 4);
  const previous = load<usize>(point, 8);
  store<usize>(previous, next, 4);
  store<usize>(next, previous, 8);
}

// @inline
function joinQueue(points: usize, point: usize, measure: i32): void {
  const head = record(points, -1 - measure);
  const last = load<usize>(head, 8);
  store<i32>(point, measure);
  store<usize>(point, head, 4);
  store<usize>(point, last, 8);
  store<usize>(last, point, 4);
  store<usize>(head, point, 8);
}

/**
 * Counts each point's followers. Returns the largest count that these rows led to.
 * @needs counts: A.rows
 */
export function countFollowers(
  from: i32,
  to: i32,
  indptr: Ints,
  indices: Ints,
  kinds: Bytes,
  counts: Ints,
): i32 {
  let most = 0;
  for (let k = at<i32>(indptr, from), end = at<i32>(indptr, to); k < end; k++) {
    const j = at<i32>(indices, k);
    const count = at<i32>(counts, j) + (at<u8>(kinds, k) & STRONG);
    put<i32>(counts, j, count);
    most = max(most, count);
  }
  return most;
}

/**
 * Makes the queues empty, and sets each point's start to the end of its followers. Returns their number.
 * @needs counts: rows
 */
export function prepareQueues(rows: i32, queues: i32, counts: Ints, points: Ints): i32 {
  for (let measure = 0; measure < queues; measure++) {
    const head = record(points, -1 - measure);
    store<usize>(head, head, 4);
    store<usize>(head, head, 8);
  }
  let total = 0;
  for (let i = 0; i < rows; i++) store<i32>(record(points, i), (total += at<i32>(counts, i)), 12);
  store<i32>(record(points, rows), total, 12);
  return total;
}

/** Lists these points among the followers of others, and queues them. One that follows nobody is fine at once. */
export function queuePoints(
  from: i32,
  to: i32,
  indptr: Ints,
  indices: Ints,
  kinds: Bytes,
  counts: Ints,
  points: Ints,
  followers: Ints,
): void {
  for (let i = from; i < to; i++) {
    let follows = false;
    for (let k = at<i32>(indptr, i), end = at<i32>(indptr, i + 1); k < end; k++) {
      if (!(at<u8>(kinds, k) & STRONG)) continue;
      const leader = record(points, at<i32>(indices, k));
      const slot = load<i32>(leader, 12) - 1;
      store<i32>(leader, slot, 12);
      put<i32>(followers, slot, i);
      follows = true;
    }
    if (follows) joinQueue(points, record(points, i), at<i32>(counts, i));
    else store<i32>(record(points, i), FINE);
  }
}

/** Adds `change` to the measure of each undecided point that `row` follows. Returns the largest new one. */
// @inline
function reweigh(row: i32, change: i32, indptr: usize, indices: usize, kinds: usize, points: usize): i32 {
  let top = 0;
  for (let k = at<i32>(indptr, row), end = at<i32>(indptr, row + 1); k < end; k++) {
    const point = record(points, at<i32>(indices, k));
    const measure = load<i32>(point);
    if (!(at<u8>(kinds, k) & STRONG & i32(measure >= 0))) continue;
    leaveQueue(point);
    joinQueue(points, point, measure + change);
    top = max(top, measure + change);
  }
  return top;
}

/** Picks up to `picks` coarse points, from the queue `top` down. Returns the queue to go on with, or -1. */
export function pickCoarsePoints(
  top: i32,
  picks: i32,
  indptr: Ints,
  indices: Ints,
  kinds: Bytes,
  points: Ints,
  followers: Ints,
): i32 {
  while (top >= 0 && picks > 0) {
    const head = record(points, -1 - top);
    const chosen = load<usize>(head, 4);
    if (chosen === head) {
      top--;
      continue;
    }
    leaveQueue(chosen);
    store<i32>(chosen, COARSE);
    for (let slot = load<i32>(chosen, 28) - 1; slot >= load<i32>(chosen, 12); slot--) {
      const follower = record(points, at<i32>(followers, slot));
      if (load<i32>(follower) < 0) continue;
      leaveQueue(follower);
      store<i32>(follower, FINE);
      top = max(top, reweigh(at<i32>(followers, slot), 1, indptr, indices, kinds, points));
    }
    reweigh(<i32>((chosen - points) >> 4), -1, indptr, indices, kinds, points);
    picks--;
  }
  return top;
}

/**
 * Numbers the coarse points in order and gives the fine ones -1. Returns how many are coarse.
 * @needs numbers: rows
 */
export function numberCoarsePoints(rows: i32, points: Ints, numbers: Ints): i32 {
  let count = 0;
  for (let i = 0; i < rows; i++) {
    const coarse = load<i32>(record(points, i)) === COARSE;
    put<i32>(numbers, i, select<i32>(count, -1, coarse));
    count += i32(coarse);
  }
  return count;
}
