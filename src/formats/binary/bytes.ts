import { cutShort } from '../faults.js';
import { fromLongDoubles } from './long-double.js';

export const asBuffer = (bytes: Uint8Array): Buffer =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

export const startsWith = (bytes: Buffer, magic: string, offset = 0): boolean =>
  bytes.toString('latin1', offset, offset + magic.length) === magic;

/** A view on bytes that must all be there. */
export function section(bytes: Buffer, start: number, length: number, name: string): Buffer {
  if (!(start >= 0 && length >= 0 && start + length <= bytes.length))
    throw cutShort(`it ends within ${name}`);
  return bytes.subarray(start, start + length);
}

const NATIVE = {
  i1: Int8Array,
  u1: Uint8Array,
  i2: Int16Array,
  u2: Uint16Array,
  i4: Int32Array,
  u4: Uint32Array,
  f4: Float32Array,
  f8: Float64Array,
};

/** NumPy's names: signed, unsigned or floating, and the bytes of one number. */
export type NumberType = keyof typeof NATIVE | 'i8' | 'u8' | 'f2' | 'f16';

export const isNumberType = (name: string): name is NumberType => /^([iu][1248]|f([248]|16))$/.test(name);

export const sizeOf = (type: NumberType): number => Number(type.slice(1));

export const isNative = (type: NumberType): type is keyof typeof NATIVE => type in NATIVE;

/** The little-endian numbers in aligned bytes, without a copy. */
export const viewNumbers = (bytes: Uint8Array, type: keyof typeof NATIVE): ArrayLike<number> =>
  new NATIVE[type](bytes.buffer as ArrayBuffer, bytes.byteOffset, bytes.length / sizeOf(type));

function fromHalf(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, (bits & 1023) / 1024];
  const size = exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15);
  return (bits >> 15 ? -1 : 1) * (exponent === 31 ? NaN : size);
}

function fromLongIntegers({ buffer, byteOffset, length }: Uint8Array, isSigned: boolean): Float64Array {
  const low = new Uint32Array(buffer, byteOffset, length / 4);
  const high = isSigned ? new Int32Array(buffer, byteOffset, length / 4) : low;
  const values = new Float64Array(buffer, byteOffset, length / 8);
  for (let k = 0; k < values.length; k++) values[k] = high[2 * k + 1] * 2 ** 32 + low[2 * k];
  return values;
}

/** Aligned 64-bit integers as 32-bit ones in the same memory, if all are counts that fit. Otherwise nothing changes. */
export function narrowInPlace(bytes: Uint8Array): Int32Array | undefined {
  const words = new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);
  const count = words.length >> 1;
  let k = 0;
  for (; k < count && (words[2 * k + 1] | (words[2 * k] >> 31)) === 0; k++) words[k] = words[2 * k];
  if (k === count) return words.subarray(0, count);
  while (k-- > 0) {
    words[2 * k] = words[k];
    words[2 * k + 1] = 0;
  }
  return undefined;
}

function swapBytes(bytes: Buffer, size: number): void {
  if (size === 2) bytes.swap16();
  else if (size === 4) bytes.swap32();
  else if (size === 8) bytes.swap64();
  else if (size > 8) for (let at = 0; at < bytes.length; at += size) bytes.subarray(at, at + size).reverse();
}

/**
 * The numbers in `bytes`. Bytes past the last whole number are left out.
 * @param inPlace Lets it overwrite the bytes and return a view on them. Otherwise the result is in fresh memory.
 */
export function decodeNumbers(
  bytes: Buffer,
  type: NumberType,
  isBigEndian: boolean,
  inPlace = false,
): ArrayLike<number> {
  const size = sizeOf(type);
  const whole = bytes.subarray(0, bytes.length - (bytes.length % size));
  const own = inPlace && whole.byteOffset % size === 0 ? whole : asBuffer(new Uint8Array(whole));
  if (isBigEndian) swapBytes(own, size);
  if (type === 'i8' || type === 'u8') return fromLongIntegers(own, type === 'i8');
  if (type === 'f2') return Float64Array.from(viewNumbers(own, 'u2'), fromHalf);
  return isNative(type) ? viewNumbers(own, type) : fromLongDoubles(viewNumbers(own, 'u4') as Uint32Array);
}

export const toDoubles = (values: ArrayLike<number>): Float64Array =>
  values instanceof Float64Array ? values : new Float64Array(values);
