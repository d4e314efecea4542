// The definite matrix L that a shifted elliptic A = L - (a mass term) comes from, told from A alone.
import type { CsrMatrix } from '../../data/arrays.js';
import { widthOf } from '../../data/scalar.js';
import { float64, float64From } from '../../runtime/arena.js';
import { axpy, scaleRows } from '../kernels/vector.js';
import type { Hierarchy } from '../multigrid/hierarchy.js';
import { RandomStream } from '../random.js';
import { addMatrices, diagonalMatrix } from '../sparse/algebra.js';
import { rowCensus } from '../sparse/census.js';
import { csrProduct, diagonalOf } from '../sparse/csr.js';

const LEAST_DIFFUSIVE_SHARE = 0.5;
const GRID_SAMPLES = 200;

/**
 * A with its diagonal raised until no row adds up to less than zero. That takes away a shift, or a lumped mass
 * matrix, and leaves alone the positive couplings of finite elements. A complex coupling counts as -|a_ij|.
 * Every diagonal entry must be stored.
 */
export function companionOf(A: CsrMatrix): CsrMatrix {
  const { indptr, indices } = A;
  const width = widthOf(A.field);
  const data = float64From(A.data);
  for (let i = 0; i < A.rows; i++) {
    let [total, diagonal] = [0, -1];
    for (let k = indptr[i]; k < indptr[i + 1]; k++) {
      if (indices[k] === i) diagonal = k;
      const isReal = width === 1 || diagonal === k || data[2 * k + 1] === 0;
      total += isReal ? data[width * k] : -Math.hypot(data[2 * k], data[2 * k + 1]);
    }
    if (total < 0 && diagonal >= 0) data[width * diagonal] -= total;
  }
  return { ...A, data };
}

/** Whether the diagonal is of one sign, and most rows look like a diffusion stencil. */
export function looksElliptic(A: CsrMatrix): boolean {
  const { positiveDiagonal, negativeDiagonal, diffusive } = rowCensus(A);
  return (
    Math.max(positiveDiagonal, negativeDiagonal) === A.rows && diffusive >= LEAST_DIFFUSIVE_SHARE * A.rows
  );
}

/** Whether most rows have their neighbours in pairs, equally far before and after them, as on a grid. */
export function liesOnGrid({ rows, indptr, indices }: CsrMatrix): boolean {
  const stream = new RandomStream();
  const isCentred = (): boolean => {
    const row = stream.index(rows);
    const columns = indices.subarray(indptr[row], indptr[row + 1]);
    return columns.every((column, k) => column + columns[columns.length - 1 - k] === 2 * row);
  };
  return 2 * Array.from({ length: GRID_SAMPLES }, isCentred).filter(Boolean).length > GRID_SAMPLES;
}

/**
 * A real A on a level of its companion's hierarchy, if the two differ on the diagonal alone. The difference is
 * lumped onto the diagonal again on each level, which spares the most expensive Galerkin products.
 */
export function withLumpedShift(A: CsrMatrix, { levels, transfers }: Hierarchy, depth: number): CsrMatrix {
  let shift = diagonalOf(A);
  axpy(-1, diagonalOf(levels[0].matrix), shift);
  for (const { P, R } of transfers.slice(0, depth)) {
    const [fine, coarse] = [float64(P.rows), float64(P.cols).fill(1)];
    csrProduct(P, coarse, fine);
    scaleRows('real', shift, fine, fine);
    csrProduct(R, fine, coarse);
    shift = coarse;
  }
  return addMatrices(1, levels[depth].matrix, 1, diagonalMatrix('real', shift));
}
