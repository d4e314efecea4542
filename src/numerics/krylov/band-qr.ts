// The least-squares problem of block MINRES: a QR factorisation of the band matrix that grows by a column a step.
import { Complex } from '../../data/scalar.js';

/** A unitary map of the entries from `top` down, in place. */
type Transformation = (column: Complex[], top: number) => void;

export const lengthOf = (values: readonly Complex[]): number =>
  Math.hypot(...values.map((value) => value.abs()));

/** Givens rotations that zero all but the first entry, from the bottom up. */
function rotations(entries: Complex[]): Transformation {
  const planes: { row: number; c: Complex; s: Complex }[] = [];
  for (let row = entries.length - 2, below = entries[row + 1]; row >= 0; row--) {
    const size = lengthOf([entries[row], below]);
    if (size > 0) planes.push({ row, c: entries[row].over(size), s: below.over(size) });
    below = new Complex(size);
  }
  return (column, top) => {
    for (const { row, c, s } of planes) {
      const [upper, lower] = [column[top + row], column[top + row + 1]];
      column[top + row] = c.conjugate().times(upper).plus(s.conjugate().times(lower));
      column[top + row + 1] = s.times(upper).minus(c.times(lower));
    }
  };
}

/** One Householder reflection that does the same. */
function reflection(entries: Complex[]): Transformation {
  const [first] = entries;
  const phase = first.abs() > 0 ? first.over(first.abs()) : Complex.ONE;
  const normal = entries.with(0, first.plus(phase.times(lengthOf(entries))));
  const size = lengthOf(normal) || 1;
  const u = normal.map((value) => value.over(size));
  return (column, top) => {
    const dot = u.reduce((sum, value, i) => sum.plus(value.conjugate().times(column[top + i])), Complex.ZERO);
    u.forEach((value, i) => (column[top + i] = column[top + i].minus(value.times(dot).times(2))));
  };
}

const ELIMINATIONS = { givens: rotations, householder: reflection };
export type Elimination = keyof typeof ELIMINATIONS;

export const padded = (values: readonly Complex[], length: number): Complex[] =>
  Array.from({ length }, (_, i) => values[i] ?? Complex.ZERO);

export class BandQr {
  /** Those of the last 2p steps, oldest first. */
  private readonly transformations: Transformation[] = [];
  /** For each right-hand side, rows j..j+p of its transform. */
  private readonly rest: Complex[][];

  /** @param starts The coordinates of each residual in the first p basis vectors. */
  constructor(
    private readonly p: number,
    starts: readonly Complex[][],
    private readonly elimination: Elimination,
  ) {
    this.rest = starts.map((start) => padded(start, p + 1));
  }

  /**
   * Takes rows j-p..j+p of column j. Returns its triangular part, as the pivot and the entries above it, nearest
   * first, and the length of the step for each right-hand side.
   */
  append(band: readonly Complex[]): { pivot: Complex; above: Complex[]; lengths: Complex[] } {
    const { p, transformations } = this;
    const column = [...padded([], p), ...band];
    const top = 2 * p - transformations.length;
    // Apply the transformations of the last 2p steps, oldest first: the column fills up to row j-2p.
    transformations.forEach((transform, k) => transform(column, top + k));
    // Choose the next one, which removes the p entries below the diagonal.
    const transform = ELIMINATIONS[this.elimination](column.slice(2 * p));
    transform(column, 2 * p);
    if (transformations.push(transform) > 2 * p) transformations.shift();
    // Apply it to each right-hand side g: its first entry is the step length, and the rest has the residual's M-norm.
    const lengths = this.rest.map((g) => {
      transform(g, 0);
      g.push(Complex.ZERO);
      return g.shift()!;
    });
    return { pivot: column[2 * p], above: column.slice(top, 2 * p).reverse(), lengths };
  }

  residualNorms(): number[] {
    return this.rest.map(lengthOf);
  }
}
