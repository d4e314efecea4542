// The levels of a multigrid method and the transfers between them, finest first.
import { type CsrMatrix, entryCount } from '../../data/arrays.js';
import { InputError } from '../../data/errors.js';
import { checkpoint } from '../../runtime/supervision.js';
import { largest, scale } from '../kernels/vector.js';
import { adjointOf, copyMatrix } from '../sparse/csr.js';
import { multiplyMatrices } from '../sparse/product.js';
import { lumpedProlongator, wouldFillIn } from './fill.js';
import type { Level } from './level.js';

export interface Prolongator extends CsrMatrix {
  /** This many columns at a time have much the same rows, which a product can exploit. */
  readonly nodeSize?: number;
  /** Multiplies the coarse correction. */
  readonly overcorrection?: number;
}

/** The restriction R is the adjoint of the prolongator P, or a positive multiple of that. */
export interface Transfer {
  readonly P: Prolongator;
  readonly R: CsrMatrix;
}

export interface Hierarchy {
  readonly levels: readonly Level[];
  /** transfers[k] lies between levels k and k + 1. */
  readonly transfers: readonly Transfer[];
}

/** Makes the prolongator of each level in turn, or returns undefined if smoothing is all that the level needs. */
export type Coarsening = (level: Level) => Prolongator | undefined;

export interface HierarchyOptions {
  /** Used first, whatever their sizes. */
  prolongators?: readonly CsrMatrix[];
  coarsening?: Coarsening;
  /** Coarsening stops at this many unknowns or fewer. */
  coarsestSize: number;
  maxLevels: number;
}

/** A level that keeps more of the unknowns than this costs more than it brings. */
const STALLED = 0.9;

function transferOf(P: Prolongator): Transfer {
  checkpoint();
  return { P, R: adjointOf(P) };
}

/** R A P */
export function galerkinProduct(A: CsrMatrix, { P, R }: Transfer): CsrMatrix {
  return multiplyMatrices(R, A, P, P.nodeSize);
}

export function galerkinHierarchy(finest: Level, options: HierarchyOptions): Hierarchy {
  const { prolongators = [], coarsening, coarsestSize, maxLevels } = options;
  const levels = [finest];
  const transfers: Transfer[] = [];
  const transferFrom = (level: Level): Transfer | undefined => {
    const given = prolongators.at(transfers.length);
    if (given) return transferOf(given);
    const { matrix } = level;
    const P = matrix.rows > coarsestSize && levels.length < maxLevels ? coarsening?.(level) : undefined;
    if (!P || P.cols > STALLED * matrix.rows) return undefined;
    const transfer = transferOf(P);
    return wouldFillIn(transfer.R, matrix, P) ? transferOf(lumpedProlongator(P)) : transfer;
  };
  for (let level = finest, transfer; (transfer = transferFrom(level));) {
    level = level.below(galerkinProduct(level.matrix, transfer), transfer.R);
    if (!Number.isFinite(largest(level.sizes))) {
      throw new InputError(
        'overflow',
        `The entries of multigrid level ${levels.length} overflow. Scale the matrix and any prolongators towards 1.`,
      );
    }
    if (transfer.P.overcorrection) scale(transfer.P.overcorrection, transfer.R.data);
    transfers.push(transfer);
    levels.push(level);
  }
  return { levels, transfers };
}

/** The Galerkin products of a new matrix with the transfers that were made for a like one, which it copies. */
export function refreshedHierarchy(finest: Level, transfers: readonly Transfer[]): Hierarchy {
  const prolongators = transfers.map(({ P }) => copyMatrix(P));
  return galerkinHierarchy(finest, { prolongators, coarsestSize: Infinity, maxLevels: 0 });
}

export interface HierarchyReport {
  levels: { unknowns: number; nonzeros: number }[];
  /** The nonzeros of all levels over those of the finest. */
  operatorComplexity: number;
  /** The same for the unknowns. */
  gridComplexity: number;
}

export function reportHierarchy(hierarchy: Hierarchy): HierarchyReport {
  const levels = hierarchy.levels.map(({ matrix }) => ({
    unknowns: matrix.rows,
    nonzeros: entryCount(matrix),
  }));
  const complexity = (figure: 'unknowns' | 'nonzeros'): number =>
    levels.reduce((sum, level) => sum + level[figure], 0) / levels[0][figure];
  return { levels, operatorComplexity: complexity('nonzeros'), gridComplexity: complexity('unknowns') };
}
