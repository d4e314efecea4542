// What the plans cost, in the unit of runtime/work.ts: one stored entry of a sparse product. Every choice between factors
// and an iteration compares these prices. They count work and not seconds, so a request always takes the same plan.
import { entryCount } from '../../data/arrays.js';
import { widthOf } from '../../data/scalar.js';
import type { SparseMatrix } from '../../numerics/sparse/matrix.js';

/** An iteration may fail, so factors are preferred while they cost no more than this beyond it: a few milliseconds. */
export const CERTAINTY = 3e7;

/** In products: the set-up, and one step of a short recurrence with it. */
const PRICES = {
  jacobi: { setup: 5, step: 1.2 },
  incomplete: { setup: 30, step: 5 },
  amg: { setup: 60, step: 5 },
  /** Multigrid on each of a few blocks, inside GMRES. */
  blocks: { setup: 120, step: 8 },
};

export type PriceClass = keyof typeof PRICES;

/** One product, with the passes over vectors that go with it. */
export function productWork({ csr, rows, field }: SparseMatrix): number {
  return widthOf(field) ** 1.5 * entryCount(csr) + 5 * widthOf(field) * rows;
}

/** The set-up and this many steps for each column. Several columns share their passes over the matrix. */
export function iterationWork(A: SparseMatrix, kind: PriceClass, steps: number, columns = 1): number {
  const { setup, step } = PRICES[kind];
  return productWork(A) * (setup + step * steps * (0.5 + columns / 2));
}
