// Correctly rounded decimal-to-binary conversion without strings, in double-double arithmetic.

const LARGEST_EXPONENT = 250;
const LARGEST_EXACT_EXPONENT = 22;

/** a * b - product exactly, where `product` is the rounded a * b (Dekker). */
function productError(a: number, b: number, product: number): number {
  const splitA = 134217729 * a;
  const splitB = 134217729 * b;
  const aHigh = splitA - (splitA - a);
  const bHigh = splitB - (splitB - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

// 10^e is HIGH + LOW, at e + LARGEST_EXPONENT, to about 104 bits.
const HIGH = new Float64Array(2 * LARGEST_EXPONENT + 1);
const LOW = new Float64Array(HIGH.length);
for (let e = 0; e <= LARGEST_EXPONENT; e++) {
  const exact = 10n ** BigInt(e);
  const power = (HIGH[LARGEST_EXPONENT + e] = Number(exact));
  const rest = (LOW[LARGEST_EXPONENT + e] = Number(exact - BigInt(power)));
  const inverse = (HIGH[LARGEST_EXPONENT - e] = Number(`1e-${e}`));
  const one = inverse * power;
  LOW[LARGEST_EXPONENT - e] = (1 - one - productError(inverse, power, one) - inverse * rest) * inverse;
}

/**
 * The double nearest to (head * 10^tailDigits + tail) * 10^exponent, where head and tail have up to 15 digits each.
 * NaN when that is too close to call, or out of range.
 */
export function nearestDouble(head: number, tail: number, tailDigits: number, exponent: number): number {
  if (tail === 0) {
    const shift = exponent + tailDigits;
    // Both operands are exact, so the one rounding is the right one (Clinger).
    if (Math.abs(shift) <= LARGEST_EXACT_EXPONENT) {
      return shift < 0 ? head / HIGH[LARGEST_EXPONENT - shift] : head * HIGH[LARGEST_EXPONENT + shift];
    }
  }
  if (Math.abs(exponent) > LARGEST_EXPONENT) return NaN;
  const scale = HIGH[LARGEST_EXPONENT + tailDigits];
  const shifted = head * scale;
  const digits = shifted + tail;
  const digitsError = tail - (digits - shifted) + productError(head, scale, shifted);
  const power = HIGH[LARGEST_EXPONENT + exponent];
  const product = digits * power;
  const error =
    productError(digits, power, product) + digits * LOW[LARGEST_EXPONENT + exponent] + digitsError * power;
  const value = product + error;
  const remainder = error - (value - product);
  return value + remainder * (1 + 1e-9) === value ? value : NaN;
}
