// How the interior point method solves the Newton systems of a control problem.
import type { Evolution } from '../../numerics/control/evolution.js';
import { assembleControl } from '../../numerics/control/interior/control.js';
import { directNewton } from '../../numerics/control/interior/direct.js';
import { krylovNewton, type KrylovOptions } from '../../numerics/control/interior/krylov.js';
import type { NewtonSolver } from '../../numerics/control/interior/program.js';
import { chebyshevStepsFor, massInverse } from '../../numerics/control/mass.js';
import { type Budget, factorisationCost, factorise } from '../../numerics/direct/factorise.js';
import { InputError } from '../../numerics/errors.js';
import { arenaUsage, lazily, scoped } from '../../numerics/kernels/arena.js';
import { asSetup } from '../../numerics/monitor/supervision.js';
import { SparseMatrix } from '../../numerics/sparse/matrix.js';
import { krylovOptions } from '../../schema/control/interior-point.js';
import type { ControlContext, ControlMethodOf } from './family.js';
import { inverter, stiffnessChoice } from './inner-solvers.js';

type Spec = ControlMethodOf<'interior-point'>;

/** A factorisation is the quicker while it takes no more operations than this for each unknown, or in all. */
const CHEAP_FLOPS = { each: 5e4, all: 1e8 };
/** It is not even assembled past so many entries of K. */
const CHEAP_ENTRIES = 1e6;
/** What assembling the whole system takes, for each entry of K. */
const BYTES_PER_ENTRY = 400;
const MOST_CHEBYSHEV_STEPS = 500;
/** A Krylov solve that leaves more than this share of its residual has failed. */
const FAILED = 1e-3;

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
  const flops = Math.max(CHEAP_FLOPS.all, CHEAP_FLOPS.each * 3 * problem.size);
  return problem.K.entries <= CHEAP_ENTRIES && factorisesWithin(problem, { flops });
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
  const step = {
    ...problem,
    size: problem.K.block.rows,
    K: problem.K.block,
    M: problem.M.block,
    B: problem.B.block,
  };
  return {
    innerTolerance: 1e-8,
    chebyshevSteps: Math.min(
      MOST_CHEBYSHEV_STEPS,
      Math.max(steps, chebyshevStepsFor(massSpectrum, accuracy)),
    ),
    ...spec,
    preconditioner,
    massSpectrum,
    stiffnessPreconditioner: spec.stiffnessPreconditioner ?? stiffnessChoice(step, 2),
  };
}

function krylovOptionsOf(spec: Spec, { M, B }: Evolution, context: ControlContext): KrylovOptions {
  const filled = spec as Required<Spec> & Pick<KrylovOptions, 'preconditioner'>;
  const { massPreconditioner } = spec;
  return {
    ...filled,
    invertFactor: inverter(filled.stiffnessPreconditioner, 'stiffnessPreconditioner', context),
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

/** From a filled specification. Once a Krylov solve fails it turns to factorisations, provided that one fits. */
export function newtonSolver(spec: Spec, problem: Evolution, context: ControlContext): NewtonSolver {
  const direct = lazily(() => asSetup(() => directNewton(assembleControl(problem))));
  if (spec.preconditioner === 'direct') return direct();
  const options = krylovOptionsOf(spec, problem, context);
  const fits = lazily(() => factorisesWithin(problem, {}));
  let factorises = false;
  // The reordered form moves every control to meet the state equation, even one that is held.
  const whenHolding: KrylovOptions = options.preconditioner === 'reordered-triangular' ? { ...options, preconditioner: 'block-triangular' } : options;
  return (D, holds) => {
    const [byKrylov, byFactors] = [
      lazily(() => krylovNewton(problem, holds ? whenHolding : options, D)),
      lazily(() => direct()(D, holds)),
    ];
    return (rhs, step) => {
      if (factorises) return byFactors()(rhs, step);
      const { iterations, measure } = byKrylov()(rhs, step);
      if (measure <= Math.max(FAILED, options.innerTolerance) || !fits()) return iterations;
      factorises = true;
      context.warn(
        `A Krylov solve with ${spec.preconditioner} failed, so the Newton systems were factorised from there on.`,
      );
      return iterations + byFactors()(rhs, step);
    };
  };
}
