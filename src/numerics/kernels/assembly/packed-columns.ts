// The passes of CG on several real columns whose directions P and preconditioned residuals Z are packed: rows of `lanes`
// floats, a multiple of four. X and R have rows of `columns` doubles, and Q of `lanes` doubles. All sums are in double
// precision, one for each lane.
import { addProducts, at, offset, put } from './access.inline';
import { Doubles, Floats, Ints, Sums } from './arrays.inline';

/** The row block size: these rows stay in the cache from one strip of lanes to the next. */
const BAND = 32;

// @inline
function twoFloats(address: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(address));
}

// @inline
function addTo(sum: usize, value: v128): void {
  v128.store(sum, f64x2.add(v128.load(sum), value));
}

/** Four lanes, or eight if `wide`. The arrays start at the first of them. */
// @inline
function productStrip(
  wide: bool,
  from: i32,
  to: i32,
  sums: usize,
  indptr: usize,
  indices: usize,
  data: usize,
  lanes: i32,
  p: usize,
  q: usize,
): void {
  const zero = f64x2.splat(0);
  let d0 = zero;
  let d1 = zero;
  let d2 = zero;
  let d3 = zero;
  for (let i = from, k = at<i32>(indptr, from); i < to; i++) {
    let s0 = zero;
    let s1 = zero;
    let s2 = zero;
    let s3 = zero;
    for (const end = at<i32>(indptr, i + 1); k < end; k++) {
      const source = offset<f32>(p, at<i32>(indices, k) * lanes);
      const a = v128.load64_splat(offset<f64>(data, k));
      s0 = addProducts(s0, a, twoFloats(source));
      s1 = addProducts(s1, a, twoFloats(source + 8));
      if (!wide) continue;
      s2 = addProducts(s2, a, twoFloats(source + 16));
      s3 = addProducts(s3, a, twoFloats(source + 24));
    }
    const own = offset<f32>(p, i * lanes);
    const target = offset<f64>(q, i * lanes);
    v128.store(target, s0);
    v128.store(target, s1, 16);
    d0 = addProducts(d0, s0, twoFloats(own));
    d1 = addProducts(d1, s1, twoFloats(own + 8));
    if (!wide) continue;
    v128.store(target, s2, 32);
    v128.store(target, s3, 48);
    d2 = addProducts(d2, s2, twoFloats(own + 16));
    d3 = addProducts(d3, s3, twoFloats(own + 24));
  }
  addTo(sums, d0);
  addTo(sums + 16, d1);
  if (!wide) return;
  addTo(sums + 32, d2);
  addTo(sums + 48, d3);
}

/**
 * Q = A P, and the sums of P Q.
 * @over rowCut(A, lanes)
 * @sums lanes
 * @needs p: (A.cols * lanes) / 2; q: A.rows * lanes
 * @work (1 + lanes / 2) * A.indptr[A.rows]
 */
export function multiplyPacked(
  from: i32,
  to: i32,
  sums: Sums,
  indptr: Ints,
  indices: Ints,
  data: Doubles,
  lanes: i32,
  p: Doubles,
  q: Doubles,
): void {
  memory.fill(sums, 0, 8 * lanes);
  for (let i = from; i < to; i += BAND) {
    const end = min(to, i + BAND);
    let c = 0;
    for (; c + 8 <= lanes; c += 8)
      productStrip(
        true,
        i,
        end,
        offset<f64>(sums, c),
        indptr,
        indices,
        data,
        lanes,
        offset<f32>(p, c),
        offset<f64>(q, c),
      );
    if (c < lanes)
      productStrip(
        false,
        i,
        end,
        offset<f64>(sums, c),
        indptr,
        indices,
        data,
        lanes,
        offset<f32>(p, c),
        offset<f64>(q, c),
      );
  }
}

/**
 * X += P alpha and R -= Q alpha, with the squares of R. `rounded` receives R, packed.
 * @over workCut(q.length / lanes, q.length)
 * @sums lanes
 * @needs p rounded: q.length / 2; x r: (q.length * columns) / lanes
 */
export function advancePacked(
  from: i32,
  to: i32,
  sums: Sums,
  columns: i32,
  lanes: i32,
  alpha: Doubles,
  p: Doubles,
  q: Doubles,
  x: Doubles,
  r: Doubles,
  rounded: Doubles,
): void {
  memory.fill(sums, 0, 8 * lanes);
  for (let i = from; i < to; i++) {
    let k = i * columns;
    let lane = i * lanes;
    let c = 0;
    for (; c + 2 <= columns; c += 2, k += 2, lane += 2) {
      const a = v128.load(offset<f64>(alpha, c));
      v128.store(
        offset<f64>(x, k),
        addProducts(v128.load(offset<f64>(x, k)), a, twoFloats(offset<f32>(p, lane))),
      );
      const value = f64x2.sub(v128.load(offset<f64>(r, k)), f64x2.mul(a, v128.load(offset<f64>(q, lane))));
      v128.store(offset<f64>(r, k), value);
      v128.store64_lane(offset<f32>(rounded, lane), f32x4.demote_f64x2_zero(value), 0);
      addTo(offset<f64>(sums, c), f64x2.mul(value, value));
    }
    if (c === columns) continue;
    const last = at<f64>(r, k) - at<f64>(alpha, c) * at<f64>(q, lane);
    put<f64>(x, k, at<f64>(x, k) + at<f64>(alpha, c) * <f64>at<f32>(p, lane));
    put<f64>(r, k, last);
    put<f32>(rounded, lane, <f32>last);
    put<f64>(sums, c, at<f64>(sums, c) + last * last);
  }
}

/**
 * The sums of U V.
 * @over workCut((2 * u.length) / lanes, 2 * u.length)
 * @sums lanes
 * @needs v: u.length
 */
export function dotPacked(from: i32, to: i32, sums: Sums, lanes: i32, u: Doubles, v: Doubles): void {
  memory.fill(sums, 0, 8 * lanes);
  for (let first = from; first < to; first += BAND) {
    const end = min(to, first + BAND) * lanes;
    for (let c = 0; c < lanes; c += 4) {
      let low = f64x2.splat(0);
      let high = low;
      for (let k = first * lanes + c; k < end; k += lanes) {
        low = addProducts(low, twoFloats(offset<f32>(u, k)), twoFloats(offset<f32>(v, k)));
        high = addProducts(high, twoFloats(offset<f32>(u, k + 2)), twoFloats(offset<f32>(v, k + 2)));
      }
      addTo(offset<f64>(sums, c), low);
      addTo(offset<f64>(sums, c + 2), high);
    }
  }
}

/**
 * P = Z + P beta, where beta is a packed row.
 * @over workCut((2 * p.length) / lanes, 2 * p.length)
 * @needs z: p.length; beta: lanes
 */
export function extendPacked(from: i32, to: i32, lanes: i32, beta: Floats, z: Doubles, p: Doubles): void {
  const width = offset<f32>(0, lanes);
  for (let row = <usize>from * width, end = <usize>to * width; row < end; row += width) {
    for (let c: usize = 0; c < width; c += 16) {
      const old = f32x4.mul(v128.load(beta + c), v128.load(p + row + c));
      v128.store(p + row + c, f32x4.add(v128.load(z + row + c), old));
    }
  }
}
