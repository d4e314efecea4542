// A real matrix in blocks of 3 x 3, as elasticity and its multigrid levels have, for its product with one vector.
// A block is its values in the order 00 10, 01 11, 02 12, 20 21, 22, and then the byte of x at which its columns start.
import { addProducts, at, laneSum, put } from './access.inline';
import { Bytes, Doubles, Ints, OptionalBytes, OptionalDoubles, Sums } from './arrays.inline';

// @inline
function columnAt(indices: usize, k: i32, end: i32): i32 {
  return k < end ? at<i32>(indices, k) : i32.MAX_VALUE;
}

/** Moves the entries of one row that lie before column `first` + 3 into a block. Returns the next entry. */
// @inline
function takeEntries<V>(
  indices: usize,
  data: usize,
  k: i32,
  end: i32,
  first: i32,
  block: usize,
  place: i32,
  stride: i32,
): i32 {
  for (; k < end && at<i32>(indices, k) < first + 3; k++)
    if (block) put<V>(block, place + stride * (at<i32>(indices, k) - first), <V>at<f64>(data, k));
  return k;
}

// @inline
function listBlocksOf<V>(
  from: i32,
  to: i32,
  indptr: usize,
  indices: usize,
  data: usize,
  starts: usize,
  content: usize,
): void {
  const bytes: usize = 9 * sizeof<V>() + 4;
  for (let node = from; node < to; node++) {
    let a = at<i32>(indptr, 3 * node);
    const aEnd = at<i32>(indptr, 3 * node + 1);
    const bEnd = at<i32>(indptr, 3 * node + 2);
    const cEnd = at<i32>(indptr, 3 * node + 3);
    let b = aEnd;
    let c = bEnd;
    let count = 0;
    for (; a < aEnd || b < bEnd || c < cEnd; count++) {
      const least = min(
        columnAt(indices, a, aEnd),
        min(columnAt(indices, b, bEnd), columnAt(indices, c, cEnd)),
      );
      const first = <i32>(<u32>least / 3) * 3;
      const block = content ? content + bytes * <usize>(at<i32>(starts, node) + count) : 0;
      if (block) {
        for (let byte: usize = 0; byte < 8 * sizeof<V>(); byte += 16)
          v128.store(block + byte, f64x2.splat(0));
        put<V>(block, 8, 0);
        store<i32>(block + bytes - 4, 8 * first);
      }
      a = takeEntries<V>(indices, data, a, aEnd, first, block, 0, 2);
      b = takeEntries<V>(indices, data, b, bEnd, first, block, 1, 2);
      c = takeEntries<V>(indices, data, c, cEnd, first, block, 6, 1);
    }
    if (!content) put<i32>(starts, node + 1, count);
  }
}

/**
 * Without `content`, place node + 1 of `starts` gets the number of blocks in that node's rows. With it, writes them.
 * @over workCut(A.rows / 3, A.indptr[A.rows])
 * @needs starts: A.rows / 3 + 1
 */
export function listBlocks(
  from: i32,
  to: i32,
  indptr: Ints,
  indices: Ints,
  data: Doubles,
  single: bool,
  starts: Ints,
  content: OptionalBytes,
): void {
  if (single) listBlocksOf<f32>(from, to, indptr, indices, data, starts, content);
  else listBlocksOf<f64>(from, to, indptr, indices, data, starts, content);
}

// @inline
function pairAt<V>(block: usize, pair: usize): v128 {
  if (sizeof<V>() === 8) return v128.load(block + 16 * pair);
  else return f64x2.promote_low_f32x4(v128.load64_zero(block + 8 * pair));
}

/** Finishes row i as `slicedProduct` does, and returns its term of w.y. */
// @inline
function finishRow(
  i: i32,
  sum: f64,
  x: usize,
  z: usize,
  y: usize,
  w: usize,
  d: usize,
  gain: f64,
  own: f64,
  old: f64,
): f64 {
  let value = z ? sum + at<f64>(z, i) : sum;
  if (d) {
    value = gain * at<f64>(d, i) * value + own * at<f64>(x, i);
    if (old !== 0) value += old * at<f64>(y, i);
  }
  put<f64>(y, i, value);
  return w ? value * at<f64>(w, i) : 0;
}

// @inline
function multiplyBlocks<V>(
  from: i32,
  to: i32,
  starts: usize,
  content: usize,
  x: usize,
  alpha: f64,
  z: usize,
  y: usize,
  w: usize,
  d: usize,
  gain: f64,
  own: f64,
  old: f64,
): f64 {
  const bytes: usize = 9 * sizeof<V>() + 4;
  let products: f64 = 0;
  let block = content + bytes * <usize>at<i32>(starts, from);
  for (let node = from; node < to; node++) {
    let s0 = f64x2.splat(0),
      s1 = s0,
      s2 = s0,
      s3 = s0;
    let corner: f64 = 0;
    const end = content + bytes * <usize>at<i32>(starts, node + 1);
    for (; block < end; block += bytes) {
      const source = x + load<usize>(block + (bytes - 4));
      const last = v128.load64_splat(source, 16);
      s0 = addProducts(s0, pairAt<V>(block, 0), v128.load64_splat(source));
      s1 = addProducts(s1, pairAt<V>(block, 1), v128.load64_splat(source, 8));
      s2 = addProducts(s2, pairAt<V>(block, 2), last);
      s3 = addProducts(s3, pairAt<V>(block, 3), v128.load(source));
      corner += <f64>at<V>(block, 8) * f64x2.extract_lane(last, 0);
    }
    const top = f64x2.add(f64x2.add(s0, s1), s2);
    products += finishRow(3 * node, alpha * f64x2.extract_lane(top, 0), x, z, y, w, d, gain, own, old);
    products += finishRow(3 * node + 1, alpha * f64x2.extract_lane(top, 1), x, z, y, w, d, gain, own, old);
    products += finishRow(3 * node + 2, alpha * (laneSum(s3) + corner), x, z, y, w, d, gain, own, old);
  }
  return products;
}

/**
 * As `slicedProduct`, over the nodes from..to.
 * @over cut
 * @sums 1
 * @needs y z w d: 3 * cut.count
 * @work content.length / 10 + y.length
 */
export function blockProduct(
  from: i32,
  to: i32,
  sums: Sums,
  starts: Ints,
  content: Bytes,
  single: bool,
  x: Doubles,
  alpha: f64,
  z: OptionalDoubles,
  y: Doubles,
  w: OptionalDoubles,
  d: OptionalDoubles,
  gain: f64,
  own: f64,
  old: f64,
): void {
  const sum = single
    ? multiplyBlocks<f32>(from, to, starts, content, x, alpha, z, y, w, d, gain, own, old)
    : multiplyBlocks<f64>(from, to, starts, content, x, alpha, z, y, w, d, gain, own, old);
  store<f64>(sums, sum);
}
