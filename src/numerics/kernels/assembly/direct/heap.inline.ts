// A binary heap of indices with the least f64 key on top. `places` tells where each index stands in it.
import { at } from '../access.inline';
import { get, set } from './integers.inline';

/** Settles `item`, whose key has fallen or which is new at the end, from `place` upwards. */
export function siftUp(heap: usize, places: usize, keys: usize, item: i32, place: i32): void {
  for (; place > 0; place = (place - 1) >> 1) {
    const above = get(heap, (place - 1) >> 1);
    if (at<f64>(keys, above) <= at<f64>(keys, item)) break;
    set(heap, place, above);
    set(places, above, place);
  }
  set(heap, place, item);
  set(places, item, place);
}

/** Takes the top off a heap that then has `size` items. */
export function takeTop(heap: usize, places: usize, keys: usize, size: i32): i32 {
  const top = get(heap, 0);
  const item = get(heap, size);
  let place = 0;
  for (let child = 1; child < size; place = child, child = 2 * child + 1) {
    if (child + 1 < size && at<f64>(keys, get(heap, child + 1)) < at<f64>(keys, get(heap, child))) child++;
    if (at<f64>(keys, get(heap, child)) >= at<f64>(keys, item)) break;
    set(heap, place, get(heap, child));
    set(places, get(heap, child), place);
  }
  set(heap, place, item);
  set(places, item, place);
  return top;
}
