// Dense factorisations A(rowOrder, colOrder) = L D U with unit triangles. They leave A, which may lie anywhere,
// as it is, and allocate in the current scope.
import type { CsrMatrix, DenseArray } from '../../data/arrays.js';
import { Complex, type Field, setValueAt, valueAt, widthOf } from '../../data/scalar.js';
import { float64, int32From, lazily, workspace } from '../../runtime/arena.js';
import { gatherRows, scatterRows } from '../kernels/vector.js';
import type { Operator } from '../operators/operator.js';
import { indexRange } from '../sparse/algebra.js';
import { adjointOf, csrProduct } from '../sparse/csr.js';
import { denseCopy, denseIdentity, fromEntry } from './array.js';
import { eliminate, type EliminationKind } from './elimination.js';
import { Pivots } from './pivots.js';
import { adjointView, solveUnitTriangle, viewOf } from './product.js';
import * as kernels from '../kernels/wrappers.generated.js';

export function conjugateInPlace(field: Field, x: Float64Array): void {
  if (field === 'complex') kernels.copyValues(field, true, x.length / 2, x, 1, x, 1);
}

/** As an operator it applies A^-1. An exactly null pivot is passed over, as in a generalised inverse. */
export class DenseFactors implements Operator {
  readonly name = 'dense factorisation';
  readonly rows: number;
  readonly cols: number;
  readonly field: Field;
  readonly fixed = true;
  readonly positiveDefinite: boolean;
  private readonly inverse: CsrMatrix;
  private readonly adjointInverse = lazily(() => adjointOf(this.inverse));
  private readonly work = workspace();

  /** @param triangles L below the diagonal and U above it. */
  constructor(
    private readonly triangles: DenseArray,
    readonly pivots: Pivots,
    readonly rowOrder: Int32Array,
    readonly colOrder: Int32Array,
    readonly hermitian: boolean,
  ) {
    this.rows = this.cols = triangles.rows;
    this.field = triangles.field;
    this.positiveDefinite = hermitian && pivots.inertia().positive === this.rows;
    this.inverse = pivots.inverse();
  }

  /** L, with its unit diagonal. If A is Hermitian, U is its adjoint. */
  lower(): DenseArray {
    const L = denseIdentity(this.rows, this.field);
    for (let i = 1; i < L.rows; i++)
      kernels.copyValues(L.field, false, i, fromEntry(this.triangles, i, 0), 1, fromEntry(L, i, 0), 1);
    return L;
  }

  /** X = A^-1 B, where X may be B. With `middle` in place of D^-1, such as |D|^-1, it is a related operator. */
  apply(b: Float64Array, x: Float64Array, columns = 1, middle = this.inverse): void {
    const T = viewOf(this.triangles);
    const y = this.work(b.length);
    gatherRows(this.rowOrder, b, y);
    solveUnitTriangle('lower', T, y, columns);
    csrProduct(middle, y, x, columns);
    solveUnitTriangle('upper', T, x, columns);
    y.set(x);
    scatterRows(this.colOrder, y, x);
  }

  applyAdjoint(b: Float64Array, x: Float64Array, columns = 1): void {
    if (this.hermitian) return this.apply(b, x, columns);
    const y = this.work(b.length);
    const solveAdjoint = (triangle: 'lower' | 'upper', z: Float64Array): void => {
      conjugateInPlace(this.field, z);
      solveUnitTriangle(triangle, adjointView(viewOf(this.triangles)), z, columns);
      conjugateInPlace(this.field, z);
    };
    gatherRows(this.colOrder, b, y);
    solveAdjoint('lower', y);
    csrProduct(this.adjointInverse(), y, x, columns);
    solveAdjoint('upper', x);
    y.set(x);
    scatterRows(this.rowOrder, y, x);
  }

  /** A^-1 B as a new array. */
  solve(B: DenseArray): DenseArray {
    const X = denseCopy(B);
    this.apply(X.data, X.data, X.cols);
    return X;
  }
}

/** Undefined if the elimination found no pivot at some step. */
function factorise(A: DenseArray, kind: EliminationKind): DenseFactors | undefined {
  const { rows: size, field } = A;
  const hermitian = kind !== 'general';
  const F = denseCopy(A);
  const rowOrder = int32From(indexRange(0, size));
  const colOrder = hermitian ? rowOrder : int32From(rowOrder);
  const d = float64(2 * widthOf(field) * size);
  const front = {
    size,
    candidates: size,
    values: F.data,
    rowLabels: rowOrder,
    colLabels: colOrder,
    pivots: d,
  };
  if (eliminate({ kind, field, threshold: 1, noise: 0 }, front) < size) return undefined;
  if (hermitian) {
    for (let i = 1; i < size; i++)
      kernels.copyValues(F.field, true, i, fromEntry(F, 0, i), size, fromEntry(F, i, 0), 1);
  }
  return new DenseFactors(F, new Pivots(field, hermitian, d), rowOrder, colOrder, hermitian);
}

/** LU with partial pivoting. `pivots` tells how near A is to singular. Undefined only if A is not finite. */
export function denseLu(A: DenseArray): DenseFactors | undefined {
  return factorise(A, 'general');
}

/**
 * L D L' of a Hermitian matrix, from its upper triangle (Bunch and Kaufman, "Some stable methods for calculating
 * inertia and solving symmetric linear systems"). Undefined only if A is not finite.
 */
export function denseLdl(A: DenseArray): DenseFactors | undefined {
  return factorise(A, 'bunch-kaufman');
}

/** Cholesky without square roots, from the upper triangle. Undefined if A is not positive definite. */
export function denseCholesky(A: DenseArray): DenseFactors | undefined {
  return factorise(A, 'positive');
}

/** The lower triangle G with A = G G', from the result of `denseCholesky`. */
export function choleskyFactor(factors: DenseFactors): DenseArray {
  const G = factors.lower();
  for (let j = 0; j < G.cols; j++) {
    const root = new Complex(Math.sqrt(factors.pivots.diagonal(j).re));
    for (let k = j * G.cols + j; k < G.rows * G.cols; k += G.cols)
      setValueAt(G.field, G.data, k, valueAt(G.field, G.data, k).times(root));
  }
  return G;
}
