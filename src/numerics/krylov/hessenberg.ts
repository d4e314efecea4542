import { Complex } from '../../data/scalar.js';

/** A diagonal entry below this share of its column's norm is zero to rounding. */
const SINGULAR_PIVOT = 10 * Number.EPSILON;

/** min ||beta e1 - H y|| for a Hessenberg matrix that grows by columns, by Givens rotations. */
export class HessenbergLeastSquares {
  private readonly columns: Complex[][] = [];
  private readonly rotations: { c: Complex; s: number }[] = [];
  private readonly g: Complex[];

  constructor(beta: number) {
    this.g = [new Complex(beta)];
  }

  get size(): number {
    return this.columns.length;
  }

  get residualNorm(): number {
    return this.g[this.size].abs();
  }

  /** Appends the column (h, below), and takes h over. Refuses one that depends on the earlier ones. */
  append(h: Complex[], below: number): boolean {
    const j = this.size;
    const columnNorm = h.reduce((total, entry) => Math.hypot(total, entry.abs()), below);
    // Apply the earlier rotations [conj(c), s; -s, c] to the new column.
    this.rotations.forEach(({ c, s }, i) => {
      [h[i], h[i + 1]] = [
        c
          .conjugate()
          .times(h[i])
          .plus(h[i + 1].times(s)),
        c.times(h[i + 1]).minus(h[i].times(s)),
      ];
    });
    // Choose the rotation that removes `below`: (c, s) = (h_j, below) / pivot
    const pivot = Math.hypot(h[j].abs(), below);
    if (!(pivot > SINGULAR_PIVOT * columnNorm)) return false;
    const c = h[j].over(pivot);
    const s = below / pivot;
    h[j] = new Complex(pivot);
    this.rotations.push({ c, s });
    this.columns.push(h);
    // Rotate the right-hand side: (g_j, g_j+1) = (conj(c) g_j, -s g_j). The residual norm is |g_j+1|.
    this.g.push(this.g[j].times(-s));
    this.g[j] = c.conjugate().times(this.g[j]);
    return true;
  }

  /** y = R^-1 g, by back substitution. */
  solve(): Complex[] {
    const y = this.g.slice(0, this.size);
    for (let j = this.size - 1; j >= 0; j--) {
      const column = this.columns[j];
      y[j] = y[j].over(column[j]);
      for (let i = 0; i < j; i++) y[i] = y[i].minus(column[i].times(y[j]));
    }
    return y;
  }
}
