// How the interior point method solves the Newton systems of a control problem.
import { factorisedBarrier } from '../../numerics/control/kkt/factorised.js';
import { krylovBarrier, type KrylovOptions } from '../../numerics/control/kkt/interior-krylov.js';
import { reducedBarrier } from '../../numerics/control/kkt/reduced-hessian.js';
import { type Inverter, type KktOutcome, withFallback } from '../../numerics/control/kkt/solver.js';
import { assembleControl } from '../../numerics/control/kkt/systems.js';
import type { BarrierSolver } from '../../numerics/control/methods/interior/program.js';
import type { Evolution } from '../../numerics/control/problems/evolution.js';
import { chebyshevStepsFor, massInverse } from '../../numerics/control/problems/mass.js';
import { factorise } from '../../numerics/direct/factorise.js';
import { adjoint } from '../../numerics/operators/algebra.js';
import { lazily } from '../../runtime/arena.js';
import { asSetup } from '../../runtime/supervision.js';
import { krylovOptions } from '../../schema/control/interior-point.js';
import type { AnySpec } from '../../schema/nested.js';
import {
  barrierFactorChoice,
  barrierFactorises,
  beatsSlowKrylov,
  placedBarrierChoice,
  stateChoice,
  systemFits,
} from './factorise-or-iterate.js';
import { type ControlContext, type ControlMethodOf, givenAmong } from './family.js';
import { DEFINITE, inverter } from './inner-solvers.js';
import { conflict } from './nodal.js';
import { leavesReduced, reducedSpace } from './reduced-space.js';

type Spec = ControlMethodOf<'interior-point'>;

const MOST_CHEBYSHEV_STEPS = 500;
/** A Krylov solve that leaves more than this share of its residual has failed. */
const FAILED = 1e-3;
const SLOW_STEPS = 200;

function defaultPreconditioner(problem: Evolution, option?: string): NonNullable<Spec['preconditioner']> {
  if (!problem.isDistributed) return option ? 'reduced-hessian' : placedBarrierChoice(problem);
  return !option && barrierFactorises(problem) ? 'direct' : 'block-triangular';
}

function fillReduced(spec: Spec, problem: Evolution): Spec {
  const { innerTolerance = 1e-6, stiffnessPreconditioner = stateChoice(problem), ...rest } = spec;
  const stray = givenAmong(krylovOptions, rest);
  if (stray)
    throw conflict(`method.${stray} does not go with the preconditioner reduced-hessian. Leave it out.`);
  return { ...rest, preconditioner: 'reduced-hessian', innerTolerance, stiffnessPreconditioner };
}

export function fillSolver(spec: Spec, problem: Evolution): Spec {
  const option = givenAmong(krylovOptions, spec);
  const { preconditioner = defaultPreconditioner(problem, option) } = spec;
  if (preconditioner === 'reduced-hessian') return fillReduced(spec, problem);
  if (preconditioner === 'direct') {
    if (!option) return { ...spec, preconditioner };
    throw conflict(`method.${option} does not go with the preconditioner direct. Leave one out.`);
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
    stiffnessPreconditioner: spec.stiffnessPreconditioner ?? barrierFactorChoice(problem),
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
    invertMass: massPreconditioner && inverter(massPreconditioner, 'massPreconditioner', context, DEFINITE),
    controlInverse: lazily(() =>
      B.block === M.block
        ? massInverse(M.block, filled.massSpectrum, filled.chebyshevSteps)
        : factorise(B.block).factors,
    ),
  };
}

/** From a filled specification. Once a Krylov solve is slow or fails it turns to factorisations, provided that one fits. */
export function barrierSolver(spec: Spec, problem: Evolution, context: ControlContext): BarrierSolver {
  const direct = lazily(() => asSetup(() => factorisedBarrier(assembleControl(problem))));
  const { innerTolerance: tolerance = 0 } = spec;
  if (spec.preconditioner === 'direct') return { setUp: direct(), tolerance };
  if (spec.preconditioner === 'reduced-hessian') {
    const reduced = reducedBarrier(reducedSpace(problem, spec.stiffnessPreconditioner!, context));
    return {
      setUp: withFallback(reduced, (system) => direct()(system), leavesReduced(problem, context)),
      tolerance,
    };
  }
  const [afterFailure, whenSlow] = [systemFits, beatsSlowKrylov].map((test) => lazily(() => test(problem)));
  const turns = ({ iterations, measure }: KktOutcome): boolean => {
    const factorises =
      measure <= Math.max(FAILED, tolerance) ? iterations > SLOW_STEPS && whenSlow() : afterFailure();
    if (factorises)
      context.warn(
        `A Krylov solve with ${spec.preconditioner} was slow or failed, so the Newton systems were factorised from there on.`,
      );
    return factorises;
  };
  const krylov = krylovBarrier(problem, krylovOptionsOf(spec, problem, context));
  return { setUp: withFallback(krylov, (system) => direct()(system), turns), tolerance };
}
