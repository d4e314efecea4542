// Every choice of control between factors and an iteration.
import type { CsrMatrix } from '../../data/arrays.js';
import { assembleControl } from '../../numerics/control/methods/interior/control.js';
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
