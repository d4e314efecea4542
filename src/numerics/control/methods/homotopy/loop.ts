// The inexact sequential homotopy method (Pearson and Potschka, "Double saddle-point preconditioning for Krylov methods
// in the inexact sequential homotopy method"). It follows the gradient flow of the augmented Lagrangian in steps of
// length 1 / lambda, which a PI controller makes as long as Newton's method still contracts.
import { InputError } from '../../../../data/errors.js';
import { float64, scoped } from '../../../../runtime/arena.js';
import { copy } from '../../../kernels/vector.js';
import { splitRows, total } from '../../../operators/blocks.js';
import { assign, type Ending, type Iterate, type Run } from '../../shared/monitor.js';
import { Corrector, distance, type Stepper } from './corrector.js';

export interface StepControl {
  initialLambda: number;
  /** If absent, the floor starts at `FLOOR` and sinks for as long as it holds the iteration back. */
  minLambda?: number;
  maxContraction: number;
  targetContraction: number;
  proportionalGain: number;
  integralGain: number;
  maxInnerIterations: number;
}

export interface Trial {
  lambda: number;
  /** The second Newton step over the first. It and `stepNorm` are absent if a linear solve failed. */
  theta?: number;
  accepted: boolean;
  stepNorm?: number;
  active: number;
  /** Of the first solve. The second takes at most as many. */
  krylovIterations: number;
}

const FLOOR = 1e-7;
const LAMBDA_RANGE = [1e-30, 1e20];
const [INCREASE, REDUCTION] = [2, 0.5];
/** A step at the floor that leaves more than this share of the residual is held back by it. */
const SLOW = 0.3;
/** A step of this share of the point is rounding. */
const NEGLIGIBLE = 1e-12;
/** This many trials that ought to lower the residual may fail to. */
const MAX_STALLED_TRIALS = 30;

const STALLED: Ending = {
  status: 'stagnated',
  diagnosis:
    'The homotopy has reached its longest steps, or rounding, and the residuals fall no further. ' +
    'Check that the constraints can be met and the objective is bounded below, or raise the tolerance.',
};

const NO_STEP: Ending = {
  status: 'breakdown',
  diagnosis:
    'Newton’s method does not contract however short the step is. Check the derivatives and the scale of the data, ' +
    'or use the innerSolver direct.',
};

class Controller {
  lambda: number;
  private floor: number;
  private integral = 0;

  constructor(private readonly options: StepControl) {
    this.floor = options.minLambda ?? Math.min(FLOOR, options.initialLambda);
    this.lambda = Math.max(options.initialLambda, this.floor);
  }

  get atFloor(): boolean {
    return this.lambda <= this.floor;
  }

  lowerFloor(): void {
    if (this.options.minLambda === undefined) this.floor = Math.max(this.floor / 10, LAMBDA_RANGE[0]);
  }

  accept(theta: number): void {
    const { targetContraction, proportionalGain, integralGain } = this.options;
    const error = theta > 0 ? Math.log(targetContraction / theta) : 0;
    const factor = theta > 0 ? Math.exp(-proportionalGain * error - integralGain * this.integral) : REDUCTION;
    this.lambda = Math.max(this.lambda * factor, this.floor);
    this.integral += error;
  }

  reject(): void {
    this.lambda *= INCREASE;
    this.integral = Math.min(this.integral, 0);
  }
}

/** From 1e-3 at lambda = 1 down to 1e-7. */
const innerTolerance = (lambda: number): number => 1e-7 + (1e-3 - 1e-7) * Math.min(1, lambda);

function attempt(
  stepper: Stepper,
  z: Float64Array,
  z2: Float64Array,
  lambda: number,
  options: StepControl,
): Trial {
  const { maxInnerIterations: maxIterations, maxContraction } = options;
  const corrector = new Corrector(stepper, z, lambda);
  const z1 = float64(z.length);
  const trial: Trial = { lambda, accepted: false, active: 0, krylovIterations: 0 };
  try {
    const steps = corrector.correct(z, z1, { tolerance: innerTolerance(lambda), maxIterations });
    Object.assign(trial, { active: corrector.active, krylovIterations: steps ?? 0 });
    if (steps === undefined || steps >= maxIterations) return trial;
    const again = { tolerance: stepper.secondTolerance ?? Number.EPSILON, maxIterations: Math.max(1, steps) };
    if (corrector.correct(z1, z2, again) === undefined) return trial;
  } catch (error) {
    if (error instanceof InputError && error.code === 'overflow') return trial;
    throw error;
  }
  const { program } = stepper;
  const [first, second, stepNorm] = [
    distance(program, z, z1),
    distance(program, z1, z2),
    distance(program, z, z2),
  ];
  const theta = second === 0 ? 0 : second / first;
  if (!Number.isFinite(theta + stepNorm)) return trial;
  return { ...trial, theta, accepted: theta <= maxContraction, stepNorm, active: corrector.active };
}

/** The paper stops on a short step. Here only the monitor's residuals end the iteration as converged. */
export function followHomotopy(
  stepper: Stepper,
  options: StepControl,
  { point, monitor, steps: trials }: Run<Trial>,
): Ending | undefined {
  const controller = new Controller(options);
  // x is the control followed by the state, and y is the adjoint.
  const sizes = [point.control.length, point.state.length, point.adjoint.length];
  const pointOf = (vector: Float64Array): Iterate => {
    const [control, state, adjoint] = splitRows(vector, sizes);
    return { control, state, adjoint };
  };
  const [z, candidate, origin] = Array.from({ length: 3 }, () => float64(total(sizes)));
  assign(point, pointOf(z));
  let least = monitor.residual;
  let [toBeat, fruitless] = [Infinity, 0];
  while (controller.lambda < LAMBDA_RANGE[1]) {
    const before = monitor.residual;
    const trial = scoped(() => attempt(stepper, z, candidate, controller.lambda, options));
    trials.push(trial);
    const isRounding = (trial.stepNorm ?? Infinity) <= NEGLIGIBLE * distance(stepper.program, origin, z);
    if (trial.accepted) copy(candidate, z);
    // Two steps that are both noise do not contract, yet the first may have been all that was missing.
    else if (trial.theta !== undefined) least = Math.min(least, monitor.offer(pointOf(candidate)));
    const isFinished = monitor.step(pointOf(z), { ...trial });
    least = Math.min(least, monitor.residual);
    // Relative residuals level off at 1. Until they fall below it, the point furthest along the flow is the best.
    if (least === 1 && monitor.residual === 1) assign(pointOf(z), monitor.best);
    if (isFinished) return undefined;

    if (monitor.residual < 0.99 * toBeat) [toBeat, fruitless] = [monitor.residual, 0];
    else if ((isRounding || controller.atFloor) && ++fruitless > MAX_STALLED_TRIALS) return STALLED;
    if (trial.accepted) {
      if (controller.atFloor && monitor.residual > SLOW * before) controller.lowerFloor();
      controller.accept(trial.theta!);
    } else controller.reject();
  }
  return NO_STEP;
}
