import { InputError } from '../../numerics/errors.js';
import { scoped } from '../../numerics/kernels/arena.js';
import { getColumn, norm } from '../../numerics/kernels/vector.js';
import { minres } from '../../numerics/krylov/minres.js';
import { restarted } from '../../numerics/krylov/restarts.js';
import { checkedSolver } from '../../numerics/monitor/checked-solve.js';
import { leastSquaresEvidence } from '../../numerics/monitor/least-squares-evidence.js';
import { type ProjectedOutcome, projectedSolver } from '../../numerics/monitor/projected-solve.js';
import type { Recurrence } from '../../numerics/monitor/recurrence.js';
import { checkpoint } from '../../numerics/monitor/supervision.js';
import { isIdentity } from '../../numerics/operators/algebra.js';
import { type Operator, vectorFor } from '../../numerics/operators/operator.js';
import {
  detectNullSpace,
  type NullDefect,
  nullDefect,
  NullSpace,
} from '../../numerics/spectrum/null-space.js';
import type { VectorsSpec } from '../../schema/vector.js';
import type { BuildContext, MethodBuilders } from '../context.js';
import { joinColumns } from '../loader.js';
import { iterative } from './iterative.js';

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

function detectedNullSpace(
  A: Operator,
  recurrence: Recurrence,
  defect: NullDefect,
  context: BuildContext,
): NullSpace | undefined {
  const space = new NullSpace(A, MOST_DETECTED);
  detectNullSpace(A, recurrence, defect, space);
  if (space.dimension < MOST_DETECTED) return space;
  context.warn(
    `The null space has ${MOST_DETECTED} dimensions or more, too many to detect. The preconditioner none still gives ordinary least squares.`,
  );
  return undefined;
}

export const minresBuilders: MethodBuilders<'minres'> = {
  minres: iterative({ matrix: 'hermitian', preconditioner: 'definite' }, (A, M, spec, context) => {
    const defect = nullDefect(A, context.matrix.csr);
    const cycle = minres(A, M, defect);
    const cycles =
      (spec.restart ?? spec.restartAt ?? spec.autoRestart) ? restarted(A, M, cycle, spec) : undefined;
    const recurrence = cycles ?? cycle;
    const space =
      spec.nullSpace === 'detect'
        ? detectedNullSpace(A, cycle, defect, context)
        : spec.nullSpace && givenNullSpace(A, spec.nullSpace, defect, context);
    const solver = checkedSolver(A, M, recurrence);
    return {
      recurrence,
      solver: space?.dimension ? projectedSolver(A, space, solver) : solver,
      details(task, outcomes: ProjectedOutcome[]) {
        const isWeighted =
          !isIdentity(M) && !outcomes.find(({ status }) => status === 'least-squares')?.unweighted;
        const details = {
          ...leastSquaresEvidence(A, isWeighted ? M : undefined, task, outcomes),
          ...(space && { nullity: space.dimension }),
          ...(cycles && spec.autoRestart && { restartSteps: cycles.restartSteps() }),
        };
        return Object.keys(details).length > 0 ? details : undefined;
      },
    };
  }),
};
