/** Complex arrays interleave real and imaginary parts. */
export type Field = 'real' | 'complex';

/** The doubles that one value takes. */
export function widthOf(field: Field): 1 | 2 {
  return field === 'complex' ? 2 : 1;
}

export function commonField(...fields: Field[]): Field {
  return fields.includes('complex') ? 'complex' : 'real';
}

/** `Math.hypot` is slow, and needed only where the squares leave the range of doubles. */
function modulus(re: number, im: number): number {
  const square = re * re + im * im;
  return square > 1e-280 && square < 1e280
    ? Math.sqrt(square)
    : re === 0 && im === 0
      ? 0
      : Math.hypot(re, im);
}

/** The coefficients of the recurrences. With real data the imaginary part stays exactly zero. */
export class Complex {
  static readonly ZERO = new Complex(0);
  static readonly ONE = new Complex(1);

  constructor(
    readonly re: number,
    readonly im: number = 0,
  ) {}

  static from(value: Scalar): Complex {
    return typeof value === 'number' ? new Complex(value) : value;
  }

  plus(other: Complex): Complex {
    return new Complex(this.re + other.re, this.im + other.im);
  }

  minus(other: Complex): Complex {
    return new Complex(this.re - other.re, this.im - other.im);
  }

  times(other: Scalar): Complex {
    if (typeof other === 'number') return new Complex(this.re * other, this.im * other);
    return new Complex(this.re * other.re - this.im * other.im, this.re * other.im + this.im * other.re);
  }

  /** Divides without squaring the divisor, which could overflow. */
  over(other: Scalar): Complex {
    const { re, im } = Complex.from(other);
    if (im === 0) return new Complex(this.re / re, this.im === 0 ? 0 : this.im / re);
    const size = modulus(re, im);
    return this.times(new Complex(re / size, -im / size)).over(size);
  }

  negated(): Complex {
    return new Complex(-this.re, -this.im);
  }

  conjugate(): Complex {
    return new Complex(this.re, -this.im);
  }

  abs(): number {
    return this.im === 0 ? Math.abs(this.re) : modulus(this.re, this.im);
  }
}

export type Scalar = number | Complex;

export function valueAt(field: Field, data: Float64Array, index: number): Complex {
  return field === 'real' ? new Complex(data[index]) : new Complex(data[2 * index], data[2 * index + 1]);
}

export function magnitudeAt(field: Field, data: Float64Array, index: number): number {
  return field === 'real' ? Math.abs(data[index]) : modulus(data[2 * index], data[2 * index + 1]);
}

export function setValueAt(field: Field, data: Float64Array, index: number, value: Complex): void {
  data[widthOf(field) * index] = value.re;
  if (field === 'complex') data[2 * index + 1] = value.im;
}

// A table, because `**` is slow.
const POWERS = Float64Array.from({ length: 2041 }, (_, k) => 2 ** (k - 1020));

/** 2 to the nearest whole exponent that keeps it and its reciprocal normal. */
export function powerOfTwo(exponent: number): number {
  return POWERS[1020 + Math.max(-1020, Math.min(1020, Math.round(exponent)))] ?? NaN;
}

/** The power of two that brings a size near 1. Scaling by it is exact. */
export function unitScale(size: number): number {
  return 1 / powerOfTwo(Math.log2(size));
}
