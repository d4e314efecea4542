import { type CsrMatrix, entryCount } from '../../data/arrays.js';
import { float64, lazily, scoped } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import { largest } from '../kernels/vector.js';
import { diagonalOperator } from '../operators/algebra.js';
import { diagonalOf } from '../sparse/csr.js';
import type { SparseMatrix } from '../sparse/matrix.js';
import { ritzValues } from '../spectrum/lanczos.js';
import { CycleMatrix } from './cycle-matrix.js';
import * as kernels from '../kernels/wrappers.generated.js';

/** What is less than this share of its row's size is left over from cancellation: the level is singular there. */
export const NOISE = 1e-14;
/** The squares of a smooth prolongator's weights add up to about half of what the weights do. */
const SIZE_FACTOR = 2;
/** A smaller matrix stays in the cache, and gains nothing from single precision. */
const LEAST_ROUNDED_ENTRIES = 2 ** 17;
const SINGLE_RANGE = 1e25;
const LANCZOS_STEPS = 10;
/** Ritz values come from inside the spectrum. */
const SAFETY = 1.1;

export function worthRounding(A: CsrMatrix): boolean {
  return A.field === 'real' && entryCount(A) >= LEAST_ROUNDED_ENTRIES;
}

export function fitsSingle(size: number): boolean {
  return size < SINGLE_RANGE && size > 1 / SINGLE_RANGE;
}

/** One level's matrix, with the figures that coarsening and smoothing both need. */
export class Level {
  /** For each row, the size of the terms that went into it, against which its entries count as noise. */
  readonly sizes: Float64Array;
  /** 0 where the diagonal is noise. */
  readonly inverseDiagonal: Float64Array;
  /** Gershgorin's bound on the eigenvalues of D^-1 A. */
  private readonly bound: number;
  readonly operator: CycleMatrix;

  /** An estimate from above of the spectral radius of D^-1 A. */
  readonly radius: () => number = lazily(() => {
    const { matrix, bound } = this;
    // The graph of a 5-point or 7-point stencil is bipartite, and then the bound is attained.
    if (!this.hermitian || (bound < 2.01 && entryCount(matrix) <= 7 * matrix.rows)) return bound;
    const scaling = diagonalOperator('jacobi', matrix.field, this.inverseDiagonal);
    const d = this.inverseDiagonal;
    if (!scaling.positiveDefinite && d.some((value) => value > 0) && d.some((value) => value < 0))
      return bound;
    const highest = ritzValues(this.operator, scaling, LANCZOS_STEPS).at(-1) ?? 1;
    return Math.min(bound, SAFETY * Math.max(1, highest));
  });

  constructor(
    readonly matrix: CsrMatrix,
    readonly hermitian: boolean,
    { sizes, origin }: { sizes?: Float64Array; origin?: SparseMatrix } = {},
  ) {
    const { rows, field } = matrix;
    checkpoint();
    const d = (this.inverseDiagonal = diagonalOf(matrix));
    this.sizes = sizes ?? float64(rows);
    if (!sizes) kernels.magnitudes(field, d, this.sizes);
    kernels.invertAboveNoise(field, d, this.sizes, NOISE);
    checkpoint();
    this.bound = scoped(() => Math.max(1, largest(this.relativeRowSums())));
    const rounded =
      worthRounding(matrix) && fitsSingle(largest(d)) && fitsSingle(this.bound * largest(this.sizes));
    this.operator = new CycleMatrix(matrix, rounded, hermitian, origin);
  }

  /** sum |a_ij / a_ii| for each row, in the current scope. */
  relativeRowSums(): Float64Array {
    const { matrix, inverseDiagonal } = this;
    const sums = float64(matrix.rows);
    kernels.relativeRowSums(matrix, inverseDiagonal, sums);
    return sums;
  }

  /** The level of `matrix`, which is this one carried down by the restriction R. */
  below(matrix: CsrMatrix, R: CsrMatrix): Level {
    const sizes = float64(R.rows);
    kernels.restrictSizes(R, this.sizes, SIZE_FACTOR, sizes);
    return new Level(matrix, this.hermitian, { sizes });
  }
}
