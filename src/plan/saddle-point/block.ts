// One block of `saddle-point`: what stands for its Schur complement, and what inverts that.
import { shapeText } from '../../data/arrays.js';
import { InputError } from '../../data/errors.js';
import type { Operator } from '../../numerics/operators/operator.js';
import { MatrixProperties } from '../../numerics/properties/matrix-properties.js';
import type { Pivot, SchurKind } from '../../numerics/saddle-point/pivots.js';
import { cornerInverse, differentiates, isDiagonal } from '../../numerics/saddle-point/schur.js';
import type { SparseMatrix } from '../../numerics/sparse/matrix.js';
import type { MatrixSpec } from '../../schema/matrix.js';
import type { AnySpec } from '../../schema/nested.js';
import { isCheapToFactorise } from '../auto/candidates.js';
import type { BuildContext, Hints, Needs } from '../context.js';

/** Up to this many rows, an exact Schur complement is quickest formed in full. */
const SMALL_ROWS = 300;

export interface BuiltBlock {
  inverse: Operator;
  spec: AnySpec;
  schur: SchurKind;
}

interface BlockTask {
  pivot: Pivot;
  rows: number;
  hints: Hints;
  earlier: readonly BuiltBlock[];
  /** What the user asked for. This block's comes last. */
  given: readonly AnySpec[];
  schur: SchurKind | 'auto';
  /** The system up to and with this block. */
  soFar(): SparseMatrix;
}

/** An error in one block is magnified in those after it, so `auto` here leans to the exact. */
function defaultInverse(S: SparseMatrix, isLeading: boolean, columns: number): AnySpec {
  if (isDiagonal(S.csr)) return { type: 'jacobi' };
  const properties = new MatrixProperties(S);
  const isDiffusion =
    S.hermitian &&
    !properties.wellConditioned &&
    (differentiates(S.csr) || (isLeading && properties.nearlyFloats));
  if (isDiffusion && isLeading) return { type: 'amg' };
  if (isCheapToFactorise(properties, columns)) return { type: 'direct' };
  if (isDiffusion) return { type: 'amg' };
  return { type: S.hermitian && properties.wellConditioned ? 'chebyshev' : 'auto' };
}

/** Exact for whoever asks for direct solves throughout, and where no approximation of ours is likely to do. */
function chooseSchur({ pivot, earlier, given, soFar }: BlockTask, context: BuildContext): SchurKind {
  const { type, matrix } = given.at(-1)!;
  if (matrix) return 'sparse';
  const isAffordable = (): boolean =>
    pivot.isSparse || isCheapToFactorise(new MatrixProperties(soFar()), context.columns);
  const approximation = pivot.likelyBest;
  if (given.every((block) => block.type === 'direct')) {
    if (pivot.fitsIn(SMALL_ROWS) || isAffordable()) return 'exact';
    context.warn(
      `The exact Schur complement of block ${earlier.length} would cost too much, so direct factorises its ` +
        `${approximation} approximation. Set schur to exact to insist.`,
    );
  } else if (type === 'auto' && approximation === 'sparse') {
    if (pivot.diagonalMisleads(earlier.map(({ inverse }) => inverse)) && isAffordable()) return 'exact';
  }
  return approximation;
}

function ownMatrix(spec: MatrixSpec, rows: number, context: BuildContext): SparseMatrix {
  const matrix = context.loadMatrix(spec, 'matrix');
  if (matrix.rows === rows && matrix.cols === rows) return matrix;
  throw new InputError(
    'size-mismatch',
    `matrix is ${shapeText(matrix)}, but the block has ${rows} rows. Make them agree.`,
  );
}

export function buildBlock(task: BlockTask, context: BuildContext, needs: Needs): BuiltBlock {
  const { pivot, rows } = task;
  const { matrix: own, ...options } = task.given.at(-1)!;
  const schur = task.schur === 'auto' ? chooseSchur(task, context) : task.schur;
  if (schur === 'exact' && !own && !pivot.fitsIn(SMALL_ROWS) && ['auto', 'direct'].includes(options.type)) {
    pivot.choose('diagonal');
    const { operator } = context.with({ matrix: task.soFar() }).preconditioner({ type: 'direct' });
    return {
      schur,
      inverse: cornerInverse(operator, rows, pivot.sign),
      spec: { ...options, type: 'direct' },
    };
  }
  const matrix = pivot.choose(own ? ownMatrix(own as MatrixSpec, rows, context) : schur);
  const chosen =
    options.type === 'auto' ? defaultInverse(matrix, task.earlier.length === 0, context.columns) : options;
  const { operator, spec } = context.with({ matrix, hints: task.hints }).preconditioner(chosen, needs);
  return {
    schur,
    inverse: schur === 'commutator' ? pivot.commutator(operator) : operator,
    spec: own ? { ...spec, matrix: own } : spec,
  };
}
