// The plans that `auto` tries, in order. Each is worked out only when the one before it has failed.
import { augmentedSystem } from '../../numerics/least-squares/augmented.js';
import { takesQr, tallFormOf } from '../../numerics/least-squares/pseudo-inverse.js';
import type { Operator } from '../../numerics/operators/operator.js';
import type { MatrixProperties } from '../../numerics/properties/matrix-properties.js';
import type { SparseMatrix } from '../../numerics/sparse/matrix.js';
import { scoped } from '../../runtime/arena.js';
import type { AnySpec } from '../../schema/nested.js';
import { FactorPrice, factorsBeat } from '../cost/factor-price.js';
import { type Alternative, pricedAt } from '../cost/leaving.js';
import { CERTAINTY, iterationWork, productWork } from '../cost/prices.js';
import { cgFor, GMRES, spec, strategies, type Strategy } from './strategies.js';

export interface Candidate {
  method: AnySpec;
  preconditioner: AnySpec;
  reason: string;
  /** It is left once one of these is cheaper than its remainder. */
  alternatives?: Alternative[];
}

/** What the attempts so far have shown. */
export interface Findings {
  singular: boolean;
  /** A factorisation was made, so no iteration will do better. */
  factorised: boolean;
  /** Of those that were left for being slow, the one that had come furthest. */
  mostPromising?: Candidate;
}

/** A plan that comes after a failure seldom does as well as it would on its own ground. */
const AFTER_FAILURE = 4;
/** Least squares takes factors unless they cost more than this many steps of LSMR. */
const LSMR_STEPS = 10_000;

/** Whether factors cost no more than an iteration that takes a middling number of steps on such a matrix. */
export function isCheapToFactorise({ matrix, mayBeDefinite }: MatrixProperties, columns: number): boolean {
  return factorsBeat(
    matrix,
    iterationWork(matrix, 'incomplete', mayBeDefinite ? 150 : 600, columns),
    columns,
  );
}

const direct = (reason: string): Candidate => ({
  method: spec('direct'),
  preconditioner: spec('none'),
  reason,
});

const withinSteps = (A: SparseMatrix, steps: number): Alternative[] => [
  pricedAt('the next plan', iterationWork(A, 'incomplete', steps)),
];

function* lastResorts({ matrix }: MatrixProperties, findings: Findings): Generator<Candidate> {
  if (!findings.factorised) {
    const reason = 'No factorisation fits in memory; an incomplete one with pivoting takes any matrix.';
    yield {
      method: GMRES,
      preconditioner: spec('ilu', { dropTolerance: 1e-3 }),
      reason,
      alternatives: withinSteps(matrix, 5000),
    };
    const { mostPromising } = findings;
    if (mostPromising)
      yield {
        ...mostPromising,
        alternatives: undefined,
        reason: 'Of all the plans that fit, it was the least slow.',
      };
  }
  if (findings.factorised && !findings.singular) return;
  const reason = findings.singular
    ? 'The matrix is singular, so the answer is one of least squares.'
    : 'Nothing else has done.';
  if (matrix.hermitian)
    yield { method: spec('minres', { leastSquares: 'ordinary' }), preconditioner: spec('scaling'), reason };
  yield { method: spec('lsmr'), preconditioner: spec('none'), reason };
}

function* leastSquaresCandidates(A: SparseMatrix): Generator<Candidate> {
  const reason = 'The matrix is not square, so the answer is one of least squares.';
  const budget = iterationWork(A, 'jacobi', 2 * LSMR_STEPS);
  const tall = tallFormOf(A);
  const isAffordable = takesQr(A)
    ? tall.rows * tall.cols ** 2 < budget
    : scoped(() => factorsBeat(augmentedSystem(tall, 1).K, budget));
  if (isAffordable) yield direct(reason);
  yield { method: spec('lsmr'), preconditioner: spec('none'), reason };
  yield {
    method: spec('lsmr'),
    preconditioner: spec('jacobi'),
    reason: 'Scaling the columns may speed it up.',
  };
  if (!isAffordable) yield direct('No iteration did well, so a factorisation is worth its price.');
}

/** When method and preconditioner are both left to us. */
export function* candidates(
  properties: MatrixProperties,
  columns: number,
  findings: Findings,
): Generator<Candidate> {
  const { matrix } = properties;
  if (matrix.rows !== matrix.cols) return yield* leastSquaresCandidates(matrix);
  const factors = new FactorPrice(matrix, columns, columns > 2 ? 'double' : 'auto');
  const inProducts = (work: number): number => Number((work / productWork(matrix)).toPrecision(2));
  const suited = strategies.filter(({ suits }) => suits(properties, columns));
  const priceOf = ({ price, steps }: Strategy): number =>
    iterationWork(matrix, price, steps(properties), columns);
  let reason =
    suited.length > 0
      ? 'No iteration did well, so a factorisation is worth its price.'
      : 'No iteration suits this matrix.';
  for (const [place, strategy] of suited.entries()) {
    const expected = (place === 0 ? 1 : 2) * priceOf(strategy);
    const price = factors.isBelow(expected + CERTAINTY);
    if (price !== undefined) {
      reason = `A factorisation is the surest way, and costs about ${inProducts(price)} products where an iteration would cost ${inProducts(expected)}.`;
      break;
    }
    const next = suited.at(place + 1);
    // The next iteration's price is a guess, so this one first has the steps that it was priced at. Under a wind the
    // residual stays level until the sweeps have crossed the domain.
    const alternatives = [
      factors,
      ...(next
        ? [pricedAt('the next iteration', AFTER_FAILURE * priceOf(next), strategy.steps(properties))]
        : []),
    ];
    yield { ...strategy.plan(properties, columns), reason: strategy.reason, alternatives };
  }
  yield direct(reason);
  yield* lastResorts(properties, findings);
}

/** When the user has chosen the preconditioner. */
export function* candidatesWith(
  properties: MatrixProperties,
  columns: number,
  preconditioner: AnySpec,
  M: Operator,
): Generator<Candidate> {
  const using = (method: AnySpec, reason: string): Candidate => ({ method, preconditioner, reason });
  if (!M.fixed && properties.mayBeDefinite) {
    yield using(spec('flexible-cg'), 'The matrix may be definite, and the preconditioner varies.');
  } else if (properties.matrix.hermitian && M.fixed && M.hermitian && M.positiveDefinite !== false) {
    if (properties.mayBeDefinite)
      yield using(cgFor(columns), 'Matrix and preconditioner are symmetric, and may be definite.');
    yield using(spec('minres', { leastSquares: 'ordinary' }), 'Matrix and preconditioner are symmetric.');
  }
  yield {
    ...using(GMRES, 'GMRES takes any matrix with any preconditioner.'),
    alternatives: withinSteps(properties.matrix, 2000),
  };
  if (M.fixed)
    yield {
      ...using(spec('bicgstab'), 'It has no restarts to stall on.'),
      alternatives: withinSteps(properties.matrix, 6000),
    };
  yield using(spec('gmres', { restart: 300 }), 'Longer cycles stall less.');
}
