// How much more a body resists compression than shear, from its stiffness matrix and its rigid-body modes.
import type { CsrMatrix, DenseArray } from '../../data/arrays.js';
import { widthOf } from '../../data/scalar.js';
import { RandomStream } from '../random.js';

const SAMPLES = 101;

/**
 * (lambda + 2 mu) / mu, in the median of a sample of nodes. A displacement (x - x_i)^2 along x loads node i in proportion
 * to lambda + 2 mu, and (y - y_i)^2 along x in proportion to mu. That is exact for quadratic elements and for bricks; on
 * linear simplices the result is small whatever the material.
 */
export function stiffnessRatio(A: CsrMatrix, modes: DenseArray, nodeSize: number): number {
  const { indptr, indices, data } = A;
  const stream = new RandomStream();
  // The first rotation is (-y, x).
  const position = (unknown: number): number => modes.data[modes.cols * unknown + nodeSize];
  const ratios = Array.from({ length: SAMPLES }, () => {
    const i = nodeSize * stream.index(A.rows / nodeSize);
    let [along, across] = [0, 0];
    for (let k = indptr[i]; k < indptr[i + 1]; k++) {
      const [j, entry] = [indices[k], data[widthOf(A.field) * k]];
      if (j % nodeSize !== 0) continue;
      along += entry * (position(j + 1) - position(i + 1)) ** 2;
      across += entry * (position(j) - position(i)) ** 2;
    }
    return Math.abs(along / across) || 1;
  });
  return ratios.sort((a, b) => a - b)[SAMPLES >> 1];
}
