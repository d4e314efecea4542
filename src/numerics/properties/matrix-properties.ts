// What the entries of a matrix say about it, for the price of a few products. Every choice rests on these.
import { entryCount } from '../../data/arrays.js';
import { widthOf } from '../../data/scalar.js';
import { arenaUsage } from '../../runtime/arena.js';
import { factorisationCost } from '../direct/factorise.js';
import type { RigidBody } from '../multigrid/rigid-body.js';
import { looksTwoByTwo } from '../preconditioners/two-by-two.js';
import { RandomStream } from '../random.js';
import type { RowCensus } from '../sparse/census.js';
import { entryAt, firstAsymmetry } from '../sparse/csr.js';
import type { SparseMatrix } from '../sparse/matrix.js';
import { stiffnessRatio } from './incompressibility.js';

/** Boundary rows are unlike the rest, so a kind of row speaks for the matrix from this share on. */
const MOST = 0.7;
const SAMPLES = 200;
const SAMPLED_ENTRIES = 50;

type Wind = { peclet: number; alignment: number };

export class MatrixProperties {
  readonly census: RowCensus;
  readonly entries: number;
  private wind?: Wind;

  constructor(
    readonly matrix: SparseMatrix,
    private readonly body?: RigidBody,
  ) {
    this.census = matrix.census();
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

  /** Like a scalar diffusion operator, with or without convection and shift. */
  get elliptic(): boolean {
    const { zeroDiagonal, positiveDiagonal, negativeDiagonal, diagonalOnly } = this.census;
    return (
      zeroDiagonal === 0 &&
      Math.min(positiveDiagonal, negativeDiagonal) <= diagonalOnly &&
      this.mostly('diffusive', true)
    );
  }

  /** Most rows add up to next to nothing, so the constants are smooth errors. */
  get nearlyFloats(): boolean {
    return 2 * this.census.smallRowSum >= this.matrix.rows - this.census.diagonalOnly;
  }

  get shifted(): boolean {
    return this.elliptic && this.mostly('negativeRowSum', false);
  }

  /** The neighbourhoods of a row grow no faster than in a mesh of two dimensions. */
  get planar(): boolean {
    return this.matrix.geometry() === 'planar';
  }

  /** The sums of a sample of coupled rows over their diagonal entries, in ascending order. */
  private sampledRowSums(): number[] {
    const { csr } = this.matrix;
    const stream = new RandomStream();
    const width = widthOf(csr.field);
    const shares = Array.from({ length: SAMPLES }, () => {
      const i = stream.index(csr.rows);
      let sum = 0;
      for (let k = csr.indptr[i]; k < csr.indptr[i + 1]; k++) sum += csr.data[width * k];
      return csr.indptr[i + 1] - csr.indptr[i] > 1 ? sum / entryAt(csr, i, i).re : NaN;
    });
    return shares.filter(Number.isFinite).sort((a, b) => a - b);
  }

  /** The number of negative eigenvalues, by Weyl's law from the shift. */
  get negativeModes(): number {
    const shift = this.sampledRowSums().reduce((sum, share) => sum + Math.max(0, -share), 0) / SAMPLES;
    return this.matrix.rows * (this.planar ? shift / Math.PI : (6 * shift) ** 1.5 / (6 * Math.PI ** 2));
  }

  /**
   * The condition number after Jacobi of a diffusion operator with a mass term, as in a time step. Smooth errors see only
   * the row sums, so the spectrum runs from their share of the diagonal to about 2. Infinite without such a term.
   */
  get conditionByMass(): number {
    const shares = this.sampledRowSums();
    const share = shares[Math.floor((1 - MOST) * shares.length)];
    return share > 0 ? 2 / Math.min(1, share) : Infinity;
  }

  /** (lambda + 2 mu) / mu of an elastic body whose coordinates are known, and else 1. */
  get incompressibility(): number {
    const { body, matrix } = this;
    const hasRotations = body && !body.starts && body.modes.cols > body.nodeSize;
    return hasRotations && matrix.rows % body.nodeSize === 0
      ? stiffnessRatio(matrix.csr, body.modes, body.nodeSize)
      : 1;
  }

  /** The diagonal has zeros or both signs, as that of a constrained problem does. */
  get saddleLike(): boolean {
    return !this.oneSignedDiagonal && !this.elliptic && this.census.zeroDiagonal < this.matrix.rows;
  }

  /** Its factors would take little more room than it does. */
  get dense(): boolean {
    return 4 * this.entries > this.matrix.rows * this.matrix.cols;
  }

  get twoByTwo(): boolean {
    return looksTwoByTwo(this.matrix.csr);
  }

  /** The skew part of the couplings over their Hermitian part, in a sample of rows: about half a cell Peclet number. */
  get cellPeclet(): number {
    return (this.wind ??= this.sampledWind()).peclet;
  }

  /** How far the wind keeps to one direction along the numbering: near 1 if it blows through, near 0 in a vortex. */
  get windAlignment(): number {
    return (this.wind ??= this.sampledWind()).alignment;
  }

  private sampledWind(): Wind {
    const { csr } = this.matrix;
    const stream = new RandomStream();
    let [skew, whole, along] = [0, 0, 0];
    for (let sample = 0; sample < SAMPLES && !this.matrix.hermitian; sample++) {
      const i = stream.index(csr.rows);
      const couplings = [
        ...csr.indices.subarray(csr.indptr[i], csr.indptr[i + 1]).subarray(0, SAMPLED_ENTRIES),
      ].filter((j) => j !== i);
      const size = entryAt(csr, i, i).abs() * SAMPLES;
      for (const j of size > 0 ? couplings : []) {
        const [entry, mirror] = [entryAt(csr, i, j), entryAt(csr, j, i).conjugate()];
        skew += entry.minus(mirror).abs() / size;
        whole += entry.plus(mirror).abs() / size;
        along += (Math.sign(j - i) * entry.minus(mirror).re) / size;
      }
    }
    return { peclet: skew && skew / Math.max(whole, skew), alignment: skew && Math.abs(along) / skew };
  }

  /** The constants are a null vector, on the unknowns that are coupled. */
  get annihilatesConstants(): boolean {
    const { zeroRowSum, diagonalOnly } = this.census;
    // Without symmetry a row of the identity may still anchor the rows that refer to it.
    const mayBeAnchored = diagonalOnly > 0 && !this.matrix.hermitian;
    return zeroRowSum > 0 && zeroRowSum + diagonalOnly === this.matrix.rows && !mayBeAnchored;
  }

  /** Whether a factorisation fits in memory and takes at most `flops`. */
  factorisesWithin(flops: number): boolean {
    return factorisationCost(this.matrix, { flops, bytes: arenaUsage().available }) !== undefined;
  }
}
