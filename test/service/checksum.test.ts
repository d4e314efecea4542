import { crc32 } from 'node:zlib';
import { expect, it } from 'vitest';
import { RandomStream } from '../../src/numerics/random.js';
import { scoped, uint8 } from '../../src/runtime/arena.js';
import { checksumOf } from '../../workers/checksum.js';

it.each([1, 19_199, 19_200, 19_215, 2 ** 18, 1_000_003])(
  "gives zlib's CRC-32 of %i bytes in the arena",
  (length) =>
    scoped(() => {
      const bytes = uint8(length + 3).subarray(3);
      const stream = new RandomStream(length);
      bytes.forEach((_, k) => (bytes[k] = 256 * stream.uniform()));
      for (const before of [0, 1, 0xdeadbeef]) expect(checksumOf(bytes, before)).toBe(crc32(bytes, before));
    }),
);
