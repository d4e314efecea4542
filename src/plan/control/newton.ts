// The active-set and Newton methods for linear-quadratic problems.
import { InputError } from '../../data/errors.js';
import type { KktSolver } from '../../numerics/control/kkt/solver.js';
import { augmentedSystem, reducedSystem } from '../../numerics/control/kkt/sparse-systems.js';
import { NewtonSystem } from '../../numerics/control/kkt/systems.js';
import {
  controlConstraint,
  CYCLING,
  iterateActiveSets,
  startAtUpperBounds,
} from '../../numerics/control/methods/active-sets.js';
import { followDualPath } from '../../numerics/control/methods/dual-path.js';
import {
  iterateSparseNewton,
  NO_DESCENT,
  type SparseNewtonOptions,
} from '../../numerics/control/methods/sparse-newton.js';
import { type AnyProblem, asEvolution, inTime } from '../../numerics/control/problems/evolution.js';
import { isWeakAt } from '../../numerics/control/problems/optimality.js';
import { type Ending, type Iterate, worstResidual } from '../../numerics/control/shared/monitor.js';
import { completeStart, rescaleStart } from '../../numerics/control/shared/start.js';
import { SparseMatrix } from '../../numerics/sparse/matrix.js';
import { penaltyOptions, primalOptions } from '../../schema/control/newton.js';
import type { AnySpec } from '../../schema/nested.js';
import { isFloating, stateChoice, stiffnessChoice } from './factorise-or-iterate.js';
import {
  choice,
  type ControlFamily,
  type ControlMethodOf,
  type ControlTask,
  type Feature,
  givenAmong,
  treatment,
  type Treatment,
  withSteps,
} from './family.js';
import { dualSolvers, fillSystem, inverter, stiffnessSolve, systemOptions } from './inner-solvers.js';
import { tryInteriorPoint } from './interior-point.js';
import { linearQuadratic, type LinearQuadraticModel as Model } from './linear-quadratic.js';
import { conflict } from './nodal.js';
import { solvePenalised } from './penalised.js';
import { solveInControlSpace } from './reduced-space.js';
import { timeDependent } from './time-dependent.js';

const OPERATORS: Feature[] = ['consistentMass', 'controlMatrix'];
const ON_CONTROL: Feature[] = ['controlBounds', 'sparsityCost'];
/** A relative residual that is not one of rounding. */
const UNMET = 1e-3;

/** Under a singular K, control bounds alone can leave the state equation no solution. Interior point can prove that. */
function examineStall(model: Model, task: ControlTask): undefined {
  const { monitor, details } = task;
  if (monitor.finished || !model.controlBounds || details.interiorSteps) return;
  if (worstResidual(monitor.assess(monitor.best)) > UNMET)
    tryInteriorPoint(model, 'The method stalled far from an optimum', task);
}

function solveDual(model: Model, stiffnessPreconditioner: AnySpec, task: ControlTask): Ending | undefined {
  const { point, given } = task;
  // Without the multipliers of state bounds, no adjoint follows from a state.
  const completes = !given.adjoint && !model.stateBounds && (given.state ?? given.control);
  if (completes) completeStart(model, point, given, stiffnessSolve(task));
  if (given.adjoint) {
    rescaleStart(model, point);
    if (task.monitor.offer(point) <= task.monitor.tolerance) return undefined;
  }
  const shortcut = (): void => tryInteriorPoint(model, 'The line search kept cutting the steps short', task);
  const ending = followDualPath(
    model,
    { ...dualSolvers(model, stiffnessPreconditioner, task), ...(!model.stateBounds && { shortcut }) },
    given.adjoint !== undefined,
    withSteps(task),
  );
  return ending ?? examineStall(model, task);
}

/** Where a paper's method is stuck, the dual one converges still. */
function finishDually(model: Model, cause: string, task: ControlTask): Ending | undefined {
  task.warn(
    `${cause} after ${task.monitor.iterations} steps, so the dual form of semismooth-newton took over.`,
  );
  const solvers = dualSolvers(model, stiffnessChoice(model.K, 1), task);
  return followDualPath(model, solvers, true, withSteps(task, 'dualSteps'));
}

function solveActiveSet(
  model: Model,
  spec: Omit<ControlMethodOf<'active-set'>, 'type'>,
  task: ControlTask,
): Ending | undefined {
  const { point, given } = task;
  if (model.controlBounds) {
    if (!given.control) startAtUpperBounds(model.controlBounds, point);
    completeStart(model, point, given, stiffnessSolve(task));
  }
  const ending = iterateActiveSets(
    model,
    controlConstraint(model, spec.multiplierWeight),
    systemOptions(spec, model, task),
    withSteps(task),
  );
  return ending === CYCLING && !spec.multiplierWeight
    ? finishDually(model, 'The active sets cycled', task)
    : (ending ?? examineStall(model, task));
}

type Semismooth = ControlMethodOf<'semismooth-newton'>;

const isSteady = (model: AnyProblem): model is Model => model.K instanceof SparseMatrix;

function fillDual(spec: Semismooth, model: AnyProblem): Semismooth {
  const problem = asEvolution(model);
  const general = (): Semismooth['innerSolver'] => (isFloating(problem) ? 'direct' : 'reduced-hessian');
  const { innerSolver = model.isDistributed && isSteady(model) ? 'matching' : general() } = spec;
  if (innerSolver === 'direct' && spec.stiffnessPreconditioner)
    throw conflict('method.stiffnessPreconditioner does not go with the innerSolver direct. Leave one out.');
  if (innerSolver === 'direct') return { ...spec, innerSolver };
  const {
    stiffnessPreconditioner = innerSolver === 'matching'
      ? stiffnessChoice(problem.K.block, 1)
      : stateChoice(problem),
  } = spec;
  return { ...spec, innerSolver, stiffnessPreconditioner };
}

function fillSemismooth(spec: Semismooth, model: AnyProblem): Semismooth {
  const primalOption = givenAmong(primalOptions, spec);
  const { formulation = primalOption ? 'reduced' : 'dual', forcing = 'fixed' } = spec;
  const stray = formulation === 'dual' ? primalOption : spec.innerSolver && 'innerSolver';
  if (stray)
    throw conflict(`method.${stray} does not go with the formulation ${formulation}. Leave one out.`);
  if (!isSteady(model) && (formulation !== 'dual' || spec.innerSolver === 'matching'))
    throw conflict(
      'In time, semismooth-newton has the formulation dual, and the innerSolver reduced-hessian or direct. Leave the other options out.',
    );
  if (formulation === 'dual') return fillDual({ ...spec, formulation }, model);
  const { stiffnessPreconditioner = stiffnessChoice(inTime(model.K).block, 3) } = spec;
  const innerTolerance = forcing === 'fixed' ? 1e-10 : 1e-2;
  return {
    preconditioner: 'indefinite',
    innerTolerance,
    ...spec,
    formulation,
    forcing,
    stiffnessPreconditioner,
  };
}

/** The dual method takes u from B' p over the cost, which magnifies rounding. Interior point's polish does not. */
function solvePlaced(model: AnyProblem, spec: Semismooth, task: ControlTask): Ending | undefined {
  const ending = solveInControlSpace(model, spec.stiffnessPreconditioner, withSteps(task));
  if (!task.monitor.finished) tryInteriorPoint(model, 'The method stalled', task, true);
  return ending;
}

function solveSemismooth(model: AnyProblem, spec: Semismooth, task: ControlTask): Ending | undefined {
  const { point, given, monitor, details } = task;
  try {
    if (!isSteady(model) || (spec.innerSolver ?? 'matching') !== 'matching')
      return solvePlaced(model, spec, task);
    if (spec.formulation === 'dual') return solveDual(model, spec.stiffnessPreconditioner!, task);
    completeStart(model, point, given, stiffnessSolve(task));
    const invert = inverter(spec.stiffnessPreconditioner!, 'stiffnessPreconditioner', task);
    const form = spec.formulation === 'augmented' ? augmentedSystem : reducedSystem;
    const solver: KktSolver<NewtonSystem> = (system) =>
      form(system, { preconditioner: spec.preconditioner!, invert });
    const ending = iterateSparseNewton(model, { ...spec, solver } as SparseNewtonOptions, withSteps(task));
    return ending === NO_DESCENT ? finishDually(model, 'The line search found no descent', task) : ending;
  } finally {
    const zeros = monitor.best.control.filter((value) => value === 0).length;
    Object.assign(details, { zeros, zeroShare: zeros / model.controls });
  }
}

const semismooth: Treatment<AnyProblem, Iterate, Semismooth> = {
  treats({ formulation, innerSolver }) {
    if (formulation !== 'dual') return [...ON_CONTROL, 'controlMatrix'];
    return [...ON_CONTROL, ...OPERATORS, ...(innerSolver === 'matching' ? [] : ['placement' as const])];
  },
  fill: fillSemismooth,
  solve: solveSemismooth,
};

/**
 * A control that is weak for its cost leaves a state far below the target, which a solve for all unknowns at once loses
 * in the rounding of the adjoint. The reduced Hessian gets the state from the state equation alone.
 */
function rescueWeakControl(model: AnyProblem, task: ControlTask): void {
  const problem = asEvolution(model);
  if (!isWeakAt(model, task.monitor.best) || isFloating(problem)) return;
  task.warn('The state is tiny beside the target, so semismooth-newton with reduced-hessian took over.');
  try {
    const own = { ...task, point: task.start({}), given: {} };
    solveInControlSpace(model, stateChoice(problem), withSteps(own, 'reducedSteps'));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}

export const newtonFamily: ControlFamily = {
  problems: [linearQuadratic],
  treatments: [
    treatment(linearQuadratic, 'all-at-once', {
      treats: () => OPERATORS,
      fill: fillSystem,
      solve: solveActiveSet,
    }),
    treatment(linearQuadratic, 'active-set', {
      treats: () => [...OPERATORS, 'controlBounds'],
      fill: fillSystem,
      solve: solveActiveSet,
    }),
    treatment(linearQuadratic, 'moreau-yosida', {
      treats: ({ penalty }) => [...OPERATORS, 'stateBounds', ...(penalty ? [] : ON_CONTROL)],
      fill: (spec, model) =>
        givenAmong(penaltyOptions, spec)
          ? fillSystem({ penalty: 1e-6, schur: model.isLumped ? 'matching' : 'consistent', ...spec }, model)
          : spec,
      solve(model, spec, task) {
        task.details.solved = spec.penalty ? 'penalised' : 'constrained';
        if (!spec.penalty) return solveDual(model, stiffnessChoice(model.K, 1), task);
        return solvePenalised(model, spec, task);
      },
    }),
    treatment(linearQuadratic, 'semismooth-newton', semismooth),
    treatment(timeDependent, 'semismooth-newton', semismooth),
  ],
  rescues: [linearQuadratic, timeDependent].map(({ type }) => ({ problem: type, rescue: rescueWeakControl })),
  choices: [
    choice(linearQuadratic, () => ({ type: 'semismooth-newton' })),
    choice(timeDependent, () => ({ type: 'semismooth-newton' })),
  ],
};
