// What strength.ts says of each entry of a matrix, and what the prolongators' kernels share.
import { at, put } from '../access.inline';
import {
  imagPart,
  plus,
  realPart,
  reciprocal,
  roughMagnitude,
  times,
  timesReal,
  zero,
} from '../scalar.inline';

export const WEAK: u8 = 0;
/** The row's unknown follows the column's. */
export const STRONG: u8 = 1;
/** Strong by the measure of both rows. It includes the bit of STRONG. */
export const MUTUAL: u8 = 3;
/** The diagonal, or a column whose error the smoother alone removes. */
export const IGNORED: u8 = 4;

/** -Re(a / d), from 1 / d: positive if the entry pulls two unknowns together, whatever the matrix's sign. */
export function pull<T>(a: T, inverse: T): f64 {
  if (isVector<T>()) return imagPart<T>(a) * imagPart<T>(inverse) - realPart<T>(a) * realPart<T>(inverse);
  else return -(<f64>a * <f64>inverse);
}

/** Keeps the `most` largest weights of an accumulator, and their sum unless that takes a large factor. */
export function truncateRow<T>(list: usize, values: usize, count: i32, most: i32): void {
  if (count <= most) return;
  let kept = zero<T>();
  for (let slot = 0; slot < most; slot++) {
    let best = slot;
    let bestSize: f64 = 0;
    for (let k = slot; k < count; k++) {
      const size = roughMagnitude<T>(at<T>(values, at<i32>(list, k)));
      best = select<i32>(k, best, size > bestSize);
      bestSize = select<f64>(size, bestSize, size > bestSize);
    }
    const column = at<i32>(list, best);
    put<i32>(list, best, at<i32>(list, slot));
    put<i32>(list, slot, column);
    kept = plus<T>(kept, at<T>(values, column));
  }
  let total = kept;
  for (let k = most; k < count; k++) {
    total = plus<T>(total, at<T>(values, at<i32>(list, k)));
    put<T>(values, at<i32>(list, k), zero<T>());
  }
  if (roughMagnitude<T>(kept) > roughMagnitude<T>(timesReal<T>(total, 0.01)))
    scaleRow<T>(list, values, most, times<T>(total, reciprocal<T>(kept)));
}

export function scaleRow<T>(list: usize, values: usize, count: i32, factor: T): void {
  for (let k = 0; k < count; k++)
    put<T>(values, at<i32>(list, k), times<T>(factor, at<T>(values, at<i32>(list, k))));
}
