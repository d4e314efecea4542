// The Moore-Penrose inverse of a matrix that is not square, by factors: it gives the least-squares solution of least norm.
import { entryCount } from '../../data/arrays.js';
import { InputError } from '../../data/errors.js';
import { widthOf } from '../../data/scalar.js';
import { float64 } from '../../runtime/arena.js';
import { denseQr } from '../dense/qr.js';
import { deflate, nullSpaceFits } from '../direct/refinement.js';
import { copy } from '../kernels/vector.js';
import type { Apply } from '../operators/algebra.js';
import type { Operator } from '../operators/operator.js';
import type { SparseMatrix } from '../sparse/matrix.js';
import { augmentedSolver } from './augmented.js';
import { denseSolver } from './dense.js';

/** QR takes a matrix of up to this many values however sparse, and a larger one if it is a tenth full. */
const DENSE = { values: 2 ** 17, share: 0.1 };

export function takesQr({ rows, cols, csr }: SparseMatrix): boolean {
  return rows * cols <= DENSE.values || entryCount(csr) >= DENSE.share * rows * cols;
}

export const tallFormOf = (A: SparseMatrix): SparseMatrix => (A.rows >= A.cols ? A : A.adjoint());

/** Its `apply` takes one column. */
export function pseudoInverse(
  A: SparseMatrix,
): Operator & { rank: number; factorisation: 'qr' | 'augmented' } {
  const tall = tallFormOf(A);
  const factorisation = takesQr(A) ? 'qr' : 'augmented';
  const solver = factorisation === 'qr' ? denseSolver(tall) : augmentedSolver(tall);
  if (factorisation !== 'qr' && !nullSpaceFits(tall.rows + tall.cols, solver.nullity)) {
    throw new InputError(
      'rank-too-low',
      `The matrix lacks ${solver.nullity} of its full rank, too many for factors to find the shortest solution. Use lsmr.`,
    );
  }
  const Q = solver.nullity > 0 ? denseQr(solver.nullVectors()).Q : undefined;
  const work = float64(widthOf(A.field) * tall.cols);
  const minimise: Apply = (b, x) => {
    solver.minimise(b, x);
    if (Q) deflate(Q, x);
  };
  const shortest: Apply = (c, y) => {
    copy(c, work);
    if (Q) deflate(Q, work);
    solver.shortest(work, y);
  };
  const [apply, applyAdjoint] = tall === A ? [minimise, shortest] : [shortest, minimise];
  const traits = { hermitian: false, positiveDefinite: undefined, fixed: true };
  return {
    name: 'direct',
    rows: A.cols,
    cols: A.rows,
    field: A.field,
    ...traits,
    apply,
    applyAdjoint,
    rank: tall.cols - solver.nullity,
    factorisation,
  };
}
