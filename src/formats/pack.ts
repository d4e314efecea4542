// The store's one binary layout, for matrices, requests and results alike: JSON in which typed arrays are
// replaced by references to the raw little-endian bytes that follow it.
//
//   "KRYLOVD1"  u64 length of the JSON  JSON  each array's bytes, starting at a multiple of 8
import { createHash } from 'node:crypto';

const MAGIC = Buffer.from('KRYLOVD1');
const HEADER_BYTES = 16;
const KINDS = { f64: Float64Array, i32: Int32Array };

interface Reference {
  $array: keyof typeof KINDS;
  offset: number;
  length: number;
}

const padding = (bytes: number): Uint8Array => new Uint8Array(-bytes & 7);

/** The bytes in pieces, which share memory with the value's arrays. */
export function pack(value: unknown): Uint8Array[] {
  const pieces: Uint8Array[] = [];
  let offset = 0;
  const json = JSON.stringify(value, (_key, item: unknown) => {
    if (!(item instanceof Float64Array || item instanceof Int32Array)) return item;
    const reference: Reference = {
      $array: item instanceof Float64Array ? 'f64' : 'i32',
      offset,
      length: item.length,
    };
    pieces.push(new Uint8Array(item.buffer, item.byteOffset, item.byteLength), padding(item.byteLength));
    offset += 8 * Math.ceil(item.byteLength / 8);
    return reference;
  });
  const text = Buffer.from(json);
  const header = Buffer.alloc(HEADER_BYTES);
  MAGIC.copy(header);
  header.writeBigUInt64LE(BigInt(text.length), MAGIC.length);
  return [header, text, padding(text.length), ...pieces].filter((piece) => piece.length > 0);
}

/** The arrays of the result are views on `bytes` if those are aligned, and on a copy if not. */
export function unpack<T>(bytes: Uint8Array): T {
  const aligned = bytes.byteOffset % 8 === 0 ? bytes : new Uint8Array(bytes);
  const buffer = Buffer.from(aligned.buffer, aligned.byteOffset, aligned.length);
  if (!buffer.subarray(0, MAGIC.length).equals(MAGIC)) throw new Error('These are not packed bytes.');
  const textEnd = HEADER_BYTES + Number(buffer.readBigUInt64LE(MAGIC.length));
  const arraysStart = 8 * Math.ceil(textEnd / 8);
  return JSON.parse(buffer.toString('utf8', HEADER_BYTES, textEnd), (_key, item: Reference | null) => {
    if (!item?.$array) return item;
    const Kind = KINDS[item.$array];
    const start = arraysStart + item.offset;
    if (start + item.length * Kind.BYTES_PER_ELEMENT > buffer.length)
      throw new Error('The packed bytes are cut short.');
    return new Kind(buffer.buffer as ArrayBuffer, buffer.byteOffset + start, item.length);
  }) as T;
}

/** 128 bits of the SHA-256 of the bytes, in hexadecimal. */
export function digest(pieces: Uint8Array[]): string {
  const hash = createHash('sha256');
  for (const piece of pieces) hash.update(piece);
  return hash.digest('hex').slice(0, 32);
}
