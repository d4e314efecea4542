// Vector operations on all the columns of a block in one pass, each column with coefficients of its own.
import { Complex, type Field, type Scalar, widthOf } from '../../data/scalar.js';
import { float64, scoped, withScratch } from '../../runtime/arena.js';
import { combine, combineThree, getColumn, norm, normFrom } from '../kernels/vector.js';
import * as kernels from '../kernels/wrappers.generated.js';

/** A block, and its coefficient: one for all columns or one for each. */
export type Term = readonly [coefficient: Scalar | readonly Scalar[], block: Float64Array];

export interface ColumnSums {
  norms: number[];
  dots: Complex[];
}

/** The sums of a period lie in memory, and a shorter one would have each addition wait for the last. */
const LEAST_PERIOD = 32;

const forColumn = (coefficient: Term[0], j = 0): Scalar =>
  Array.isArray(coefficient) ? coefficient[j] : (coefficient as Scalar);

function addAndMeasure(a: number, x: Float64Array | undefined, y: Float64Array, w: Float64Array): ColumnSums {
  const sums = kernels.addAndMeasure(a, x, y, w);
  return { dots: [new Complex(sums[1])], norms: [normFrom(sums[0], y)] };
}

/** Lives in the scope that is current at its birth. */
export class Columns {
  private readonly width: number;
  private readonly period: number;
  private readonly coefficients: Float64Array;

  constructor(
    readonly field: Field,
    readonly count: number,
  ) {
    this.width = widthOf(field);
    const twoRows = 2 * this.width * count;
    this.period = twoRows * Math.ceil(LEAST_PERIOD / twoRows);
    this.coefficients = float64(6 * this.period);
  }

  /** The norms of X's columns, and x_j' y_j. */
  measure(x: Float64Array, y: Float64Array): ColumnSums {
    if (this.isOneReal) return addAndMeasure(0, undefined, x, y);
    const { period, field } = this;
    return this.fold(kernels.dotColumns(period, field, x, y), x);
  }

  norms(x: Float64Array): number[] {
    return this.measure(x, x).norms;
  }

  /** Out = the sum of two or three terms, of which it may be the last. Returns its norms. */
  combine(out: Float64Array, terms: readonly Term[]): number[] {
    if (this.count > 1) return this.pass(out, terms).norms;
    const [[a, x], [b, y], third] = terms;
    const squares = third
      ? combineThree(forColumn(a), x, forColumn(b), y, forColumn(third[0]), third[1], out)
      : combine(forColumn(a), x, forColumn(b), y, out);
    return [normFrom(squares, out)];
  }

  /** Y += X a. Returns the norms of Y. */
  add(a: Term[0], x: Float64Array, y: Float64Array): number[] {
    return this.combine(y, [
      [a, x],
      [1, y],
    ]);
  }

  /** The same, and w_j' y_j in that pass. */
  addAndDot(a: Term[0], x: Float64Array, y: Float64Array, w: Float64Array): ColumnSums {
    if (this.isOneReal) return addAndMeasure(Complex.from(forColumn(a)).re, x, y, w);
    return this.pass(
      y,
      [
        [a, x],
        [1, y],
      ],
      w,
    );
  }

  /** Y = X + Y b */
  extend(x: Float64Array, b: Term[0], y: Float64Array): void {
    this.combine(y, [
      [1, x],
      [b, y],
    ]);
  }

  private get isOneReal(): boolean {
    return this.width * this.count === 1;
  }

  private pass(out: Float64Array, terms: readonly Term[], w?: Float64Array): ColumnSums {
    const { period, field, coefficients } = this;
    terms.forEach(([coefficient], k) => this.spread(coefficient, 2 * period * k));
    const blocks = [terms[0][1], terms[1][1], terms[2]?.[1], out, w] as const;
    const pattern = [period, field, coefficients] as const;
    return this.fold(kernels.combineColumns(...pattern, ...blocks), out);
  }

  private spread(coefficient: Term[0], start: number): void {
    const { period, width, count, coefficients } = this;
    for (let j = 0; j < count; j++) {
      const { re, im } = Complex.from(forColumn(coefficient, j));
      for (let k = start + width * j; k < start + period; k += width * count) {
        coefficients[k] = coefficients[k + width - 1] = re;
        if (width === 2) [coefficients[k + period], coefficients[k + period + 1]] = [-im, im];
      }
    }
  }

  private fold(sums: Float64Array, x: Float64Array): ColumnSums {
    const { period, width, count } = this;
    const squares: number[] = [];
    const dots: Complex[] = [];
    for (let j = 0; j < count; j++) {
      let [square, re, im] = [0, 0, 0];
      for (let k = width * j; k < period; k += width * count) {
        square += sums[k];
        re += sums[k + period];
        if (width === 1) continue;
        square += sums[k + 1];
        re += sums[k + period + 1];
        im += sums[k + 2 * period] - sums[k + 2 * period + 1];
      }
      squares.push(square);
      dots.push(new Complex(re, im));
    }
    const inRange = (square: number): boolean => square > 1e-280 && square < Infinity;
    return {
      dots,
      norms: squares.map((square, j) => (inRange(square) ? Math.sqrt(square) : this.carefulNorm(x, j))),
    };
  }

  private carefulNorm(x: Float64Array, column: number): number {
    return scoped(() => norm(columnOf(this.field, x, this.count, column)));
  }
}

/** Quicker than a norm, which must look twice at a block of zeros. */
export function isZero(x: Float64Array): boolean {
  return kernels.findNonzero(x) === 0;
}

/** A copy of one of a block's `columns`, in the current scope. */
export function columnOf(field: Field, block: Float64Array, columns: number, column: number): Float64Array {
  const vector = float64(block.length / columns);
  getColumn(field, block, column, vector);
  return vector;
}

export interface Move {
  from: number;
  to: number;
  factor?: number;
}

/** Copies columns between two blocks of `rows` rows, in one pass. */
export function moveColumns(
  field: Field,
  rows: number,
  x: Float64Array,
  y: Float64Array,
  moves: readonly Move[],
): void {
  if (moves.length === 0) return;
  const width = widthOf(field);
  const count = width * moves.length;
  withScratch((scratch) => {
    const factors = scratch.float64(2 * count);
    const places = new Int32Array(factors.buffer, factors.byteOffset, 4 * count);
    for (let k = 0; k < count; k++) {
      const { from, to, factor = 1 } = moves[Math.floor(k / width)];
      places.set([width * from + (k % width), width * to + (k % width)], 4 * k);
      factors[2 * k + 1] = factor;
    }
    const blocks = [x, x.length / rows, y, y.length / rows] as const;
    kernels.moveColumns(factors, count, ...blocks);
  });
}
