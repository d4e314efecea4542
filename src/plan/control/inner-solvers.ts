// The linear solvers inside the methods for linear-quadratic problems, chosen and built from their options.
import { InputError, locating } from '../../data/errors.js';
import type { Inverter, StiffnessSolve } from '../../numerics/control/kkt/inner.js';
import { directStep, krylovStep, withFallback } from '../../numerics/control/kkt/newton-step.js';
import type { ActiveSetOptions } from '../../numerics/control/methods/active-sets.js';
import {
  consistentSchur,
  matchingSchur,
  stiffnessSchur,
} from '../../numerics/control/methods/all-at-once.js';
import type { DualSolvers } from '../../numerics/control/methods/dual-path.js';
import type { LinearQuadratic, Operators } from '../../numerics/control/problems/linear-quadratic.js';
import { chebyshevStepsFor, massInverse } from '../../numerics/control/problems/mass.js';
import { MatrixProperties } from '../../numerics/properties/matrix-properties.js';
import { scoped } from '../../runtime/arena.js';
import { checkpoint, labelled } from '../../runtime/supervision.js';
import type { AnySpec } from '../../schema/nested.js';
import { isCheapToFactorise } from '../auto/candidates.js';
import type { Needs } from '../context.js';
import { requirePreconditioner } from '../soundness.js';
import type { ControlContext, ControlMethodOf } from './family.js';

type SystemSpec = Omit<ControlMethodOf<'moreau-yosida'>, 'type'>;

/** Up to so many nodes, factors cost next to nothing. */
const FEW_NODES = 3000;
const FEW_FOR_WHOLE_SYSTEM = 400;
/** A penalty takes many Krylov steps, so the whole system is factorised if K alone takes at most so many operations. */
const PENALISED_FLOPS = 1e9;
const CHEBYSHEV = { steps: 10, mostSteps: 500, accuracy: 0.05 };
const FIXED: Needs = { matrix: 'square', preconditioner: 'fixed' };

/** Multigrid where it is known to work, with so many cycles. */
export function stiffnessChoice({ K, size }: Operators, cycles: number): AnySpec {
  if (size <= FEW_NODES) return { type: 'direct' };
  const properties = new MatrixProperties(K);
  if (properties.elliptic && !properties.shifted && (K.hermitian || !isCheapToFactorise(properties, 1)))
    return { type: 'amg', cycles };
  return { type: properties.factorisesWithin(Infinity) ? 'direct' : 'auto' };
}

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

export function dualSolvers(
  { K, size, stateBounds }: LinearQuadratic,
  spec: AnySpec,
  context: ControlContext,
): DualSolvers {
  const invert = inverter(spec, 'stiffnessPreconditioner', context);
  const factorises = stateBounds
    ? new MatrixProperties(K).factorisesWithin(PENALISED_FLOPS)
    : size <= FEW_FOR_WHOLE_SYSTEM && spec.type === 'direct';
  return { invert, solve: factorises ? directStep : withFallback(krylovStep(invert)) };
}

export function fillSystem<Spec extends SystemSpec>(spec: Spec, problem: Operators): Spec {
  const { solver = 'minres', massSpectrum = [...problem.massSpectrum], massPreconditioner } = spec;
  if (massPreconditioner && (spec.chebyshevSteps ?? spec.massSpectrum))
    throw new InputError(
      'conflicting-options',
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
    stiffnessPreconditioner: spec.stiffnessPreconditioner ?? stiffnessChoice(problem, 2),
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
  return {
    solver: spec.solver!,
    scaling: spec.scaling ?? 1,
    innerTolerance: spec.innerTolerance!,
    innerStart: spec.innerStart!,
    preconditionedNorm: spec.penalty !== undefined,
    invertMass: massPreconditioner
      ? inverter(massPreconditioner, 'massPreconditioner', context, {
          matrix: 'definite',
          preconditioner: 'definite',
        })
      : (M) => massInverse(M, massSpectrum, chebyshevSteps),
    schur:
      spec.schur === 'stiffness'
        ? stiffnessSchur(invert(problem.K))
        : (spec.schur === 'consistent' ? consistentSchur : matchingSchur)(invert),
  };
}
