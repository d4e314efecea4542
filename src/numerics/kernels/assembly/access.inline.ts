// Arrays reach the kernels as byte offsets. These index them.

export function at<T>(array: usize, index: i32): T {
  return load<T>(array + <usize>index * sizeof<T>());
}

export function put<T>(array: usize, index: i32, value: T): void {
  store<T>(array + <usize>index * sizeof<T>(), value);
}

/** The offset of an element, which is also the array that starts there. */
export function offset<T>(array: usize, index: i32): usize {
  return array + <usize>index * sizeof<T>();
}

export function laneSum(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** sum + a b, lane by lane. */
export function addProducts(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

/** The same with one rounding, where the processor can. For loops that arithmetic limits, and not memory. */
export function addFused(sum: v128, a: v128, b: v128): v128 {
  return f64x2.relaxed_madd(a, b, sum);
}

export function swapLanes(pair: v128): v128 {
  return v128.shuffle<f64>(pair, pair, 1, 0);
}
