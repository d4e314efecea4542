// How the interior point method solves the Newton systems of a control problem.
import { InputError } from '../../data/errors.js';
import type { Inverter } from '../../numerics/control/kkt/inner.js';
import { directNewton } from '../../numerics/control/kkt/interior-direct.js';
import { krylovNewton, type KrylovOptions } from '../../numerics/control/kkt/interior-krylov.js';
import { assembleControl } from '../../numerics/control/methods/interior/control.js';
import type { NewtonSolver } from '../../numerics/control/methods/interior/program.js';
import type { Evolution } from '../../numerics/control/problems/evolution.js';
import { chebyshevStepsFor, massInverse } from '../../numerics/control/problems/mass.js';
import { type Budget, factorisationCost, factorise } from '../../numerics/direct/factorise.js';
import { adjoint } from '../../numerics/operators/algebra.js';
import { MatrixProperties } from '../../numerics/properties/matrix-properties.js';
import { SparseMatrix } from '../../numerics/sparse/matrix.js';
import { arenaUsage, lazily, scoped } from '../../runtime/arena.js';
import { asSetup } from '../../runtime/supervision.js';
import { krylovOptions } from '../../schema/control/interior-point.js';
import type { AnySpec } from '../../schema/nested.js';
import type { ControlContext, ControlMethodOf } from './family.js';
import { inverter, stiffnessChoice } from './inner-solvers.js';

type Spec = ControlMethodOf<'interior-point'>;

/** The operations for each unknown up to which a factorisation is the quicker. Bounds on the state slow Krylov down. */
const AFFORDABLE = { controlAlone: 2e4, stateAlone: 1e5, both: 1e6 };
/** So many operations cost next to nothing. */
const FEW_FLOPS = 1e8;
/** Past so many entries of K, the whole system is not even assembled to count them. */
const MOST_ENTRIES = 3e6;
/** What assembling the whole system takes, for each entry of K. */
const BYTES_PER_ENTRY = 400;
const MOST_CHEBYSHEV_STEPS = 500;
/** A Krylov solve that leaves more than this share of its residual has failed. */
const FAILED = 1e-3;
const SLOW_STEPS = 200;

export const krylovOptionOf = (spec: Spec): string | undefined =>
  Object.keys(krylovOptions).find((name) => name in spec);

function factorisesWithin(problem: Evolution, budget: Budget): boolean {
  const bytes = arenaUsage().available / 2;
  if (BYTES_PER_ENTRY * problem.K.entries > bytes) return false;
  return scoped(
    () => factorisationCost(new SparseMatrix(assembleControl(problem)), { ...budget, bytes }) !== undefined,
  );
}

function isCheapToFactorise(problem: Evolution): boolean {
  const { K, size, stateBounds, controlBounds, sparsityCost } = problem;
  const held = !stateBounds ? 'controlAlone' : controlBounds || sparsityCost > 0 ? 'both' : 'stateAlone';
  const flops = Math.max(FEW_FLOPS, AFFORDABLE[held] * 3 * size);
  return K.entries <= MOST_ENTRIES && factorisesWithin(problem, { flops });
}

/** Multigrid copes less well with the jumps that state bounds put on the diagonal. */
function factorChoice(problem: Evolution): AnySpec {
  const [K, M, B] = [problem.K.block, problem.M.block, problem.B.block];
  const isOneStep = problem.size === K.rows;
  if (problem.stateBounds && isOneStep && new MatrixProperties(K).factorisesWithin(AFFORDABLE.both * K.rows))
    return { type: 'direct' };
  return stiffnessChoice({ ...problem, size: K.rows, K, M, B }, 2);
}

export function fillSolver(spec: Spec, problem: Evolution): Spec {
  const option = krylovOptionOf(spec);
  const { preconditioner = !option && isCheapToFactorise(problem) ? 'direct' : 'block-triangular' } = spec;
  if (preconditioner === 'direct') {
    if (!option) return { ...spec, preconditioner };
    throw new InputError(
      'conflicting-options',
      `method.${option} does not go with the preconditioner direct. Leave one out.`,
    );
  }
  const { massSpectrum = [...problem.massSpectrum] } = spec;
  const [steps, accuracy] = preconditioner === 'reordered-triangular' ? [20, 1e-5] : [5, 0.1];
  return {
    innerTolerance: 1e-6,
    matching: problem.B.block === problem.M.block && problem.K.block.hermitian ? 'diagonal' : 'full',
    chebyshevSteps: Math.min(
      MOST_CHEBYSHEV_STEPS,
      Math.max(steps, chebyshevStepsFor(massSpectrum, accuracy)),
    ),
    ...spec,
    preconditioner,
    massSpectrum,
    stiffnessPreconditioner: spec.stiffnessPreconditioner ?? factorChoice(problem),
  };
}

/** The barrier scales the factor's columns over many orders. Multigrid bears that only in rows, so it gets the adjoint. */
function factorInverter(spec: AnySpec, context: ControlContext): Inverter {
  const invert = inverter(spec, 'stiffnessPreconditioner', context);
  return spec.type === 'amg' && !('matrix' in spec) ? (F) => adjoint(invert(F.adjoint())) : invert;
}

function krylovOptionsOf(spec: Spec, { M, B }: Evolution, context: ControlContext): KrylovOptions {
  const filled = spec as Required<Spec> & Pick<KrylovOptions, 'preconditioner'>;
  const { massPreconditioner } = spec;
  return {
    ...filled,
    invertFactor: factorInverter(filled.stiffnessPreconditioner, context),
    invertMass:
      massPreconditioner &&
      inverter(massPreconditioner, 'massPreconditioner', context, {
        matrix: 'definite',
        preconditioner: 'definite',
      }),
    controlInverse: lazily(() =>
      B.block === M.block
        ? massInverse(M.block, filled.massSpectrum, filled.chebyshevSteps)
        : factorise(B.block).factors,
    ),
  };
}

/** From a filled specification. Once a Krylov solve is slow or fails it turns to factorisations, provided that one fits. */
export function newtonSolver(spec: Spec, problem: Evolution, context: ControlContext): NewtonSolver {
  const direct = lazily(() => asSetup(() => directNewton(assembleControl(problem))));
  if (spec.preconditioner === 'direct') return direct();
  const options = krylovOptionsOf(spec, problem, context);
  const fits = lazily(() => factorisesWithin(problem, {}));
  const isAffordable = lazily(() => factorisesWithin(problem, { flops: AFFORDABLE.both * 3 * problem.size }));
  let factorises = false;
  // The reordered form moves every control to meet the state equation, even one that is held.
  const whenHolding: KrylovOptions =
    options.preconditioner === 'reordered-triangular'
      ? { ...options, preconditioner: 'block-triangular' }
      : options;
  return (D, holds) => {
    const [byKrylov, byFactors] = [
      lazily(() => krylovNewton(problem, holds ? whenHolding : options, D)),
      lazily(() => direct()(D, holds)),
    ];
    return (rhs, step) => {
      if (factorises) return byFactors()(rhs, step);
      const { iterations, measure } = byKrylov()(rhs, step);
      const failed = !(measure <= Math.max(FAILED, options.innerTolerance));
      factorises = failed ? fits() : iterations > SLOW_STEPS && isAffordable();
      if (!factorises) return iterations;
      context.warn(
        `A Krylov solve with ${spec.preconditioner} was slow or failed, so the Newton systems were factorised from there on.`,
      );
      return iterations + byFactors()(rhs, step);
    };
  };
}
