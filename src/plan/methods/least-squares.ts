// The method `direct` on a matrix that is not square.
import { solveLeastSquares } from '../../numerics/least-squares/solve.js';
import { leastSquaresEvidence } from '../../numerics/monitor/least-squares-evidence.js';
import { inField } from '../../numerics/operators/algebra.js';
import type { BuildContext, MethodOf, Plan } from '../context.js';

export function leastSquaresPlan(method: MethodOf<'direct'>, context: BuildContext): Plan {
  const { matrix, field } = context;
  const { operator, details = {} } = context
    .with({ field: matrix.field })
    .preconditioner(method, { matrix: 'any', preconditioner: 'any' });
  if (details.rankDeficiency)
    context.warn(
      `The matrix is singular to rounding, with a rank of only ${details.rank}. Of all the best solutions, x is the shortest.`,
    );
  return {
    solve(task) {
      const outcomes = solveLeastSquares(matrix, operator, field, task);
      const evidence = leastSquaresEvidence(inField(matrix, field), undefined, task, outcomes);
      return {
        outcomes,
        method,
        preconditioner: { type: 'none' },
        details: { method: { ...details, ...evidence } },
        isDirect: true,
      };
    },
  };
}
