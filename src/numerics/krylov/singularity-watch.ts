// On a singular system with no solution, MINRES reaches a least-squares answer and then runs off along a null vector.
// On an ill-conditioned one it looks the same at first, but its residual falls in the end. So this never stops it on
// suspicion: it keeps the best iterate, and returns to it once the change in x since is a null vector to rounding.
import { lazily } from '../../runtime/arena.js';
import { axpy, combine, copy, dot, norm, scale } from '../kernels/vector.js';
import { diagnoses } from '../monitor/diagnoses.js';
import { minimisedNorm, normalResidual } from '../monitor/further-rules.js';
import type { Halt, Recurrence } from '../monitor/recurrence.js';
import { type Operator, residual, vectorFor } from '../operators/operator.js';
import { NULL_TO_ROUNDING, type NullDefect, refinesToNull } from '../spectrum/null-space.js';
import { singularSystem } from './halts.js';

/** An iterate whose ||A M r|| / (||A M|| ||r||) is below this may be a least-squares answer. */
const SUSPECT = 1e-4;
/** The weighted normal residual, relative to that of b, that bears the claim out when r is too small for the above. */
const RELATIVE_EVIDENCE = 1e-6;
const GAIN_WORTH_KEEPING = 0.7;
const GROWTH_BETWEEN_CHECKS = 3;
/** A residual that falls below this share of the kept one's shows that the kept iterate was no answer. */
const REAL_PROGRESS = 0.99;
/** Rounding in x can keep the defect of a null vector this high. A solve of its own then decides. */
const DOUBTFUL_DEFECT = 1e-9;

/** What MINRES knows of an iterate, in the norm of M. */
export interface Figures {
  /** ||A M r|| / ||r|| */
  slope: number;
  eta: number;
  solutionNorm: number;
}

export class SingularityWatch {
  private readonly keptX: Float64Array;
  private readonly work: () => {
    direction: Float64Array;
    r: Float64Array;
    normalOf(r: Float64Array): number;
  };
  private kept?: Figures;
  private checked = { norm: 0, defect: Infinity };
  private steps = 0;
  /** The steps that must have been taken before another refinement, so that all of them cost no more than the solve. */
  private nextRefinement = 0;

  constructor(
    private readonly A: Operator,
    private readonly M: Operator,
    private readonly defect: NullDefect,
    /** The same method with vectors of its own. */
    private readonly refiner: () => Recurrence,
  ) {
    this.keptX = vectorFor(A);
    this.work = lazily(() => ({ direction: vectorFor(A), r: vectorFor(A), normalOf: normalResidual(A, M) }));
  }

  /** Sees x before a step. The first is always kept, as the norm of the matrix is not known yet. */
  offer(x: Float64Array, figures: Figures, matrixNorm: number, isFirst: boolean): void {
    if (isFirst) this.steps = this.nextRefinement = 0;
    this.steps++;
    const bar = Math.min(SUSPECT * matrixNorm, GAIN_WORTH_KEEPING * (this.kept?.slope ?? Infinity));
    if (!isFirst && !(figures.slope < bar)) return;
    copy(x, this.keptX);
    [this.kept, this.checked] = [figures, { norm: figures.solutionNorm, defect: Infinity }];
  }

  /** A figure that falls both on the way to a least-squares answer and on the way to its proof. */
  optimality(solutionNorm: number, matrixNorm: number): number | undefined {
    const { kept } = this;
    return kept?.solutionNorm
      ? (kept.slope / matrixNorm) * Math.min(1, kept.solutionNorm / solutionNorm)
      : undefined;
  }

  /** Sees x after a step, and replaces it if it halts. `isLast` asks for a check, due or not. */
  review(
    x: Float64Array,
    b: Float64Array,
    { eta, solutionNorm }: Omit<Figures, 'slope'>,
    matrixNorm: number,
    isLast = false,
  ): Halt | undefined {
    const { kept } = this;
    if (!kept) return undefined;
    const progressed = eta < REAL_PROGRESS * kept.eta;
    if (progressed) this.kept = undefined;
    const isLastChance = progressed || isLast;
    const since = isLastChance ? kept.solutionNorm : this.checked.norm;
    if (!(kept.slope < SUSPECT * matrixNorm && solutionNorm > GROWTH_BETWEEN_CHECKS * since))
      return undefined;
    const { direction } = this.work();
    combine(1, x, -1, this.keptX, direction);
    const defect = this.defect(direction);
    const hasLevelled = isLastChance || defect > this.checked.defect / 2;
    this.checked = { norm: solutionNorm, defect };
    const isNull =
      defect <= NULL_TO_ROUNDING || (hasLevelled && defect <= DOUBTFUL_DEFECT && this.refines(direction));
    if (!isNull) return undefined;
    copy(this.keptX, x);
    return this.settle(x, b, direction);
  }

  /** For a step that would divide by next to nothing. `fill` writes its direction. */
  reviewDirection(
    x: Float64Array,
    b: Float64Array,
    fill: (direction: Float64Array) => void,
  ): Halt | undefined {
    const { direction } = this.work();
    fill(direction);
    return this.defect(direction) <= NULL_TO_ROUNDING ? this.settle(x, b, direction) : undefined;
  }

  private refines(direction: Float64Array): boolean {
    const { A, defect, steps } = this;
    if (steps < this.nextRefinement) return false;
    this.nextRefinement = 2 * steps;
    return refinesToNull(A, direction, {
      recurrence: this.refiner(),
      defect,
      maxIterations: 2 * steps,
      shortest: norm(direction) / 2,
    });
  }

  /** Projects the null vector out of x, and reports least squares if the recomputed residual agrees. */
  private settle(x: Float64Array, b: Float64Array, nullVector: Float64Array): Halt {
    const { A, M } = this;
    const { r, direction: z, normalOf } = this.work();
    scale(1 / norm(nullVector), nullVector);
    axpy(dot(A.field, nullVector, x).negated(), nullVector, x);
    residual(A, b, x, r);
    M.apply(r, z);
    const [backward, relative] = [this.defect(z), normalOf(r) / normalOf(b)];
    if (!(backward <= SUSPECT || relative <= RELATIVE_EVIDENCE)) return singularSystem();
    const [evidence, value] =
      relative < backward ? ['relative to that of b', relative] : ['relative to ||A|| ||r||', backward];
    const claim = diagnoses.leastSquares(
      minimisedNorm(M),
      `residual of the normal equations, ${evidence},`,
      value,
    );
    return {
      status: 'least-squares',
      diagnosis: `The matrix is singular, and the right-hand side is outside its range. ${claim}`,
    };
  }
}
