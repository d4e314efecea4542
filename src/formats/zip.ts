// Writes an uncompressed zip archive, member by member. zlib's CRC-32 is several times as quick as fflate's.
import { crc32 } from 'node:zlib';
import { LimitError } from '../data/errors.js';

const VERSION = 20;
const UTF8_NAMES = 0x800;
/** 1 January 2000, so that the same members give the same bytes. */
const DATE = (20 << 9) | (1 << 5) | 1;
const MOST_BYTES = 2 ** 32 - 1;

/** Little-endian fields, each a width in bytes and a value. */
function record(signature: string, ...fields: [width: number, value: number][]): Buffer {
  const bytes = Buffer.alloc(fields.reduce((total, [width]) => total + width, 4));
  fields.reduce(
    (at, [width, value]) => bytes.writeUIntLE(value, at, width),
    bytes.write(signature, 'latin1'),
  );
  return bytes;
}

export function* zipPieces(members: Iterable<[name: string, bytes: Uint8Array]>): Generator<Uint8Array> {
  const directory: Buffer[] = [];
  let offset = 0;
  for (const [text, bytes] of members) {
    const name = Buffer.from(text);
    const end = offset + 30 + name.length + bytes.length;
    if (end >= MOST_BYTES)
      throw new LimitError(
        'archive-too-large',
        'An archive is limited to 4 GiB. Download each array as npy.',
      );
    // prettier-ignore
    const shared: [number, number][] = [
      [2, VERSION], [2, UTF8_NAMES], [2, 0], [2, 0], [2, DATE], // stored, at midnight
      [4, crc32(bytes)], [4, bytes.length], [4, bytes.length], [2, name.length], [2, 0],
    ];
    yield* [record('PK\x03\x04', ...shared), name, bytes];
    // It has no comment, disk number or attributes.
    directory.push(
      Buffer.concat([record('PK\x01\x02', [2, VERSION], ...shared, [6, 0], [4, 0], [4, offset]), name]),
    );
    offset = end;
  }
  const [count, entries] = [directory.length, Buffer.concat(directory)];
  yield entries;
  yield record('PK\x05\x06', [4, 0], [2, count], [2, count], [4, entries.length], [4, offset], [2, 0]);
}
