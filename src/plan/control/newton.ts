// The active-set and Newton methods for linear-quadratic problems.
import { InputError } from '../../data/errors.js';
import { completeStart } from '../../numerics/control/kkt/inner.js';
import { controlConstraint, CYCLING, iterateActiveSets } from '../../numerics/control/methods/active-sets.js';
import { followDualPath } from '../../numerics/control/methods/dual-path.js';
import {
  iterateSparseNewton,
  NO_DESCENT,
  type SparseNewtonOptions,
} from '../../numerics/control/methods/sparse-newton.js';
import { type Ending, worstResidual } from '../../numerics/control/shared/monitor.js';
import { penaltyOptions, primalOptions } from '../../schema/control/newton.js';
import type { AnySpec } from '../../schema/nested.js';
import {
  choice,
  type ControlFamily,
  type ControlMethodOf,
  type ControlTask,
  type Feature,
  treatment,
} from './family.js';
import {
  dualSolvers,
  fillSystem,
  inverter,
  stiffnessChoice,
  stiffnessSolve,
  systemOptions,
} from './inner-solvers.js';
import { tryInteriorPoint } from './interior-point.js';
import { linearQuadratic, type LinearQuadraticModel as Model } from './linear-quadratic.js';
import { solvePenalised } from './penalised.js';

const OPERATORS: Feature[] = ['consistentMass', 'controlMatrix'];
const ON_CONTROL: Feature[] = ['controlBounds', 'sparsityCost'];
/** A relative residual that is not one of rounding. */
const UNMET = 1e-3;

const givenAmong = (options: object, spec: object): string | undefined =>
  Object.keys(options).find((name) => name in spec);

/** The task, with a list of steps that the result shows. */
function withSteps<Step>(task: ControlTask, name = 'steps'): ControlTask & { steps: Step[] } {
  const steps: Step[] = (task.details[name] = []);
  return { ...task, steps };
}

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
  const solvers = dualSolvers(model, stiffnessChoice(model, 1), task);
  return followDualPath(model, solvers, true, withSteps(task, 'dualSteps'));
}

function solveActiveSet(
  model: Model,
  spec: Omit<ControlMethodOf<'active-set'>, 'type'>,
  task: ControlTask,
): Ending | undefined {
  const { point, given } = task;
  if (model.controlBounds) {
    if (!given.control)
      model.controlBounds.upper.forEach((upper, i) => upper < Infinity && (point.control[i] = upper));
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
  const { stiffnessPreconditioner = stiffnessChoice(model, formulation === 'dual' ? 1 : 3) } = spec;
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
  throw new InputError(
    'conflicting-options',
    `method.${primalOption} does not go with the formulation dual. Leave one out.`,
  );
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
    const ending = iterateSparseNewton(model, { ...spec, invert } as SparseNewtonOptions, withSteps(task));
    return ending === NO_DESCENT ? finishDually(model, 'The line search found no descent', task) : ending;
  } finally {
    const zeros = monitor.best.control.reduce((count, value) => count + Number(value === 0), 0);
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
        if (!spec.penalty) return solveDual(model, stiffnessChoice(model, 1), task);
        return solvePenalised(model, spec, withSteps(task));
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
