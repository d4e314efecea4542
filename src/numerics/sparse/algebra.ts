// Sums, scalings, parts and block layouts of compressed-row matrices. Results are allocated in the arena.
import { type CsrMatrix, entryCount } from '../../data/arrays.js';
import { commonField, Complex, type Field, type Scalar, widthOf } from '../../data/scalar.js';
import { float64, float64From, int32, int32From, withScratch } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import { csrFromRowLengths } from './csr.js';
import { haveSamePattern } from './distance.js';

export function diagonalMatrix(field: Field, d: ArrayLike<number>): CsrMatrix {
  const size = d.length / widthOf(field);
  const indptr = int32(size + 1);
  for (let i = 0; i <= size; i++) indptr[i] = i;
  return { rows: size, cols: size, field, indptr, indices: indptr.subarray(0, size), data: float64From(d) };
}

export function identityMatrix(size: number): CsrMatrix {
  return diagonalMatrix('real', new Float64Array(size).fill(1));
}

/** target[slot] += c * (entry k of A) */
function addEntry(target: CsrMatrix, slot: number, c: Complex, A: CsrMatrix, k: number): void {
  if (target.field === 'real') {
    target.data[slot] += c.re * A.data[k];
    return;
  }
  const re = A.field === 'real' ? A.data[k] : A.data[2 * k];
  const im = A.field === 'real' ? 0 : A.data[2 * k + 1];
  target.data[2 * slot] += c.re * re - c.im * im;
  target.data[2 * slot + 1] += c.re * im + c.im * re;
}

/** a A + b B, on the union of their patterns. */
export function addMatrices(a: Scalar, A: CsrMatrix, b: Scalar, B: CsrMatrix): CsrMatrix {
  const [alpha, beta] = [Complex.from(a), Complex.from(b)];
  const field = commonField(A.field, B.field, alpha.im === 0 && beta.im === 0 ? 'real' : 'complex');
  const lengths = int32(A.rows + 1);
  const merge = (into?: CsrMatrix): void => {
    for (let i = 0, slot = 0, k = 0, m = 0; i < A.rows; i++) {
      const rowStart = slot;
      for (const kEnd = A.indptr[i + 1], mEnd = B.indptr[i + 1]; k < kEnd || m < mEnd; slot++) {
        const fromA = k < kEnd ? A.indices[k] : A.cols;
        const fromB = m < mEnd ? B.indices[m] : A.cols;
        if (into) {
          into.indices[slot] = Math.min(fromA, fromB);
          if (fromA <= fromB) addEntry(into, slot, alpha, A, k);
          if (fromB <= fromA) addEntry(into, slot, beta, B, m);
        }
        if (fromA <= fromB) k++;
        if (fromB <= fromA) m++;
      }
      if (!into) lengths[i + 1] = slot - rowStart;
    }
  };
  merge();
  const result = csrFromRowLengths(A.rows, A.cols, field, lengths);
  merge(result);
  return result;
}

/** The sum of c_k A_k, for matrices of one shape. It keeps none of them. */
export function linearCombination(scales: Complex[], matrices: CsrMatrix[]): CsrMatrix {
  const [first] = matrices;
  const field = commonField(...matrices.map((A, k) => (scales[k].im === 0 ? A.field : 'complex')));
  const pattern = withScratch((scratch) => {
    const union = scratch.run(() =>
      matrices.reduce((A, B) => (haveSamePattern(A, B) ? A : addMatrices(1, A, 0, B))),
    );
    return {
      indptr: int32From(union.indptr),
      indices: int32From(union.indices.subarray(0, entryCount(union))),
    };
  });
  const sum = { ...first, ...pattern, field, data: float64(widthOf(field) * pattern.indices.length) };
  matrices.forEach((A, term) => {
    checkpoint();
    for (let i = 0; i < A.rows; i++) {
      for (let k = A.indptr[i], slot = sum.indptr[i]; k < A.indptr[i + 1]; k++) {
        while (sum.indices[slot] !== A.indices[k]) slot++;
        addEntry(sum, slot, scales[term], A, k);
      }
    }
  });
  return sum;
}

/** c diag(left) A diag(right), for real diagonals. It shares A's pattern. */
export function scaleMatrix(
  factor: Scalar,
  A: CsrMatrix,
  left?: ArrayLike<number>,
  right?: ArrayLike<number>,
): CsrMatrix {
  const c = Complex.from(factor);
  const field = c.im === 0 ? A.field : 'complex';
  const width = widthOf(field);
  const result = { ...A, field, data: float64(width * entryCount(A)) };
  for (let i = 0; i < A.rows; i++) {
    for (let k = A.indptr[i]; k < A.indptr[i + 1]; k++) {
      addEntry(result, k, c, A, k);
      const weight = (left ? left[i] : 1) * (right ? right[A.indices[k]] : 1);
      for (let part = width * k; part < width * (k + 1); part++) result.data[part] *= weight;
    }
  }
  return result;
}

/** start, start + 1, ..., end - 1 */
export function indexRange(start: number, end: number): Int32Array {
  const indices = new Int32Array(end - start);
  for (let k = 0; k < indices.length; k++) indices[k] = start + k;
  return indices;
}

/** A(rows, columns), each in the order given. No column is named twice. */
export function submatrix(A: CsrMatrix, rows: ArrayLike<number>, columns: ArrayLike<number>): CsrMatrix {
  const place = new Int32Array(A.cols).fill(-1);
  let ascending = true;
  for (let j = 0; j < columns.length; j++) {
    place[columns[j]] = j;
    if (j > 0 && columns[j] < columns[j - 1]) ascending = false;
  }
  const lengths = int32(rows.length + 1);
  for (let i = 0; i < rows.length; i++) {
    for (let k = A.indptr[rows[i]]; k < A.indptr[rows[i] + 1]; k++)
      if (place[A.indices[k]] >= 0) lengths[i + 1]++;
  }
  const result = csrFromRowLengths(rows.length, columns.length, A.field, lengths);
  const kept: number[] = [];
  for (let i = 0, slot = 0; i < rows.length; i++) {
    kept.length = 0;
    for (let k = A.indptr[rows[i]]; k < A.indptr[rows[i] + 1]; k++)
      if (place[A.indices[k]] >= 0) kept.push(k);
    if (!ascending) kept.sort((k, m) => place[A.indices[k]] - place[A.indices[m]]);
    for (const k of kept) {
      result.indices[slot] = place[A.indices[k]];
      addEntry(result, slot++, Complex.ONE, A, k);
    }
  }
  return result;
}

/** Joins blocks that fit the given sizes; null stands for zeros. */
export function joinBlocks(
  blocks: readonly (readonly (CsrMatrix | null)[])[],
  rowSizes: readonly number[],
  colSizes: readonly number[],
): CsrMatrix {
  const present = blocks.flat().filter((block) => block !== null);
  const total = (sizes: readonly number[]): number => sizes.reduce((sum, size) => sum + size, 0);
  const field = commonField(...present.map((block) => block.field));
  const entries = total(present.map(entryCount));
  const result: CsrMatrix = {
    rows: total(rowSizes),
    cols: total(colSizes),
    field,
    indptr: int32(total(rowSizes) + 1),
    indices: int32(entries),
    data: float64(widthOf(field) * entries),
  };
  let row = 0;
  let slot = 0;
  blocks.forEach((blockRow, I) => {
    for (let i = 0; i < rowSizes[I]; i++) {
      for (let J = 0, shift = 0; J < blockRow.length; shift += colSizes[J++]) {
        const block = blockRow[J];
        if (!block) continue;
        for (let k = block.indptr[i]; k < block.indptr[i + 1]; k++) {
          result.indices[slot] = shift + block.indices[k];
          addEntry(result, slot++, Complex.ONE, block, k);
        }
      }
      result.indptr[++row] = slot;
    }
  });
  return result;
}
