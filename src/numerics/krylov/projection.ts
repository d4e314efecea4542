// A start from earlier solutions: the combination of them that leaves the least residual.
import { Complex, type Field } from '../../data/scalar.js';
import { float64, scoped } from '../../runtime/arena.js';
import { Basis } from '../kernels/basis.js';
import { clear, getColumn, norm, normFrom, scale, setColumn } from '../kernels/vector.js';
import type { Operator } from '../operators/operator.js';

const KEPT_SOLUTIONS = 8;
/** A solution that adds less than this share of its length to those after it adds only rounding. */
const DEPENDENT = 1e-12;

/** Lives in the scope of its birth. */
export class RecentSolutions {
  private readonly solutions: Basis;
  private added = 0;

  /** @param length The doubles in one. */
  constructor(
    readonly field: Field,
    readonly length: number,
  ) {
    this.solutions = new Basis(field, length, KEPT_SOLUTIONS);
  }

  add(x: Float64Array, column: number): void {
    getColumn(this.field, x, column, this.solutions.at(this.added++ % KEPT_SOLUTIONS));
  }

  /** X = the best combination for each column of B. Returns false, and leaves X, if there is nothing to combine. */
  project(A: Operator, b: Float64Array, x: Float64Array, columns: number): boolean {
    const { field, length, solutions } = this;
    const count = Math.min(this.added, KEPT_SOLUTIONS);
    return scoped(() => {
      // A S = Q R, newest solution first, by Gram-Schmidt done twice. R is kept by columns.
      const Q = new Basis(field, length, count);
      const [R, slots]: [Complex[][], number[]] = [[], []];
      for (let age = 1; age <= count; age++) {
        const [slot, w] = [(this.added - age) % KEPT_SOLUTIONS, Q.at(R.length)];
        A.apply(solutions.at(slot), w);
        const size = norm(w);
        let [h, left] = [Array<Complex>(R.length).fill(Complex.ZERO), size];
        for (let pass = 0; pass < 2 && R.length > 0; pass++) {
          const dots = Q.dots(R.length, w);
          left = normFrom(Q.addTo(w, dots, -1), w);
          h = h.map((entry, i) => entry.plus(dots[i]));
        }
        if (!(left > DEPENDENT * size && left < Infinity)) continue;
        scale(1 / left, w);
        R.push([...h, new Complex(left)]);
        slots.push(slot);
      }
      const work = float64(length);
      for (let column = 0; column < columns && R.length > 0; column++) {
        // Least squares: weights = R^-1 Q' b;  x = S weights
        getColumn(field, b, column, work);
        const y = Q.dots(R.length, work);
        const weights = Array<Complex>(count).fill(Complex.ZERO);
        for (let j = R.length - 1; j >= 0; j--) {
          weights[slots[j]] = y[j].over(R[j][j]);
          for (let i = 0; i < j; i++) y[i] = y[i].minus(R[j][i].times(weights[slots[j]]));
        }
        clear(work);
        solutions.addTo(work, weights);
        setColumn(field, x, column, work);
      }
      return R.length > 0;
    });
  }
}
