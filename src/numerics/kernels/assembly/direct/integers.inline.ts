// The graph kernels work on arrays of i32 alone.
import { at, offset, put } from '../access.inline';

export function get(array: usize, index: i32): i32 {
  return at<i32>(array, index);
}

export function set(array: usize, index: i32, value: i32): void {
  put<i32>(array, index, value);
}

/** Returns the value before the addition. */
export function add(array: usize, index: i32, amount: i32): i32 {
  const before = get(array, index);
  set(array, index, before + amount);
  return before;
}

export function fill(array: usize, count: i32, value: i32): void {
  for (let k = 0; k < count; k++) set(array, k, value);
}

/** The array that starts after `count` places of another. */
export function after(array: usize, count: i32): usize {
  return offset<i32>(array, count);
}
