// The product of a matrix in slices (see slice.inline.ts) with one vector.
import { addProducts, at, laneSum, offset } from './access.inline';
import { Bytes, Doubles, Ints, OptionalBytes, OptionalDoubles, Sums } from './arrays.inline';
import { BANDED, kindOf, NARROW, stepsOf, WINDOW_SLICES } from './slice.inline';
import { threadIndex } from './thread.inline';

/** sum + (pair number `pair` of the values, which begin `skip` bytes into a step) x */
// @inline
function addPair<V>(sum: v128, step: usize, skip: usize, pair: usize, x: v128): v128 {
  if (sizeof<V>() === 8) return addProducts(sum, v128.load(step + (skip + 16 * pair)), x);
  else return addProducts(sum, f64x2.promote_low_f32x4(v128.load64_zero(step + (skip + 8 * pair))), x);
}

// @inline
function gather(x: usize, first: i32, second: i32): v128 {
  return v128.load64_lane(offset<f64>(x, second), v128.load64_zero(offset<f64>(x, first)), 1);
}

// @inline
function relaxed(r: v128, d: v128, gain: v128, x: v128, own: v128): v128 {
  return addProducts(f64x2.mul(f64x2.mul(d, gain), r), x, own);
}

// @inline
function scatterPair(pair: v128, lanes: usize, window: usize): void {
  v128.store64_lane(offset<f64>(window, load<u8>(lanes)), pair, 0);
  v128.store64_lane(offset<f64>(window, load<u8>(lanes, 1)), pair, 1);
}

/** From the sums of eight rows in order to y. Returns `products` with their terms of w.y. */
// @inline
function finishSlice(
  slice: i32,
  s0: v128,
  s1: v128,
  s2: v128,
  s3: v128,
  products: v128,
  x: usize,
  alpha: f64,
  z: usize,
  y: usize,
  w: usize,
  d: usize,
  gain: f64,
  own: f64,
  old: f64,
): v128 {
  const byte = (<usize>slice) << 6;
  const scale = f64x2.splat(alpha);
  s0 = f64x2.mul(s0, scale);
  s1 = f64x2.mul(s1, scale);
  s2 = f64x2.mul(s2, scale);
  s3 = f64x2.mul(s3, scale);
  if (z) {
    s0 = f64x2.add(s0, v128.load(z + byte));
    s1 = f64x2.add(s1, v128.load(z + byte, 16));
    s2 = f64x2.add(s2, v128.load(z + byte, 32));
    s3 = f64x2.add(s3, v128.load(z + byte, 48));
  }
  if (d) {
    const gains = f64x2.splat(gain);
    const owns = f64x2.splat(own);
    s0 = relaxed(s0, v128.load(d + byte), gains, v128.load(x + byte), owns);
    s1 = relaxed(s1, v128.load(d + byte, 16), gains, v128.load(x + byte, 16), owns);
    s2 = relaxed(s2, v128.load(d + byte, 32), gains, v128.load(x + byte, 32), owns);
    s3 = relaxed(s3, v128.load(d + byte, 48), gains, v128.load(x + byte, 48), owns);
    if (old !== 0) {
      const olds = f64x2.splat(old);
      s0 = addProducts(s0, v128.load(y + byte), olds);
      s1 = addProducts(s1, v128.load(y + byte, 16), olds);
      s2 = addProducts(s2, v128.load(y + byte, 32), olds);
      s3 = addProducts(s3, v128.load(y + byte, 48), olds);
    }
  }
  v128.store(y + byte, s0);
  v128.store(y + byte, s1, 16);
  v128.store(y + byte, s2, 32);
  v128.store(y + byte, s3, 48);
  if (w) {
    const low = addProducts(f64x2.mul(s0, v128.load(w + byte)), s1, v128.load(w + byte, 16));
    const high = addProducts(f64x2.mul(s2, v128.load(w + byte, 32)), s3, v128.load(w + byte, 48));
    products = f64x2.add(products, f64x2.add(low, high));
  }
  return products;
}

// @inline
function multiplySlices<V>(
  from: i32,
  to: i32,
  shapes: usize,
  starts: usize,
  content: usize,
  lanes: usize,
  window: usize,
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
  const valueBytes = 8 * sizeof<V>();
  let products = f64x2.splat(0);
  for (let slice = from; slice < to; slice++) {
    const kind = kindOf(shapes, slice);
    let steps = stepsOf(shapes, slice);
    let step = content + at<usize>(starts, slice);
    let s0 = f64x2.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    if (kind === BANDED) {
      for (; steps > 0; steps--, step += 4 + valueBytes) {
        const source = offset<f64>(x, load<i32>(step));
        s0 = addPair<V>(s0, step, 4, 0, v128.load(source));
        s1 = addPair<V>(s1, step, 4, 1, v128.load(source, 16));
        s2 = addPair<V>(s2, step, 4, 2, v128.load(source, 32));
        s3 = addPair<V>(s3, step, 4, 3, v128.load(source, 48));
      }
    } else if (kind === NARROW) {
      const near = offset<f64>(x, load<i32>(step));
      for (step += 4; steps > 0; steps--, step += 16 + valueBytes) {
        s0 = addPair<V>(s0, step, 16, 0, gather(near, load<u16>(step), load<u16>(step, 2)));
        s1 = addPair<V>(s1, step, 16, 1, gather(near, load<u16>(step, 4), load<u16>(step, 6)));
        s2 = addPair<V>(s2, step, 16, 2, gather(near, load<u16>(step, 8), load<u16>(step, 10)));
        s3 = addPair<V>(s3, step, 16, 3, gather(near, load<u16>(step, 12), load<u16>(step, 14)));
      }
    } else {
      for (; steps > 0; steps--, step += 32 + valueBytes) {
        s0 = addPair<V>(s0, step, 32, 0, gather(x, load<i32>(step), load<i32>(step, 4)));
        s1 = addPair<V>(s1, step, 32, 1, gather(x, load<i32>(step, 8), load<i32>(step, 12)));
        s2 = addPair<V>(s2, step, 32, 2, gather(x, load<i32>(step, 16), load<i32>(step, 20)));
        s3 = addPair<V>(s3, step, 32, 3, gather(x, load<i32>(step, 24), load<i32>(step, 28)));
      }
    }
    if (!lanes) {
      products = finishSlice(slice, s0, s1, s2, s3, products, x, alpha, z, y, w, d, gain, own, old);
      continue;
    }
    scatterPair(s0, lanes + 8 * slice, window);
    scatterPair(s1, lanes + 8 * slice + 2, window);
    scatterPair(s2, lanes + 8 * slice + 4, window);
    scatterPair(s3, lanes + 8 * slice + 6, window);
    if ((slice + 1) % WINDOW_SLICES !== 0 && slice + 1 < to) continue;
    for (let k = slice & -WINDOW_SLICES, sums = window; k <= slice; k++, sums += 64)
      products = finishSlice(
        k,
        v128.load(sums),
        v128.load(sums, 16),
        v128.load(sums, 32),
        v128.load(sums, 48),
        products,
        x,
        alpha,
        z,
        y,
        w,
        d,
        gain,
        own,
        old,
      );
  }
  return laneSum(products);
}

/**
 * y = alpha A x + z and sums[0] = w.y, over the slices from..to. z and w may be absent (0).
 * With d it is a smoothing step instead: y = gain d (alpha A x + z) + own x + old y.
 * With `lanes` a chunk is whole windows, whose sums a thread puts back in order in its part of `windows`.
 * @over cut
 * @sums 1
 * @needs y z w d: 8 * cut.count
 * @work content.length / 10 + y.length
 */
export function slicedProduct(
  from: i32,
  to: i32,
  sums: Sums,
  shapes: Ints,
  starts: Ints,
  content: Bytes,
  single: bool,
  lanes: OptionalBytes,
  windows: Doubles,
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
  const window = offset<f64>(windows, 8 * WINDOW_SLICES * threadIndex());
  const sum = single
    ? multiplySlices<f32>(
        from,
        to,
        shapes,
        starts,
        content,
        lanes,
        window,
        x,
        alpha,
        z,
        y,
        w,
        d,
        gain,
        own,
        old,
      )
    : multiplySlices<f64>(
        from,
        to,
        shapes,
        starts,
        content,
        lanes,
        window,
        x,
        alpha,
        z,
        y,
        w,
        d,
        gain,
        own,
        old,
      );
  store<f64>(sums, sum);
}
