// Halves a graph by contracting a matching of heavy edges.
import { add, after, fill, get, set } from './integers.inline';
import {
  edgeCountOf,
  edgeWeightsOf,
  endOf,
  FINER,
  neighboursOf,
  parentsOf,
  scramble,
  startsOf,
  VERTICES,
  weightsOf,
} from './level.inline';

/** Vertices are visited in random order within windows of this size, which stay in the cache. */
const WINDOW = 4096;

function matchHeavyEdges(level: usize, heaviest: i32, mate: usize, visits: usize): void {
  const n = get(level, VERTICES);
  const starts = startsOf(level);
  const neighbours = neighboursOf(level);
  const weights = weightsOf(level);
  const edgeWeights = get(level, FINER) ? edgeWeightsOf(level) : 0;
  for (let v = 0; v < n; v++) {
    const other = v - scramble(v + n, (v % WINDOW) + 1);
    set(visits, v, get(visits, other));
    set(visits, other, v);
  }
  fill(mate, n, -1);
  for (let turn = 0; turn < n; turn++) {
    const v = get(visits, turn);
    if (get(mate, v) >= 0) continue;
    const room = heaviest - get(weights, v);
    let partner = v;
    let best = 0;
    for (let k = get(starts, v), end = get(starts, v + 1); k < end; k++) {
      const u = get(neighbours, k);
      const strength = edgeWeights ? get(edgeWeights, k) : 1;
      if (strength > best && get(mate, u) < 0 && get(weights, u) <= room) {
        best = strength;
        partner = u;
      }
    }
    set(mate, v, partner);
    set(mate, partner, v);
  }
}

function contract(level: usize, coarse: usize, mate: usize, slotOf: usize): void {
  const starts = startsOf(level);
  const neighbours = neighboursOf(level);
  const parents = parentsOf(level);
  const edgeWeights = get(level, FINER) ? edgeWeightsOf(level) : 0;
  const joined = neighboursOf(coarse);
  const joinedWeights = after(joined, edgeCountOf(level));
  fill(slotOf, get(coarse, VERTICES), -1);
  set(startsOf(coarse), 0, 0);
  let count = 0;
  for (let v = 0, n = get(level, VERTICES); v < n; v++) {
    if (get(mate, v) < v) continue;
    const c = get(parents, v);
    const rowStart = count;
    let total = 0;
    for (let member = v; ; member = get(mate, v)) {
      total += get(weightsOf(level), member);
      for (let k = get(starts, member), end = get(starts, member + 1); k < end; k++) {
        const u = get(parents, get(neighbours, k));
        if (u === c) continue;
        const strength = edgeWeights ? get(edgeWeights, k) : 1;
        if (get(slotOf, u) >= rowStart) add(joinedWeights, get(slotOf, u), strength);
        else {
          set(slotOf, u, count);
          set(joined, count, u);
          set(joinedWeights, count++, strength);
        }
      }
      if (member === get(mate, v)) break;
    }
    set(weightsOf(coarse), c, total);
    set(startsOf(coarse), c + 1, count);
  }
  for (let k = 0; k < count; k++) set(joined, count + k, get(joinedWeights, k));
}

/** Builds the next level behind this one. Returns 0 if it would hardly be smaller or would pass `limit`. */
export function coarsenLevel(level: usize, heaviest: i32, scratch: usize, limit: usize): usize {
  const n = get(level, VERTICES);
  const mate = scratch;
  matchHeavyEdges(level, heaviest, mate, after(scratch, n));
  let count = 0;
  for (let v = 0; v < n; v++)
    set(parentsOf(level), v, get(mate, v) < v ? get(parentsOf(level), get(mate, v)) : count++);
  const coarse = endOf(level);
  if (count > n - n / 10 || 4 * count + 2 * edgeCountOf(level) + 4 > <i32>((limit - coarse) >> 2)) return 0;
  set(coarse, VERTICES, count);
  set(coarse, FINER, <i32>level);
  contract(level, coarse, mate, after(scratch, n));
  return coarse;
}
