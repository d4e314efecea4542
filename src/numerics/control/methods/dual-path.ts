// The way of the dual Newton method to the optimum: a small control cost is approached through larger ones, and
// then the penalty on the state is stiffened. A stage ends once its active sets have nearly settled.
import { float64, scoped } from '../../../runtime/arena.js';
import { asSetup } from '../../../runtime/supervision.js';
import { norm } from '../../kernels/vector.js';
import type { Inverter, KktSolver } from '../kkt/solver.js';
import type { ActiveSetSystem } from '../kkt/systems.js';
import type { AnyProblem } from '../problems/evolution.js';
import { largestViolation, type LinearQuadratic } from '../problems/linear-quadratic.js';
import type { Ending, Iterate, Run } from '../shared/monitor.js';
import { DualNewton, type DualStep } from './dual-newton.js';
import { ShiftedPenalty } from './shifted-penalty.js';

export interface DualSolvers {
  solver: KktSolver<ActiveSetSystem>;
  /** The state that the smoothest control of size 1 brings. */
  gain(): number;
  /** Is tried once if the method crawls. It leaves the iterate alone, and offers its own to the monitor. */
  shortcut?(): void;
}

export interface DualPathStep extends DualStep {
  controlCost: number;
  activeStates?: number;
  penalty?: number;
}

/** `easy` is relative to the cost at which the smoothest control weighs as much as the state that it brings. */
const COSTS = { easy: 4e-3, factor: 10, mostStages: 12 };
const PENALTIES = { first: 1e-1, warm: 1e-8, softest: 10, factor: 10, leastFactor: 1.5 };
/** A penalty magnifies the error in the state. */
const FORCING = { plain: 0.03, settled: 1e-4, penalised: 1e-6 };
/** The share of the tolerance at which a last step aims. */
const SAFETY = 0.2;
/** The share of the active nodes that may still change in the last step of a stage. */
const SETTLED = 0.1;
const FULL_STEP = 0.7;
/** A step from a warm start that is cut to less than this shows the start to be a poor one. */
const SHORT_STEP = 0.05;
const SHORT_STAGE = 2;
/** A penalty that takes 12 steps gives way to a softer one. */
const LONGEST_STAGE = 12;
/** The method crawls once `steps` of its steps were cut to less than `length`. */
const CRAWL = { steps: 5, length: 0.1 };
const FRUITLESS = 4;
/** A relative violation that is not one of rounding. */
const CLEAR_VIOLATION = 1e-6;

/** A cost at which Newton's method needs few steps from any start. */
function easyCost({ controlCost, controlBounds, sparsityCost }: AnyProblem, solvers: DualSolvers): number {
  if (!controlBounds && sparsityCost === 0) return controlCost;
  const gain = solvers.gain();
  const stages = Math.round(Math.log10((COSTS.easy * gain ** 2) / controlCost));
  return controlCost * COSTS.factor ** Math.min(COSTS.mostStages, Math.max(0, stages || 0));
}

/** For a steady distributed problem. */
export function smoothGain({ K, B, size }: LinearQuadratic, invert: Inverter): number {
  return scoped(() => {
    const [ones, load, state] = [float64(size).fill(1), float64(size), float64(size)];
    B.apply(ones, load);
    invert(K).apply(load, state);
    return norm(state) / norm(ones);
  });
}

/** State bounds are treated in a steady distributed problem alone. */
function penaltyFor(problem: LinearQuadratic, point: Iterate, isWarm: boolean): ShiftedPenalty | undefined {
  const { K, M, load, stateBounds } = problem;
  if (!stateBounds) return undefined;
  const penalty = new ShiftedPenalty(problem, stateBounds, isWarm ? PENALTIES.warm : PENALTIES.first);
  if (isWarm) {
    K.adjoint().fusedAdd(-1, point.adjoint, load, penalty.multipliers, 1);
    M.fusedAdd(-1, point.state, penalty.multipliers, penalty.multipliers, 1);
  }
  penalty.mark(point.state);
  return penalty;
}

/** Counts the offers in a row that fail to halve the lowest one so far. */
class Plateau {
  private lowest = Infinity;
  private length = 0;

  reached(value: number): boolean {
    if (value < this.lowest / 2) [this.lowest, this.length] = [value, 0];
    else this.length++;
    return this.length >= FRUITLESS;
  }
}

function infeasible(violation: number): Ending {
  return {
    status: 'diverged',
    diagnosis:
      `The constraints are infeasible: under the stiffest penalty the state stays ${violation.toExponential(1)} outside ` +
      'stateBounds, while the multipliers grow without bound. Widen stateBounds or controlBounds.',
  };
}

class DualPath {
  private readonly penalty?: ShiftedPenalty;
  private readonly newton: DualNewton;
  private stiffening = PENALTIES.factor;
  private stageSteps = 0;

  constructor(
    private readonly problem: AnyProblem,
    private readonly point: Iterate,
    private readonly solvers: DualSolvers,
    private isWarm: boolean,
  ) {
    this.penalty = penaltyFor(problem as LinearQuadratic, point, isWarm);
    const cost = isWarm ? problem.controlCost : this.easyCost();
    this.newton = new DualNewton(problem, point, solvers.solver, cost, this.penalty);
  }

  get isLastStage(): boolean {
    const { penalty } = this;
    return this.newton.cost === this.problem.controlCost && (!penalty || penalty.penalty <= penalty.least);
  }

  /** `wanted` is the share of the residual that this step may leave, if it is to be the last. */
  step(wanted = 1): DualPathStep {
    const { newton, penalty } = this;
    const step = {
      ...newton.step(
        penalty ? FORCING.penalised : Math.min(FORCING.plain, Math.max(FORCING.settled, wanted)),
      ),
      controlCost: newton.cost,
      penalty: penalty?.penalty,
    };
    this.stageSteps++;
    if (!penalty || step.length < FULL_STEP) return step;
    const { activeStates, changes } = penalty.mark(this.point.state);
    return { ...step, activeStates, changes: step.changes + changes };
  }

  /** Opens another stage, if the last step calls for one. */
  review({ length, changes, activeControls, activeStates = 0 }: DualPathStep): void {
    const { newton, penalty, point } = this;
    const { controlCost } = this.problem;
    const hasSettled = (active: number): boolean => length >= FULL_STEP && changes <= SETTLED * active;
    if (this.isWarm && length < SHORT_STEP) {
      this.isWarm = false;
      newton.changeCost(this.easyCost());
    } else if (newton.cost > controlCost) {
      if (!hasSettled(activeControls + activeStates)) return;
      const next = newton.cost / COSTS.factor;
      newton.changeCost(next < 2 * controlCost ? controlCost : next);
    } else if (penalty && hasSettled(activeStates)) {
      if (this.stageSteps <= SHORT_STAGE) this.stiffening = Math.min(PENALTIES.factor, this.stiffening ** 2);
      scoped(() => penalty.shift(point.state, penalty.penalty / this.stiffening));
    } else if (penalty && this.stageSteps >= LONGEST_STAGE) {
      penalty.penalty = Math.min(PENALTIES.softest, penalty.penalty * PENALTIES.factor);
      this.stiffening = PENALTIES.leastFactor;
    } else return;
    this.stageSteps = 0;
  }

  private easyCost(): number {
    return asSetup(() => easyCost(this.problem, this.solvers));
  }
}

export function followDualPath(
  problem: AnyProblem,
  solvers: DualSolvers,
  isWarm: boolean,
  { point, monitor, steps }: Run<DualPathStep>,
): Ending | undefined {
  const path = new DualPath(problem, point, solvers, isWarm);
  for (let plateau = new Plateau(), shortSteps = 0; ;) {
    // Once the sets stand still, one linear solve can finish.
    const isLinear = path.isLastStage && steps.at(-1)?.changes === 0;
    const step = path.step(isLinear ? (SAFETY * monitor.tolerance) / monitor.residual : undefined);
    steps.push(step);
    if (monitor.step(point, { ...step })) return undefined;
    if (!path.isLastStage || step.changes > 0) plateau = new Plateau();
    else if (plateau.reached(monitor.residual)) break;
    if (step.length < CRAWL.length && ++shortSteps === CRAWL.steps) {
      solvers.shortcut?.();
      if (monitor.finished) return undefined;
    }
    path.review(step);
  }
  const isOutside = monitor.assess(point).optimality.bounds > CLEAR_VIOLATION;
  return isOutside ? infeasible(largestViolation(point.state, problem.stateBounds)) : undefined;
}
