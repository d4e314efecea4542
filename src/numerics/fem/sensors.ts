// The values of a finite-element function at given points.
import type { CsrMatrix } from '../../data/arrays.js';
import { checkpoint } from '../../runtime/supervision.js';
import { TripletList } from '../sparse/assemble.js';
import { determinant, nodesPerCell, range, shape } from './element.js';
import { cellCount, nodeCount, type Patch } from './mesh.js';

/** A point may lie outside its cell by this share of the cell, as one on the boundary does by rounding. */
const SLACK = 1e-7;
const NEWTON_STEPS = 20;

/** Solves J x = b by Cramer's rule. */
const solveSmall = (J: number[][], b: number[]): number[] =>
  b.map((_, j) => determinant(J.map((row, i) => row.with(j, b[i]))) / determinant(J));

/** The shape functions of a cell at a point, if it lies there. Newton's method inverts the cell's map. */
function shapesAt(
  { element, dimension, points }: Patch,
  nodes: Int32Array,
  point: Float64Array,
): number[] | undefined {
  const axes = range(dimension);
  const offset = (d: number, at: number[], axis?: number): number =>
    nodes.reduce(
      (sum, node, a) => sum + (points[dimension * node + d] - point[d]) * shape(element, a, at, axis),
      0,
    );
  let at = axes.map(() => 1 / (dimension + 1));
  for (let step = 0; step < NEWTON_STEPS; step++) {
    const move = solveSmall(
      axes.map((d) => axes.map((axis) => offset(d, at, axis))),
      axes.map((d) => offset(d, at)),
    );
    at = at.map((s, axis) => s - move[axis]);
    if (!move.every((length) => Math.abs(length) < SLACK)) continue;
    const values = Array.from(nodes, (_, a) => shape(element, a, at));
    return values.every((value) => value >= -SLACK) ? values : undefined;
  }
  return undefined;
}

/** The matrix with a row for each point that takes nodal values to the value there. `outside` makes the error for a point in no cell. */
export function samplingMatrix(
  patch: Patch,
  places: Float64Array[],
  outside: (k: number) => Error,
): CsrMatrix {
  const { dimension, points, cells } = patch;
  const size = nodesPerCell(patch.element);
  const order = range(places.length).sort((j, k) => places[j][0] - places[k][0]);
  const [isFound, entries] = [
    new Uint8Array(places.length),
    new TripletList(places.length, nodeCount(patch)),
  ];
  const [low, high] = [new Float64Array(dimension), new Float64Array(dimension)];
  for (let cell = 0; cell < cellCount(patch); cell++) {
    if ((cell & 0xff) === 0) checkpoint();
    for (let d = 0; d < dimension; d++) {
      let [least, most] = [Infinity, -Infinity];
      for (let a = size * cell; a < size * (cell + 1); a++) {
        least = Math.min(least, points[dimension * cells[a] + d]);
        most = Math.max(most, points[dimension * cells[a] + d]);
      }
      [low[d], high[d]] = [least - SLACK * (most - least), most + SLACK * (most - least)];
    }
    let first = 0;
    for (let last = order.length; first < last;) {
      const middle = (first + last) >>> 1;
      if (places[order[middle]][0] < low[0]) first = middle + 1;
      else last = middle;
    }
    for (let at = first; at < order.length && places[order[at]][0] <= high[0]; at++) {
      const k = order[at];
      if (isFound[k] || places[k].some((x, d) => x < low[d] || x > high[d])) continue;
      const nodes = cells.subarray(size * cell, size * (cell + 1));
      const values = shapesAt(patch, nodes, places[k]);
      values?.forEach((value, a) => entries.add(k, nodes[a], value));
      isFound[k] = Number(values !== undefined);
    }
  }
  if (isFound.includes(0)) throw outside(isFound.indexOf(0));
  return entries.toCsr();
}
