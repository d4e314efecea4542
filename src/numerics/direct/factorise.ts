// Sparse direct factorisation: what it would cost, and the thing itself.
import { entryCount } from '../../data/arrays.js';
import { formatBytes, InputError, MemoryError } from '../../data/errors.js';
import { widthOf } from '../../data/scalar.js';
import { allOrNothing, arenaUsage, scoped, withScratch } from '../../runtime/arena.js';
import { spend } from '../../runtime/work.js';
import type { EliminationKind } from '../dense/elimination.js';
import { type FrontTable, predictDemand } from '../kernels/front-table.js';
import { firstAsymmetry } from '../sparse/csr.js';
import type { SparseMatrix } from '../sparse/matrix.js';
import { analysePattern, type Analysis } from './analysis.js';
import { type Factors, SparseFactors } from './factors.js';
import { layoutOf, multifrontal, workingDoubles } from './multifrontal.js';
import {
  DEFAULT_PIVOT_THRESHOLDS,
  type DirectOptions,
  type Factorisation,
  type Ordering,
  type Precision,
} from './options.js';
import { fromSinglePrecision } from './refined.js';
import {
  requireFinite,
  scaleAndMatch,
  scaleByDiagonal,
  scaleSymmetrically,
  type Scaling,
  unscaled,
  withLightDenseColumns,
} from './scaling.js';
import { type Core, coreOf, withSingletons } from './singletons.js';
import { eliminationWork } from './work.js';

/** `nonzeros` and `flops` count neither stored zeros nor what pivoting adds. `bytes` is the peak while factorising. */
export interface FactorisationCost {
  factorisation: Factorisation;
  ordering: Ordering;
  nonzeros: number;
  flops: number;
  bytes: number;
  precision: Precision;
}

export interface Factorised extends FactorisationCost {
  factors: Factors;
  pivotThreshold: number;
  /** How often a front left a pivot to its parent. */
  delayedPivots: number;
}

/** Above this, a symmetric front may have no acceptable pivot at all. */
const LARGEST_SYMMETRIC_THRESHOLD = 0.25;
/** Of a matrix scaled to entries near 1. */
const NOISE = 2 * Number.EPSILON;
/** Orderings, scales, pivots and work vectors, for each double of a vector. */
const VECTOR_BYTES = 128;
/** Single precision pays for its further solves from this many operations on, in all and for each entry of the factors. */
const SINGLE_FROM = { flops: 2e9, flopsPerEntry: 150 };

export const suitsSingle = ({ flops, nonzeros }: { flops: number; nonzeros: number }): boolean =>
  flops >= SINGLE_FROM.flops && flops >= SINGLE_FROM.flopsPerEntry * nonzeros;

function definiteKind(A: SparseMatrix): EliminationKind | undefined {
  const d = A.diagonal();
  const sign = Math.sign(d[0]);
  for (let k = 0; k < d.length; k += widthOf(A.field)) if (!(sign * d[k] > 0)) return undefined;
  return sign > 0 ? 'positive' : 'negative';
}

function notDefinite(): InputError {
  return new InputError(
    'not-positive-definite',
    'The matrix is not definite, as the factorisation cholesky needs: a pivot vanished or changed sign. ' +
      'Use ldl, or leave the factorisation to auto.',
  );
}

/** The kinds of elimination to try, in turn. */
function kindsFor(A: SparseMatrix, asked: Factorisation | 'auto'): EliminationKind[] {
  requireFinite(A);
  if (asked === 'lu') return ['general'];
  if (A.hermitian) {
    const definite = asked === 'ldl' ? undefined : definiteKind(A);
    if (asked !== 'cholesky') return definite ? [definite, 'hermitian'] : ['hermitian'];
    if (!definite) throw notDefinite();
    return [definite];
  }
  if (asked !== 'cholesky' && A.field === 'complex' && !firstAsymmetry(A.csr, false)) return ['symmetric'];
  if (asked === 'auto') return ['general'];
  const { row, column } = A.asymmetry()!;
  throw new InputError(
    'not-symmetric',
    `The matrix is not ${A.field === 'real' ? 'symmetric' : 'Hermitian'} at entry (${row}, ${column}), counting ` +
      `from 0, as the factorisation ${asked} needs. Use lu, or leave the factorisation to auto.`,
  );
}

function scalingFor(A: SparseMatrix, kind: EliminationKind): Scaling {
  if (kind === 'general') return withLightDenseColumns(A.csr, scaleAndMatch(A));
  if (kind === 'positive' || kind === 'negative') return scaleByDiagonal(A);
  return withLightDenseColumns(A.csr, scaleSymmetrically(A));
}

export interface Budget {
  flops?: number;
  bytes?: number;
}

function analyse(
  A: SparseMatrix,
  kind: EliminationKind,
  core: Core,
  options: DirectOptions,
  budget: Budget,
): { cost: FactorisationCost; tree: Analysis['tree'] } | undefined {
  const layout = layoutOf({ kind, field: A.field });
  const { precision: asked = 'double' } = options;
  const width = widthOf(A.field);
  const sides = layout.general ? 2 : 1;
  const limit = {
    flops: (budget.flops ?? Infinity) / (sides * width ** 2),
    nonzeros: Math.min(2 ** 31, (budget.bytes ?? Infinity) / ((asked === 'double' ? 8 : 4) * sides * width)),
  };
  const analysis = analysePattern(
    core.matrix,
    core.scaling.rowOf,
    options.ordering ?? 'auto',
    limit,
    sides * width ** 2,
  );
  if (!analysis) return undefined;
  const { ordering, tree } = analysis;
  const outsideCore = entryCount(A.csr) - entryCount(core.matrix);
  const nonzeros = sides * analysis.nonzeros - (sides - 1) * core.matrix.rows + outsideCore;
  const flops = sides * width ** 2 * analysis.flops;
  const bytesIn = (single: boolean): number => {
    const besides =
      VECTOR_BYTES * width * A.rows + (layout.general ? (4 + 8 * width) * entryCount(A.csr) : 0);
    if (!tree) return besides + (single ? 4 : 8) * width * nonzeros;
    const { kept, updates, largestFront } = predictDemand(tree, { ...layout, single });
    return (
      besides +
      tree.borders.byteLength +
      8 * (kept + updates[0] + updates[1] + largestFront + workingDoubles(A.field, largestFront))
    );
  };
  const single =
    asked === 'single' ||
    (asked === 'auto' && (suitsSingle({ flops, nonzeros }) || bytesIn(false) > (budget.bytes ?? Infinity)));
  const factorisation = layout.general ? 'lu' : layout.delays ? 'ldl' : 'cholesky';
  return {
    cost: {
      factorisation,
      ordering,
      nonzeros,
      flops,
      bytes: bytesIn(single),
      precision: single ? 'single' : 'double',
    },
    tree,
  };
}

/**
 * What `factorise` would take for a square matrix, or undefined if that is past the budget, which large matrices
 * show early. A factorisation that follows reuses the analysis.
 */
export function factorisationCost(
  A: SparseMatrix,
  budget: Budget = {},
  options: DirectOptions = {},
): FactorisationCost | undefined {
  return scoped(() => {
    const [kind] = kindsFor(A, options.factorisation ?? 'auto');
    const core =
      kind === 'general'
        ? coreOf(A.csr, scaleAndMatch(A))
        : { matrix: A.csr, scaling: unscaled(A.rows, true) };
    const cost = analyse(A, kind, core, options, budget)?.cost;
    return cost && cost.flops <= (budget.flops ?? Infinity) && cost.bytes <= (budget.bytes ?? Infinity)
      ? cost
      : undefined;
  });
}

function tooLarge({ factorisation, bytes }: FactorisationCost): MemoryError {
  const alternative = {
    cholesky: 'cg with amg or ic',
    ldl: 'minres, or gmres with ilu',
    lu: 'gmres or bicgstab with ilu or amg',
  }[factorisation];
  return new MemoryError(
    'factorisation-too-large',
    `The factorisation (${factorisation}) would need at least ${formatBytes(bytes)}, which is more than is free. ` +
      `Use an iterative method: ${alternative}. The method auto chooses one.`,
    bytes,
  );
}

function countDelays(fronts: FrontTable): number {
  let delays = 0;
  for (let f = 0; f < fronts.count; f++) delays += fronts.candidates(f) - fronts.eliminated(f);
  return delays;
}

function attempt(A: SparseMatrix, kind: EliminationKind, options: DirectOptions): Factorised | undefined {
  return withScratch((scratch) => {
    const scaling = scratch.run(() => scalingFor(A, kind));
    const core = kind === 'general' ? scratch.run(() => coreOf(A.csr, scaling)) : { matrix: A.csr, scaling };
    const { available } = arenaUsage();
    const { cost, tree } = analyse(A, kind, core, options, { bytes: available })!;
    if (!tree || cost.bytes > available) throw tooLarge(cost);
    const threshold = Math.min(
      options.pivotThreshold ?? DEFAULT_PIVOT_THRESHOLDS[cost.factorisation],
      kind === 'general' ? 1 : LARGEST_SYMMETRIC_THRESHOLD,
    );
    const single = cost.precision === 'single';
    const factorised = allOrNothing((scope) => {
      spend(eliminationWork(cost, entryCount(A.csr), A.rows, single));
      const elimination = multifrontal(core.matrix, tree, core.scaling, {
        kind,
        field: A.field,
        threshold,
        noise: NOISE,
        single,
      });
      const found =
        elimination && new SparseFactors(A, withSingletons(A.csr, scaling, core, elimination), kind);
      const factors = found && single ? fromSinglePrecision(A, found) : found;
      if (factors)
        return {
          ...cost,
          factors,
          pivotThreshold: threshold,
          delayedPivots: countDelays(elimination!.fronts),
        };
      scope.release();
      return undefined;
    });
    return factorised ?? (single ? attempt(A, kind, { ...options, precision: 'double' }) : undefined);
  });
}

/** Factorises a square matrix, in the current scope: by Cholesky if it is definite, L D L' if symmetric, else LU. */
export function factorise(A: SparseMatrix, options: DirectOptions = {}): Factorised {
  for (const kind of kindsFor(A, options.factorisation ?? 'auto')) {
    const result = attempt(A, kind, options);
    if (result) return result;
  }
  if (options.factorisation === 'cholesky') throw notDefinite();
  throw new InputError(
    'overflow',
    'The entries overflowed during the factorisation. Raise pivotThreshold, or rescale the matrix.',
  );
}
