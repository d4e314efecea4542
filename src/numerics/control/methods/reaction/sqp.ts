// Sequential quadratic programming over all time steps at once (Pearson and Stoll, "Fast iterative solution of
// reaction-diffusion control problems arising from chemical processes"). The paper takes every step whole. With the
// safeguard, a Newton step that does no good gives way to a Gauss-Newton step, which is shortened until it does.
import { float64, scoped } from '../../../../runtime/arena.js';
import { checkpoint } from '../../../../runtime/supervision.js';
import { range } from '../../../fem/element.js';
import { combine, copy, largest, norm } from '../../../kernels/vector.js';
import { isConvexAt } from '../../kkt/reaction/linearisation.js';
import { atStep } from '../../problems/evolution.js';
import { clipAll } from '../../problems/linear-quadratic.js';
import {
  objectiveOf,
  type ReactionDiffusion,
  split,
  stateDefect,
  unknownCount,
} from '../../problems/reaction/problem.js';
import { isWeak } from '../../problems/residuals.js';
import {
  assign,
  type ControlMonitor,
  type Ending,
  type Iterate,
  type Run,
  worstResidual,
} from '../../shared/monitor.js';
import { type Finding, Subproblem, type SubproblemOptions } from './subproblem.js';

export interface SqpOptions extends SubproblemOptions {
  hessian: 'exact' | 'gauss-newton';
  stepTolerance?: number;
}

export interface SqpStep {
  hessian: SqpOptions['hessian'];
  /** The share of the step that was taken. */
  length: number;
  /** The change of all unknowns, over their size. */
  change: number;
  active: number;
  /** Of each Newton system. */
  krylovIterations: number[];
  /** Factorisations or hierarchies, from the first step on. */
  setups: number;
}

type Move = Pick<SqpStep, 'hessian' | 'length'> & { finding: Finding };

const FORCING = { loosest: 1e-3, margin: 0.03 };
const CREEPING = { below: 1e-2, rate: 0.5 };
const SHORTEST = 2 ** -12;
/** This many steps may pass without a tenth off the lowest residual; fewer once they change next to nothing. */
const MAX_STALLED_STEPS = { moving: 60, still: 3 };
const WEAK_ROUNDS = 4;
const STILL = 1e-11;

const DIAGNOSES: Record<Exclude<Finding, 'solved'>, string> = {
  unsolved:
    'The Krylov method did not solve a Newton system. Raise maxInnerIterations, restart or uzawaSteps, or use the hessian gauss-newton.',
  cycling:
    'The active sets did not come to rest. Lower or leave out innerTolerance, or give a larger penalty.',
};

class Sqp {
  private readonly x: Float64Array;
  private readonly previous: Float64Array;
  private readonly point: Iterate;
  private readonly subproblem: Subproblem;
  private lowest = Infinity;
  private fruitless = 0;
  private isCreeping = false;

  constructor(
    private readonly problem: ReactionDiffusion,
    private readonly options: SqpOptions,
    private readonly monitor: ControlMonitor,
    start: Iterate,
  ) {
    [this.x, this.previous] = [0, 1].map(() => float64(unknownCount(problem)));
    this.point = split(problem, this.x);
    assign(start, this.point);
    this.subproblem = new Subproblem(problem, options, this.x);
  }

  run(steps: SqpStep[]): Ending | undefined {
    const { x, previous, subproblem, monitor } = this;
    for (;;) {
      copy(x, previous);
      const { finding, ...taken } = this.advance();
      const size = norm(x);
      if (!(size < 1e150))
        return {
          status: 'diverged',
          diagnosis: 'The iterates grew without bound. Use the safeguard, or shorter time steps.',
        };
      combine(1, x, -1, previous, previous);
      const figures = {
        ...taken,
        change: size > 0 ? norm(previous) / size : 0,
        active: subproblem.activeSet.count,
      };
      steps.push({
        ...figures,
        krylovIterations: subproblem.krylovIterations.splice(0),
        setups: subproblem.preconditioner.solvers.setups,
      });
      const before = monitor.residual;
      if (monitor.step(this.point, figures)) return undefined;
      this.isCreeping =
        monitor.residual < CREEPING.below &&
        (taken.hessian === 'exact' || monitor.residual > CREEPING.rate * before);
      const ending = this.review(finding, figures.change);
      if (!ending) continue;
      if (this.options.safeguard) this.settleWeakControl();
      return ending;
    }
  }

  /** Where u is tiny beside its target, a solve for all unknowns loses it in the rounding of the others. */
  private settleWeakControl(): void {
    const { problem, point, monitor } = this;
    const sizeOf = (x: Float64Array): number =>
      Math.max(...range(problem.steps).map((i) => largest(atStep(x, 2 * i, problem.nodes))));
    if (!isWeak(sizeOf(point.state), sizeOf(problem.target))) return;
    for (let round = 0; round < WEAK_ROUNDS && !monitor.converged; round++) {
      this.subproblem.mendFedSpecies();
      monitor.offer(point);
    }
  }

  private advance(): Move {
    const { hessian, safeguard } = this.options;
    if (!safeguard) return { hessian, length: 1, finding: this.propose(hessian) };
    const { adjoint } = this.point;
    // Without an adjoint the two kinds of step are the same.
    if (largest(adjoint) === 0) return this.shortened(hessian);
    // An indefinite Newton system is costly, and worth trying only near the end, if Gauss-Newton is slow.
    if (hessian === 'exact' && (this.isCreeping || isConvexAt(this.problem, adjoint))) {
      const finding = this.propose(hessian);
      if (this.search(1) === 1) return { hessian, length: 1, finding };
      copy(this.previous, this.x);
    }
    return this.shortened('gauss-newton');
  }

  private shortened(hessian: SqpStep['hessian']): Move {
    const finding = this.propose(hessian);
    return { hessian, length: this.search(SHORTEST) || SHORTEST, finding };
  }

  /** The share of its residual that the next subproblem may keep. */
  private get forcing(): number {
    const { residual, tolerance } = this.monitor;
    return Math.min(FORCING.loosest, Math.max(residual, (FORCING.margin * tolerance) / residual));
  }

  private propose(hessian: SqpStep['hessian']): Finding {
    const finding = this.subproblem.solve(hessian === 'gauss-newton', this.forcing);
    if (this.options.penalty === Infinity) clipAll(this.point.control, this.problem.controlBounds);
    return finding;
  }

  /** Halves the step until it lowers the merit, or the residual below all before. Returns its length, or else 0. */
  private search(shortest: number): number {
    const { x, previous, point, monitor } = this;
    return scoped(() => {
      const merit = this.meritFunction();
      // A step that corrects the adjoint alone changes the merit by no more than the error of its solve.
      const before = (1 + Math.min(this.forcing, monitor.residual)) * merit(split(this.problem, previous));
      for (let length = 1; ; length /= 2) {
        checkpoint();
        if (merit(point) < before || worstResidual(monitor.assess(point)) < 0.9 * Math.min(1, this.lowest))
          return length;
        if (length <= shortest) return 0;
        combine(0.5, x, 0.5, previous, x);
      }
    });
  }

  /** The objective, and the defects of the state equations at twice the price that the proposed adjoint puts on them. */
  private meritFunction(): (point: Iterate) => number {
    const { problem } = this;
    const penalty = this.options.penalty < Infinity ? this.options.penalty : 0;
    const [prices, defect] = [0, 1].map(() => float64(this.point.adjoint.length));
    this.point.adjoint.forEach((value, k) => (prices[k] = 2 * Math.abs(value)));
    return (point) => {
      stateDefect(problem, point, defect);
      return defect.reduce(
        (sum, value, k) => sum + prices[k] * Math.abs(value),
        objectiveOf(problem, point, penalty),
      );
    };
  }

  private review(finding: Finding, change: number): Ending | undefined {
    const { safeguard, stepTolerance = -1 } = this.options;
    const { residual } = this.monitor;
    const stagnated = (diagnosis: string): Ending => ({ status: 'stagnated', diagnosis });
    this.fruitless = residual < 0.9 * this.lowest ? 0 : this.fruitless + 1;
    if (this.fruitless === 0) this.lowest = residual;
    const isStuck =
      this.fruitless >=
      (change < STILL || finding !== 'solved' ? MAX_STALLED_STEPS.still : MAX_STALLED_STEPS.moving);
    if (finding !== 'solved' && (isStuck || !safeguard)) return stagnated(DIAGNOSES[finding]);
    const held = `The optimality conditions hold to ${Math.min(residual, this.lowest).toExponential(1)}`;
    if (change <= stepTolerance)
      return stagnated(
        `${held}, and a step fell below stepTolerance. Lower it and innerTolerance, or leave them out.`,
      );
    if (!isStuck) return undefined;
    return stagnated(
      change < STILL
        ? `${held}, and the steps no longer change the iterate. Raise the tolerance, or lower any innerTolerance.`
        : `${held}, and ${this.fruitless} steps did not improve on that. Use the safeguard and no innerTolerance, shorter time steps or a larger controlCost.`,
    );
  }
}

export function sqp(problem: ReactionDiffusion, options: SqpOptions, run: Run<SqpStep>): Ending | undefined {
  return scoped(() => new Sqp(problem, options, run.monitor, run.point).run(run.steps));
}
