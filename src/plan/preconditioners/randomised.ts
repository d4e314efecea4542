import { type CsrMatrix, shapeText } from '../../data/arrays.js';
import { InputError } from '../../data/errors.js';
import { perSolve } from '../../numerics/monitor/per-solve.js';
import { adjoint, inField, product } from '../../numerics/operators/algebra.js';
import type { Operator } from '../../numerics/operators/operator.js';
import { diagonalSign } from '../../numerics/preconditioners/no-fill.js';
import {
  eigenvalueBound,
  interpolation,
  randomPoints,
  twoGrid,
} from '../../numerics/preconditioners/two-grid.js';
import { worstCase } from '../../numerics/preconditioners/worst-case.js';
import { RandomStream } from '../../numerics/random.js';
import { SparseMatrix } from '../../numerics/sparse/matrix.js';
import { multiplyMatrices } from '../../numerics/sparse/product.js';
import { scoped } from '../../runtime/arena.js';
import type { MatrixSpec } from '../../schema/matrix.js';
import type { BuildContext, PreconditionerBuilders, PreconditionerOf } from '../context.js';
import { requireHermitian } from '../soundness.js';

type TwoGridSpec = PreconditionerOf<'random-two-grid'>;

const EXACT = { type: 'direct' };
const ROWS_PER_COARSE_POINT = 5;

/** Returns the sign of the matrix. */
function requireDefiniteDiagonal(A: SparseMatrix, user: string): number {
  requireHermitian(A, user, 'Use ilu');
  return diagonalSign(A, user);
}

/** P (P' A P)^-1 P' */
function coarseCorrection(prolongator: CsrMatrix, context: BuildContext): Operator {
  const P = new SparseMatrix(prolongator);
  const coarse = new SparseMatrix(
    multiplyMatrices(P.adjoint().csr, context.matrix.csr, P.csr),
    'the coarse matrix',
  );
  return product(P, context.with({ matrix: coarse }).preconditioner(EXACT).operator, adjoint(P));
}

function loadProlongator(spec: MatrixSpec, place: string, context: BuildContext): CsrMatrix {
  const { csr } = context.loadMatrix(spec, place);
  const { rows } = context.matrix;
  if (csr.rows !== rows || csr.cols > rows)
    throw new InputError(
      'size-mismatch',
      `${place} is ${shapeText(csr)}. Send one with ${rows} rows and no more columns.`,
    );
  if (csr.field === 'complex' && context.field === 'real')
    throw new InputError('field-mismatch', `${place} is complex, but the system is real. Send a real one.`);
  return csr;
}

function correctionFor(
  { prolongators, coarsePoints, redraw, seed }: TwoGridSpec,
  context: BuildContext,
): Operator['apply'] {
  const { csr } = context.matrix;
  const stream = perSolve(() => new RandomStream(seed));
  if (prolongators) {
    const grids = (redraw ? prolongators : prolongators.slice(0, 1)).map((P, k) =>
      coarseCorrection(loadProlongator(P, `prolongators[${k}]`, context), context),
    );
    return (r, e, columns) => grids[stream().index(grids.length)].apply(r, e, columns);
  }
  const draw = (from: RandomStream): Operator =>
    coarseCorrection(interpolation(csr, randomPoints(csr.rows, coarsePoints!, from)), context);
  if (!redraw) return draw(new RandomStream(seed)).apply;
  return (r, e, columns) => scoped(() => draw(stream()).apply(r, e, columns));
}

export const randomisedBuilders: PreconditionerBuilders<'random-two-grid' | 'worst-case'> = {
  'random-two-grid'(given, context) {
    const { matrix, field } = context;
    const sign = requireDefiniteDiagonal(matrix, given.type);
    const coarsePoints = given.prolongators
      ? given.coarsePoints
      : (given.coarsePoints ?? Math.ceil(matrix.rows / ROWS_PER_COARSE_POINT));
    if (coarsePoints && coarsePoints > matrix.rows)
      throw new InputError(
        'size-mismatch',
        `coarsePoints is ${coarsePoints}, but the matrix has ${matrix.rows} rows. Ask for no more.`,
      );
    const spec = { ...given, coarsePoints, omega: given.omega ?? 1 / eigenvalueBound(matrix.csr) };
    return {
      spec,
      operator: twoGrid(
        inField(matrix, field),
        sign * spec.omega,
        correctionFor(spec, context),
        !spec.redraw,
      ),
    };
  },

  'worst-case'(spec, context) {
    requireDefiniteDiagonal(context.matrix, spec.type);
    const inverse = context.preconditioner(EXACT).operator;
    return {
      spec,
      operator: worstCase(inField(context.matrix, context.field), inverse, spec.conditionNumber, spec.seed),
    };
  },
};
