import { cutShort } from '../faults.js';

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

/** A long double: x87's 80 bits, whose leading 1 is stored, padded to 16 bytes. Other kinds give NaN. */
function fromExtended(words: Uint32Array, at: number): number {
  const fraction = words[at + 1] * 2 ** -31 + words[at] * 2 ** -63;
  const exponent = words[at + 2] & 0x7fff;
  if (exponent === 0) return 0;
  return (words[at + 2] & 0x8000 ? -1 : 1) * (fraction < 1 ? NaN : fraction * 2 ** (exponent - 16383));
}

function fromLongIntegers(buffer: ArrayBuffer, isSigned: boolean): Float64Array {
  const low = new Uint32Array(buffer);
  const high = isSigned ? new Int32Array(buffer) : low;
  const values = new Float64Array(buffer);
  for (let k = 0; k < values.length; k++) values[k] = high[2 * k + 1] * 2 ** 32 + low[2 * k];
  return values;
}

/** The numbers in `bytes`, in fresh memory. Bytes past the last whole number are left out. */
export function decodeNumbers(bytes: Buffer, type: NumberType, isBigEndian: boolean): ArrayLike<number> {
  const size = sizeOf(type);
  const copy = new Uint8Array(bytes.subarray(0, bytes.length - (bytes.length % size)));
  if (isBigEndian) {
    for (let at = 0; at < copy.length; at += size) {
      for (let i = at, j = at + size - 1; i < j; i++, j--) [copy[i], copy[j]] = [copy[j], copy[i]];
    }
  }
  const { buffer } = copy;
  if (type === 'i8' || type === 'u8') return fromLongIntegers(buffer, type === 'i8');
  if (type === 'f2') return Float64Array.from(new Uint16Array(buffer), fromHalf);
  if (isNative(type)) return viewNumbers(copy, type);
  const words = new Uint32Array(buffer);
  return new Float64Array(words.length / 4).map((_, k) => fromExtended(words, 4 * k));
}

export const toDoubles = (values: ArrayLike<number>): Float64Array =>
  values instanceof Float64Array ? values : new Float64Array(values);
