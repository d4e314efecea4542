// From a coarse mesh to a finer one.
import type { CsrMatrix } from '../../../data/arrays.js';
import { float64, float64From } from '../../../runtime/arena.js';
import { SparseMatrix } from '../../sparse/matrix.js';

/** Multilinear interpolation from the nodes of a box with these `cells` to those of one twice as fine. */
export function refineOnBox(coarse: Float64Array, cells: readonly number[]): Float64Array {
  let [values, stride] = [coarse, 1];
  for (const count of cells) {
    const [from, side] = [values, 2 * count + 1];
    values = new Float64Array((from.length / (count + 1)) * side);
    for (let node = 0; node < values.length; node++) {
      const [line, i] = [Math.floor(node / (stride * side)), Math.floor(node / stride) % side];
      const first = line * stride * (count + 1) + (node % stride);
      values[node] = (from[first + stride * Math.floor(i / 2)] + from[first + stride * Math.ceil(i / 2)]) / 2;
    }
    stride *= side;
  }
  return values;
}

/** P values, outside the arena. */
export function prolonged(P: CsrMatrix, values: Float64Array): Float64Array {
  const fine = float64(P.rows);
  new SparseMatrix(P).apply(float64From(values), fine);
  return fine.slice();
}
