import type { CsrMatrix, DenseArray } from '../../data/arrays.js';
import type { Field } from '../../data/scalar.js';
import { float64, lazily, scoped } from '../../runtime/arena.js';
import { denseZeros, rowOf } from '../dense/array.js';
import type { EliminationKind } from '../dense/elimination.js';
import type { Inertia } from '../dense/pivots.js';
import { scatterRows } from '../kernels/vector.js';
import { adjoint } from '../operators/algebra.js';
import type { Operator } from '../operators/operator.js';
import { adjointOf } from '../sparse/csr.js';
import type { SparseMatrix } from '../sparse/matrix.js';
import type { Elimination } from './multifrontal.js';
import { annulNoise } from './null-pivots.js';
import { Triangles } from './triangles.js';

/** The inverse of a matrix, with what its factors show of its rank. */
export interface Factors extends Operator {
  readonly rankDeficiency: number;
  /** Of a Hermitian matrix. */
  readonly inertia?: Inertia;
  /** One solve with factors in single precision, of which `apply` takes several. */
  readonly rough?: Operator;
  /** In the user's numbering, a column of the matrix that depends on the others, if there is one. */
  dependentColumn(): number | undefined;
  /** Columns that span the null space of the matrix, or with `adjoint` that of its adjoint. */
  nullVectors(adjoint: boolean): DenseArray;
}

/** The same factors as those of the adjoint matrix. */
export function adjointFactors(factors: Factors): Factors {
  if (factors.hermitian) return factors;
  return {
    ...adjoint(factors),
    rankDeficiency: factors.rankDeficiency,
    rough: factors.rough && adjoint(factors.rough),
    dependentColumn: () => factors.dependentColumn(),
    nullVectors: (ofAdjoint) => factors.nullVectors(!ofAdjoint),
  };
}

/**
 * A factorised matrix as the operator that applies its inverse. A null pivot is replaced by one of size 1, so the
 * operator is regular, and solves a singular system exactly if that is consistent.
 */
export class SparseFactors implements Factors {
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
    private readonly A: SparseMatrix,
    private readonly elimination: Elimination,
    kind: EliminationKind,
  ) {
    const { pivots } = elimination;
    this.rows = this.cols = pivots.count;
    this.field = pivots.field;
    this.triangles = new Triangles(elimination, kind);
    this.hermitian = this.triangles.hermitian;
    if (!elimination.fronts.layout.single) annulNoise(A, pivots, this.triangles);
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

  /** By which the columns were scaled, in the current scope. */
  columnScales(): Float64Array {
    const { order, scales } = this.elimination.cols;
    const inPlace = float64(scales.length);
    scatterRows(order, scales, inPlace);
    return inPlace;
  }

  dependentColumn(): number | undefined {
    const column = this.elimination.cols.order[this.nullPivots[0]];
    return this.A.columnNumbers?.[column] ?? column;
  }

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
