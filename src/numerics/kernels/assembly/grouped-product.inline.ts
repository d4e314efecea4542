// Up to six real rows of a product at once. Where they have much the same columns, as the unknowns of one node
// have, each index is read once for all of them and the arithmetic is SIMD.
import { addProducts, at, offset, put } from './access.inline';

// A bundle is a list of records: a column, and 16 bytes on, its value in each of the rows. `places` holds the
// address of each column's record while a bundle is being summed, and is zero otherwise.
export const RECORD_BYTES: usize = 64;
export const VALUES: usize = 16;

function recordOf(places: usize, column: i32): usize {
  return at<usize>(places, column);
}

function openRecord(places: usize, column: i32, record: usize): void {
  put<usize>(places, column, record);
  store<i32>(record, column);
  v128.store(record, f64x2.splat(0), 16);
  v128.store(record, f64x2.splat(0), 32);
  v128.store(record, f64x2.splat(0), 48);
}

function forgetPlaces(places: usize, bundle: usize, end: usize): void {
  for (let record = bundle; record < end; record += RECORD_BYTES) put<usize>(places, load<i32>(record), 0);
}

/** Bundles rows first..last of A. Returns the end of the bundle, or 0 if it might outgrow `room` bytes. */
export function bundleRows(
  A: usize,
  first: i32,
  last: i32,
  places: usize,
  bundle: usize,
  room: usize,
): usize {
  const indptr = load<usize>(A);
  if (<usize>(at<i32>(indptr, last) - at<i32>(indptr, first)) > room / RECORD_BYTES) return 0;
  let end = bundle;
  for (let i = first; i < last; i++) {
    for (let k = at<i32>(indptr, i); k < at<i32>(indptr, i + 1); k++) {
      const column = at<i32>(load<usize>(A, 4), k);
      if (!recordOf(places, column)) {
        openRecord(places, column, end);
        end += RECORD_BYTES;
      }
      put<f64>(recordOf(places, column) + VALUES, i - first, at<f64>(load<usize>(A, 8), k));
    }
  }
  forgetPlaces(places, bundle, end);
  return end;
}

/** Multiplies a bundle by B into another, and returns as `bundleRows` does. */
export function multiplyBundle(
  source: usize,
  sourceEnd: usize,
  B: usize,
  places: usize,
  bundle: usize,
  room: usize,
): usize {
  const indptr = load<usize>(B);
  const indices = load<usize>(B, 4);
  const data = load<usize>(B, 8);
  let end = bundle;
  for (; source < sourceEnd; source += RECORD_BYTES) {
    const start = at<i32>(indptr, load<i32>(source));
    const stop = at<i32>(indptr, load<i32>(source) + 1);
    if (<usize>(stop - start) > (bundle + room - end) / RECORD_BYTES) break;
    const low = v128.load(source, 16);
    const middle = v128.load(source, 32);
    const high = v128.load(source, 48);
    for (let k = start; k < stop; k++) {
      let record = recordOf(places, at<i32>(indices, k));
      if (!record) {
        openRecord(places, at<i32>(indices, k), (record = end));
        end += RECORD_BYTES;
      }
      const entry = v128.load64_splat(offset<f64>(data, k));
      v128.store(record, addProducts(v128.load(record, 16), entry, low), 16);
      v128.store(record, addProducts(v128.load(record, 32), entry, middle), 32);
      v128.store(record, addProducts(v128.load(record, 48), entry, high), 48);
    }
  }
  forgetPlaces(places, bundle, end);
  return source < sourceEnd ? 0 : end;
}
