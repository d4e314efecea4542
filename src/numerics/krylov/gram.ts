import type { Complex } from '../../data/scalar.js';
import { checkpoint } from '../../runtime/supervision.js';

/** A unit vector whose squared distance from the span of the others is below this depends on them. */
const DEPENDENT = 1e-13;

/** The matrix W'W of a changing set of unit vectors, with its Cholesky factor. Both are held by rows, below the diagonal. */
export class GramMatrix {
  private rows: Complex[][] = [];
  private factor: { row: Complex[]; pivot: number }[] = [];

  /** Adds a vector w, given w'w_j for those before it. Refuses one that depends on them. */
  append(products: Complex[]): boolean {
    const row = this.forward(products.map((entry) => entry.conjugate())).map((entry) => entry.conjugate());
    const remainder = row.reduce((left, entry) => left - entry.abs() ** 2, 1);
    if (!(remainder > DEPENDENT)) return false;
    this.rows.push(products);
    this.factor.push({ row, pivot: Math.sqrt(remainder) });
    return true;
  }

  /** Drops all but the newest `count` vectors. Those left are no closer to dependence than they were. */
  truncate(count: number): void {
    const dropped = this.rows.length - count;
    if (dropped <= 0) return;
    const kept = this.rows.slice(dropped);
    [this.rows, this.factor] = [[], []];
    for (const products of kept) {
      checkpoint();
      this.append(products.slice(dropped));
    }
  }

  /** (W'W)^-1 g */
  solve(g: Complex[]): Complex[] {
    const a = this.forward(g);
    for (let i = a.length - 1; i >= 0; i--) {
      const { row, pivot } = this.factor[i];
      a[i] = a[i].over(pivot);
      row.forEach((entry, j) => (a[j] = a[j].minus(entry.conjugate().times(a[i]))));
    }
    return a;
  }

  private forward(g: Complex[]): Complex[] {
    const y: Complex[] = [];
    this.factor.forEach(({ row, pivot }, i) => {
      y.push(row.reduce((left, entry, j) => left.minus(entry.times(y[j])), g[i]).over(pivot));
    });
    return y;
  }
}
