import { InputError } from '../../data/errors.js';
import { joinColumns } from '../../numerics/dense/join.js';
import { getColumn, norm } from '../../numerics/kernels/vector.js';
import { minres } from '../../numerics/krylov/minres.js';
import {
  type ProjectedOutcome,
  projectedSolver,
  withoutWeight,
} from '../../numerics/krylov/projected-solve.js';
import { restarted } from '../../numerics/krylov/restarts.js';
import { checkedSolver } from '../../numerics/monitor/checked-solve.js';
import { leastSquaresEvidence } from '../../numerics/monitor/least-squares-evidence.js';
import type { Recurrence } from '../../numerics/monitor/recurrence.js';
import type { Solver } from '../../numerics/monitor/solver.js';
import { identity, isIdentity } from '../../numerics/operators/algebra.js';
import { type Operator, vectorFor } from '../../numerics/operators/operator.js';
import {
  detectNullSpace,
  nullDefect,
  type NullDefect,
  NullSpace,
} from '../../numerics/spectrum/null-space.js';
import { allOrNothing, lazily, scoped } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import type { VectorsSpec } from '../../schema/vector.js';
import type { BuildContext, MethodBuilders, MethodOf } from '../context.js';
import { type Bound, iterative } from './iterative.js';

const MOST_DETECTED = 16;
/** A vector with a larger defect is no null vector, even of a matrix that was saved with few digits. */
const LARGEST_DEFECT = 1e-7;

function givenNullSpace(
  A: Operator,
  spec: VectorsSpec,
  defect: NullDefect,
  context: BuildContext,
): NullSpace {
  const place = 'method.nullSpace';
  const given = context.loadVectors(spec, place, A.rows);
  if (given.field === 'complex' && A.field === 'real')
    throw new InputError('field-mismatch', `${place} is complex, but the system is real. Send real vectors.`);
  const space = new NullSpace(A, given.cols);
  scoped(() => {
    const [{ data }, z] = [joinColumns([given], A.field), vectorFor(A)];
    for (let column = 0; column < given.cols; column++) {
      checkpoint();
      getColumn(A.field, data, column, z);
      if (norm(z) > 0 && !(defect(z) <= LARGEST_DEFECT)) {
        throw new InputError(
          'not-a-null-vector',
          `Column ${column} of ${place} is no null vector: ||A z|| is ${defect(z).toExponential(1)} of ||A|| ||z||. ` +
            'Correct it, or send "detect".',
        );
      }
      space.add(z);
    }
  });
  return space;
}

/** Undefined if it is too large. */
function detectedNullSpace(A: Operator, recurrence: Recurrence, defect: NullDefect): NullSpace | undefined {
  return allOrNothing((scope) => {
    const space = new NullSpace(A, MOST_DETECTED);
    detectNullSpace(A, recurrence, defect, space);
    if (space.dimension < MOST_DETECTED) return space;
    scope.release();
    return undefined;
  });
}

function unpreconditioned(A: Operator, defect: NullDefect): Solver {
  const none = identity(A.rows, A.field);
  const solver = checkedSolver(A, none, minres(A, none, defect));
  return (task) => solver(task).map((outcome): ProjectedOutcome => ({ ...outcome, unweighted: true }));
}

function bindMinres(
  A: Operator,
  M: Operator,
  spec: MethodOf<'minres'>,
  context: BuildContext,
): Bound<MethodOf<'minres'>> {
  const { nullSpace } = spec;
  const defect = nullDefect(A, context.matrix.csr);
  const cycle = minres(A, M, defect);
  const cycles =
    (spec.restart ?? spec.restartAt ?? spec.autoRestart) ? restarted(A, M, cycle, spec) : undefined;
  const recurrence = cycles ?? cycle;
  const checked = checkedSolver(A, M, recurrence);
  const outside = (space?: NullSpace): Solver | undefined =>
    space?.dimension ? projectedSolver(A, space, checked) : undefined;

  const detected = lazily(() => detectedNullSpace(A, cycle, defect));
  const space =
    nullSpace === 'detect' ? detected() : nullSpace && givenNullSpace(A, nullSpace, defect, context);
  if (nullSpace && !space)
    context.warn(`The null space has ${MOST_DETECTED} dimensions or more, too many to detect.`);
  let solver = outside(space) ?? checked;
  if (spec.leastSquares === 'ordinary' && !isIdentity(M)) {
    if (nullSpace !== 'detect') solver = withoutWeight(A, solver, () => outside(detected()));
    solver = withoutWeight(
      A,
      solver,
      lazily(() => unpreconditioned(A, defect)),
    );
  }

  return {
    recurrence,
    solver,
    details(task, outcomes: ProjectedOutcome[]) {
      const isPlain = isIdentity(M) || outcomes.find(({ status }) => status === 'least-squares')?.unweighted;
      const details = {
        ...leastSquaresEvidence(A, isPlain ? undefined : M, task, outcomes),
        ...(space && { nullity: space.dimension }),
        ...(cycles && spec.autoRestart && { restartSteps: cycles.restartSteps() }),
      };
      return Object.keys(details).length > 0 ? details : undefined;
    },
  };
}

const build = iterative({ matrix: 'hermitian', preconditioner: 'definite' }, bindMinres);

export const minresBuilders: MethodBuilders<'minres'> = {
  minres(spec, preconditioner, context) {
    // Whoever leaves the preconditioner to us has not asked for it as a weight.
    const leastSquares = spec.leastSquares ?? (preconditioner.type === 'auto' ? 'ordinary' : 'weighted');
    return build({ ...spec, leastSquares }, preconditioner, context);
  },
};
