// The two-by-two block preconditioners of Axelsson, Blaheta and Neytcheva, "A black-box generalized conjugate
// gradient minimum residual method based on variable preconditioners and local element approximations".
import type { CsrMatrix } from '../../data/arrays.js';
import { int32 } from '../../runtime/arena.js';
import { inOriginalOrder } from '../multigrid/locality.js';
import { identity, product, relabelled } from '../operators/algebra.js';
import type { Operator } from '../operators/operator.js';
import { blockDiagonal } from '../preconditioners/block-diagonal.js';
import { addMatrices, identityMatrix, joinBlocks, scaleMatrix } from '../sparse/algebra.js';
import { SparseMatrix } from '../sparse/matrix.js';
import { multiplyMatrices } from '../sparse/product.js';
import type { Blocks, Split } from './split.js';

/** (A22 - L A12) - (A21 - L A11) Y, where Y stands for A11^-1 A12. Without Y it is the first term alone. */
export function approximateSchur({ A11, A12, A21, A22 }: Blocks, L: CsrMatrix, Y?: CsrMatrix): CsrMatrix {
  const less = (A: CsrMatrix, B: CsrMatrix, C: CsrMatrix): CsrMatrix =>
    addMatrices(1, A, -1, multiplyMatrices(B, C));
  const first = less(A22, L, A12);
  return Y ? less(first, less(A21, L, A11), Y) : first;
}

/** X A12 for one or two terms of the Neumann series of A11^-1: X = B, or 2 B - B A11 B. */
export function neumannTerms({ A11, A12 }: Blocks, B: CsrMatrix, terms: 1 | 2): CsrMatrix {
  const Y = multiplyMatrices(B, A12);
  return terms === 1 ? Y : addMatrices(2, Y, -1, multiplyMatrices(B, A11, Y));
}

/** [I -upper; 0 I] and [I 0; -lower I]. */
export function eliminations(upper: CsrMatrix, lower: CsrMatrix): [CsrMatrix, CsrMatrix] {
  const sizes = [upper.rows, upper.cols];
  const [I1, I2] = sizes.map(identityMatrix);
  const join = (above: CsrMatrix | null, below: CsrMatrix | null): CsrMatrix =>
    joinBlocks(
      [
        [I1, above],
        [below, I2],
      ],
      sizes,
      sizes,
    );
  return [join(scaleMatrix(-1, upper), null), join(null, scaleMatrix(-1, lower))];
}

/**
 * Either form solves once with A11 and once with S, by operators of one field.
 *
 *   lower: y1 = A11^-1 r1,  y2 = S^-1 (r2 - A21 y1),  giving (y1 - Z y2, y2)
 *   upper: y2 = S^-1 (r2 - L r1),  giving (A11^-1 (r1 - A12 y2), y2)
 *
 * The paper applies [I 0; -L I] to the system instead. Here it is part of the upper form, which gives the same
 * directions and lets the method minimise the true residual.
 */
export function blockForm(
  form: 'lower' | 'upper',
  { fine, coarse }: Split,
  triangles: CsrMatrix[],
  solves: { fine: Operator; schur: Operator },
): Operator {
  const { field } = solves.fine;
  const [upper, lower] = triangles.map((triangle) => new SparseMatrix(triangle));
  const fineStep = blockDiagonal([solves.fine, identity(coarse.length, field)]);
  const coarseStep = [upper, blockDiagonal([identity(fine.length, field), solves.schur]), lower];
  const factors = form === 'lower' ? [...coarseStep, fineStep] : [fineStep, ...coarseStep];
  const order = int32(fine.length + coarse.length);
  order.set(fine);
  order.set(coarse, fine.length);
  return relabelled(inOriginalOrder(product(...factors), order), { name: 'two-level' });
}
