// Sorts positive numbers into classes that lie orders of magnitude apart.

const BIAS = 1023;

/** The biased exponents of doubles are in their high words. */
const wordsOf = (values: Float64Array): Uint32Array =>
  new Uint32Array(values.buffer, values.byteOffset, 2 * values.length);
const exponentAt = (words: Uint32Array, i: number): number => (words[2 * i + 1] >>> 20) & 0x7ff;

export interface MagnitudeClasses {
  /** The mean and the range of the binary logarithms in each class, smallest class first. */
  classes: { mean: number; span: number; count: number }[];
  /** The class of each value. It means nothing for one that is no member. */
  classOf(): Uint16Array;
}

/** A class ends where `gap` binary orders in a row hold none of the values, or of its `members` if they are given. */
export function magnitudeClasses(values: Float64Array, gap: number, members?: Uint8Array): MagnitudeClasses {
  const counts = new Int32Array(2 * BIAS + 2);
  const words = wordsOf(values);
  for (let i = 0; i < values.length; i++) counts[exponentAt(words, i)] += members ? members[i] : 1;
  const classes: MagnitudeClasses['classes'] = [];
  const byExponent = new Int32Array(counts.length);
  for (let exponent = 0, first = 0, last = 0; exponent < counts.length; exponent++) {
    if (counts[exponent] === 0) continue;
    if (classes.length === 0 || exponent - last > gap) {
      classes.push({ mean: 0, span: 0, count: 0 });
      first = exponent;
    }
    const current = classes[classes.length - 1];
    current.count += counts[exponent];
    current.mean += ((exponent + 0.5 - BIAS - current.mean) * counts[exponent]) / current.count;
    current.span = exponent - first + 1;
    [byExponent[exponent], last] = [classes.length - 1, exponent];
  }
  const classOf = (): Uint16Array => {
    const numbers = new Uint16Array(values.length);
    for (let i = 0; i < numbers.length; i++) numbers[i] = byExponent[exponentAt(words, i)];
    return numbers;
  };
  return { classes, classOf };
}
