// Incomplete factorisations that keep the large entries, wherever they arise.
import { type CsrMatrix, entryCount } from '../../data/arrays.js';
import { InputError } from '../../data/errors.js';
import { widthOf } from '../../data/scalar.js';
import {
  currentScope,
  float64,
  float64From,
  int32,
  int32From,
  scoped,
  workspace,
} from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import { graphOf, inverseOf } from '../direct/graph.js';
import { orderGraph } from '../direct/ordering.js';
import { requireFinite, scaleAndMatch } from '../direct/scaling.js';
import { permuteScaled, type Side, sideOf } from '../direct/side.js';
import { type KernelRecord, matrixRecord } from '../kernels/records.js';
import { largest } from '../kernels/vector.js';
import type { Operator } from '../operators/operator.js';
import { addMatrices, diagonalMatrix, indexRange, scaleMatrix, submatrix } from '../sparse/algebra.js';
import { adjointOf } from '../sparse/csr.js';
import type { SparseMatrix } from '../sparse/matrix.js';
import { TriangularFactor } from '../sparse/triangular.js';
import { rowText } from './jacobi.js';
import { diagonalSign } from './no-fill.js';
import { triangularPair } from './triangular-pair.js';
import * as kernels from '../kernels/wrappers.generated.js';

export interface Dropping {
  dropTolerance: number;
  /** The maximum fill ratio: nnz of the factors over nnz of the matrix. */
  fillLimit: number;
  shift: number;
}

export interface IncompleteFactors {
  operator: Operator;
  /** In both triangles and the diagonal. */
  nonzeros: number;
  shift: number;
}

/** Entries that a kernel handles between two checkpoints. */
const SLICE = 2 ** 20;
const SHIFTS = Array.from({ length: 31 }, (_, k) => 1e-3 * 2 ** k);

/** Strict triangles that grow row by row, in the current scope. */
class GrowingTriangles {
  capacity = 0;
  readonly matrices: CsrMatrix[];
  /** The same, as the kernels take them. */
  readonly records: KernelRecord[];

  constructor(
    private readonly A: CsrMatrix,
    count: number,
    { dropTolerance, fillLimit }: Dropping,
  ) {
    this.matrices = Array.from({ length: count }, () => ({
      ...A,
      indptr: int32(A.rows + 1),
      indices: int32(0),
      data: float64(0),
    }));
    this.records = this.matrices.map(matrixRecord);
    kernels.beginThreshold(A.rows, A.field, dropTolerance, fillLimit, int32(13 * A.rows));
  }

  /** Makes room for a full row after those that are done. */
  prepare(row: number): void {
    checkpoint();
    const { A, matrices } = this;
    if (matrices.every(({ indptr }) => indptr[row] + A.rows <= this.capacity)) return;
    this.capacity = Math.max(2 * this.capacity, entryCount(A) + A.rows);
    matrices.forEach((old, which) => {
      matrices[which] = {
        ...old,
        indices: int32(this.capacity),
        data: float64(widthOf(A.field) * this.capacity),
      };
      for (const array of ['indices', 'data'] as const) {
        matrices[which][array].set(old[array]);
        currentScope().free(old[array]);
      }
      this.records[which] = matrixRecord(matrices[which]);
    });
  }
}

/** Returns the row whose pivot failed instead. */
function choleskyFactors(A: SparseMatrix, dropping: Dropping, sign: number): IncompleteFactors | number {
  const home = currentScope();
  return scoped(() => {
    const growing = new GrowingTriangles(A.csr, 1, dropping);
    const d = float64(widthOf(A.field) * A.rows);
    const a = matrixRecord(A.csr);
    for (let row = 0; row < A.rows;) {
      growing.prepare(row);
      row = kernels.continueIncompleteCholesky(
        row,
        SLICE,
        a,
        dropping.shift,
        sign,
        growing.records[0],
        growing.capacity,
        d,
      );
      if (row < 0) return ~row;
    }
    return home.run(() => {
      const lower = new TriangularFactor('lower', adjointOf(growing.matrices[0]));
      const traits = { hermitian: true, positiveDefinite: sign > 0 || undefined };
      const operator = triangularPair('ic', traits, lower, lower.adjoint(), float64From(d));
      return { operator, nonzeros: 2 * entryCount(lower.strict) + A.rows, shift: dropping.shift };
    });
  });
}

/** Threshold IC of A + shift diag(A), for Hermitian A, in its own order. The shift is raised while a pivot fails. */
export function thresholdCholesky(A: SparseMatrix, dropping: Dropping): IncompleteFactors {
  requireFinite(A);
  const sign = diagonalSign(A, 'ic');
  let result = choleskyFactors(A, dropping, sign);
  for (const shift of SHIFTS)
    if (typeof result === 'number' && shift > dropping.shift)
      result = choleskyFactors(A, { ...dropping, shift }, sign);
  if (typeof result !== 'number') return result;
  throw new InputError(
    'not-positive-definite',
    `No shift gives ic a usable pivot in ${rowText(result)}: the matrix is far from definite. Use ilu with gmres.`,
  );
}

/** The inverse of A, from that of its scaled and reordered form. */
function inOriginalOrder(inner: Operator, rows: Side, cols: Side): Operator {
  const work = workspace();
  const through =
    (apply: Operator['apply'], entry: Side, exit: Side): Operator['apply'] =>
    (b, x, columns) => {
      const y = work(b.length);
      permuteScaled(inner.field, entry, 'inward', b, x);
      apply(x, y, columns);
      permuteScaled(inner.field, exit, 'outward', y, x);
    };
  return {
    ...inner,
    apply: through(inner.apply, rows, cols),
    applyAdjoint: through(inner.applyAdjoint, cols, rows),
  };
}

/** Factorises B with its columns in `order`, which pivoting changes. */
function luTriangles(B: CsrMatrix, dropping: Dropping, order: Int32Array, d: Float64Array): CsrMatrix[] {
  const growing = new GrowingTriangles(B, 2, dropping);
  const place = inverseOf(order);
  const b = matrixRecord(B);
  for (let row = 0; row < B.rows;) {
    growing.prepare(row);
    row = kernels.continueIncompleteLu(
      row,
      SLICE,
      b,
      growing.records[0],
      growing.records[1],
      growing.capacity,
      d,
      { order, place },
    );
  }
  for (const T of growing.matrices)
    for (let k = 0, end = entryCount(T); k < end; k++) T.indices[k] = place[T.indices[k]];
  if (![d, ...growing.matrices.map(({ data }) => data)].every((values) => Number.isFinite(largest(values)))) {
    throw new InputError(
      'overflow',
      'The entries of ilu overflowed. Lower dropTolerance and raise fillLimit, or use direct.',
    );
  }
  return growing.matrices;
}

/**
 * Threshold ILU of A + shift diag(A), with column pivoting, after scaling and matching. A matrix whose columns the
 * matching moves has no order worth keeping, and is put in minimum degree order.
 */
export function thresholdLu(A: SparseMatrix, dropping: Dropping): IncompleteFactors {
  requireFinite(A);
  const { rows: n, field } = A;
  const { shift } = dropping;
  const home = currentScope();
  const d = float64(widthOf(field) * n);
  return scoped(() => {
    const scaling = scaleAndMatch(A);
    const moved = scaling.rowOf.some((row, column) => row !== column);
    const rowOrder = moved
      ? orderGraph(graphOf(A.csr, scaling.rowOf), 'minimum-degree').order
      : indexRange(0, n);
    const shifted = shift === 0 ? A.csr : addMatrices(1, A.csr, shift, diagonalMatrix(field, A.diagonal()));
    const scaled = scaleMatrix(1, shifted, scaling.rows, scaling.cols);
    const columnOf = inverseOf(scaling.rowOf);
    const colOrder = int32From(rowOrder.map((row) => columnOf[row]));
    const B = moved ? submatrix(scaled, rowOrder, indexRange(0, n)) : scaled;
    // Transposing twice sorts the rows.
    const transposed = luTriangles(B, dropping, colOrder, d).map((T) => adjointOf(T));
    return home.run(() => {
      const [L, U] = transposed.map((T) => adjointOf(T));
      const inner = triangularPair(
        'ilu',
        { hermitian: false, positiveDefinite: undefined },
        new TriangularFactor('lower', L),
        new TriangularFactor('upper', U, d),
      );
      const operator = inOriginalOrder(inner, sideOf(rowOrder, scaling.rows), sideOf(colOrder, scaling.cols));
      return { operator, nonzeros: entryCount(L) + entryCount(U) + n, shift };
    });
  });
}
