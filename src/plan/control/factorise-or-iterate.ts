// Every choice of control between factors and an iteration. Each prices both by the model of ../cost.
import { type CsrMatrix, entryCount } from '../../data/arrays.js';
import { saddlePointMatrix, twoByTwo } from '../../numerics/control/kkt/blocks.js';
import type { Sampling } from '../../numerics/control/kkt/low-rank.js';
import type { KktOutcome } from '../../numerics/control/kkt/solver.js';
import { assembleControl } from '../../numerics/control/kkt/systems.js';
import {
  type AnyProblem,
  asEvolution,
  type Evolution,
  inTime,
  SpaceTime,
} from '../../numerics/control/problems/evolution.js';
import { floatingNode } from '../../numerics/control/problems/floating.js';
import type { FlowModel } from '../../numerics/control/problems/flow.js';
import type { LinearQuadratic, Operators } from '../../numerics/control/problems/linear-quadratic.js';
import { factorisationCost } from '../../numerics/direct/factorise.js';
import { analysisWork } from '../../numerics/direct/work.js';
import { MatrixProperties } from '../../numerics/properties/matrix-properties.js';
import { joinBlocks } from '../../numerics/sparse/algebra.js';
import { SparseMatrix } from '../../numerics/sparse/matrix.js';
import { arenaUsage, scoped } from '../../runtime/arena.js';
import type { AnySpec } from '../../schema/nested.js';
import { FactorPrice, factorsBeat } from '../cost/factor-price.js';
import { CERTAINTY, iterationWork, productWork } from '../cost/prices.js';

/** Krylov steps that a Newton system is expected to take. Bounds on the state slow them down. */
const STEPS = { barrier: 20, stateBounds: 60, bothBounds: 300, homotopy: 160, state: 20 };
/** How often a set-up of K is applied: a matching factor, a block of a sweep through time, and K in the reduced Hessian. */
const USES = { matching: 20, sweep: 60, reduced: 100 };
/** The cycles that stand for one solve with factors where multigrid converges slowly. */
const SLOW_CYCLES = 20;
/** Up to these numbers of nodes, the factors of K and of the whole system cost next to nothing. */
const FEW_NODES = { stiffness: 3000, whole: 400 };
/** What assembling the whole system takes for each entry of K, in bytes and in work. */
const ASSEMBLY = { bytes: 400, work: 500 };
/** A product with the reduced Hessian by factors, in products with K. In a block, a column takes a quarter of that. */
const REDUCED_PRODUCT = 60;
/** The work of a dense operation. */
const DENSE_FLOP = 0.1;
const BLOCK_WIDTH = 16;
const MAX_RANK = 1024;
const SLOW_CG_STEPS = 50;
/** Past this many velocities, factorising an Oseen matrix costs more than the further steps of the triangular form. */
const MAX_NESTED_VELOCITIES = 100_000;

const fits = (K: SparseMatrix): boolean => new MatrixProperties(K).factorisesWithin(Infinity);

function suitsMultigrid(K: SparseMatrix): boolean {
  const { elliptic, shifted } = new MatrixProperties(K);
  return elliptic && !shifted;
}

/** Whether factors that are applied `uses` times cost less than multigrid with `cycles` for each use. */
const beatsCycles = (K: SparseMatrix, uses: number, cycles: number): boolean =>
  new FactorPrice(K, uses).isBelow(iterationWork(K, 'amg', uses * cycles)) !== undefined;

/** For the matching factor. Multigrid is less sure of a K that is not symmetric. */
export function stiffnessChoice(K: SparseMatrix, cycles: number): AnySpec {
  if (K.rows <= FEW_NODES.stiffness) return { type: 'direct' };
  if (
    suitsMultigrid(K) &&
    (K.hermitian || !factorsBeat(K, iterationWork(K, 'amg', SLOW_CYCLES * USES.matching), USES.matching))
  )
    return { type: 'amg', cycles };
  return { type: fits(K) ? 'direct' : 'auto' };
}

/** A Krylov solve of a whole Newton system with multigrid on its blocks. A step has four products and two cycles. */
const krylovWork = (K: SpaceTime, steps: number): number =>
  K.weights.length * iterationWork(K.block, 'blocks', 3 * steps);

/** Whether a whole Newton system can be factorised in half the free memory, and for less than `work`. */
function wholeBeats(K: SpaceTime, assemble: () => CsrMatrix, work = Infinity): boolean {
  const bytes = arenaUsage().available / 2;
  if (ASSEMBLY.bytes * K.entries > bytes || ASSEMBLY.work * K.entries > work + CERTAINTY) return false;
  return scoped(() => {
    const whole = new SparseMatrix(assemble());
    // The analysis serves every later system, so it does not count.
    const allowed = work + analysisWork(entryCount(whole.csr), whole.rows);
    return (
      (work === Infinity || factorsBeat(whole, allowed, 3)) &&
      factorisationCost(whole, { bytes }) !== undefined
    );
  });
}

const systemBeats = (problem: Evolution, work?: number): boolean =>
  wholeBeats(problem.K, () => assembleControl(problem), work);

/** For when a Krylov solve has failed. */
export const systemFits = (problem: AnyProblem): boolean => systemBeats(asEvolution(problem));

/** A penalty on the state takes many Krylov steps. */
export function dualFactorises(problem: LinearQuadratic, stiffness: AnySpec): boolean {
  if (!problem.stateBounds) return problem.size <= FEW_NODES.whole && stiffness.type === 'direct';
  return beatsSlowKrylov(asEvolution(problem));
}

export const beatsSlowKrylov = (problem: Evolution): boolean =>
  systemBeats(problem, krylovWork(problem.K, STEPS.bothBounds));

/** A barrier step solves twice with each matrix. */
export function barrierFactorises(problem: Evolution): boolean {
  const { K, stateBounds, controlBounds, sparsityCost } = problem;
  const steps = !stateBounds
    ? STEPS.barrier
    : controlBounds || sparsityCost > 0
      ? STEPS.bothBounds
      : STEPS.stateBounds;
  return systemBeats(problem, krylovWork(K, 2 * steps));
}

/** For the matching factor. Multigrid copes less well with the jumps that state bounds put on the diagonal. */
export function barrierFactorChoice({ K: { block: K }, size, stateBounds }: Evolution): AnySpec {
  return stateBounds && size === K.rows && beatsCycles(K, 4 * STEPS.stateBounds, SLOW_CYCLES)
    ? { type: 'direct' }
    : stiffnessChoice(K, 2);
}

export function homotopyChoice(problem: Operators): 'direct' | 'decomposition-free' | 'matching' {
  const { K, M } = problem;
  const whole = (): CsrMatrix =>
    saddlePointMatrix(
      twoByTwo(M.csr, null, null, M.csr),
      joinBlocks([[K.csr, M.csr]], [K.rows], [K.rows, K.rows]),
      M.csr,
    );
  if (wholeBeats(inTime(K), whole, krylovWork(inTime(K), STEPS.homotopy))) return 'direct';
  return suitsMultigrid(K) && K.hermitian ? 'decomposition-free' : 'matching';
}

/** For the matrix of one species in one time step. */
export function sweepChoice(block: SparseMatrix): AnySpec {
  const iterates =
    block.rows > FEW_NODES.stiffness &&
    new MatrixProperties(block).elliptic &&
    !beatsCycles(block, USES.sweep, 4);
  return { type: iterates ? 'amg' : 'direct' };
}

export function pressureChoice({ K, pressureMass, pressureStiffness }: FlowModel): 'triangular' | 'nested' {
  return K.rows > MAX_NESTED_VELOCITIES && pressureMass && pressureStiffness ? 'triangular' : 'nested';
}

/** Whether factors may tell if a matrix that a user sent is semidefinite: for no more than a solve would cost. */
export const isCheapToCheck = (Q: SparseMatrix): boolean =>
  factorsBeat(Q, iterationWork(Q, 'amg', USES.reduced));

/** The reduced Hessian needs K^-1, which does not exist if any one body floats. */
export const isFloating = ({ K }: Evolution): boolean =>
  new MatrixProperties(K.block).annihilatesConstants || floatingNode(K.block.csr) !== undefined;

/** For the reduced Hessian, each of whose solves with K is to full accuracy. */
export function stateChoice({ K: { block: K, weights } }: Evolution): AnySpec {
  const uses = USES.reduced * weights.length;
  if (suitsMultigrid(K) && !factorsBeat(K, iterationWork(K, 'amg', STEPS.state * uses), uses))
    return { type: 'amg' };
  return { type: fits(K) ? 'direct' : 'auto' };
}

const reducedWork = ({ K }: Evolution, products: number): number =>
  products * REDUCED_PRODUCT * K.weights.length * productWork(K.block);

/** Blocks pay with factors alone. The rank stops where its dense work in a Newton step passes that of five products. */
export function samplingFor(problem: Evolution, isFactorised: boolean): Sampling {
  const { size, controls } = problem;
  const room = arenaUsage().available / 8 / 8;
  const width = Math.max(1, Math.min(isFactorised ? BLOCK_WIDTH : BLOCK_WIDTH / 4, Math.floor(room / size)));
  const affordable = Math.sqrt((reducedWork(problem, 5) + CERTAINTY) / (2 * DENSE_FLOP * controls));
  return {
    width,
    maxRank: Math.ceil(Math.min(affordable, room / 2 / controls, isFactorised ? MAX_RANK : MAX_RANK / 16)),
  };
}

/** Under state bounds each barrier step samples the Hessian anew, at worst with a column for each control. */
export function placedBarrierChoice(problem: Evolution): 'direct' | 'reduced-hessian' {
  const sampled = problem.stateBounds ? Math.min(problem.controls, MAX_RANK) / 4 : 0;
  return isFloating(problem) || systemBeats(problem, reducedWork(problem, 4 + sampled))
    ? 'direct'
    : 'reduced-hessian';
}

/** Whether factors of the whole system cost less than a CG solve that failed, or took these steps. */
export function reducedFallsBack(problem: Evolution, { status, iterations }: KktOutcome): boolean {
  if (status !== 'converged') return systemFits(problem);
  return iterations >= SLOW_CG_STEPS && systemBeats(problem, reducedWork(problem, iterations));
}
