// A pivot that is alone in its row or its column changes no other entry, so it is taken first and at no cost. What is
// left, the core, goes to the fronts, which would fill in around such pivots as they see only a symmetric pattern.
import type { CsrMatrix } from '../../data/arrays.js';
import { type Complex, magnitudeAt, setValueAt, valueAt, widthOf } from '../../data/scalar.js';
import { float64, float64From, int32From, scoped } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import { Pivots } from '../dense/pivots.js';
import { submatrix } from '../sparse/algebra.js';
import { csrFromTriplets } from '../sparse/assemble.js';
import { adjointOf, columnLengths, csrInArena, type Triangle } from '../sparse/csr.js';
import { TriangularFactor } from '../sparse/triangular.js';
import { inverseOf } from './graph.js';
import type { Elimination } from './multifrontal.js';
import type { Scaling } from './scaling.js';
import { sideOf } from './side.js';

/** Rows and columns of a matrix. */
interface Lines {
  readonly rows: Int32Array;
  readonly cols: Int32Array;
}

export interface Core {
  readonly matrix: CsrMatrix;
  readonly scaling: Scaling;
  /** Absent if the core is the whole matrix. The singletons are in pivot order. */
  readonly parts?: { singletons: Lines; core: Lines };
}

/** The rows of the singleton pivots on the matched diagonal, in an order of elimination. It leaves at least one. */
function findSingletons(A: CsrMatrix, rowOf: Int32Array, columnOf: Int32Array): Int32Array {
  const n = A.rows;
  const inRow = new Int32Array(n);
  for (let i = 0; i < n; i++) inRow[i] = A.indptr[i + 1] - A.indptr[i];
  if (!inRow.includes(1) && !columnLengths(A).includes(1)) return new Int32Array();
  const T = adjointOf(A, false);
  const inColumn = new Int32Array(n);
  const available = new Uint8Array(n);
  for (let i = 0; i < n; i++) {
    inColumn[i] = T.indptr[columnOf[i] + 1] - T.indptr[columnOf[i]];
    for (let k = A.indptr[i]; k < A.indptr[i + 1]; k++)
      if (A.indices[k] === columnOf[i] && magnitudeAt(A.field, A.data, k) > 0) available[i] = 1;
  }
  const found: number[] = [];
  const offer = (i: number, entries: number): void => {
    if (entries !== 1 || !available[i]) return;
    available[i] = 0;
    found.push(i);
  };
  for (let i = 0; i < n; i++) offer(i, Math.min(inRow[i], inColumn[i]));
  for (const i of found) {
    for (let k = A.indptr[i]; k < A.indptr[i + 1]; k++)
      offer(rowOf[A.indices[k]], --inColumn[rowOf[A.indices[k]]]);
    for (let k = T.indptr[columnOf[i]]; k < T.indptr[columnOf[i] + 1]; k++)
      offer(T.indices[k], --inRow[T.indices[k]]);
  }
  return Int32Array.from(found).subarray(0, n - 1);
}

export function coreOf(A: CsrMatrix, scaling: Scaling): Core {
  const columnOf = inverseOf(scaling.rowOf);
  const found = scoped(() => findSingletons(A, scaling.rowOf, columnOf));
  if (found.length === 0) return { matrix: A, scaling };
  checkpoint();
  const coreRow = new Int32Array(A.rows);
  for (const i of found) coreRow[i] = -1;
  const rows = scaling.rowOf.filter((i) => coreRow[i] === 0).sort();
  const cols = rows.map((i) => columnOf[i]).sort();
  rows.forEach((i, k) => (coreRow[i] = k));
  const pick = (scales: Float64Array, lines: Int32Array): Float64Array =>
    float64From(Float64Array.from(lines, (line) => scales[line]));
  return {
    matrix: submatrix(A, rows, cols),
    scaling: {
      rows: pick(scaling.rows, rows),
      cols: pick(scaling.cols, cols),
      rowOf: int32From(cols.map((j) => coreRow[scaling.rowOf[j]])),
    },
    parts: { singletons: { rows: found, cols: found.map((i) => columnOf[i]) }, core: { rows, cols } },
  };
}

/** Extends the elimination of the core to the whole matrix. */
export function withSingletons(
  A: CsrMatrix,
  scaling: Scaling,
  { parts }: Core,
  elimination: Elimination,
): Elimination {
  if (!parts) return elimination;
  const { rows: n, field } = A;
  const count = parts.singletons.rows.length;
  const [rows, cols] = (['rows', 'cols'] as const).map((side) => {
    const order = new Int32Array(n);
    order.set(parts.singletons[side]);
    order.set(
      elimination[side].order.map((line) => parts.core[side][line]),
      count,
    );
    return sideOf(order, scaling[side]);
  });
  const place = inverseOf(cols.order);
  const forEachEntry = (visit: (i: number, j: number, value: Complex) => void): void => {
    checkpoint();
    rows.order.forEach((row, i) => {
      for (let k = A.indptr[row]; k < A.indptr[row + 1]; k++) {
        const j = place[A.indices[k]];
        if (Math.min(i, j) < count)
          visit(i, j, valueAt(field, A.data, k).times(rows.scales[i]).times(cols.scales[j]));
      }
    });
  };
  const d = float64(2 * widthOf(field) * n);
  d.set(elimination.pivots.values, 2 * widthOf(field) * count);
  forEachEntry((i, j, value) => i === j && setValueAt(field, d, 2 * i, value));
  const unitTriangle = (triangle: Triangle): TriangularFactor => {
    const [row, col, data]: number[][] = [[], [], []];
    forEachEntry((i, j, value) => {
      if (triangle === 'lower' ? i <= j : i >= j) return;
      const { re, im } = value.over(valueAt(field, d, 2 * Math.min(i, j)));
      row.push(i);
      col.push(j);
      data.push(re);
      if (field === 'complex') data.push(im);
    });
    const triplets = {
      rows: n,
      cols: n,
      field,
      row: Int32Array.from(row),
      col: Int32Array.from(col),
      data: Float64Array.from(data),
    };
    return new TriangularFactor(triangle, csrInArena(csrFromTriplets(triplets)));
  };
  const singletons = { count, lower: unitTriangle('lower'), upper: unitTriangle('upper') };
  return { fronts: elimination.fronts, pivots: new Pivots(field, false, d), rows, cols, singletons };
}
