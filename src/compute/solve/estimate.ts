// What the residual cannot tell: how large the error may be, and whether x is the only solution.
import { entryCount } from '../../data/arrays.js';
import { InputError } from '../../data/errors.js';
import { factorisationCost, factorise } from '../../numerics/direct/factorise.js';
import type { Factors } from '../../numerics/direct/factors.js';
import { singularText } from '../../numerics/direct/refinement.js';
import type { Outcome } from '../../numerics/monitor/solver.js';
import { inField } from '../../numerics/operators/algebra.js';
import { Columns } from '../../numerics/operators/columns.js';
import type { Assessment } from '../../numerics/prepare/assessment.js';
import { errorThroughInverse } from '../../numerics/prepare/error-estimate.js';
import type { SparseMatrix } from '../../numerics/sparse/matrix.js';
import type { Report } from '../../plan/context.js';
import { scoped } from '../../runtime/arena.js';
import type { Stage } from './choose.js';

/** A matrix this small is factorised in a millisecond or two, which tells its rank and the error for certain. */
const CHECKED = { entries: 20_000, flops: 1e7 };
/** In so few steps the preconditioner is all but the inverse, and the iteration itself shows nothing. */
const FEW_STEPS = 4;
/** An estimate above this leaves fewer than about three good digits. */
const DOUBTFUL = 1e-3;

function checkingFactors(A: SparseMatrix): Factors | undefined {
  try {
    const isCheap = entryCount(A.csr) <= CHECKED.entries && factorisationCost(A, { flops: CHECKED.flops });
    return isCheap ? factorise(A).factors : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** ||x - x*|| / ||x|| in the worst column. It warns of a singular matrix, whose x* is not one vector, and of a large error. */
export function estimateError(
  stage: Stage,
  report: Report,
  outcomes: Outcome[],
  assessment: Assessment,
): number | undefined {
  const { request, system, X, warnings } = stage;
  const { matrix } = system;
  if (outcomes.some(({ status }) => ['cancelled', 'time-limit', 'diverged'].includes(status)))
    return undefined;
  if (matrix.rows !== matrix.cols || (request.method.type === 'lsmr' && request.method.damping > 0)) {
    const sizes = new Columns(X.field, X.cols).norms(X.data);
    const estimate = Math.max(...outcomes.map(({ error = NaN }, j) => error && error / sizes[j]));
    return Number.isFinite(estimate) ? estimate : undefined;
  }
  if (Number(report.details?.method?.rankDeficiency) > 0) return undefined;
  const evidence = report.isDirect ? undefined : system.singularity();
  const { rankDeficiency, singular: isSingular } = report.details?.preconditioner ?? {};
  return scoped(() => {
    const factors = report.isDirect || evidence || request.stoppingRule ? undefined : checkingFactors(matrix);
    const singular = factors?.rankDeficiency
      ? singularText(factors)
      : evidence
        ? `The matrix is singular: ${evidence}`
        : (rankDeficiency || isSingular) && !request.preconditioner.matrix
          ? 'The matrix is singular to rounding'
          : report.outcomes.some(({ status }) => status === 'least-squares') && 'The matrix is singular';
    if (singular) return void warnings.add(`${singular}, so a solution is not unique.`);

    const sizes = new Columns(X.field, X.cols).norms(X.data);
    const inverse = factors ? inField(factors, X.field) : report.inverse;
    // Factors overrule what an iteration said, also one whose x they went on to correct.
    const isExact = factors !== undefined || report.isDirect;
    const isKnown = outcomes.map(
      ({ error, iterations }, j) =>
        sizes[j] === 0 || (!isExact && error !== undefined && iterations > FEW_STEPS),
    );
    const errors = outcomes.map(({ error = 0 }, j) => (sizes[j] === 0 || isExact ? 0 : error / sizes[j]));
    // One solve serves: that of the column whose residual is largest.
    const doubt = (j: number): number => (isKnown[j] ? -1 : assessment.scaled[j]);
    const worst = [...outcomes.keys()].reduce((a, b) => (doubt(b) > doubt(a) ? b : a));
    if (!isKnown[worst]) {
      if (!inverse || (!isExact && outcomes[worst].status !== 'converged')) return undefined;
      errors[worst] = Math.max(
        errors[worst],
        errorThroughInverse(system, assessment, X, worst, inverse) / sizes[worst],
      );
    }
    if (outcomes.some(({ status }, j) => sizes[j] === 0 && status !== 'converged')) return undefined;
    const estimate = Math.max(...errors);
    return Number.isFinite(estimate) ? estimate : undefined;
  });
}

export function inaccuracyWarning(estimate: number | undefined): string | undefined {
  if (estimate === undefined || estimate <= DOUBTFUL) return undefined;
  const digits = Math.floor(-Math.log10(estimate));
  return (
    `x may have ${digits < 1 ? 'no good digit' : digits === 1 ? 'only one good digit' : 'only two good digits'}: its error is estimated at ` +
    `${estimate.toExponential(1)} of its size. Lower the tolerance; if that does not help, the matrix is too ill-conditioned for double precision.`
  );
}
