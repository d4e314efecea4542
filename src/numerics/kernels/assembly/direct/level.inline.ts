// One graph of a multilevel hierarchy, laid out in a single block: a header, then its arrays.
import { after, get } from './integers.inline';

export const VERTICES = 0;
/** The address of the next finer level, or 0. */
export const FINER = 1;
const HEADER = 2;

/** The two sides are 0 and 1. */
export const SEPARATOR = 2;

export function startsOf(level: usize): usize {
  return after(level, HEADER);
}

export function weightsOf(level: usize): usize {
  return after(level, HEADER + get(level, VERTICES) + 1);
}

export function sidesOf(level: usize): usize {
  return after(level, HEADER + 2 * get(level, VERTICES) + 1);
}

/** The vertex of the next coarser level that each belongs to. */
export function parentsOf(level: usize): usize {
  return after(level, HEADER + 3 * get(level, VERTICES) + 1);
}

export function neighboursOf(level: usize): usize {
  return after(level, HEADER + 4 * get(level, VERTICES) + 1);
}

export function edgeCountOf(level: usize): i32 {
  return get(startsOf(level), get(level, VERTICES));
}

/** The finest level stores none: its edges all weigh 1. */
export function edgeWeightsOf(level: usize): usize {
  return after(neighboursOf(level), edgeCountOf(level));
}

export function endOf(level: usize): usize {
  return after(edgeWeightsOf(level), get(level, FINER) ? edgeCountOf(level) : 0);
}

/** A number below `bound` that depends on `seed` alone. */
export function scramble(seed: i32, bound: i32): i32 {
  let bits = <u32>(seed + 1) * 0x9e3779b1;
  bits = (bits ^ (bits >> 15)) * 0x85ebca6b;
  return <i32>((<u64>(bits ^ (bits >> 13)) * <u64>bound) >> 32);
}
