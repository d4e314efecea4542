import type { CsrMatrix } from '../../data/arrays.js';
import { InputError, locating } from '../../data/errors.js';
import { largest } from '../../numerics/kernels/vector.js';
import { cg } from '../../numerics/krylov/cg.js';
import { gcgMrOnProducts } from '../../numerics/krylov/gcg-mr.js';
import { innerSolve } from '../../numerics/monitor/inner-solve.js';
import type { Recurrence } from '../../numerics/monitor/recurrence.js';
import { adjoint, inField } from '../../numerics/operators/algebra.js';
import type { Operator } from '../../numerics/operators/operator.js';
import { jacobi } from '../../numerics/preconditioners/jacobi.js';
import { rowCensus } from '../../numerics/sparse/census.js';
import { copyMatrix } from '../../numerics/sparse/csr.js';
import { SparseMatrix } from '../../numerics/sparse/matrix.js';
import { ritzValues } from '../../numerics/spectrum/lanczos.js';
import { blockForm, eliminations } from '../../numerics/two-level/block-forms.js';
import { lazily, scoped, withScratch } from '../../runtime/arena.js';
import type { AnySpec } from '../../schema/nested.js';
import type { BuildContext, BuiltPreconditioner, PreconditionerBuilders } from '../context.js';
import { loadInputs, type TwoLevelSpec } from './two-level-inputs.js';
import { chooseSources, Pieces } from './two-level-pieces.js';

const LARGEST_FACTORISED_SCHUR = 300_000;
const INNER_DIRECTIONS = { depth: 20, signCheck: false };
const LANCZOS_STEPS = 10;

interface FineSolve {
  operator: Operator;
  choices: Partial<TwoLevelSpec>;
}

/** Takes a matrix out of the scratch scope in which it was made. */
function keep(matrix: CsrMatrix): CsrMatrix {
  if (Number.isFinite(largest(matrix.data))) return copyMatrix(matrix);
  throw new InputError(
    'overflow',
    'The blocks of two-level overflow. Scale the matrix and its elements towards 1.',
  );
}

function solveWith(
  matrix: CsrMatrix,
  option: string,
  spec: AnySpec,
  context: BuildContext,
): BuiltPreconditioner {
  const block = context.with({ matrix: new SparseMatrix(matrix) });
  return locating(`preconditioner.${option}`, () => block.preconditioner(spec));
}

function seemsDefinite(A: SparseMatrix): boolean {
  if (!A.hermitian || rowCensus(A.csr).positiveDiagonal < A.rows) return false;
  return scoped(() => ritzValues(A, jacobi(A), LANCZOS_STEPS)[0] > 0);
}

function innerIteration(
  A11: CsrMatrix,
  B11: CsrMatrix,
  spec: TwoLevelSpec,
  { field }: BuildContext,
): FineSolve {
  const block = new SparseMatrix(A11);
  const innerMethod = spec.innerMethod ?? (seemsDefinite(block) ? 'cg' : 'gcg-mr');
  if (innerMethod === 'cg' && !block.hermitian)
    throw new InputError(
      'not-symmetric',
      'The fine block is not symmetric, as the innerMethod cg needs. Use gcg-mr.',
    );
  const bind = (A: Operator, M: Operator): Recurrence =>
    innerMethod === 'cg' ? cg(A, M) : gcgMrOnProducts(A, M, INNER_DIRECTIONS);
  const [A, B] = [block, new SparseMatrix(B11)].map((matrix) => inField(matrix, field));
  const limits = {
    tolerance: spec.innerSteps ? 0 : spec.innerTolerance,
    maxIterations: spec.innerSteps ?? spec.innerMaxIterations,
  };
  const transposed = lazily(() => bind(adjoint(A), adjoint(B)));
  return { operator: innerSolve(A, bind(A, B), limits, transposed), choices: { innerMethod } };
}

function fineSolve(pieces: Pieces, spec: TwoLevelSpec, context: BuildContext): FineSolve {
  const A11 = keep(pieces.blocks.A11);
  if (!spec.fineSolve) return innerIteration(A11, keep(pieces.B11()), spec, context);
  const built = solveWith(A11, 'fineSolve', spec.fineSolve, context);
  return { operator: built.operator, choices: { fineSolve: built.spec } };
}

function schurSolve(pieces: Pieces, spec: TwoLevelSpec, context: BuildContext): BuiltPreconditioner {
  const { A22 } = pieces.blocks;
  const solver = spec.schurSolve ?? { type: A22.rows > LARGEST_FACTORISED_SCHUR ? 'auto' : 'direct' };
  // A solver that brings its own matrix needs only the size of S.
  return solveWith(keep(solver.matrix ? A22 : pieces.S()), 'schurSolve', solver, context);
}

export const twoLevelPreconditionerBuilders: PreconditionerBuilders<'two-level'> = {
  'two-level'(given, context) {
    if (context.matrix.rows === 1) return context.preconditioner({ type: 'direct' });
    return withScratch((scratch) => {
      const inputs = scratch.run(() => loadInputs(given, context));
      const spec = { ...given, ...chooseSources(given, inputs) };
      const pieces = scratch.run(() => new Pieces(spec, inputs, context));
      const { A12, A21 } = pieces.blocks;
      const triangles = scratch
        .run(() => (spec.form === 'lower' ? eliminations(pieces.Z(), A21) : eliminations(A12, pieces.L())))
        .map(keep);
      const [fine, schur] = [fineSolve(pieces, spec, context), schurSolve(pieces, spec, context)];
      return {
        operator: blockForm(spec.form, inputs.split, triangles, {
          fine: fine.operator,
          schur: schur.operator,
        }),
        spec: { ...spec, ...fine.choices, schurSolve: schur.spec },
        details: { fineUnknowns: A12.rows, coarseUnknowns: A12.cols, schurSolve: schur.details },
      };
    });
  },
};
