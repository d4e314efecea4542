import type { CsrMatrix, DenseArray } from '../../data/arrays.js';
import type { Field } from '../../data/scalar.js';
import { lazily, scoped } from '../../runtime/arena.js';
import { denseZeros, rowOf } from '../dense/array.js';
import type { EliminationKind } from '../dense/elimination.js';
import type { Inertia } from '../dense/pivots.js';
import type { Operator } from '../operators/operator.js';
import { adjointOf } from '../sparse/csr.js';
import type { SparseMatrix } from '../sparse/matrix.js';
import type { Elimination } from './multifrontal.js';
import { annulNoise } from './null-pivots.js';
import { Triangles } from './triangles.js';

/**
 * A factorised matrix as the operator that applies its inverse. A null pivot is replaced by one of size 1, so the
 * operator is regular, and solves a singular system exactly if that is consistent.
 */
export class SparseFactors implements Operator {
  readonly name = 'direct';
  readonly rows: number;
  readonly cols: number;
  readonly field: Field;
  readonly fixed = true;
  readonly hermitian: boolean;
  readonly positiveDefinite: boolean;
  /** Of a Hermitian matrix. */
  readonly inertia?: Inertia;
  readonly rankDeficiency: number;
  private readonly triangles: Triangles;
  private readonly inverse: CsrMatrix;
  private readonly adjointInverse = lazily(() => adjointOf(this.inverse));
  private readonly nullPivots: number[];

  constructor(
    A: SparseMatrix,
    private readonly elimination: Elimination,
    kind: EliminationKind,
  ) {
    const { pivots } = elimination;
    this.rows = this.cols = pivots.count;
    this.field = pivots.field;
    this.triangles = new Triangles(elimination, kind);
    this.hermitian = this.triangles.hermitian;
    annulNoise(A, pivots, this.triangles);
    this.nullPivots = pivots.blocksUpTo(0);
    this.rankDeficiency = this.nullPivots.length;
    this.inertia = this.hermitian ? pivots.inertia() : undefined;
    this.positiveDefinite = this.inertia?.negative === 0;
    this.inverse = pivots.inverse(kind === 'negative' ? -1 : 1);
  }

  apply(b: Float64Array, x: Float64Array): void {
    this.triangles.solve(this.inverse, b, x, false);
  }

  applyAdjoint(b: Float64Array, x: Float64Array): void {
    if (this.hermitian) this.apply(b, x);
    else this.triangles.solve(this.adjointInverse(), b, x, true);
  }

  /** A column of the matrix that depends on the others, if there is one. */
  dependentColumn(): number | undefined {
    return this.elimination.cols.order[this.nullPivots[0]];
  }

  /** Columns that span the null space of the matrix, or with `adjoint` that of its adjoint. */
  nullVectors(adjoint: boolean): DenseArray {
    const vectors = denseZeros(this.rows, this.rankDeficiency, this.field);
    scoped(() => {
      const units = denseZeros(this.rows, this.rankDeficiency, this.field);
      this.nullPivots.forEach((k, column) => (rowOf(units, k, column)[0] = 1));
      this.triangles.finish(units.data, vectors.data, adjoint);
    });
    return vectors;
  }
}
