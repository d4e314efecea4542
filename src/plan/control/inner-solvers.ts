// The linear solvers inside the methods for linear-quadratic problems, chosen and built from their options.
import { locating } from '../../data/errors.js';
import {
  allAtOnce,
  consistentSchur,
  hasBalancedUnits,
  matchingSchur,
  stiffnessSchur,
} from '../../numerics/control/kkt/all-at-once.js';
import { directStep, krylovStep } from '../../numerics/control/kkt/newton-step.js';
import {
  type Inverter,
  type KktOutcome,
  type KktSolver,
  withFallback,
} from '../../numerics/control/kkt/solver.js';
import { NewtonSystem } from '../../numerics/control/kkt/systems.js';
import type { ActiveSetOptions } from '../../numerics/control/methods/active-sets.js';
import { type DualSolvers, smoothGain } from '../../numerics/control/methods/dual-path.js';
import type { LinearQuadratic, Operators } from '../../numerics/control/problems/linear-quadratic.js';
import { chebyshevStepsFor, massInverse } from '../../numerics/control/problems/mass.js';
import type { StiffnessSolve } from '../../numerics/control/shared/start.js';
import { scoped } from '../../runtime/arena.js';
import { checkpoint, labelled } from '../../runtime/supervision.js';
import type { AnySpec } from '../../schema/nested.js';
import type { Needs } from '../context.js';
import { requirePreconditioner } from '../soundness.js';
import { dualFactorises, stiffnessChoice, systemFits } from './factorise-or-iterate.js';
import type { ControlContext, ControlMethodOf } from './family.js';
import { conflict } from './nodal.js';

type SystemSpec = Omit<ControlMethodOf<'moreau-yosida'>, 'type'>;

const CHEBYSHEV = { steps: 10, mostSteps: 500, accuracy: 0.05 };
export const DEFINITE: Needs = { matrix: 'definite', preconditioner: 'definite' };
const FIXED: Needs = { matrix: 'square', preconditioner: 'fixed' };

export function inverter(
  spec: AnySpec,
  option: string,
  { builder }: ControlContext,
  needs = FIXED,
): Inverter {
  return (matrix) =>
    locating(`method.${option}`, () => {
      const { operator } = builder(matrix).preconditioner(spec, needs);
      requirePreconditioner(operator, 'this method', needs);
      return operator;
    });
}

/** A start need not be exact, so any outcome will do. */
export function stiffnessSolve({ builder }: ControlContext): StiffnessSolve {
  return (A, b, x) => {
    const task = { b, x, columns: 1, tolerance: 1e-12, maxIterations: 500 };
    scoped(() =>
      labelled({ phase: 'start' }, () =>
        builder(A).with({ warnings: new Set() }).plan({ type: 'auto' }, { type: 'auto' }).solve(task),
      ),
    );
    checkpoint();
  };
}

export function dualSolvers(problem: LinearQuadratic, spec: AnySpec, context: ControlContext): DualSolvers {
  const invert = inverter(spec, 'stiffnessPreconditioner', context);
  const turns = ({ status }: KktOutcome): boolean => status !== 'converged' && systemFits(problem);
  const solver: KktSolver<NewtonSystem> = dualFactorises(problem, spec)
    ? directStep
    : withFallback<NewtonSystem>(krylovStep(invert), directStep, turns);
  return {
    gain: () => smoothGain(problem, invert),
    solver: ({ cost, free, L }) => solver(new NewtonSystem(problem, cost, free, L)),
  };
}

export function fillSystem<Spec extends SystemSpec>(spec: Spec, problem: Operators): Spec {
  const { solver = 'minres', massSpectrum = [...problem.massSpectrum], massPreconditioner } = spec;
  if (massPreconditioner && (spec.chebyshevSteps ?? spec.massSpectrum))
    throw conflict(
      'method.massPreconditioner does not go with chebyshevSteps or massSpectrum. Leave one out.',
    );
  const enough = Math.min(CHEBYSHEV.mostSteps, chebyshevStepsFor(problem.massSpectrum, CHEBYSHEV.accuracy));
  return {
    solver,
    schur: 'matching',
    innerTolerance: 1e-6,
    innerStart: 'previous',
    ...(solver === 'bramble-pasciak-cg' && { scaling: 0.9 }),
    ...(!massPreconditioner &&
      !problem.isLumped && { massSpectrum, chebyshevSteps: Math.max(CHEBYSHEV.steps, enough) }),
    ...spec,
    stiffnessPreconditioner: spec.stiffnessPreconditioner ?? stiffnessChoice(problem.K, 2),
  };
}

/** From a specification that `fillSystem` has filled. */
export function systemOptions(
  spec: SystemSpec,
  problem: Operators,
  context: ControlContext,
): ActiveSetOptions {
  const { massPreconditioner, massSpectrum = problem.massSpectrum, chebyshevSteps = CHEBYSHEV.steps } = spec;
  const invert = inverter(spec.stiffnessPreconditioner!, 'stiffnessPreconditioner', context);
  const solver = allAtOnce({
    solver: spec.solver!,
    scaling: spec.scaling ?? 1,
    preconditionedNorm: spec.penalty !== undefined || !hasBalancedUnits(problem),
    invertMass: massPreconditioner
      ? inverter(massPreconditioner, 'massPreconditioner', context, DEFINITE)
      : (M) => massInverse(M, massSpectrum, chebyshevSteps),
    schur:
      spec.schur === 'stiffness'
        ? stiffnessSchur(invert(problem.K))
        : (spec.schur === 'consistent' ? consistentSchur : matchingSchur)(invert),
  });
  return { solver, innerTolerance: spec.innerTolerance!, innerStart: spec.innerStart! };
}
