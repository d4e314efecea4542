import type { CsrMatrix } from '../../data/arrays.js';
import { Complex, type Field, magnitudeAt, setValueAt, valueAt, widthOf } from '../../data/scalar.js';
import { int32 } from '../../runtime/arena.js';
import { csrFromRowLengths } from '../sparse/csr.js';

export interface Inertia {
  positive: number;
  negative: number;
  zero: number;
}

/** The block diagonal D of a factorisation L D U, with blocks of order 1 and 2. */
export class Pivots {
  readonly count: number;

  /** @param values Two for each row: its diagonal entry, and the one to the right of that. */
  constructor(
    readonly field: Field,
    private readonly hermitian: boolean,
    readonly values: Float64Array,
  ) {
    this.count = values.length / widthOf(field) / 2;
  }

  diagonal(k: number): Complex {
    return valueAt(this.field, this.values, 2 * k);
  }

  /** Entry (k, k + 1), which is not zero exactly if a block of order 2 starts at k. */
  coupling(k: number): Complex {
    return valueAt(this.field, this.values, 2 * k + 1);
  }

  /** The order of the block that starts at k. */
  orderAt(k: number): 1 | 2 {
    return magnitudeAt(this.field, this.values, 2 * k + 1) === 0 ? 1 : 2;
  }

  /** The size of the block that starts at k. One of order 2 is chosen for its coupling, and is well conditioned. */
  sizeAt(k: number): number {
    return magnitudeAt(this.field, this.values, 2 * k + this.orderAt(k) - 1);
  }

  /** Declares the block that starts at k null. */
  annul(k: number): void {
    const stride = 2 * widthOf(this.field);
    this.values.fill(0, stride * k, stride * (k + this.orderAt(k)));
  }

  /** Where the blocks of at most this size start. */
  blocksUpTo(size: number): number[] {
    const starts: number[] = [];
    for (let k = 0; k < this.count; k += this.orderAt(k)) if (this.sizeAt(k) <= size) starts.push(k);
    return starts;
  }

  nullity(): number {
    return this.blocksUpTo(0).length;
  }

  /** The signs of the eigenvalues, if D is Hermitian. */
  inertia(): Inertia {
    const inertia = { positive: 0, negative: 0, zero: 0 };
    for (let k = 0; k < this.count; k += this.orderAt(k)) {
      const lead = this.values[2 * widthOf(this.field) * k];
      if (this.orderAt(k) === 2 && this.relativeDeterminant(k).re < 0) {
        inertia.positive++;
        inertia.negative++;
      } else inertia[lead > 0 ? 'positive' : lead < 0 ? 'negative' : 'zero'] += this.orderAt(k);
    }
    return inertia;
  }

  /** D^-1 in the arena, with `forNull` in place of the reciprocal of a null pivot. */
  inverse(forNull = 0): CsrMatrix {
    const { count, field } = this;
    const lengths = int32(count + 1);
    for (let k = 0; k < count; k += this.orderAt(k))
      lengths[k + 1] = lengths[k + this.orderAt(k)] = this.orderAt(k);
    const inverse = csrFromRowLengths(count, count, field, lengths);
    let slot = 0;
    const append = (column: number, value: Complex): void => {
      inverse.indices[slot] = column;
      setValueAt(field, inverse.data, slot++, value);
    };
    for (let k = 0; k < count; k += this.orderAt(k)) {
      const size = this.sizeAt(k);
      if (field === 'real' && size > 0 && this.orderAt(k) === 1) {
        // The common case, without a Complex for each row.
        inverse.indices[slot] = k;
        inverse.data[slot++] = 1 / this.values[2 * k];
        continue;
      }
      if (this.orderAt(k) === 1) {
        append(k, size === 0 ? new Complex(forNull) : Complex.ONE.over(this.diagonal(k)));
        continue;
      }
      const divisor = this.relativeDeterminant(k).times(size);
      const cofactors = [
        this.diagonal(k + 1),
        this.coupling(k).negated(),
        this.mirrored(k).negated(),
        this.diagonal(k),
      ];
      cofactors.forEach((cofactor, place) => append(k + (place % 2), cofactor.over(size).over(divisor)));
    }
    return inverse;
  }

  private mirrored(k: number): Complex {
    return this.hermitian ? this.coupling(k).conjugate() : this.coupling(k);
  }

  /** The determinant of a block of order 2, over its squared size. */
  private relativeDeterminant(k: number): Complex {
    const size = this.sizeAt(k);
    const product = (a: Complex, b: Complex): Complex => a.over(size).times(b.over(size));
    return product(this.diagonal(k), this.diagonal(k + 1)).minus(product(this.coupling(k), this.mirrored(k)));
  }
}
