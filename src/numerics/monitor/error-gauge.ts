// Estimates the error of an iteration from the iteration itself. Over its last three digits or so, x moves by about
// the error that it had, so ||x - x_earlier|| / ||r_earlier|| says how a late residual turns into an error.
import type { Field } from '../../data/scalar.js';
import { lazily, scoped, unclearedFloat64 } from '../../runtime/arena.js';
import { combine } from '../kernels/vector.js';
import { Columns } from '../operators/columns.js';
import type { SolveTask } from './solver.js';

/** The earlier iterate is the first within this factor of the goal. */
const LAST_STRETCH = 3000;
/** A residual that has fallen by less since then shows nothing. */
const LEAST_FALL = 3;
/** What is left of a residual is smoother than what has just been removed. */
const SAFETY = 4;

export class ErrorGauge {
  private readonly earlier: () => Float64Array;
  private residuals?: readonly number[];

  constructor(
    private readonly field: Field,
    length: number,
    private readonly inUserTerms: NonNullable<SolveTask['inUserTerms']> = (change) => change,
  ) {
    this.earlier = lazily(() => unclearedFloat64(length));
  }

  /** `distance` is the figure of the iterate over its goal. `write` forms the iterate. */
  offer(distance: number, residuals: readonly number[], write: (into: Float64Array) => void): void {
    if (this.residuals || !(distance <= LAST_STRETCH && distance > LEAST_FALL)) return;
    write(this.earlier());
    this.residuals = [...residuals];
  }

  /** ||x - x*|| for each column of x, whose residuals have these norms. It can be asked once. */
  errors(x: Float64Array, residuals: readonly number[]): (number | undefined)[] {
    const before = this.residuals;
    if (!before) return residuals.map(() => undefined);
    const change = this.earlier();
    combine(1, x, -1, change, change);
    return scoped(() => new Columns(this.field, residuals.length).norms(this.inUserTerms(change))).map(
      (size, j) =>
        before[j] >= LEAST_FALL * residuals[j] && before[j] > 0
          ? SAFETY * size * (residuals[j] / before[j])
          : undefined,
    );
  }
}
