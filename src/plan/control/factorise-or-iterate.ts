// Every choice of control between factors and an iteration.
import type { CsrMatrix } from '../../data/arrays.js';
import type { Sampling } from '../../numerics/control/kkt/low-rank.js';
import type { KktOutcome } from '../../numerics/control/kkt/solver.js';
import { assembleControl } from '../../numerics/control/kkt/systems.js';
import type { Evolution } from '../../numerics/control/problems/evolution.js';
import type { FlowModel } from '../../numerics/control/problems/flow.js';
import type { LinearQuadratic } from '../../numerics/control/problems/linear-quadratic.js';
import { factorisationCost } from '../../numerics/direct/factorise.js';
import { MatrixProperties } from '../../numerics/properties/matrix-properties.js';
import { SparseMatrix } from '../../numerics/sparse/matrix.js';
import { arenaUsage, scoped } from '../../runtime/arena.js';
import type { AnySpec } from '../../schema/nested.js';
import { isCheapToFactorise } from '../auto/candidates.js';

/** Up to these numbers of nodes, the factors of K and of the whole system cost next to nothing. */
const FEW_NODES = { stiffness: 3000, whole: 400 };
/** A penalty takes many Krylov steps, so the whole system is factorised if K alone takes at most 1e9 operations. */
const PENALISED_FLOPS = 1e9;
/** The operations for each unknown up to which a factorisation is the quicker. Bounds on the state slow Krylov down. */
const FLOPS_PER_UNKNOWN = { controlAlone: 2e4, stateAlone: 1e5, both: 1e6 };
const NEGLIGIBLE_FLOPS = 1e8;
/** Past this many entries of K, the whole system is not even assembled to count its operations. */
const MAX_ENTRIES = 3e6;
/** What assembling the whole system takes, for each entry of K. */
const BYTES_PER_ENTRY = 400;
/** For a block of a sweep through time: up to here, a solve with factors costs less than the cycles that would replace it. */
const SWEEP_FLOPS_PER_ENTRY = 1000;
/** The operations of a factorisation that take as long as 100 solves by multigrid, for each entry of K. */
const STATE_FLOPS_PER_ENTRY = 1e5;
/** The same for one product with the reduced Hessian by factors. */
const PRODUCT_FLOPS_PER_ENTRY = 400;
const BLOCK_WIDTH = 16;
const MAX_RANK = 1024;
const FEW_CONTROLS = 200;
const SLOW_CG_STEPS = 50;
/** Past this many velocities, factorising an Oseen matrix costs more than the further steps of the triangular form. */
const MAX_NESTED_VELOCITIES = 100_000;

/** Multigrid where it is known to work. */
export function stiffnessChoice(K: SparseMatrix, cycles: number): AnySpec {
  if (K.rows <= FEW_NODES.stiffness) return { type: 'direct' };
  const properties = new MatrixProperties(K);
  if (properties.elliptic && !properties.shifted && (K.hermitian || !isCheapToFactorise(properties, 1)))
    return { type: 'amg', cycles };
  return { type: properties.factorisesWithin(Infinity) ? 'direct' : 'auto' };
}

/** Whether a whole Newton system can be factorised in half the free memory, and within `flops`. */
export function factorsFit(assemble: () => CsrMatrix, entriesOfK: number, flops?: number): boolean {
  const bytes = arenaUsage().available / 2;
  return (
    BYTES_PER_ENTRY * entriesOfK <= bytes &&
    scoped(() => factorisationCost(new SparseMatrix(assemble()), { flops, bytes }) !== undefined)
  );
}

export function dualFactorises({ K, size, stateBounds }: LinearQuadratic, stiffness: AnySpec): boolean {
  return stateBounds
    ? new MatrixProperties(K).factorisesWithin(PENALISED_FLOPS)
    : size <= FEW_NODES.whole && stiffness.type === 'direct';
}

export function barrierFactorises(problem: Evolution): boolean {
  const { K, size, stateBounds, controlBounds, sparsityCost } = problem;
  const bounded = !stateBounds ? 'controlAlone' : controlBounds || sparsityCost > 0 ? 'both' : 'stateAlone';
  const flops = Math.max(NEGLIGIBLE_FLOPS, FLOPS_PER_UNKNOWN[bounded] * 3 * size);
  return K.entries <= MAX_ENTRIES && factorsFit(() => assembleControl(problem), K.entries, flops);
}

/** Whether to leave a Krylov method that has failed, or else is slow. */
export const barrierFallsBack = (problem: Evolution, hasFailed: boolean): boolean =>
  factorsFit(
    () => assembleControl(problem),
    problem.K.entries,
    hasFailed ? undefined : FLOPS_PER_UNKNOWN.both * 3 * problem.size,
  );

/** For the matching factor. Multigrid copes less well with the jumps that state bounds put on the diagonal. */
export function barrierFactorChoice({ K: { block: K }, size, stateBounds }: Evolution): AnySpec {
  const factorises =
    stateBounds && size === K.rows && new MatrixProperties(K).factorisesWithin(FLOPS_PER_UNKNOWN.both * size);
  return factorises ? { type: 'direct' } : stiffnessChoice(K, 2);
}

export function homotopyChoice(K: SparseMatrix): 'direct' | 'decomposition-free' | 'matching' {
  const properties = new MatrixProperties(K);
  if (properties.factorisesWithin(FLOPS_PER_UNKNOWN.controlAlone * K.rows)) return 'direct';
  return properties.elliptic && !properties.shifted && K.hermitian ? 'decomposition-free' : 'matching';
}

/** For the matrix of one species in one time step. */
export function sweepChoice(block: SparseMatrix): AnySpec {
  const properties = new MatrixProperties(block);
  return {
    type:
      properties.elliptic && !properties.factorisesWithin(SWEEP_FLOPS_PER_ENTRY * properties.entries)
        ? 'amg'
        : 'direct',
  };
}

export function pressureChoice({ K, pressureMass, pressureStiffness }: FlowModel): 'triangular' | 'nested' {
  return K.rows > MAX_NESTED_VELOCITIES && pressureMass && pressureStiffness ? 'triangular' : 'nested';
}

/** Whether factors may tell if a matrix that a user sent is semidefinite. */
export const isCheapToCheck = (Q: SparseMatrix): boolean => isCheapToFactorise(new MatrixProperties(Q), 1);

/** The reduced Hessian needs K^-1, which a body that floats does not have. */
export const isFloating = ({ K }: Evolution): boolean => new MatrixProperties(K.block).annihilatesConstants;

/** For the reduced Hessian, which solves with K some hundred times. */
export function stateChoice({ K: { block: K, weights } }: Evolution): AnySpec {
  const properties = new MatrixProperties(K);
  if (
    properties.factorisesWithin(
      NEGLIGIBLE_FLOPS + STATE_FLOPS_PER_ENTRY * properties.entries * weights.length,
    )
  )
    return { type: 'direct' };
  return properties.elliptic && !properties.shifted ? { type: 'amg' } : stiffnessChoice(K, 1);
}

/** Blocks pay with factors alone. The rank stops where its dense work in a Newton step passes that of 30 products. */
export function samplingFor({ K, size, controls }: Evolution, isFactorised: boolean): Sampling {
  const room = arenaUsage().available / 8 / 8;
  const width = Math.max(1, Math.min(isFactorised ? BLOCK_WIDTH : BLOCK_WIDTH / 4, Math.floor(room / size)));
  const affordable = Math.sqrt((30 * PRODUCT_FLOPS_PER_ENTRY * K.entries + NEGLIGIBLE_FLOPS) / controls);
  return {
    width,
    maxRank: Math.min(affordable, room / 2 / controls, isFactorised ? MAX_RANK : MAX_RANK / 16),
  };
}

/** Under state bounds each barrier step samples the Hessian anew, which few controls make cheap. */
export function placedBarrierChoice(problem: Evolution): 'direct' | 'reduced-hessian' {
  const { K, controls, stateBounds } = problem;
  if (isFloating(problem)) return 'direct';
  const sampled = stateBounds && controls > FEW_CONTROLS ? Math.min(controls, MAX_RANK) : 0;
  const flops = NEGLIGIBLE_FLOPS / 10 + sampled * PRODUCT_FLOPS_PER_ENTRY * K.entries;
  return factorsFit(() => assembleControl(problem), K.entries, flops) ? 'direct' : 'reduced-hessian';
}

/** Whether factors of the whole system cost less than a CG solve that failed, or took these steps. */
export function reducedFallsBack(problem: Evolution, { status, iterations }: KktOutcome): boolean {
  if (status === 'converged' && iterations < SLOW_CG_STEPS) return false;
  const { entries } = problem.K;
  return factorsFit(
    () => assembleControl(problem),
    entries,
    status === 'converged' ? iterations * PRODUCT_FLOPS_PER_ENTRY * entries : undefined,
  );
}
