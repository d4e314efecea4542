// The active-set and Newton methods for linear-quadratic problems.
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
import { type Ending, worstResidual } from '../../numerics/control/shared/monitor.js';
import { completeStart } from '../../numerics/control/shared/start.js';
import { penaltyOptions, primalOptions } from '../../schema/control/newton.js';
import type { AnySpec } from '../../schema/nested.js';
import { stiffnessChoice } from './factorise-or-iterate.js';
import {
  choice,
  type ControlFamily,
  type ControlMethodOf,
  type ControlTask,
  type Feature,
  givenAmong,
  treatment,
  withSteps,
} from './family.js';
import { dualSolvers, fillSystem, inverter, stiffnessSolve, systemOptions } from './inner-solvers.js';
import { tryInteriorPoint } from './interior-point.js';
import { linearQuadratic, type LinearQuadraticModel as Model } from './linear-quadratic.js';
import { conflict } from './nodal.js';
import { solvePenalised } from './penalised.js';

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

function fillSemismooth(spec: ControlMethodOf<'semismooth-newton'>, model: Model): typeof spec {
  const primalOption = givenAmong(primalOptions, spec);
  const { formulation = primalOption ? 'reduced' : 'dual', forcing = 'fixed' } = spec;
  const { stiffnessPreconditioner = stiffnessChoice(model.K, formulation === 'dual' ? 1 : 3) } = spec;
  if (formulation !== 'dual') {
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
  if (!primalOption) return { ...spec, formulation, stiffnessPreconditioner };
  throw conflict(`method.${primalOption} does not go with the formulation dual. Leave one out.`);
}

function solveSemismooth(
  model: Model,
  spec: ControlMethodOf<'semismooth-newton'>,
  task: ControlTask,
): Ending | undefined {
  const { point, given, monitor, details } = task;
  try {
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
    Object.assign(details, { zeros, zeroShare: zeros / model.size });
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
    treatment(linearQuadratic, 'semismooth-newton', {
      treats: ({ formulation }) => [
        ...ON_CONTROL,
        ...(formulation === 'dual' ? OPERATORS : ['controlMatrix' as const]),
      ],
      fill: fillSemismooth,
      solve: solveSemismooth,
    }),
  ],
  choices: [choice(linearQuadratic, () => ({ type: 'semismooth-newton' }))],
};
