// What eliminating a block with the pivot S passes on to a later one, L S^-1 U, exactly and approximately.
import { type CsrMatrix, entryCount } from '../../data/arrays.js';
import { magnitudeAt, widthOf } from '../../data/scalar.js';
import { float64From, scoped, workspace } from '../../runtime/arena.js';
import { factorise } from '../direct/factorise.js';
import { clear, copy, largest, scale } from '../kernels/vector.js';
import { type Apply, describe, diagonalOperator, product } from '../operators/algebra.js';
import type { Side } from '../operators/blocks.js';
import type { Operator } from '../operators/operator.js';
import { RandomStream } from '../random.js';
import { addMatrices, diagonalMatrix, scaleMatrix } from '../sparse/algebra.js';
import { toSparse } from '../sparse/assemble.js';
import { adjointOf } from '../sparse/csr.js';
import type { SparseMatrix } from '../sparse/matrix.js';
import { multiplyMatrices } from '../sparse/product.js';
import { denseImage } from '../spectrum/pencil.js';
import { realDiagonalOf } from './partition.js';

export interface Elimination {
  lower: SparseMatrix;
  upper: SparseMatrix;
  /** 1 / diag(S) */
  weights: Float64Array;
}

/** Rows of a diffusion operator add up to less than this share of their diagonal, on average. */
const ZERO_SUM_TOLERANCE = 0.3;
const SAMPLED_ROWS = 4000;

export function inverseMagnitudes(S: SparseMatrix): Float64Array {
  const d = S.diagonal();
  const weights = new Float64Array(S.rows);
  for (let i = 0; i < S.rows; i++) weights[i] = 1 / (magnitudeAt(S.field, d, i) || Infinity);
  return weights;
}

export function isDiagonal({ rows, indptr, indices }: CsrMatrix): boolean {
  for (let i = 0; i < rows; i++)
    for (let k = indptr[i]; k < indptr[i + 1]; k++) if (indices[k] !== i) return false;
  return true;
}

/** Whether the rows with several entries add up to little beside their largest, as those of a derivative do. */
export function differentiates({ rows, field, indptr, data }: CsrMatrix): boolean {
  const width = widthOf(field);
  let [imbalance, counted] = [0, 0];
  const [stream, samples] = [new RandomStream(), Math.min(rows, SAMPLED_ROWS)];
  for (let sample = 0; sample < samples; sample++) {
    const i = samples === rows ? sample : stream.index(rows);
    let sum = 0;
    let size = 0;
    for (let k = indptr[i]; k < indptr[i + 1]; k++) {
      sum += data[width * k];
      size = Math.max(size, Math.abs(data[width * k]));
    }
    if (indptr[i + 1] - indptr[i] < 2 || size === 0) continue;
    imbalance += Math.abs(sum) / size;
    counted++;
  }
  return counted > samples / 4 && imbalance < ZERO_SUM_TOLERANCE * counted;
}

/** The real part of the diagonal of L diag(S)^-1 U. */
export function eliminatedDiagonal({ lower, upper, weights }: Elimination, hermitian: boolean): Float64Array {
  return scoped(() => {
    const [L, V] = [lower.csr, hermitian ? lower.csr : adjointOf(upper.csr)];
    const width = widthOf(L.field);
    return new Float64Array(L.rows).map((_, i) => {
      let sum = 0;
      for (let k = L.indptr[i], m = V.indptr[i]; k < L.indptr[i + 1]; k++) {
        const column = L.indices[k];
        while (m < V.indptr[i + 1] && V.indices[m] < column) m++;
        if (m === V.indptr[i + 1] || V.indices[m] !== column) continue;
        for (let part = 0; part < width; part++)
          sum += L.data[width * k + part] * weights[column] * V.data[width * m + part];
      }
      return sum;
    });
  });
}

/** L diag(S)^-1 U */
export function eliminatedSparse({ lower, upper, weights }: Elimination): CsrMatrix {
  return multiplyMatrices(lower.csr, scaleMatrix(1, upper.csr, weights));
}

/** Whether that product is not much larger than its factors. One dense column of L would fill it. */
export function staysSparse({ lower, upper }: Elimination): boolean {
  const [{ indices }, { indptr }] = [lower.csr, upper.csr];
  const entries = entryCount(lower.csr);
  let work = 0;
  for (let k = 0; k < entries; k++) work += indptr[indices[k] + 1] - indptr[indices[k]];
  return work <= 1e6 + 150 * entries;
}

/** L S^-1 U, which is full, in ordinary memory. */
export function eliminatedExactly({ lower, upper }: Elimination, S: SparseMatrix): CsrMatrix {
  return scoped(() => toSparse(denseImage(product(lower, factorise(S).factors, upper))));
}

/**
 * S^-1 for the last block of a matrix, whose pivot is sign * S, from the inverse of that matrix: the corner of the
 * inverse. This takes sparse factors where S itself would be full.
 */
export function cornerInverse(inverse: Operator, rows: number, sign: number): Operator {
  const [load, solution] = [workspace(), workspace()];
  const through =
    (side: Side): Apply =>
    (x, y, columns) => {
      const length = inverse.rows * (x.length / rows);
      const [b, start] = [load(length), length - x.length];
      clear(b);
      copy(x, b.subarray(start));
      inverse[side](b, solution(length), columns);
      scale(sign, solution(length).subarray(start), y);
    };
  return {
    ...describe(inverse),
    rows,
    cols: rows,
    positiveDefinite: undefined,
    apply: through('apply'),
    applyAdjoint: through('applyAdjoint'),
  };
}

/**
 * The least-squares commutator (Elman, Howle, Shadid, Shuttleworth and Tuminaro, "Block preconditioners based on
 * approximate commutators"): T L W S W U T, where W = diag(S)^-1 and T approximates the inverse of sign L W U.
 */
export function commutatorInverse(
  { lower, upper, weights }: Elimination,
  S: Operator,
  T: Operator,
  sign: number,
): Operator {
  const [W, signedW] = [1, sign].map((factor) =>
    diagonalOperator('weights', 'real', float64From(weights.map((w) => factor * w))),
  );
  return product(T, lower, signedW, S, W, upper, T);
}

/** Mends the rows that keep S from being definite at first sight: a pinned unknown of the other sign, an empty row. */
export function withPositiveDiagonal(S: SparseMatrix): CsrMatrix {
  const d = realDiagonalOf(S);
  if (d.every((value) => value > 0)) return S.csr;
  const typical = d.reduce((sum, value) => sum + Math.abs(value), 0) / d.length || 1;
  const lift = d.map((value) => (value > 0 ? 0 : -2 * value || typical));
  return addMatrices(1, S.csr, 1, diagonalMatrix('real', lift));
}

/**
 * Whether the leading block is singular, or may be: it has zeros on its diagonal, or it floats, or the constraints L touch
 * few of its unknowns, as multipliers that hold a body do. A constraint over all of them would fill L' L.
 */
export function needsAugmenting(S: SparseMatrix, L: SparseMatrix): boolean {
  const { zeroDiagonal, zeroRowSum, diagonalOnly } = S.census();
  const entries = entryCount(L.csr);
  let fill = 0;
  for (let i = 0; i < L.rows; i++) fill += (L.csr.indptr[i + 1] - L.csr.indptr[i]) ** 2;
  if (fill > 1e6 + 150 * entries) return false;
  if (zeroDiagonal > 0) return true;
  const mayFloat =
    zeroRowSum + diagonalOnly === S.rows ||
    (2 * zeroRowSum > S.rows && 10 * L.rows < S.rows && entries < S.rows);
  return zeroRowSum > 0 && mayFloat && fill <= entryCount(S.csr);
}

/**
 * S + gamma L' L, which is definite where the saddle-point matrix is regular although S is only semidefinite (Golub
 * and Greif, "On solving block-structured indefinite linear systems"). gamma balances the two terms.
 */
export function augmented(S: CsrMatrix, L: SparseMatrix): CsrMatrix {
  const gram = multiplyMatrices(L.adjoint().csr, L.csr);
  return addMatrices(1, S, largest(S.data) / largest(gram.data) || 1, gram);
}
