// Block elimination of a saddle-point matrix: the sign of each pivot, and the matrices that can stand for it.
import type { CsrMatrix } from '../../data/arrays.js';
import { InputError, LimitError } from '../../data/errors.js';
import { lazily } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import { diagonalOperator, inField } from '../operators/algebra.js';
import type { Operator } from '../operators/operator.js';
import { addMatrices, diagonalMatrix, scaleMatrix } from '../sparse/algebra.js';
import { adjointOf } from '../sparse/csr.js';
import { SparseMatrix } from '../sparse/matrix.js';
import { powerEstimate } from '../spectrum/lanczos.js';
import { type BlockMatrices, prevailingSign, realDiagonalOf } from './partition.js';
import {
  augmented,
  commutatorInverse,
  differentiates,
  eliminatedDiagonal,
  eliminatedExactly,
  eliminatedSparse,
  type Elimination,
  inverseMagnitudes,
  isDiagonal,
  needsAugmenting,
  staysSparse,
  withPositiveDiagonal,
} from './schur.js';

export type SchurKind = 'exact' | 'sparse' | 'diagonal' | 'commutator';

/** The most rows of a Schur complement that is formed in full. */
const LARGEST_FULL = 3000;
/** A diagonal that overstates a pivot by this factor in some direction makes a poor sparse approximation. */
const MISLEADING = 100;
const PROBE_STEPS = 5;

/** What an earlier pivot adds to this one: `factor` L S^-1 U, whose diagonal is roughly `diagonal`. */
interface Contribution extends Elimination {
  source: Pivot;
  factor: number;
  diagonal: Float64Array;
}

/** The pivot sign * S of one block, given the pivots before it. S is positive definite. */
export class Pivot {
  readonly sign: number;
  private readonly own: SparseMatrix | null;
  private readonly contributions: Contribution[];
  private isAugmented = false;
  private standIn!: SparseMatrix;
  private readonly exact: () => SparseMatrix = lazily(() => this.assemble((term) => this.exactly(term)));

  constructor(
    private readonly blocks: BlockMatrices,
    private readonly rows: number,
    private readonly earlier: readonly Pivot[],
    private readonly hermitian: boolean,
  ) {
    const j = earlier.length;
    this.own = blocks[j][j];
    const all = earlier.flatMap((source, i): Contribution[] => {
      const [lower, upper] = [blocks[j][i], blocks[i][j]];
      if (!lower || !upper) return [];
      checkpoint();
      const elimination = { lower, upper, weights: inverseMagnitudes(source.standIn) };
      return [
        {
          ...elimination,
          source,
          factor: -source.sign,
          diagonal: eliminatedDiagonal(elimination, hermitian),
        },
      ];
    });
    const diagonal = this.own ? realDiagonalOf(this.own) : new Float64Array(rows);
    for (const term of all) for (let i = 0; i < rows; i++) diagonal[i] += term.factor * term.diagonal[i];
    this.sign = prevailingSign(diagonal);
    if (this.sign === 0 && j === 0) {
      throw new InputError(
        'not-a-saddle-point',
        'The leading block has a zero diagonal. Put the definite block first with indices, or leave the blocks to be found.',
      );
    }
    this.sign ||= -earlier[j - 1].sign;
    // A block of this one's own sign, such as another velocity component, would only take definiteness away.
    this.contributions = all
      .map((term) => ({ ...term, factor: this.sign * term.factor }))
      .filter((term) => term.factor * prevailingSign(term.diagonal) >= 0);
  }

  /** Whether the exact S is sparse, as it is after diagonal pivots. */
  get isSparse(): boolean {
    return this.contributions.every((term) => term.source.isDiagonal && staysSparse(term));
  }

  private get isDiagonal(): boolean {
    return this.contributions.length === 0 && this.own !== null && isDiagonal(this.own.csr);
  }

  /** Whether every full matrix that the exact S takes is within the given number of rows. */
  fitsIn(rows: number): boolean {
    return (
      this.isSparse ||
      (this.rows <= rows && this.earlier.every((pivot) => pivot.isSparse || pivot.rows <= rows))
    );
  }

  /**
   * A gradient after a diffusion operator, as in Stokes flow, leaves a Schur complement like a mass matrix, which its
   * diagonal matches on any mesh. The sparse product would be a Laplacian.
   */
  get likelyBest(): SchurKind {
    const { contributions } = this;
    const isFlow = contributions.some(
      ({ source, upper }) =>
        source.contributions.length === 0 && differentiates(source.standIn.csr) && differentiates(upper.csr),
    );
    // An augmented pivot leaves a Schur complement near a multiple of the identity.
    const isAugmented = contributions.some(({ source }) => source.isAugmented);
    if (isAugmented || !contributions.every(staysSparse)) return 'diagonal';
    if (!isFlow) return 'sparse';
    return !this.own && contributions.length === 1 && !contributions[0].source.standIn.hermitian
      ? 'commutator'
      : 'diagonal';
  }

  /** Whether an earlier pivot is far from its diagonal, judging by the `inverses` of the earlier ones. */
  diagonalMisleads(inverses: readonly Operator[]): boolean {
    return this.contributions.some(({ source }) => {
      const [S, inverse] = [source.standIn, inverses[source.earlier.length]];
      const D = inField(diagonalOperator('diagonal', S.field, S.diagonal()), inverse.field);
      return powerEstimate(D, inverse, PROBE_STEPS) > MISLEADING;
    });
  }

  /** Settles on a matrix for S, which later pivots build on. One that is given may have either sign. */
  choose(choice: SchurKind | SparseMatrix): SparseMatrix {
    if (choice instanceof SparseMatrix) {
      const isNegative = prevailingSign(realDiagonalOf(choice)) < 0;
      this.standIn = isNegative ? new SparseMatrix(scaleMatrix(-1, choice.csr), choice.name) : choice;
    } else if (choice === 'exact') this.standIn = this.exact();
    else if (choice === 'diagonal')
      this.standIn = this.assemble((term) => diagonalMatrix('real', term.diagonal));
    else this.standIn = this.assemble(eliminatedSparse);
    return this.standIn;
  }

  /** From an inverse of the sparse approximation. */
  commutator(inverse: Operator): Operator {
    const [term, ...others] = this.contributions;
    if (term && others.length === 0)
      return commutatorInverse(term, term.source.standIn, inverse, term.factor);
    throw new InputError(
      'conflicting-options',
      'The commutator is for a block that is coupled to exactly one before it. Join those, or choose another schur.',
    );
  }

  private exactly(term: Contribution): CsrMatrix {
    if (!this.fitsIn(LARGEST_FULL)) {
      throw new LimitError(
        'schur-too-large',
        `An exact Schur complement is a full matrix, and may have ${LARGEST_FULL} rows at most, as may those before ` +
          `it; this one has ${this.rows}. Use direct for this block, which needs no such matrix, or choose another schur.`,
      );
    }
    const S = term.source.exact();
    if (this.isSparse) return eliminatedSparse({ ...term, weights: inverseMagnitudes(S) });
    const full = new SparseMatrix(eliminatedExactly(term, S)).csr;
    return this.hermitian ? addMatrices(0.5, full, 0.5, adjointOf(full)) : full;
  }

  private assemble(form: (term: Contribution) => CsrMatrix): SparseMatrix {
    const name = `the Schur complement of block ${this.earlier.length}`;
    const own = this.own?.csr ?? diagonalMatrix('real', new Float64Array(this.rows));
    let S = this.sign > 0 ? own : scaleMatrix(-1, own);
    for (const term of this.contributions) S = addMatrices(1, S, term.factor, form(term));
    let matrix = S === this.own?.csr ? this.own : new SparseMatrix(S, name);
    const constraint = this.earlier.length === 0 && this.blocks.findLast((row, i) => i > 0 && row[0])?.[0];
    if (constraint && needsAugmenting(matrix, constraint)) {
      matrix = new SparseMatrix(augmented(S, constraint), name);
      this.isAugmented = true;
    }
    const mended = withPositiveDiagonal(matrix);
    return mended === matrix.csr ? matrix : new SparseMatrix(mended, name);
  }
}
