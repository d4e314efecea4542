// The six inner solvers of the sequential homotopy method, from their options.
import { InputError } from '../../data/errors.js';
import { directStepper } from '../../numerics/control/kkt/homotopy-direct.js';
import { krylovSystems } from '../../numerics/control/kkt/homotopy-krylov.js';
import type { Stepper } from '../../numerics/control/methods/homotopy/corrector.js';
import { chebyshevStepsFor, massInverse } from '../../numerics/control/problems/mass.js';
import { type Tracking, trackingProgram } from '../../numerics/control/problems/nonlinear/tracking.js';
import { cg } from '../../numerics/krylov/cg.js';
import type { Interval } from '../../numerics/krylov/chebyshev.js';
import { innerSolve } from '../../numerics/monitor/inner-solve.js';
import type { Operator } from '../../numerics/operators/operator.js';
import { MatrixProperties } from '../../numerics/properties/matrix-properties.js';
import type { SparseMatrix } from '../../numerics/sparse/matrix.js';
import type { AnySpec } from '../../schema/nested.js';
import type { Needs } from '../context.js';
import type { ControlContext, ControlMethodOf } from './family.js';
import { inverter } from './inner-solvers.js';

export type HomotopySpec = ControlMethodOf<'sequential-homotopy'>;
type InnerSolver = NonNullable<HomotopySpec['innerSolver']>;

const DIRECT = { type: 'direct' };
// The paper takes two and four cycles. They save too few Krylov steps to repay their cost.
const SCHUR_CYCLE = { type: 'amg' };
const MATCHING_CYCLE = { type: 'amg', smoother: 'jacobi', sweeps: 2, omega: 0.7 };
const CHEBYSHEV = { mostSteps: 15, accuracy: 0.01 };
/** For MINRES. The norm that GMRES minimises says too little of the step's error to stop it early. */
const SECOND_TOLERANCE = 1e-3;
const DEFINITE: Needs = { matrix: 'definite', preconditioner: 'definite' };
/** A whole Newton system is factorised if one of its three blocks takes at most so many operations for each node. */
const FLOPS_PER_NODE = 2e4;

const BLOCKS: Record<InnerSolver, { schurPreconditioner?: AnySpec; matchingPreconditioner?: AnySpec }> = {
  direct: {},
  basic: { schurPreconditioner: DIRECT },
  matching: { schurPreconditioner: DIRECT, matchingPreconditioner: DIRECT },
  'matching-amg': { schurPreconditioner: SCHUR_CYCLE, matchingPreconditioner: DIRECT },
  'decomposition-free': { schurPreconditioner: SCHUR_CYCLE, matchingPreconditioner: MATCHING_CYCLE },
  triangular: { schurPreconditioner: SCHUR_CYCLE, matchingPreconditioner: MATCHING_CYCLE },
};

/** For a problem with this stiffness matrix. */
export function defaultInnerSolver(K: SparseMatrix): InnerSolver {
  const properties = new MatrixProperties(K);
  if (properties.factorisesWithin(FLOPS_PER_NODE * K.rows)) return 'direct';
  return properties.elliptic && !properties.shifted && K.hermitian ? 'decomposition-free' : 'matching';
}

export function withInnerSolver(spec: HomotopySpec, innerSolver: InnerSolver): HomotopySpec {
  const blocks = BLOCKS[innerSolver];
  for (const option of ['schurPreconditioner', 'matchingPreconditioner'] as const) {
    if (!spec[option] || blocks[option]) continue;
    throw new InputError(
      'conflicting-options',
      `method.${option} does not go with the innerSolver ${innerSolver}. Leave it out, or use matching.`,
    );
  }
  return { ...blocks, ...spec, innerSolver };
}

function inverseByCycles(energy: SparseMatrix, { builder }: ControlContext): Operator {
  const { operator } = builder(energy).preconditioner({ type: 'amg' }, DEFINITE);
  return innerSolve(energy, cg(energy, operator), { tolerance: 1e-10, maxIterations: 200 });
}

/** The block is nearly diagonal for as long as lambda is above the cost, and then a step or two do. */
function inverseByChebyshev(A1: SparseMatrix, spectrum: Interval): Operator {
  const steps = Math.min(CHEBYSHEV.mostSteps, chebyshevStepsFor(spectrum, CHEBYSHEV.accuracy));
  return massInverse(A1, spectrum, steps);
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
    riesz: factorises ? exactly(problem.energy) : inverseByCycles(problem.energy, context),
    linearise: krylovSystems(problem, {
      form: isTriangular ? 'lower' : 'diagonal',
      leading: factorises ? exactly : inverseByChebyshev,
      schur: inverter(schurPreconditioner!, 'schurPreconditioner', context, DEFINITE),
      matching: matchingPreconditioner && inverter(matchingPreconditioner, 'matchingPreconditioner', context),
    }),
  };
}
