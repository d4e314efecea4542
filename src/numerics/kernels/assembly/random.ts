import { put } from './access.inline';
import { Doubles } from './arrays.inline';

const MODULUS: u64 = 2147483647;

/**
 * The next values on (-1, 1) of the generator in random.ts. Returns its state.
 * @needs out: count
 */
export function fillLehmer(count: i32, state: i32, multiplier: i32, out: Doubles): i32 {
  let value = <u64>state;
  for (let k = 0; k < count; k++) {
    value *= <u64>multiplier;
    value = (value >> 31) + (value & MODULUS);
    value = select<u64>(value - MODULUS, value, value >= MODULUS);
    put<f64>(out, k, 2 * (<f64>(<i32>value) / <f64>MODULUS) - 1);
  }
  return <i32>value;
}
