// For code that learns its field when it runs: a value is a complex number, of which a real array keeps half.
import { timesReal, conjugate } from '../scalar.inline';

export function bytesOf(complex: bool, count: i32): usize {
  return (<usize>count) << (complex ? 4 : 3);
}

export function valueAt(complex: bool, array: usize, index: i32): v128 {
  const address = array + bytesOf(complex, index);
  return complex ? v128.load(address) : v128.load64_zero(address);
}

export function putValue(complex: bool, array: usize, index: i32, value: v128): void {
  const address = array + bytesOf(complex, index);
  if (complex) v128.store(address, value);
  else store<f64>(address, f64x2.extract_lane(value, 0));
}

export function conjugateIf(wanted: bool, value: v128): v128 {
  return wanted ? conjugate<v128>(value) : value;
}

export function negated(value: v128): v128 {
  return timesReal<v128>(value, -1);
}

/** The larger of |re| and |im|: the size by which pivots are compared. */
export function sizeOf(value: v128): f64 {
  return max<f64>(abs<f64>(f64x2.extract_lane(value, 0)), abs<f64>(f64x2.extract_lane(value, 1)));
}
