// The reduced Hessian and the factors of the whole system, which take any observation and any control.
import { InputError } from '../../data/errors.js';
import { digest, pack } from '../../formats/pack.js';
import { restartedGmres } from '../../numerics/control/kkt/blocks.js';
import type { LowRank } from '../../numerics/control/kkt/low-rank.js';
import { directStep } from '../../numerics/control/kkt/newton-step.js';
import {
  dominantPart,
  reducedActiveSet,
  type ReducedSpace,
} from '../../numerics/control/kkt/reduced-hessian.js';
import { type KktOutcome, type KktSolver, withFallback } from '../../numerics/control/kkt/solver.js';
import { type ActiveSetSystem, assembleActiveSet } from '../../numerics/control/kkt/systems.js';
import { type DualPathStep, followDualPath } from '../../numerics/control/methods/dual-path.js';
import { iterateInSmallSpace } from '../../numerics/control/methods/small-space.js';
import { type AnyProblem, asEvolution, type Evolution } from '../../numerics/control/problems/evolution.js';
import type { Ending, Run } from '../../numerics/control/shared/monitor.js';
import { denseCopy } from '../../numerics/dense/array.js';
import { factorise } from '../../numerics/direct/factorise.js';
import { cg } from '../../numerics/krylov/cg.js';
import { innerSolve } from '../../numerics/monitor/inner-solve.js';
import { adjoint } from '../../numerics/operators/algebra.js';
import type { Operator } from '../../numerics/operators/operator.js';
import { MatrixProperties } from '../../numerics/properties/matrix-properties.js';
import { lazily } from '../../runtime/arena.js';
import { asSetup } from '../../runtime/supervision.js';
import type { AnySpec } from '../../schema/nested.js';
import { isFloating, reducedFallsBack, samplingFor } from './factorise-or-iterate.js';
import type { ControlContext, ControlTask } from './family.js';
import { inverter } from './inner-solvers.js';

const INACCURATE = 1e-5;
const STATE_SOLVE = { tolerance: 1e-13, maxIterations: 300 };

function singularState(): InputError {
  return new InputError(
    'singular-state-equation',
    'The state equation has no unique solution, which reduced-hessian needs: K is singular. Give problem.boundary a Dirichlet or Robin part on every body, ' +
      'correct problem.stiffness, or use interior-point with the preconditioner direct.',
  );
}

/** `spec` is a preconditioner for K, or in time for the matrix of one step. */
export function reducedSpace(problem: Evolution, spec: AnySpec, context: ControlContext): ReducedSpace {
  const { block: K, weights } = problem.K;
  const isFactorised = spec.type === 'direct' && !('matrix' in spec);
  const inverse = asSetup((): Operator => {
    if (isFloating(problem)) throw singularState();
    if (isFactorised) {
      const { factors } = factorise(K);
      if (factors.rankDeficiency > 0) throw singularState();
      return factors;
    }
    const P = inverter(spec, 'stiffnessPreconditioner', context)(K);
    const iteration =
      K.hermitian && P.hermitian && P.positiveDefinite !== false && new MatrixProperties(K).mayBeDefinite
        ? cg
        : restartedGmres(40);
    const transposed = lazily(() => iteration(adjoint(K), adjoint(P)));
    return innerSolve(K, iteration(K, P), STATE_SOLVE, K.hermitian ? undefined : transposed);
  });
  return {
    problem,
    inverse: weights.length > 1 ? problem.K.sweep(weights.map(() => inverse)) : inverse,
    sampling: samplingFor(problem, isFactorised),
  };
}

/**
 * The sampled part of the Hessian depends on no target, source or bound, so a job with a start takes it from an
 * earlier job if it can. One without a start samples, and leaves a copy if that took more than one block.
 */
function sharedPart(
  space: ReducedSpace,
  stiffness: AnySpec,
  isWarm: boolean,
  { cached }: ControlContext,
): LowRank {
  const {
    problem: { K, Q, B, R, controlCost },
    sampling,
  } = space;
  const matrices = [K, Q, B, R].map(({ block, weights, previous }) => [block.csr, weights, previous?.csr]);
  const key = (): string => `hessian ${digest(pack([matrices, controlCost, stiffness, sampling]))}`;
  if (isWarm) return cached(key(), () => dominantPart(space));
  const part = dominantPart(space);
  if (part.V.cols > sampling.width) cached(key(), () => ({ ...part, V: denseCopy(part.V) }));
  return part;
}

/** Turns from the reduced Hessian to factors where CG is slow, and says so. */
export function leavesReduced(
  problem: Evolution,
  { warn }: ControlContext,
): (outcome: KktOutcome) => boolean {
  let refusedAt = 0;
  return (outcome) => {
    // To ask takes an analysis of the whole system, so it is asked again only after a solve twice as long.
    if (outcome.iterations < 2 * refusedAt) return false;
    if (reducedFallsBack(problem, outcome)) {
      warn('CG on the reduced Hessian was slow, so the Newton systems were factorised from there on.');
      return true;
    }
    refusedAt = outcome.iterations;
    return false;
  };
}

/** The dual Newton method, without any state bounds. Without `stiffness` each Newton system is factorised. */
export function solveInControlSpace(
  given: AnyProblem,
  stiffness: AnySpec | undefined,
  task: ControlTask & Run<DualPathStep>,
): Ending | undefined {
  const problem = asEvolution({ ...given, stateBounds: undefined });
  const { point, monitor } = task;
  const isWarm = task.given.control !== undefined;
  const direct: KktSolver<ActiveSetSystem> = (system) =>
    directStep({ assemble: () => assembleActiveSet(problem, system) });
  if (!stiffness) return followDualPath(problem, { solver: direct, gain: () => 0 }, isWarm, task);
  const space = reducedSpace(problem, stiffness, task);
  const part = sharedPart(space, stiffness, isWarm, task);
  task.details.hessianRank = part.V.cols;
  iterateInSmallSpace(space, part, isWarm, task);
  if (monitor.finished) return undefined;
  // The adjoint was solved for, so it misses its equation only if K is singular but for rounding.
  if (!(monitor.assess(point).optimality.adjoint < INACCURATE)) return undefined;
  const solver = withFallback(reducedActiveSet(space, part.V), direct, leavesReduced(problem, task));
  return followDualPath(
    problem,
    { solver, gain: () => Math.sqrt(part.largest * problem.controlCost) },
    true,
    task,
  );
}
