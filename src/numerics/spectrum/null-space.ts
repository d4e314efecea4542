// Null vectors of a Hermitian matrix: telling one, finding some, and projecting them out.
import type { CsrMatrix } from '../../data/arrays.js';
import { widthOf } from '../../data/scalar.js';
import { lazily, scoped } from '../../runtime/arena.js';
import { Basis } from '../kernels/basis.js';
import { axpy, norm, scale, scaleRows } from '../kernels/vector.js';
import { innerSolve } from '../monitor/inner-solve.js';
import type { Recurrence } from '../monitor/recurrence.js';
import { type Operator, vectorFor } from '../operators/operator.js';
import { RandomStream } from '../random.js';
import { rowMaxima } from '../sparse/line-norms.js';

/** z -> ||A z|| / ||S z||, where S holds the largest entry of each row, so that a badly scaled row is not taken for zero. */
export type NullDefect = (z: Float64Array) => number;

/** A defect that rounding alone explains. No matrix whose scaled condition number is below its reciprocal has such a vector. */
export const NULL_TO_ROUNDING = 2e-14;

const PROBE_SEED = 30011;
const REFINEMENT_PASSES = 4;
/** A probe has entries near 1, and so has its part along any null vector. Below this length it held none. */
const SPENT_PROBE = 1e-4;

/** A is the operator of `entries`, maybe in a wider field. Nothing is allocated until the first call. */
export function nullDefect(A: Operator, entries: CsrMatrix): NullDefect {
  const storage = lazily(() => [rowMaxima(entries), vectorFor(A)]);
  return (z) => {
    const [rowSizes, work] = storage();
    scaleRows('real', rowSizes, z, work);
    const size = norm(work);
    A.apply(z, work);
    return norm(work) / size;
  };
}

/** An orthonormal basis of null vectors. */
export class NullSpace {
  dimension = 0;
  private readonly basis: Basis;

  constructor(
    A: Operator,
    readonly capacity: number,
  ) {
    this.basis = new Basis(A.field, A.rows * widthOf(A.field), capacity);
  }

  /** Removes from v its part in this space. Twice, since most of v may lie there. */
  project(v: Float64Array): void {
    if (this.dimension === 0) return;
    for (let pass = 0; pass < 2; pass++) this.basis.addTo(v, this.basis.dots(this.dimension, v), -1);
  }

  /** Takes in what z adds to the space, if anything, and overwrites z. */
  add(z: Float64Array): boolean {
    const before = norm(z);
    this.project(z);
    const size = norm(z);
    if (!(size > 1e-8 * before)) return false;
    scale(1 / size, z, this.basis.at(this.dimension++));
    return true;
  }
}

export interface Refinement {
  /** A method for the Hermitian A. */
  recurrence: Recurrence;
  defect: NullDefect;
  /** For each of its few solves. */
  maxIterations: number;
  /** Below this length, z held no null vector. */
  shortest: number;
  /** Null vectors that do not count. */
  known?: NullSpace;
}

/** A y = A z always has a solution, and z - y is then a null vector or nothing. Makes z that, and says which. */
export function refinesToNull(
  A: Operator,
  z: Float64Array,
  { recurrence, defect, maxIterations, shortest, known }: Refinement,
): boolean {
  let left = defect(z);
  for (let pass = 0; left > NULL_TO_ROUNDING; pass++) {
    if (pass === REFINEMENT_PASSES) return false;
    scoped(() => {
      const [product, correction] = [vectorFor(A), vectorFor(A)];
      const tolerance = Math.max(1e-10, NULL_TO_ROUNDING / 4 / left);
      A.apply(z, product);
      innerSolve(A, recurrence, { tolerance, maxIterations }).apply(product, correction);
      axpy(-1, correction, z);
    });
    const before = left;
    known?.project(z);
    left = defect(z);
    if (!(norm(z) > shortest && left < Math.max(before / 2, NULL_TO_ROUNDING))) return false;
  }
  return left <= NULL_TO_ROUNDING;
}

/** Fills `space` from random probes, as far as it has room. The constant vector goes first, as it often is a null vector. */
export function detectNullSpace(
  A: Operator,
  recurrence: Recurrence,
  defect: NullDefect,
  space: NullSpace,
): void {
  const stream = new RandomStream(PROBE_SEED);
  const maxIterations = Math.min(20_000, Math.max(1000, 4 * A.rows));
  const refinement = { recurrence, defect, maxIterations, shortest: SPENT_PROBE, known: space };
  scoped(() => {
    const z = vectorFor(A);
    for (let k = 0; k < z.length; k += widthOf(A.field)) z[k] = 1;
    if (defect(z) <= NULL_TO_ROUNDING) space.add(z);
    while (space.dimension < space.capacity) {
      if (!refinesToNull(A, stream.fillSigned(z), refinement) || !space.add(z)) return;
    }
  });
}
