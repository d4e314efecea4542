// What the entries of a matrix say about it, for the price of a few products. Every choice rests on these.
import { entryCount } from '../../numerics/arrays.js';
import { factorisationCost } from '../../numerics/direct/factorise.js';
import { arenaUsage } from '../../numerics/kernels/arena.js';
import { type RowCensus, rowCensus } from '../../numerics/sparse/census.js';
import { firstAsymmetry } from '../../numerics/sparse/csr.js';
import type { SparseMatrix } from '../../numerics/sparse/matrix.js';

/** Boundary rows are unlike the rest, so a kind of row speaks for the matrix from this share on. */
const MOST = 0.7;

export class Signs {
  readonly census: RowCensus;
  readonly entries: number;

  constructor(readonly matrix: SparseMatrix) {
    this.census = rowCensus(matrix.csr);
    this.entries = entryCount(matrix.csr);
  }

  /** Of the rows that are coupled to others. Rows that are not may have any sign, as Dirichlet rows often do. */
  private mostly(kind: keyof RowCensus, includesUncoupled: boolean): boolean {
    const { census, matrix } = this;
    return (
      census[kind] - (includesUncoupled ? census.diagonalOnly : 0) >=
      MOST * (matrix.rows - census.diagonalOnly)
    );
  }

  get oneSignedDiagonal(): boolean {
    return Math.max(this.census.positiveDiagonal, this.census.negativeDiagonal) === this.matrix.rows;
  }

  /** Nothing cheap rules it out. */
  get mayBeDefinite(): boolean {
    return this.matrix.hermitian && this.oneSignedDiagonal && !this.shifted;
  }

  get complexSymmetric(): boolean {
    const { matrix } = this;
    return matrix.field === 'complex' && matrix.rows === matrix.cols && !firstAsymmetry(matrix.csr, false);
  }

  /** Jacobi is likely to do. */
  get wellConditioned(): boolean {
    const { census, matrix } = this;
    return census.stronglyDominant === matrix.rows || (this.mayBeDefinite && census.massLike === matrix.rows);
  }

  /** Like a scalar diffusion operator, with or without wind and shift. */
  get elliptic(): boolean {
    const { zeroDiagonal, positiveDiagonal, negativeDiagonal, diagonalOnly } = this.census;
    return (
      zeroDiagonal === 0 &&
      Math.min(positiveDiagonal, negativeDiagonal) <= diagonalOnly &&
      this.mostly('diffusive', true)
    );
  }

  get shifted(): boolean {
    return this.elliptic && this.mostly('overdrawn', false);
  }

  /** The constants are a null vector. */
  get annihilatesConstants(): boolean {
    return this.census.balanced === this.matrix.rows;
  }

  /** Whether a factorisation fits in memory and takes at most so many operations. */
  factorisesWithin(flops: number): boolean {
    return factorisationCost(this.matrix, { flops, bytes: arenaUsage().available }) !== undefined;
  }
}
