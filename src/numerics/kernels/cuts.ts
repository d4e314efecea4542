// How a kernel's range is cut into chunks for the threads. A cut depends on sizes alone, and so do the bits of a sum.
import { widthOf } from '../../data/scalar.js';
import type { Cut } from '../../runtime/team.js';
import type { MixedCsr } from './records.js';

export const VECTOR_GRAIN = 2 ** 14;
/** Small enough that a chunk of w stays in the first-level cache while the basis streams past. */
export const BASIS_GRAIN = 2048;

/** The grain, a multiple of 8, at which a chunk of items that cost `work` in all is worth handing over. */
export function grainFor(items: number, work: number): number {
  return 8 * Math.max(1, Math.ceil((4096 * items) / Math.max(work, items, 1)));
}

export function rowGrain(A: MixedCsr, columns = 1): number {
  return grainFor(A.rows, A.indptr[A.rows] * widthOf(A.field) * columns);
}

export const vectorCut = (count: number): Cut => ({ count, grain: VECTOR_GRAIN });

export const workCut = (count: number, work: number): Cut => ({ count, grain: grainFor(count, work) });

export const rowCut = (A: MixedCsr, columns = 1): Cut => ({ count: A.rows, grain: rowGrain(A, columns) });

/** Every chunk holds whole periods of the coefficients. */
export const periodCut = (count: number, period: number): Cut => ({
  count,
  grain: period * Math.ceil(VECTOR_GRAIN / period),
});

/** One chunk for each pair of a first row and an end. */
export const stretchCut = (stretches: Int32Array): Cut => ({ count: stretches.length / 2, grain: 1 });
