// Sparse least squares by the augmented system [alpha W^-2, S; S', 0], where A = W S C and S has rows and columns of
// size 1. Its factors stay sparse, and refinement makes up for what they lose.
import { unitScale, widthOf } from '../../data/scalar.js';
import { allOrNothing, float64From, scoped, withScratch } from '../../runtime/arena.js';
import { denseZeros } from '../dense/array.js';
import { factorise } from '../direct/factorise.js';
import { refined } from '../direct/refined.js';
import { clear, scaleRows } from '../kernels/vector.js';
import { vectorFor } from '../operators/operator.js';
import { diagonalMatrix, joinBlocks } from '../sparse/algebra.js';
import { adjointOf, withScales } from '../sparse/csr.js';
import { columnNorms } from '../sparse/line-norms.js';
import { SparseMatrix } from '../sparse/matrix.js';
import type { BasicSolver } from './basic-solver.js';

/**
 * With the first, the pivots come as in the normal equations, which is quick but squares the condition number. If that
 * shows a null pivot, the second tells a lack of rank from ill-conditioning.
 */
const ALPHAS = [1, 2 ** -20];

/** The system, and the scales 1 / W and 1 / C. */
export function augmentedSystem(
  A: SparseMatrix,
  alpha: number,
): { K: SparseMatrix; rows: Float64Array; cols: Float64Array } {
  const rows = float64From(A.rowMaxima().map(unitScale));
  const cols = float64From(scoped(() => columnNorms(withScales(A.csr, rows), 0).map(unitScale)));
  const unit = rows.reduce((a, b) => Math.max(a, b));
  return withScratch((scratch) => {
    const blocks = scratch.run(() => {
      const S = withScales(A.csr, rows, cols);
      return [
        [
          diagonalMatrix(
            'real',
            rows.map((scale) => alpha * Math.max(1e-200, (scale / unit) ** 2)),
          ),
          S,
        ],
        [adjointOf(S), null],
      ];
    });
    const sizes = [A.rows, A.cols];
    return { K: new SparseMatrix(joinBlocks(blocks, sizes, sizes), A.name), rows, cols };
  });
}

function solverWith(A: SparseMatrix, alpha: number): BasicSolver {
  const { K, rows, cols } = augmentedSystem(A, alpha);
  const { factors } = factorise(K, { factorisation: 'ldl' });
  const inverse = refined(K, factors);
  const split = widthOf(A.field) * A.rows;
  const [load, solution] = [vectorFor(K), vectorFor(K)];
  const nullity = factors.rankDeficiency;
  return {
    nullity,
    nullVectors() {
      const vectors = denseZeros(A.cols, nullity, A.field);
      scoped(() =>
        scaleRows('real', cols, factors.nullVectors(false).data.subarray(split * nullity), vectors.data),
      );
      return vectors;
    },
    minimise(b, x) {
      clear(load);
      scaleRows('real', rows, b, load.subarray(0, split));
      inverse.apply(load, solution);
      scaleRows('real', cols, solution.subarray(split), x);
    },
    shortest(c, y) {
      clear(load);
      scaleRows('real', cols, c, load.subarray(split));
      inverse.apply(load, solution);
      scaleRows('real', rows, solution.subarray(0, split), y);
    },
  };
}

export function augmentedSolver(A: SparseMatrix): BasicSolver {
  const quick = allOrNothing((scope) => {
    const solver = solverWith(A, ALPHAS[0]);
    if (solver.nullity === 0) return solver;
    scope.release();
    return undefined;
  });
  return quick ?? solverWith(A, ALPHAS[1]);
}
