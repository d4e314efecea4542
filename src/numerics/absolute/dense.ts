// |A|^-1 and its relatives from dense decompositions (Vecharynski and Knyazev, "Absolute value preconditioning
// for symmetric indefinite linear systems"). All are Hermitian and positive definite, also if A is singular.
import type { CsrMatrix, DenseArray } from '../../data/arrays.js';
import { InputError } from '../../data/errors.js';
import { widthOf } from '../../data/scalar.js';
import { int32, scoped } from '../../runtime/arena.js';
import { denseZeros, rowOf } from '../dense/array.js';
import { hermitianEigen } from '../dense/eigen.js';
import { denseLdl } from '../dense/factor.js';
import type { Pivots } from '../dense/pivots.js';
import { adjointView, denseProduct, viewOf } from '../dense/product.js';
import { largest } from '../kernels/vector.js';
import { type Apply, describe, relabelled } from '../operators/algebra.js';
import type { Operator } from '../operators/operator.js';
import { toDense, TripletList } from '../sparse/assemble.js';
import { csrFromRowLengths } from '../sparse/csr.js';
import { SparseMatrix } from '../sparse/matrix.js';

export const NAME = 'absolute-value';
export const DEFINITE = { name: NAME, hermitian: true, positiveDefinite: true } as const;

/** An eigenvalue below this share of the largest is zero to rounding. */
const NOISE = 1e-14;

/** The size to which smaller eigenvalues are raised, from the lowest eigenvalue and the largest size. */
export type Floor = (lowest: number, highest: number) => number;

/** Multiplies column k of V by weights[k]. */
export function scaleColumns(V: DenseArray, weights: ArrayLike<number>): void {
  const width = widthOf(V.field);
  for (let i = 0; i < V.rows; i++) {
    const row = rowOf(V, i);
    for (let k = 0; k < row.length; k++) row[k] *= weights[Math.floor(k / width)];
  }
}

function absoluteInverse(A: DenseArray, floor: Floor, scale?: number): DenseArray {
  const { values, vectors } = hermitianEigen(A);
  const highest = scale || Math.max(-values[0], values[A.rows - 1]) || 1;
  const least = floor(values[0], highest);
  // A null vector gets a modest weight: a huge one would only amplify rounding.
  const sizes = values.map((value) => Math.max(Math.abs(value), least));
  scaleColumns(
    vectors,
    sizes.map((size) => 1 / Math.sqrt(size > NOISE * highest ? size : highest)),
  );
  return denseProduct(vectors, adjointView(viewOf(vectors)));
}

function diagonalBlock({ indptr, indices, data, field }: CsrMatrix, start: number, size: number): DenseArray {
  const block = denseZeros(size, size, field);
  const width = widthOf(field);
  for (let i = 0; i < size; i++) {
    for (let k = indptr[start + i]; k < indptr[start + i + 1]; k++) {
      const j = indices[k] - start;
      if (j < 0 || j >= size) continue;
      for (let part = 0; part < width; part++)
        block.data[width * (i * size + j) + part] = data[width * k + part];
    }
  }
  return block;
}

/** `scale` is the size against which an eigenvalue counts as zero, if not the largest of its own block. */
function blockInverses(A: CsrMatrix, sizes: readonly number[], floor: Floor, scale?: number): CsrMatrix {
  const lengths = int32(A.rows + 1);
  sizes.reduce((start, size) => (lengths.fill(size, start + 1, start + size + 1), start + size), 0);
  const result = csrFromRowLengths(A.rows, A.rows, A.field, lengths);
  let start = 0;
  for (const size of sizes) {
    const slot = result.indptr[start];
    for (let k = 0; k < size * size; k++) result.indices[slot + k] = start + (k % size);
    scoped(() => {
      const inverse = absoluteInverse(diagonalBlock(A, start, size), floor, scale);
      result.data.set(inverse.data, widthOf(A.field) * slot);
    });
    start += size;
  }
  return result;
}

/** diag(|A_ii|^-1) for diagonal blocks of the given sizes. One block gives |A|^-1 itself. */
export function absoluteBlocks(A: CsrMatrix, sizes: readonly number[], floor: Floor): Operator {
  return relabelled(new SparseMatrix(blockInverses(A, sizes, floor)), DEFINITE);
}

function pivotBlocks(pivots: Pivots): { D: CsrMatrix; sizes: number[] } {
  const D = new TripletList(pivots.count, pivots.count, pivots.field);
  const sizes: number[] = [];
  for (let k = 0; k < pivots.count; k += pivots.orderAt(k)) {
    sizes.push(pivots.orderAt(k));
    D.add(k, k, pivots.diagonal(k).re);
    if (pivots.orderAt(k) === 1) continue;
    const { re, im } = pivots.coupling(k);
    D.add(k, k + 1, re, im);
    D.add(k + 1, k, re, -im);
    D.add(k + 1, k + 1, pivots.diagonal(k + 1).re);
  }
  return { D: D.toCsr(), sizes };
}

/** (U |D| U')^-1 for A = U D U'. */
export function absoluteLdl(A: CsrMatrix, floor: Floor): Operator {
  const factors = denseLdl(toDense(A));
  if (!factors) throw new InputError('overflow', 'The factorisation overflows. Scale the matrix towards 1.');
  const { D, sizes } = pivotBlocks(factors.pivots);
  const middle = blockInverses(D, sizes, floor, largest(A.data));
  const apply: Apply = (x, y, columns) => factors.apply(x, y, columns, middle);
  return { ...describe(factors), ...DEFINITE, apply, applyAdjoint: apply };
}
