import { entryCount } from '../../data/arrays.js';
import { float64, lazily } from '../../runtime/arena.js';
import { conjugateOf } from '../kernels/vector.js';
import { chebyshevWeights } from '../krylov/chebyshev.js';
import { CycleMatrix } from './cycle-matrix.js';
import type { Level } from './level.js';
import * as kernels from '../kernels/wrappers.generated.js';

export interface Sweep {
  /** Before or after the coarse correction. */
  stage: 'pre' | 'post';
  /** From 0 within its stage. */
  index: number;
  b: Float64Array;
  /** The iterate, or undefined for zero. */
  x: Float64Array | undefined;
  /** Receives the next iterate. Until then it holds the one before x, if this stage made x from one. */
  y: Float64Array;
  columns: number;
}

/** The sweeps after the coarse correction are the adjoint of those that `adjoint()` makes before it. */
export interface Smoother {
  /** The level's matrix as the sweeps read it. The cycle's residual must come from the same. */
  readonly matrix: CycleMatrix;
  readonly sweeps: number;
  sweep(sweep: Sweep): void;
  adjoint(): Smoother;
  /** The same sweeps on packed blocks, for a real matrix. */
  packed?(): Smoother;
}

/** Builds a smoother from a matrix and the reciprocals of its diagonal, and its adjoint from theirs. */
function withAdjoint(
  A: CycleMatrix,
  d: Float64Array,
  sweeps: number,
  sweeper: (A: CycleMatrix, d: Float64Array) => Smoother['sweep'],
): Smoother {
  const adjoint = lazily(() => withAdjoint(A.adjoint(), conjugateOf(A.field, d), sweeps, sweeper));
  const packed = (): Smoother => withAdjoint(A.packed(), d, sweeps, sweeper);
  return { matrix: A, sweeps, sweep: sweeper(A, d), adjoint, packed };
}

/** Sweep k adds `add` D^-1 r and `keep` times the step before it. */
function polynomial(level: Level, weights: { keep: number; add: number }[]): Smoother {
  return withAdjoint(level.operator, level.inverseDiagonal, weights.length, (A, d) => (sweep) => {
    const { stage, index, b, x, y, columns } = sweep;
    const { keep, add } = weights[index];
    const relaxation = { d, gain: add, own: 1 + keep, old: stage === 'pre' && index === 1 ? 0 : -keep };
    A.relax(relaxation, b, x, y, columns);
  });
}

/** By default the weight is 0.8 where the spectral radius of D^-1 A is 2, and follows that radius. */
export function jacobiSmoother(level: Level, sweeps: number, omega = 1.6 / level.radius()): Smoother {
  return polynomial(level, Array(sweeps).fill({ keep: 0, add: omega }));
}

/** Adams, Brezina, Hu and Tuminaro, "Parallel multigrid smoothing: polynomial versus Gauss-Seidel". */
export function chebyshevSmoother(level: Level, sweeps: number): Smoother {
  const upper = level.radius();
  // A higher degree can damp a wider part of the spectrum. One that grew with its square would be damped no better.
  const stream = chebyshevWeights([upper / Math.min(2 + 1.5 * sweeps ** 2, 4 * sweeps), upper]);
  return polynomial(
    level,
    Array.from({ length: sweeps }, () => stream.next().value),
  );
}

const LEAST_PART_ENTRIES = 2 ** 17;
const MOST_PARTS = 16;

/**
 * Forward sweeps before the coarse correction and backward ones after it. A large matrix is swept in a number of
 * parts at once that depends on its size alone.
 */
export function gaussSeidelSmoother(level: Level, sweeps: number): Smoother {
  const { matrix, hermitian, inverseDiagonal } = level;
  const wanted = Math.min(MOST_PARTS, Math.max(1, entryCount(matrix) / LEAST_PART_ENTRIES));
  const parts = { count: matrix.rows, grain: Math.ceil(matrix.rows / 2 ** Math.floor(Math.log2(wanted))) };
  const exact = level.operator.rounded ? new CycleMatrix(matrix, false, hermitian) : level.operator;
  const damped = float64(inverseDiagonal.length);
  kernels.dampForSweeps(parts, matrix, hermitian, inverseDiagonal, damped);
  return withAdjoint(exact, damped, sweeps, (A, d) => ({ stage, b, x, y, columns }) => {
    const vectors = [d, stage === 'pre', b, x, y] as const;
    if (A.isRealBlock(columns)) kernels.sweepBlock(parts, ...A.blockArguments(columns), ...vectors);
    else kernels.gaussSeidelSweep(parts, A.exact, ...vectors, columns);
  });
}
