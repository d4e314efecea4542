// The plans that `auto` tries, in order. Each is worked out only when the one before it has failed.
import type { MatrixProperties } from '../../numerics/properties/matrix-properties.js';
import type { AnySpec } from '../../schema/nested.js';
import type { BuiltPreconditioner } from '../context.js';
import { cgFor, GMRES, spec, strategies, type Strategy } from './strategies.js';

export interface Candidate {
  method: AnySpec;
  preconditioner: AnySpec | BuiltPreconditioner;
  reason: string;
  /** It is left for the next once it looks like needing more steps than this. */
  patience?: number;
}

/** What the attempts so far have shown. */
export interface Lessons {
  singular: boolean;
  /** A factorisation was made, so no iteration will do better. */
  factorised: boolean;
  /** Of those that were left for being slow, the one that had come furthest. */
  mostPromising?: Candidate;
}

/** A factorisation of so many operations is over in a few hundredths of a second. */
const TRIFLING_FLOPS = 3e8;
/** Operations of a factorisation, for each entry and right-hand side, that take as long as a middling iteration. */
const FLOPS_PER_ENTRY = { definite: 6000, hard: 30_000 };

export function isCheapToFactorise(properties: MatrixProperties, columns: number): boolean {
  const perEntry = properties.mayBeDefinite ? FLOPS_PER_ENTRY.definite : FLOPS_PER_ENTRY.hard;
  return properties.factorisesWithin(TRIFLING_FLOPS + perEntry * properties.entries * Math.sqrt(columns));
}

const direct = (reason: string): Candidate => ({
  method: spec('direct'),
  preconditioner: spec('none'),
  reason,
});

function* lastResorts(properties: MatrixProperties, lessons: Lessons): Generator<Candidate> {
  if (!lessons.factorised) {
    const reason = 'No factorisation fits in memory; an incomplete one with pivoting takes any matrix.';
    yield { method: GMRES, preconditioner: spec('ilu', { dropTolerance: 1e-3 }), reason, patience: 1500 };
    const { mostPromising } = lessons;
    if (mostPromising)
      yield {
        ...mostPromising,
        patience: undefined,
        reason: 'Of all the plans that fit, it was the least slow.',
      };
  }
  if (lessons.factorised && !lessons.singular) return;
  const reason = lessons.singular
    ? 'The matrix is singular, so the answer is one of least squares.'
    : 'Nothing else has done.';
  if (properties.matrix.hermitian) {
    yield { method: spec('minres', { leastSquares: 'ordinary' }), preconditioner: spec('scaling'), reason };
  }
  yield { method: spec('lsmr'), preconditioner: spec('none'), reason };
}

/** When method and preconditioner are both left to us. */
export function* candidates(
  properties: MatrixProperties,
  columns: number,
  lessons: Lessons,
): Generator<Candidate> {
  const { matrix } = properties;
  if (matrix.rows !== matrix.cols) {
    const reason = 'The matrix is not square, so the answer is one of least squares.';
    yield { method: spec('lsmr'), preconditioner: spec('none'), reason };
    yield {
      method: spec('lsmr'),
      preconditioner: spec('jacobi'),
      reason: 'Scaling the columns may speed it up.',
    };
    return;
  }
  const iterations = strategies.filter(({ suits }) => suits(properties, columns));
  const planned = (list: Strategy[]): Candidate[] =>
    list.map(({ plan, ...rest }) => ({ ...rest, ...plan(properties, columns) }));
  yield* planned(iterations.filter(({ beatsDirectFrom }) => properties.entries >= beatsDirectFrom));
  if (isCheapToFactorise(properties, columns)) {
    yield direct('A factorisation is cheap for this matrix, and the surest way.');
  } else {
    yield* planned(iterations.filter(({ beatsDirectFrom }) => properties.entries < beatsDirectFrom));
    yield direct('No iteration did well, so a factorisation is worth its price.');
  }
  yield* lastResorts(properties, lessons);
}

/** When the user has chosen the preconditioner. */
export function* candidatesWith(
  properties: MatrixProperties,
  columns: number,
  preconditioner: BuiltPreconditioner,
): Generator<Candidate> {
  const M = preconditioner.operator;
  const using = (method: AnySpec, reason: string): Candidate => ({ method, preconditioner, reason });
  if (!M.fixed && properties.mayBeDefinite) {
    yield using(spec('flexible-cg'), 'The matrix may be definite, and the preconditioner varies.');
  } else if (properties.matrix.hermitian && M.fixed && M.hermitian && M.positiveDefinite !== false) {
    if (properties.mayBeDefinite)
      yield using(cgFor(columns), 'Matrix and preconditioner are symmetric, and may be definite.');
    yield using(spec('minres', { leastSquares: 'ordinary' }), 'Matrix and preconditioner are symmetric.');
  }
  yield { ...using(GMRES, 'GMRES takes any matrix with any preconditioner.'), patience: 1500 };
  if (M.fixed) yield { ...using(spec('bicgstab'), 'It has no restarts to stall on.'), patience: 3000 };
  yield using(spec('gmres', { restart: 300 }), 'Longer cycles stall less.');
}
