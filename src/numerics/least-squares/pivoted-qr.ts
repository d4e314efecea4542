// Householder QR with column pivoting. On rows that are sorted by size it is accurate for each row, whatever their weights.
import * as kernels from '../kernels/wrappers.generated.js';
import type { DenseArray } from '../../data/arrays.js';
import { type Complex, setValueAt, valueAt, widthOf } from '../../data/scalar.js';
import { float64, scoped } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import { fromEntry, rowOf } from '../dense/array.js';
import { makeReflector } from '../dense/reflectors.js';
import { workCut } from '../kernels/cuts.js';
import { axpy, dot, norm, scale } from '../kernels/vector.js';
import { indexRange } from '../sparse/algebra.js';

/** A(:, order) = Q R, as far as `rank`. */
export class PivotedQr {
  readonly order: Int32Array;
  rank = 0;
  private readonly diagonal: Complex[] = [];

  /**
   * Row j of `columns` is column j of A. It is overwritten by column j of R above the diagonal, and then its reflector.
   * The factorisation ends when no column is longer than `negligible`.
   */
  constructor(
    private readonly columns: DenseArray,
    negligible: number,
  ) {
    const { rows: count, cols: length, field } = columns;
    this.order = indexRange(0, count);
    scoped(() => {
      const [conjugate, weights] = [float64(widthOf(field) * length), float64(widthOf(field) * count)];
      for (let k = 0; k < Math.min(count, length); this.rank = ++k) {
        checkpoint();
        const lengths = Array.from({ length: count - k }, (_, j) => norm(rowOf(columns, k + j, k)));
        const longest = lengths.reduce((best, size, j) => (size > lengths[best] ? j : best), 0);
        if (!(lengths[longest] > negligible)) return;
        this.exchange(k, k + longest);
        const v = rowOf(columns, k, k);
        this.diagonal.push(makeReflector(field, v));
        // Each later column a becomes a - v (v' a).
        const [later, rest] = [count - k - 1, length - k];
        if (later === 0) continue;
        const [corner, cut] = [fromEntry(columns, k + 1, k), workCut(later, later * v.length)];
        kernels.copyValues(field, true, rest, v, 1, conjugate, 1);
        kernels.subtractDots(cut, field, rest, corner, length, conjugate, weights.fill(0));
        scale(-1, weights);
        kernels.subtractOuterProducts(cut, field, rest, 1, weights, v, 0, corner, length);
      }
    });
  }

  /** y = Q' y, or with `reversed` Q y. */
  reflect(y: Float64Array, reversed = false): void {
    const { field } = this.columns;
    for (let step = 0; step < this.rank; step++) {
      const k = reversed ? this.rank - 1 - step : step;
      const [v, tail] = [rowOf(this.columns, k, k), y.subarray(widthOf(field) * k)];
      axpy(dot(field, v, tail).negated(), v, tail);
    }
  }

  /** Solves with R, or with its adjoint, in the first `rank` values of y. */
  solve(y: Float64Array, adjoint = false): void {
    const { field } = this.columns;
    for (let step = 0; step < this.rank; step++) {
      const k = adjoint ? step : this.rank - 1 - step;
      const [above, head] = [rowOf(this.columns, k, 0, k), y.subarray(0, widthOf(field) * k)];
      const given = valueAt(field, y, k);
      const value = adjoint
        ? given.minus(dot(field, above, head)).over(this.diagonal[k].conjugate())
        : given.over(this.diagonal[k]);
      setValueAt(field, y, k, value);
      if (!adjoint) axpy(value.negated(), above, head);
    }
  }

  /** Column k of R as far as the rank, for a column that lies beyond it. */
  dependence(k: number): Float64Array {
    return rowOf(this.columns, k, 0, this.rank);
  }

  private exchange(a: number, b: number): void {
    const held = rowOf(this.columns, a).slice();
    rowOf(this.columns, a).set(rowOf(this.columns, b));
    rowOf(this.columns, b).set(held);
    [this.order[a], this.order[b]] = [this.order[b], this.order[a]];
  }
}
