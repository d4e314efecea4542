// Sorts positive numbers into classes that lie orders of magnitude apart.

const BIAS = 1023;
const bits = new DataView(new ArrayBuffer(8));

function biasedExponent(value: number): number {
  bits.setFloat64(0, value);
  return (bits.getUint16(0) >> 4) & 0x7ff;
}

export interface MagnitudeClasses {
  /** The mean and the range of the binary logarithms in each class, smallest class first. */
  classes: { mean: number; span: number; count: number }[];
  classOf(value: number): number;
}

/** A class ends where `gap` binary orders in a row hold none of the values that `belong`. */
export function magnitudeClasses(
  values: Float64Array,
  belongs: (i: number) => boolean,
  gap: number,
): MagnitudeClasses {
  const counts = new Int32Array(2 * BIAS + 2);
  for (let i = 0; i < values.length; i++) if (belongs(i)) counts[biasedExponent(values[i])]++;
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
  return { classes, classOf: (value) => byExponent[biasedExponent(value)] };
}
