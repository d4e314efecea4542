// |A|^-1 without a full eigendecomposition, for a sparse A with few negative eigenvalues:
//
//   |A|^-1 = A^-1 + 2 V |V' A V|^-1 V',  where V spans their eigenvectors.
//
// Any V of that many columns with V' A V negative definite makes this positive definite, and gives its product
// with A the eigenvalues -1 and 1 alone. So rough eigenvectors do, and the inertia tells when all are found.
import type { DenseArray } from '../../data/arrays.js';
import { widthOf } from '../../data/scalar.js';
import { scoped, withScratch } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import { denseZeros, rowOf } from '../dense/array.js';
import { hermitianEigen } from '../dense/eigen.js';
import { addProduct, adjointView, denseProduct, type View, viewOf } from '../dense/product.js';
import { denseQr } from '../dense/qr.js';
import { factorise } from '../direct/factorise.js';
import type { Factors } from '../direct/factors.js';
import { largest, scale } from '../kernels/vector.js';
import { adjoint, product, relabelled, sum } from '../operators/algebra.js';
import type { Operator } from '../operators/operator.js';
import { RandomStream } from '../random.js';
import { addMatrices, diagonalMatrix } from '../sparse/algebra.js';
import { toSparse } from '../sparse/assemble.js';
import { SparseMatrix } from '../sparse/matrix.js';
import { DEFINITE, type Floor, scaleColumns } from './dense.js';

const BLOCK = 8;
const GROWTH = 1.25;
/** The residual of a Ritz pair, relative to its value, that is good enough. */
const ROUGHNESS = 0.05;
/** Raising an eigenvalue by a larger factor would cancel too many digits of A^-1. */
const LARGEST_RAISE = 1e6;
/** The share of each row's size that moves a singular matrix off its null space. */
const NUDGE = 1e-7;

/** L D L', whose inertia counts the negative modes. A positive diagonal would make auto try Cholesky first. */
export function indefiniteFactors(A: SparseMatrix): Factors {
  return factorise(A, { factorisation: 'ldl' }).factors;
}

/** Block Lanczos on B = A^-1 with full reorthogonalisation. It keeps the basis Q and its image B Q. */
class InverseKrylovSpace {
  size = 0;
  private readonly basis: DenseArray;
  private readonly images: DenseArray;
  private readonly next: DenseArray;

  constructor(
    private readonly B: Operator,
    readonly capacity: number,
  ) {
    [this.basis, this.images, this.next] = [capacity, capacity, BLOCK].map((cols) =>
      denseZeros(B.rows, cols, B.field),
    );
    new RandomStream().fillSigned(this.next.data);
  }

  extend(): void {
    const { next, B } = this;
    checkpoint();
    scoped(() => {
      const Q = this.orthonormalised(this.orthonormalised(next));
      B.apply(Q.data, next.data, BLOCK);
      for (let i = 0; i < B.rows; i++) {
        rowOf(this.basis, i, this.size).set(rowOf(Q, i));
        rowOf(this.images, i, this.size).set(rowOf(next, i));
      }
    });
    this.size += BLOCK;
  }

  /** The eigenpairs (theta, y) of Q' B Q. */
  ritzPairs(): ReturnType<typeof hermitianEigen> {
    return hermitianEigen(denseProduct(adjointView(this.used(this.basis)), this.used(this.images)));
  }

  /** B Q Y */
  imageOf(Y: DenseArray): DenseArray {
    return denseProduct(this.used(this.images), Y);
  }

  private used(array: DenseArray): View {
    return viewOf(array, 0, 0, array.rows, this.size);
  }

  private orthonormalised(W: DenseArray): DenseArray {
    const Q = this.used(this.basis);
    scale(1 / (largest(W.data) || 1), W.data);
    if (this.size > 0) addProduct(-1, Q, viewOf(denseProduct(adjointView(Q), W)), viewOf(W));
    return denseQr(W).Q;
  }
}

function columnsOf(Y: DenseArray, chosen: number[]): DenseArray {
  const result = denseZeros(Y.rows, chosen.length, Y.field);
  for (let i = 0; i < Y.rows; i++)
    chosen.forEach((from, to) => rowOf(result, i, to).set(rowOf(Y, i, from, from + 1)));
  return result;
}

/** A column B u / theta for a unit Ritz vector u has the squared length 1 + (relative residual)^2. */
function areAccurate(V: DenseArray): boolean {
  const width = widthOf(V.field);
  const squares = new Float64Array(V.cols);
  V.data.forEach((value, k) => (squares[Math.floor(k / width) % V.cols] += value * value));
  return squares.every((square) => square <= 1 + ROUGHNESS ** 2);
}

interface Modes {
  /** Approximate eigenvectors with V' A V = diag(1 / theta). */
  V: DenseArray;
  theta: number[];
  /** The floor. */
  least: number;
}

/** All negative modes, and the positive ones that lie below the floor. */
function findModes(B: Operator, negative: number, floor: (lowest: number) => number): Modes | undefined {
  const capacity = BLOCK * Math.min(Math.floor(B.rows / BLOCK), negative + 12);
  const space = new InverseKrylovSpace(B, capacity);
  for (let wanted = 3 * negative + 4 * BLOCK; ; wanted = GROWTH * space.size) {
    while (space.size < Math.min(wanted, capacity)) space.extend();
    const { values, vectors } = space.ritzPairs();
    const isFull = space.size === capacity;
    if (values[negative - 1] < 0) {
      const least = floor(1 / values[negative - 1]);
      const chosen = [...values.keys()].filter((k) => k < negative || values[k] * least > 1);
      const theta = chosen.map((k) => values[k]);
      const V = space.imageOf(columnsOf(vectors, chosen));
      scaleColumns(
        V,
        theta.map((value) => 1 / value),
      );
      if (isFull || areAccurate(V)) return { V, theta, least };
    }
    if (isFull) return undefined;
  }
}

/** B + V diag(weights) V' */
function corrected(B: Operator, V: DenseArray, weights: number[]): Operator {
  const plain = new SparseMatrix(toSparse(V));
  const middle = new SparseMatrix(diagonalMatrix('real', weights));
  return relabelled(sum(B, product(plain, middle, adjoint(plain))), DEFINITE);
}

function fromFactors(A: SparseMatrix, factors: Factors, floor: Floor): Operator | undefined {
  const { negative } = factors.inertia!;
  if (negative === 0) return relabelled(factors, DEFINITE);
  if (factors.rankDeficiency > 0) return undefined;
  return withScratch((scratch) => {
    // Twice the largest entry is the largest eigenvalue of a Laplacian, and near it for its like.
    const floorOf = (lowest: number): number => floor(lowest, 2 * largest(A.csr.data));
    const modes = scratch.run(() => findModes(factors, negative, floorOf));
    if (!modes) return undefined;
    const { V, theta, least } = modes;
    if (theta.some((value) => Math.abs(value) * least > LARGEST_RAISE)) return undefined;
    return corrected(
      factors,
      V,
      theta.map((value) => Math.min(Math.abs(value), 1 / least) - value),
    );
  });
}

/** |A|^-1 from the factors of A, in effect. Undefined if the negative modes cannot all be found. */
export function absoluteFromFactors(A: SparseMatrix, factors: Factors, floor: Floor): Operator | undefined {
  const direct = fromFactors(A, factors, floor);
  if (direct) return direct;
  const { indptr, data } = A.csr;
  const width = widthOf(A.field);
  const nudges = new Float64Array(A.rows).map((_, i) =>
    largest(data.subarray(width * indptr[i], width * indptr[i + 1])),
  );
  const nudged = new SparseMatrix(addMatrices(1, A.csr, NUDGE, diagonalMatrix('real', nudges)));
  return fromFactors(nudged, indefiniteFactors(nudged), floor);
}
