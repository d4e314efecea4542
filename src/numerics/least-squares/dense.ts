// Least squares by Householder QR of the whole matrix.
import type { DenseArray } from '../../data/arrays.js';
import { Complex, setValueAt, unitScale, valueAt, widthOf } from '../../data/scalar.js';
import { float64, int32From, scoped } from '../../runtime/arena.js';
import { denseZeros, rowOf } from '../dense/array.js';
import { clear, gatherRows, norm, scale, scatterRows } from '../kernels/vector.js';
import { indexRange } from '../sparse/algebra.js';
import type { SparseMatrix } from '../sparse/matrix.js';
import type { BasicSolver } from './basic-solver.js';
import { PivotedQr } from './pivoted-qr.js';

/** Of a column of length 1, for the square root of each value that it has. */
const RANK_NOISE = 8 * Number.EPSILON;

/** Row p is column `chosen[p]` of A(rows, :), with each row of A times its weight. */
function columnsOf(
  { csr }: SparseMatrix,
  rows: Int32Array,
  chosen: Int32Array,
  weights?: Float64Array,
): DenseArray {
  const { field, indptr, indices, data } = csr;
  const width = widthOf(field);
  const place = new Int32Array(csr.cols).fill(-1);
  chosen.forEach((j, p) => (place[j] = p));
  const columns = denseZeros(chosen.length, rows.length, field);
  rows.forEach((i, q) => {
    for (let k = indptr[i]; k < indptr[i + 1]; k++) {
      for (let part = 0; part < width && place[indices[k]] >= 0; part++)
        columns.data[width * (place[indices[k]] * rows.length + q) + part] =
          data[width * k + part] * (weights?.[i] ?? 1);
    }
  });
  return columns;
}

/**
 * The rank does not depend on the weights of the rows or the units of the columns, so it is found with both taken out.
 * Returns independent columns, and the null vectors in ordinary memory.
 */
function findRank(A: SparseMatrix): { basic: Int32Array; nullVectors: DenseArray } {
  const { rows, cols, field } = A;
  const weights = A.rowMaxima().map(unitScale);
  return scoped(() => {
    const columns = columnsOf(A, indexRange(0, rows), indexRange(0, cols), weights);
    const units = Array.from({ length: cols }, (_, j) => unitScale(norm(rowOf(columns, j)) || 1));
    units.forEach((unit, j) => scale(unit, rowOf(columns, j)));
    const qr = new PivotedQr(columns, RANK_NOISE * Math.sqrt(rows));
    const { order, rank } = qr;
    const nullity = cols - rank;
    const data = new Float64Array(widthOf(field) * cols * nullity);
    for (let k = 0; k < nullity; k++) {
      const share = qr.dependence(rank + k);
      qr.solve(share);
      setValueAt(field, data, order[rank + k] * nullity + k, new Complex(-units[order[rank + k]]));
      for (let p = 0; p < rank; p++)
        setValueAt(field, data, order[p] * nullity + k, valueAt(field, share, p).times(units[order[p]]));
    }
    return { basic: order.slice(0, rank), nullVectors: { rows: cols, cols: nullity, field, data } };
  });
}

export function denseSolver(A: SparseMatrix): BasicSolver {
  const { basic, nullVectors } = findRank(A);
  const sizes = A.rowMaxima();
  const rows = int32From(indexRange(0, A.rows).sort((i, j) => sizes[j] - sizes[i] || i - j));
  const qr = new PivotedQr(columnsOf(A, rows, basic), 0);
  const unknowns = int32From(qr.order.subarray(0, qr.rank).map((p) => basic[p]));
  const work = float64(widthOf(A.field) * A.rows);
  const head = work.subarray(0, widthOf(A.field) * qr.rank);
  return {
    nullity: nullVectors.cols,
    nullVectors: () => nullVectors,
    minimise(b, x) {
      gatherRows(rows, b, work);
      qr.reflect(work);
      qr.solve(work);
      clear(x);
      if (qr.rank > 0) scatterRows(unknowns, head, x);
    },
    shortest(c, y) {
      clear(work);
      if (qr.rank > 0) gatherRows(unknowns, c, head);
      qr.solve(work, true);
      qr.reflect(work, true);
      scatterRows(rows, work, y);
    },
  };
}
