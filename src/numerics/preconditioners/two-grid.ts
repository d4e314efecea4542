// The two-grid preconditioner on random coarse points of Knyazev and Lashuk, "Steepest descent and conjugate
// gradient methods with variable preconditioning", section 8.3.
import type { CsrMatrix } from '../../data/arrays.js';
import { magnitudeAt } from '../../data/scalar.js';
import { workspace } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import { axpy, scale } from '../kernels/vector.js';
import { type Operator, residual } from '../operators/operator.js';
import type { RandomStream } from '../random.js';
import { TripletList } from '../sparse/assemble.js';

/** Stands for the boundary, where the value is zero, among the numbers of the coarse points. */
const BOUNDARY = -1;
const NONE = -2;
const VISITS_PER_CHECKPOINT = 2 ** 16;

/** The moduli of a row's diagonal entry and, added up, of the others. */
function rowSums(A: CsrMatrix, row: number): [diagonal: number, others: number] {
  const sums: [number, number] = [0, 0];
  for (let k = A.indptr[row]; k < A.indptr[row + 1]; k++)
    sums[A.indices[k] === row ? 0 : 1] += magnitudeAt(A.field, A.data, k);
  return sums;
}

/** Gershgorin's bound on the eigenvalues. */
export function eigenvalueBound(A: CsrMatrix): number {
  let bound = 0;
  for (let row = 0; row < A.rows; row++) {
    const [diagonal, others] = rowSums(A, row);
    bound = Math.max(bound, diagonal + others);
  }
  return bound;
}

/** Draws a number for each row, and keeps the rows of the `count` smallest, ascending. */
export function randomPoints(rows: number, count: number, stream: RandomStream): number[] {
  const draws = stream.fillSigned(new Float64Array(rows));
  const threshold = draws.toSorted()[count - 1];
  const points: number[] = [];
  draws.forEach((draw, row) => draw <= threshold && points.push(row));
  return points;
}

/**
 * Each other row interpolates from its two nearest coarse points in the graph of A, by inverse distance. A row with a
 * dominant diagonal lies next to the boundary, which counts as such a point. On a chain this is linear interpolation.
 */
export function interpolation(A: CsrMatrix, points: readonly number[]): CsrMatrix {
  // Row i has the places 2 i and 2 i + 1. A coarse point fills both of its own, so that no search passes through it.
  const source = new Int32Array(2 * A.rows).fill(NONE);
  const distance = new Int32Array(2 * A.rows);
  const queue: number[] = [];
  const reach = (row: number, from: number, steps: number): void => {
    const place = source[2 * row] === NONE ? 2 * row : 2 * row + 1;
    if (source[place] !== NONE || source[2 * row] === from) return;
    [source[place], distance[place]] = [from, steps];
    queue.push(place);
  };
  points.forEach((row, point) => {
    reach(row, point, 0);
    source[2 * row + 1] = BOUNDARY;
  });
  for (let row = 0; row < A.rows; row++) {
    const [diagonal, others] = rowSums(A, row);
    if (diagonal > (1 + 1e-8) * others) reach(row, BOUNDARY, 1);
  }
  for (let head = 0; head < queue.length; head++) {
    if (head % VISITS_PER_CHECKPOINT === 0) checkpoint();
    const [place, row] = [queue[head], queue[head] >> 1];
    for (let k = A.indptr[row]; k < A.indptr[row + 1]; k++)
      reach(A.indices[k], source[place], distance[place] + 1);
  }

  const P = new TripletList(A.rows, points.length, 'real', 2 * A.rows);
  source.forEach((point, place) => {
    const [own, other] = [distance[place], distance[place ^ 1]];
    if (point >= 0) P.add(place >> 1, point, other === 0 ? 1 : other / (own + other));
  });
  return P.toCsr();
}

/** Richardson, a coarse correction, Richardson. `correct` writes P (P' A P)^-1 P' r, on a grid of its choice. */
export function twoGrid(A: Operator, omega: number, correct: Operator['apply'], fixed: boolean): Operator {
  const [left, correction] = [workspace(), workspace()];
  const apply: Operator['apply'] = (b, s, columns) => {
    const [r, e] = [left(b.length), correction(b.length)];
    scale(omega, b, s);
    residual(A, b, s, r, columns);
    correct(r, e, columns);
    axpy(1, e, s);
    residual(A, b, s, r, columns);
    axpy(omega, r, s);
  };
  const { rows, cols, field } = A;
  return {
    name: 'random-two-grid',
    rows,
    cols,
    field,
    hermitian: true,
    positiveDefinite: undefined,
    fixed,
    apply,
    applyAdjoint: apply,
  };
}
