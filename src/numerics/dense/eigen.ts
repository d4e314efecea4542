// The Hermitian eigenproblem: Householder reduction to a real tridiagonal matrix, then implicit QR steps with
// Wilkinson's shift (Golub and Van Loan, "Matrix Computations"). Both triangles of A are read.
import type { DenseArray } from '../../data/arrays.js';
import { Complex, unitScale, widthOf } from '../../data/scalar.js';
import { float64, scoped } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import { grainFor } from '../kernels/cuts.js';
import { combine, largest, realDot, scale } from '../kernels/vector.js';
import { denseAdjoint, denseCopy, denseIdentity, denseZeros, fromEntry, rowOf } from './array.js';
import { accumulateReflectors, makeReflector, phaseOf } from './reflectors.js';
import * as kernels from '../kernels/wrappers.generated.js';

/** Rotations are applied in batches, to strips of columns that stay in the cache. */
const ROTATION_BATCH = 2 ** 15;
const STRIP_DOUBLES = 64;
const MOST_SWEEPS = 60;

interface Reduction {
  /** Of A times `factor`. */
  diagonal: Float64Array;
  couplings: Complex[];
  factor: number;
  reflectors: DenseArray;
}

function tridiagonalise(A: DenseArray): Reduction {
  const { rows: n, field } = A;
  const B = denseCopy(A);
  const factor = unitScale(largest(B.data));
  scale(factor, B.data);
  const diagonal = new Float64Array(n);
  const couplings: Complex[] = [];
  // Its rows are u, q, conj(q) and conj(u), for the update B -= u q' + q u'.
  const work = denseZeros(4, n, field);
  for (let k = 0; k < n; k++) {
    checkpoint();
    diagonal[k] = rowOf(B, k, k)[0];
    rowOf(B, k, 0, k + 1).fill(0);
    const rest = n - k - 1;
    if (rest === 0) break;
    const [u, q, qConjugate, v] = [0, 1, 2, 3].map((row) => rowOf(work, row, 0, rest));
    couplings.push(makeReflector(field, rowOf(B, k, k + 1)));
    v.set(rowOf(B, k, k + 1));
    kernels.copyValues(field, true, rest, v, 1, u, 1);
    const corner = fromEntry(B, k + 1, k + 1);
    const grain = grainFor(rest, rest * u.length);
    kernels.subtractDots({ count: rest, grain }, field, rest, corner, n, u, q.fill(0));
    combine(-1, q, realDot(u, q) / 2, u, q);
    kernels.copyValues(field, true, rest, q, 1, qConjugate, 1);
    kernels.subtractOuterProducts({ count: rest, grain }, field, rest, 2, u, qConjugate, n, corner, n);
  }
  return { diagonal, couplings, factor, reflectors: B };
}

type Rotate = (row: number, cosine: number, sine: number) => void;

/** One step on the unreduced block top..bottom. */
function sweep(d: Float64Array, e: Float64Array, top: number, bottom: number, rotate?: Rotate): void {
  const half = (d[bottom - 1] - d[bottom]) / 2;
  const last = e[bottom - 1];
  let x = d[top] - d[bottom] + (last * last) / (half + (half < 0 ? -1 : 1) * Math.hypot(half, last));
  let bulge = e[top];
  for (let k = top; k < bottom; k++) {
    const radius = Math.sqrt(x * x + bulge * bulge);
    const c = radius === 0 ? 1 : x / radius;
    const s = radius === 0 ? 0 : bulge / radius;
    if (k > top) e[k - 1] = radius;
    const mixed = s * (d[k + 1] - d[k]) + 2 * c * e[k];
    d[k] += s * mixed;
    d[k + 1] -= s * mixed;
    x = e[k] = c * mixed - e[k];
    if (k + 1 < bottom) {
      bulge = s * e[k + 1];
      e[k + 1] *= c;
    }
    rotate?.(k, c, s);
  }
}

/** Leaves the eigenvalues of A on the diagonal, in no order. */
function diagonalise({ diagonal: d, couplings, factor }: Reduction, rotate?: Rotate): void {
  const e = Float64Array.from(couplings, (coupling) => coupling.abs());
  // The matrix has size 1 or more, so the absolute term only keeps squares from underflowing.
  const couples = (k: number): boolean =>
    Math.abs(e[k]) > Number.EPSILON * (Math.abs(d[k]) + Math.abs(d[k + 1])) + 1e-40;
  for (let bottom = d.length - 1; bottom > 0; bottom--) {
    checkpoint();
    for (let sweeps = 0; sweeps < MOST_SWEEPS && couples(bottom - 1); sweeps++) {
      let top = bottom - 1;
      while (top > 0 && couples(top - 1)) top--;
      if (top > 0) e[top - 1] = 0;
      sweep(d, e, top, bottom, rotate);
    }
  }
  for (let k = 0; k < d.length; k++) d[k] /= factor;
}

/** The eigenvalues, ascending, in ordinary memory. */
export function hermitianEigenvalues(A: DenseArray): Float64Array {
  return scoped(() => {
    const reduction = tridiagonalise(A);
    diagonalise(reduction);
    return reduction.diagonal.sort();
  });
}

/** A = V diag(values) V'. The values ascend, and column k of `vectors`, in the arena, belongs to value k. */
export function hermitianEigen(A: DenseArray): { values: Float64Array; vectors: DenseArray } {
  const { rows: n, field } = A;
  const vectors = denseZeros(n, n, field);
  return scoped(() => {
    const reduction = tridiagonalise(A);
    const { diagonal, couplings, reflectors } = reduction;
    const Z = denseIdentity(n, field);
    accumulateReflectors(reflectors, n - 1, 1, Z);
    let phase = Complex.ONE;
    couplings.forEach((coupling, k) => scale((phase = phaseOf(phase.times(coupling))), rowOf(Z, k + 1)));

    const doubles = widthOf(field) * n;
    const batch = float64(3 * Math.min(ROTATION_BATCH, n * n));
    let filled = 0;
    const flush = (): void => {
      kernels.rotateRows({ count: doubles, grain: STRIP_DOUBLES }, filled / 3, batch, Z.data, doubles);
      filled = 0;
    };
    diagonalise(reduction, (row, cosine, sine) => {
      batch[filled++] = row;
      batch[filled++] = cosine;
      batch[filled++] = sine;
      if (filled === batch.length) flush();
    });
    flush();

    const order = [...diagonal.keys()].sort((a, b) => diagonal[a] - diagonal[b]);
    order.forEach((row, k) => rowOf(reflectors, k).set(rowOf(Z, row)));
    return { values: diagonal.sort(), vectors: denseAdjoint(reflectors, vectors) };
  });
}
