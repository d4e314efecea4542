import { crc32 } from 'node:zlib';
import { inArena, scoped, uint8 } from '../src/runtime/arena.js';
import * as kernels from '../src/numerics/kernels/wrappers.generated.js';

const WORD_BYTES = 16;
const [RING_BYTES, REST_BYTES] = [512 * WORD_BYTES, 300 * WORD_BYTES];

/** zlib's CRC-32, which a kernel makes several times quicker for bytes in the arena. */
export function checksumOf(bytes: Uint8Array, before = 0): number {
  if (!inArena(bytes) || bytes.length < 4 * REST_BYTES) return crc32(bytes, before);
  return scoped(() => {
    const words = Math.floor(bytes.length / WORD_BYTES);
    const rest = uint8(REST_BYTES);
    kernels.foldForCrc(bytes, words, ~before, uint8(RING_BYTES), rest);
    // zlib inverts what it is given, so this starts it from an empty register.
    const folded = crc32(rest, 0xffffffff);
    return bytes.length % WORD_BYTES === 0 ? folded : crc32(bytes.subarray(WORD_BYTES * words), folded);
  });
}
