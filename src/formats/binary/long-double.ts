// Floats of 16 bytes. A file does not say whether they are x87's 80 bits with padding of any value, as on x86-64,
// or IEEE binary128, as on ARM64. The first are read, and only if the bits rule out the second.
import { unsupported } from '../faults.js';

const BIAS = 16383;
/** The number of distinct values that cannot all fit x87's layout by chance. */
const CONVINCING_VALUES = 4;

const fitsDouble = (exponent: number): boolean => exponent - BIAS >= -1074 && exponent - BIAS <= 1023;

/** Nothing if the leading 1, which x87 stores, is not where it must be. */
function fromX87(words: Uint32Array, at: number): number | undefined {
  const fraction = words[at + 1] * 2 ** -31 + words[at] * 2 ** -63;
  const exponent = words[at + 2] & 0x7fff;
  if (exponent === 0 ? fraction > 0 : fraction < 1) return undefined;
  return (words[at + 2] & 0x8000 ? -1 : 1) * fraction * 2 ** (exponent - BIAS);
}

function mayBeBinary128(words: Uint32Array): boolean {
  let hasValue = false;
  for (let at = 0; at < words.length; at += 4) {
    if ((words[at] | words[at + 1] | words[at + 2] | (words[at + 3] << 1)) === 0) continue;
    if (!fitsDouble((words[at + 3] >>> 16) & 0x7fff)) return false;
    hasValue = true;
  }
  return hasValue;
}

export function fromLongDoubles(words: Uint32Array): Float64Array {
  const refusal = unsupported(
    'The array holds long doubles whose layout is not known for sure. Convert it with .astype(float), or ' +
      '.astype(complex), and save it again.',
  );
  const seen = new Set<number>();
  const values = new Float64Array(words.length / 4).map((_, k) => {
    const value = fromX87(words, 4 * k);
    if (value === undefined) throw refusal;
    if (seen.size < CONVINCING_VALUES && value !== 0 && Number.isFinite(value)) seen.add(value);
    return value;
  });
  if (seen.size < CONVINCING_VALUES && mayBeBinary128(words)) throw refusal;
  return values;
}
