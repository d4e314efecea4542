// Smoothed aggregation (Vanek, Mandel and Brezina, "Algebraic multigrid by smoothed aggregation for second and
// fourth order elliptic problems"): each coarse unknown is a smoothed bump on a cluster of fine ones.
import { type CsrMatrix, entryCount } from '../../data/arrays.js';
import { int32, scoped, withScratch } from '../../runtime/arena.js';
import { unclearedCsr } from '../sparse/csr.js';
import { collectRows } from '../sparse/row-collector.js';
import type { Coarsening } from './hierarchy.js';
import type { Level } from './level.js';
import { couplingKinds, inStretches } from './strength.js';
import * as kernels from '../kernels/wrappers.generated.js';

export interface Aggregates {
  count: number;
  /** 1 + the aggregate of each row, or 0 for a row that is left to the smoother. */
  owners: Int32Array;
}

/** Keeps a dense row from making the coarse matrix dense. */
const MOST_WEIGHTS = 8;

/** The damping of the Jacobi step that smooths a prolongator. */
export function smoothingWeight(radius: number): number {
  return 4 / 3 / radius;
}

export function aggregate(level: Level, kinds: Uint8Array): Aggregates {
  const { matrix } = level;
  const owners = int32(matrix.rows);
  let count = 0;
  inStretches(matrix, (from, to) => (count = kernels.seedAggregates(from, to, matrix, kinds, owners, count)));
  scoped(() => {
    // The second round reaches nodes whose strong couplings are all one-sided, as beside a jump.
    const between = int32(matrix.rows);
    kernels.growAggregates(matrix, kinds, owners, between);
    kernels.growAggregates(matrix, kinds, between, owners);
  });
  return { count, owners };
}

/** Row i has a 1 in the column of its aggregate. */
export function membership({ count, owners }: Aggregates): CsrMatrix {
  const rows = owners.length;
  const lengths = int32(rows + 1);
  kernels.countMembers(owners, lengths);
  const T = unclearedCsr(rows, count, 'real', lengths);
  kernels.fillMembers(owners, T);
  return T;
}

/** For a scalar problem, whose near null space is the constant vector. */
export function scalarAggregation(strength: number): Coarsening {
  return (level) =>
    withScratch((scratch) => {
      const { matrix, inverseDiagonal } = level;
      const kinds = scratch.run(() => couplingKinds(level, strength));
      const { count, owners } = scratch.run(() => aggregate(level, kinds));
      if (count === 0) return undefined;
      // The strong couplings alone make a diagonally dominant matrix, whose radius is at most 2.
      const omega = smoothingWeight(Math.min(2, level.radius()));
      const inputs = [matrix, inverseDiagonal, kinds, owners] as const;
      return collectRows({
        rows: matrix.rows,
        cols: count,
        field: matrix.field,
        work: 2 * entryCount(matrix),
        pass: (...batch) => kernels.smoothedAggregateRows(...batch, ...inputs, omega, MOST_WEIGHTS),
      });
    });
}
