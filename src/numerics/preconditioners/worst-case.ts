// The worst preconditioner of a given condition number (Knyazev and Lashuk, "Steepest descent and conjugate gradient
// methods with variable preconditioning", section 8.1). Its answer makes a fixed A-angle with the error and leans
// away from all earlier answers, so no method can do better with it than steepest descent. Stores two vectors a step.
import { axpy, combine, copy, dot } from '../kernels/vector.js';
import { type Direction, Directions } from '../krylov/directions.js';
import { descentBound } from '../krylov/flexible-cg.js';
import { perSolve } from '../monitor/per-solve.js';
import { columnByColumn } from '../operators/algebra.js';
import { applyDot, type Operator, vectorFor } from '../operators/operator.js';
import { RandomStream } from '../random.js';

const MOST_REMEMBERED = 1000;
/** Not that of the gallery, whose random solution would otherwise be the first draw. */
const MULTIPLIER = 16807;

/** A is Hermitian and definite, and `inverse` is exact. */
export function worstCase(A: Operator, inverse: Operator, condition: number, seed: number): Operator {
  const sine = descentBound(condition);
  const earlier = new Directions(A);
  const stream = perSolve(() => (earlier.truncate(0), new RandomStream(seed, MULTIPLIER)));
  const [error, u, Au] = Array.from({ length: 3 }, () => vectorFor(A));

  const orthogonalise = (v: Float64Array, against: Direction[]): void => {
    for (let pass = 0; pass < 2; pass++)
      for (const { d, w, weight } of against) if (weight !== 0) axpy(dot(A.field, w, v).over(-weight), d, v);
  };
  /** What v adds to the span of the earlier answers. */
  const newPart = (v: Float64Array): Direction => {
    const next = earlier.next();
    copy(v, next.d);
    orthogonalise(next.d, earlier.held);
    next.weight = applyDot(A, next.d, next.w);
    return next;
  };

  const apply = columnByColumn(A.field, (r, s) => {
    stream().fillSigned(u);
    const errorEnergy = applyDot(inverse, r, error);
    if (A.rows === 1) return copy(error, s);
    // There must be room for a direction beside these and the error.
    earlier.truncate(Math.min(A.rows - 2, MOST_REMEMBERED));
    orthogonalise(u, [...earlier.held, newPart(error)]);
    combine(
      Math.sqrt(1 - sine * sine),
      error,
      sine * Math.sqrt(Math.abs(errorEnergy / applyDot(A, u, Au))),
      u,
      s,
    );
    newPart(s);
    earlier.keep();
  });
  const { rows, cols, field } = A;
  return {
    name: 'worst-case',
    rows,
    cols,
    field,
    hermitian: true,
    positiveDefinite: undefined,
    fixed: false,
    apply,
    applyAdjoint: apply,
  };
}
