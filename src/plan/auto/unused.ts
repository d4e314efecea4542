// Unknowns that no equation mentions, such as a mesh's stray nodes or a graph's isolated ones. They make a matrix
// singular and put zeros on its diagonal, which would mislead every sign, so `auto` solves for the others alone.
import { type Field, magnitudeAt } from '../../data/scalar.js';
import { copy, gatherRows, scatterRows } from '../../numerics/kernels/vector.js';
import { leastSquaresEvidence } from '../../numerics/monitor/least-squares-evidence.js';
import type { Outcome, SolveTask } from '../../numerics/monitor/solver.js';
import { inField } from '../../numerics/operators/algebra.js';
import { Columns } from '../../numerics/operators/columns.js';
import type { MatrixProperties } from '../../numerics/properties/matrix-properties.js';
import { indexRange, submatrix } from '../../numerics/sparse/algebra.js';
import { SparseMatrix } from '../../numerics/sparse/matrix.js';
import { int32From, withScratch } from '../../runtime/arena.js';
import type { Plan, Report } from '../context.js';

export interface UsedPart {
  whole: SparseMatrix;
  rows: Int32Array;
  matrix: SparseMatrix;
}

/** Undefined unless some unknowns, and not all, have only zeros in both their row and their column. */
export function usedPart({ matrix: whole, census }: MatrixProperties): UsedPart | undefined {
  if (census.empty === 0 || whole.rows !== whole.cols) return undefined;
  const { indptr, indices, data, field } = whole.csr;
  const isUsed = new Uint8Array(whole.rows);
  for (let i = 0; i < whole.rows; i++) {
    for (let k = indptr[i]; k < indptr[i + 1]; k++)
      if (magnitudeAt(field, data, k) > 0) isUsed[i] = isUsed[indices[k]] = 1;
  }
  const used = indexRange(0, whole.rows).filter((row) => isUsed[row]);
  if (used.length === 0 || used.length === whole.rows) return undefined;
  return { whole, rows: int32From(used), matrix: new SparseMatrix(submatrix(whole.csr, used, used)) };
}

const OUT_OF_REACH =
  'x is a least-squares answer: it minimises ||b - A x||. The right-hand side is not zero in rows where the matrix ' +
  'is empty, and the other equations hold to the tolerance. If an exact solution was expected, set it to zero there.';

/** `kept` and `lost` are the norms of the right-hand side in the used rows and in the others. */
function outcomeOfWhole(outcome: Outcome, kept: number, lost: number, tolerance: number): Outcome {
  if (lost === 0) return outcome;
  const ofWhole = (residual: number): number => Math.hypot(residual * kept, lost) / Math.hypot(kept, lost);
  const measure = ofWhole(outcome.measure);
  return {
    ...outcome,
    measure,
    history: outcome.history.map(ofWhole),
    ...(outcome.status === 'converged' &&
      measure > tolerance && { status: 'least-squares', diagnosis: OUT_OF_REACH }),
  };
}

/** Solves with a plan for the used part. The other unknowns keep their guess. */
export function solveUsedPart(part: UsedPart, plan: Plan, field: Field, task: SolveTask): Report {
  const { whole, rows, matrix } = part;
  const report = withScratch((scratch): Report => {
    const length = (task.b.length / whole.rows) * rows.length;
    const [b, x, rest] = [scratch.float64(length), scratch.float64(length), scratch.float64(task.b.length)];
    copy(task.b, rest);
    scatterRows(rows, b, rest); // b is still zero
    gatherRows(rows, task.b, b);
    gatherRows(rows, task.x, x);
    const columns = new Columns(field, task.columns);
    const [kept, lost] = [b, rest].map((block) => [...columns.norms(block)]);
    const productsBefore = matrix.realColumnProducts;
    const solved = plan.solve({ ...task, b, x });
    whole.realColumnProducts += matrix.realColumnProducts - productsBefore;
    scatterRows(rows, x, task.x);
    const outcomes = solved.outcomes.map((outcome, j) =>
      outcomeOfWhole(outcome, kept[j], lost[j], task.tolerance),
    );
    return { ...solved, outcomes };
  });
  const evidence = leastSquaresEvidence(inField(whole, field), undefined, task, report.outcomes);
  const warning =
    `${whole.rows - rows.length} unknowns have only zeros in their row and column, and keep their initial value. ` +
    'The method and the preconditioner are those for the rest of the matrix.';
  return {
    ...report,
    ...(evidence && { details: { ...report.details, method: { ...report.details?.method, ...evidence } } }),
    warnings: [warning, ...(report.warnings ?? [])],
  };
}
