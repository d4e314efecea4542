// Eisenstat, "Efficient implementation of a class of preconditioned conjugate gradient methods". When the
// preconditioner C' C is made of the matrix's own triangles, C A C' costs two sweeps and no product with A.
import { float64, ptr, withScratch } from '../kernels/arena.js';
import { kernels } from '../kernels/runtime.js';
import { scale, scaleRows } from '../kernels/vector.js';
import { type Operator, vectorFor } from '../operators/operator.js';
import { widthOf } from '../scalar.js';
import { scaleMatrix } from '../sparse/algebra.js';
import { csrArguments, strictTriangle } from '../sparse/csr.js';
import type { SparseMatrix } from '../sparse/matrix.js';
import { TriangularFactor } from '../sparse/triangular.js';

export interface Split {
  /** v = C r */
  transform(r: Float64Array, v: Float64Array): void;
  /** With u = factor v: z = C' u and q = C A z. Returns u' q. */
  multiply(factor: number, v: Float64Array, z: Float64Array, q: Float64Array): number;
}

export interface SplitPreconditioner extends Operator {
  /** The split form, if A is the matrix that the preconditioner was made of. */
  splitFor(A: Operator): Split | undefined;
}

export function splitOf(A: Operator, M: Operator): Split | undefined {
  return (M as Partial<SplitPreconditioner>).splitFor?.(A);
}

/** The split of SSOR for Hermitian A, with the positive diagonal d, in the field of A, in place of A's own. */
export function eisenstatSplit(A: SparseMatrix, d: Float64Array, omega: number): Split {
  const { rows } = A;
  const width = widthOf(A.field);
  const diagonal = A.diagonal();
  const [scaling, excess] = [float64(rows), float64(rows)];
  for (let i = 0; i < rows; i++) {
    scaling[i] = Math.sqrt(omega / d[width * i]);
    excess[i] = (omega * diagonal[width * i]) / d[width * i] - 2;
  }
  const [L, U] = withScratch((scratch) => {
    const scaled = scratch.run(() => scaleMatrix(1, A.csr, scaling, scaling));
    return [strictTriangle(scaled, 'lower'), strictTriangle(scaled, 'upper')];
  });
  const lower = new TriangularFactor('lower', L);
  const gain = Math.sqrt(2 - omega);
  const p = vectorFor(A);

  return {
    transform(r, v) {
      scaleRows('real', scaling, r, v);
      lower.solve(v, v);
      scale(gain, v);
    },
    multiply(factor, v, z, q) {
      kernels.eisenstatBackward(rows, ...csrArguments(U), gain * factor, ptr(v), ptr(z));
      return kernels.eisenstatForward(
        rows,
        ...csrArguments(L),
        ptr(excess),
        ptr(scaling),
        gain * factor,
        gain,
        ptr(v),
        ptr(z),
        ptr(p),
        ptr(q),
      );
    },
  };
}
