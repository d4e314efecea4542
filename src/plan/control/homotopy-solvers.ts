// The six inner solvers of the sequential homotopy method, from their options.
import {
  inverseByChebyshev,
  inverseByCycles,
  krylovSystems,
} from '../../numerics/control/kkt/homotopy-krylov.js';
import { directStepper, type Stepper } from '../../numerics/control/methods/homotopy/corrector.js';
import { type Tracking, trackingProgram } from '../../numerics/control/problems/nonlinear/tracking.js';
import type { AnySpec } from '../../schema/nested.js';
import type { ControlContext, ControlMethodOf } from './family.js';
import { DEFINITE, inverter } from './inner-solvers.js';
import { conflict } from './nodal.js';

export type HomotopySpec = ControlMethodOf<'sequential-homotopy'>;
type InnerSolver = NonNullable<HomotopySpec['innerSolver']>;

const DIRECT = { type: 'direct' };
// The paper takes two and four cycles. They save too few Krylov steps to repay their cost.
const SCHUR_CYCLE = { type: 'amg' };
const MATCHING_CYCLE = { type: 'amg', smoother: 'jacobi', sweeps: 2, omega: 0.7 };
/** For MINRES. The norm that GMRES minimises says too little of the step's error to stop it early. */
const SECOND_TOLERANCE = 1e-3;

const BLOCKS: Record<InnerSolver, { schurPreconditioner?: AnySpec; matchingPreconditioner?: AnySpec }> = {
  direct: {},
  basic: { schurPreconditioner: DIRECT },
  matching: { schurPreconditioner: DIRECT, matchingPreconditioner: DIRECT },
  'matching-amg': { schurPreconditioner: SCHUR_CYCLE, matchingPreconditioner: DIRECT },
  'decomposition-free': { schurPreconditioner: SCHUR_CYCLE, matchingPreconditioner: MATCHING_CYCLE },
  triangular: { schurPreconditioner: SCHUR_CYCLE, matchingPreconditioner: MATCHING_CYCLE },
};

export function withInnerSolver(spec: HomotopySpec, innerSolver: InnerSolver): HomotopySpec {
  const blocks = BLOCKS[innerSolver];
  for (const option of ['schurPreconditioner', 'matchingPreconditioner'] as const) {
    if (!spec[option] || blocks[option]) continue;
    throw conflict(
      `method.${option} does not go with the innerSolver ${innerSolver}. Leave it out, or use matching.`,
    );
  }
  if (spec.firstSchur && innerSolver === 'direct')
    throw conflict(
      'method.firstSchur does not go with the innerSolver direct. Leave it out, or use matching.',
    );
  return { ...blocks, ...spec, innerSolver };
}

/** From a specification that has been filled in. */
export function trackingStepper(problem: Tracking, spec: HomotopySpec, context: ControlContext): Stepper {
  const { innerSolver, schurPreconditioner, matchingPreconditioner } = spec;
  const program = trackingProgram(problem);
  if (innerSolver === 'direct') return directStepper(program, spec.augmentation!);
  const factorises = innerSolver !== 'decomposition-free' && innerSolver !== 'triangular';
  const isTriangular = innerSolver === 'triangular';
  const exactly = inverter(DIRECT, 'innerSolver', context);
  return {
    program,
    augmentation: spec.augmentation!,
    secondTolerance: isTriangular ? undefined : SECOND_TOLERANCE,
    riesz: factorises
      ? exactly(program.MY)
      : inverseByCycles(program.MY, inverter(SCHUR_CYCLE, 'innerSolver', context, DEFINITE)(program.MY)),
    linearise: krylovSystems(problem, {
      form: isTriangular ? 'lower' : 'diagonal',
      firstSchur: spec.firstSchur,
      leading: factorises ? exactly : inverseByChebyshev,
      schur: inverter(schurPreconditioner!, 'schurPreconditioner', context, DEFINITE),
      matching: matchingPreconditioner && inverter(matchingPreconditioner, 'matchingPreconditioner', context),
    }),
  };
}
