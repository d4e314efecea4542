// Finite differences on n interior points a side of the unit square or cube, with zero boundary values.
// The points are numbered with x fastest, and h = 1 / (n + 1).
import type { CsrMatrix } from '../../data/arrays.js';
import { RandomStream } from '../random.js';
import { csrFromTriplets } from '../sparse/assemble.js';

export type Point = readonly [x: number, y: number, z: number];

export interface GridOperator {
  n: number;
  dimension: 1 | 2 | 3;
  /** The coefficient a of -div(a grad u), at the midpoint of an edge along `axis`. 1 if absent. */
  diffusion?(point: Point, axis: number): number;
  /** The component of w along `axis`, in w . grad u. */
  wind?(point: Point, axis: number): number;
  /** Upwind differences for the wind, or else central ones. */
  upwind?: boolean;
  /** The coefficient of u. */
  reaction?(point: Point): number;
}

/** The matrix of -div(a grad u) + w . grad u + c u, on a stencil of 3, 5 or 7 points. */
export function gridMatrix({ n, dimension, diffusion, wind, upwind, reaction }: GridOperator): CsrMatrix {
  const rows = n ** dimension;
  const indptr = new Int32Array(rows + 1);
  const indices = new Int32Array(rows + 2 * dimension * (n - 1) * n ** (dimension - 1));
  const data = new Float64Array(indices.length);
  const strides = [1, n, n * n];
  const index = [0, 0, 0];
  const point: [number, number, number] = [0, 0, 0];
  let slot = 0;

  /** Adds the coupling with one neighbour, and returns its share of the diagonal. */
  const couple = (row: number, axis: number, side: -1 | 1): number => {
    const centre = point[axis];
    const velocity = wind ? side * wind(point, axis) * (n + 1) : 0;
    // From the index, so that both ends of an edge see the very same midpoint.
    point[axis] = (index[axis] + 1 + side / 2) / (n + 1);
    const weight =
      (diffusion ? diffusion(point, axis) : 1) * (n + 1) ** 2 -
      (upwind ? Math.min(velocity, 0) : velocity / 2);
    point[axis] = centre;
    if (index[axis] + side >= 0 && index[axis] + side < n) {
      indices[slot] = row + side * strides[axis];
      data[slot++] = -weight;
    }
    return weight;
  };

  for (let row = 0; row < rows; row++) {
    for (let axis = 0; axis < dimension; axis++) point[axis] = (index[axis] + 1) / (n + 1);
    let diagonal = reaction ? reaction(point) : 0;
    for (let axis = dimension - 1; axis >= 0; axis--) diagonal += couple(row, axis, -1);
    const diagonalSlot = slot++;
    for (let axis = 0; axis < dimension; axis++) diagonal += couple(row, axis, 1);
    indices[diagonalSlot] = row;
    data[diagonalSlot] = diagonal;
    indptr[row + 1] = slot;
    for (let axis = 0; axis < dimension && ++index[axis] === n; axis++) index[axis] = 0;
  }
  return { rows, cols: rows, field: 'real', indptr, indices, data };
}

/** The same operator with its unknowns in a random order. */
export function shuffled(A: CsrMatrix, seed: number): CsrMatrix {
  const stream = new RandomStream(seed);
  const place = new Int32Array(A.rows);
  for (let i = 0; i < A.rows; i++) {
    const other = Math.floor(stream.uniform() * (i + 1));
    place[i] = place[other];
    place[other] = i;
  }
  const row = new Int32Array(A.indices.length);
  for (let i = 0; i < A.rows; i++) row.fill(place[i], A.indptr[i], A.indptr[i + 1]);
  return csrFromTriplets({ ...A, row, col: A.indices.map((column) => place[column]) });
}
