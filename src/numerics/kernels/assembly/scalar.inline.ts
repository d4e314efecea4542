// Arithmetic for kernels written once for both fields: T is f64, or v128 for a complex number.
// The tests on T are settled when the kernel is compiled.
import { laneSum, swapLanes } from './access.inline';

export function scalarOf<T>(re: f64, im: f64): T {
  if (isVector<T>()) return <T>f64x2.replace_lane(f64x2.splat(re), 1, im);
  else return <T>re;
}

export function zero<T>(): T {
  if (isVector<T>()) return <T>f64x2.splat(0);
  else return <T>0;
}

export function realPart<T>(a: T): f64 {
  if (isVector<T>()) return f64x2.extract_lane(<v128>a, 0);
  else return <f64>a;
}

export function imagPart<T>(a: T): f64 {
  if (isVector<T>()) return f64x2.extract_lane(<v128>a, 1);
  else return 0;
}

export function plus<T>(a: T, b: T): T {
  if (isVector<T>()) return <T>f64x2.add(<v128>a, <v128>b);
  else return <T>(<f64>a + <f64>b);
}

export function minus<T>(a: T, b: T): T {
  if (isVector<T>()) return <T>f64x2.sub(<v128>a, <v128>b);
  else return <T>(<f64>a - <f64>b);
}

export function conjugate<T>(a: T): T {
  if (isVector<T>()) return <T>f64x2.mul(<v128>a, f64x2(1, -1));
  else return a;
}

export function timesReal<T>(a: T, factor: f64): T {
  if (isVector<T>()) return <T>f64x2.mul(<v128>a, f64x2.splat(factor));
  else return <T>(<f64>a * factor);
}

export function times<T>(a: T, b: T): T {
  if (isVector<T>()) {
    const straight = f64x2.mul(f64x2.splat(realPart<T>(a)), <v128>b);
    const crossed = f64x2.mul(f64x2.splat(imagPart<T>(a)), swapLanes(<v128>b));
    return <T>f64x2.add(straight, f64x2.mul(crossed, f64x2(-1, 1)));
  } else return <T>(<f64>a * <f64>b);
}

export function squaredMagnitude<T>(a: T): f64 {
  if (isVector<T>()) return laneSum(f64x2.mul(<v128>a, <v128>a));
  else return <f64>a * <f64>a;
}

/** |re| + |im|: within a factor of 1.5 of the modulus, and it neither overflows nor underflows. */
export function roughMagnitude<T>(a: T): f64 {
  if (isVector<T>()) return laneSum(f64x2.abs(<v128>a));
  else return abs<f64>(<f64>a);
}

export function magnitude<T>(a: T): f64 {
  const size = roughMagnitude<T>(a);
  if (isVector<T>())
    return size > 1e-300 ? size * sqrt<f64>(squaredMagnitude<T>(timesReal<T>(a, 1 / size))) : size;
  else return size;
}

export function reciprocal<T>(a: T): T {
  if (isVector<T>()) {
    const shrink = 1 / roughMagnitude<T>(a);
    const unit = timesReal<T>(a, shrink);
    return timesReal<T>(conjugate<T>(unit), shrink / squaredMagnitude<T>(unit));
  } else return <T>(1 / <f64>a);
}
