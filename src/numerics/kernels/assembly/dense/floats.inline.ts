// Between doubles and the floats in which a factorisation may keep its values.

/** Products of floats above this do not underflow, which many processors are slow at. */
const NEGLIGIBLE: f32 = 1e-18;

/** Two floats as doubles. */
export function widened(floats: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(floats));
}

/** Rounds `count` doubles to floats. `out` may be `x`. */
export function narrow(count: i32, x: usize, out: usize): void {
  const end = x + 8 * <usize>count;
  for (; x + 32 <= end; x += 32, out += 16) {
    const low = f32x4.demote_f64x2_zero(v128.load(x));
    const four = v128.shuffle<f64>(low, f32x4.demote_f64x2_zero(v128.load(x, 16)), 0, 2);
    v128.store(out, v128.andnot(four, f32x4.lt(f32x4.abs(four), f32x4.splat(NEGLIGIBLE))));
  }
  for (; x < end; x += 8, out += 4) store<f32>(out, <f32>load<f64>(x));
}
