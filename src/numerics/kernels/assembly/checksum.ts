import { ByteCount, Bytes } from './arrays.inline';
import { carried, slot, SPAN } from './checksum.inline';

/**
 * Folds `words` of 16 bytes, more than 300, into 300 at `rest` that leave the same remainder as they do from the
 * CRC-32 register `state`. The polynomial divides x^300 + x^155 + x^117 + x^89 + 1, and so its 128th power, in
 * which each term is a whole word.
 * @needs source: 16 * words
 */
export function foldForCrc(source: Bytes, words: ByteCount, state: i32, ring: Bytes, rest: Bytes): void {
  const folded = words - SPAN;
  v128.store(ring, v128.xor(v128.load(source), i32x4.replace_lane(i32x4.splat(0), 0, state)));
  for (let i: usize = 1; i < folded; i++) v128.store(slot(ring, i), carried(source, ring, i));
  for (let i = folded; i < words; i++) {
    v128.store(rest + ((i - folded) << 4), carried(source, ring, i));
    v128.store(slot(ring, i), i32x4.splat(0));
  }
}
