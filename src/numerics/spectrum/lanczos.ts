import { scoped } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import { combineThree, norm, scale } from '../kernels/vector.js';
import { applyDot, type Operator, vectorFor } from '../operators/operator.js';
import { RandomStream } from '../random.js';
import { type Tridiagonal, tridiagonalEigenvalues } from './tridiagonal.js';

const START_SEED = 20011;

/**
 * Up to `steps` Lanczos steps on M A from a seeded random vector, for Hermitian A and definite M. The result's
 * eigenvalues approach the ends of the spectrum from within. Its last off-diagonal entry lies outside the matrix.
 */
export function lanczos(A: Operator, M: Operator, steps: number): Tridiagonal {
  return scoped(() => {
    let [v, vPrevious, z, q] = Array.from({ length: 4 }, () => vectorFor(A));
    new RandomStream(START_SEED).fillSigned(v);
    const rho = applyDot(M, v, z);
    const sign = Math.sign(rho);
    let [gamma, gammaPrevious] = [Math.sqrt(sign * rho), Infinity];
    const T: Tridiagonal = { diagonal: [], offDiagonal: [] };
    while (T.diagonal.length < steps && gamma > 0) {
      checkpoint();
      scale(sign / gamma, z);
      const delta = applyDot(A, z, q);
      combineThree(1, q, -delta / gamma, v, -gamma / gammaPrevious, vPrevious, vPrevious);
      [v, vPrevious, z, q] = [vPrevious, v, q, z];
      [gammaPrevious, gamma] = [gamma, Math.sqrt(Math.max(0, sign * applyDot(M, v, z)))];
      if (gamma < 1e-12 * Math.abs(delta)) gamma = 0;
      T.diagonal.push(sign * delta);
      T.offDiagonal.push(gamma);
    }
    return T;
  });
}

/** Estimates of the eigenvalues of M A, ascending. */
export function ritzValues(A: Operator, M: Operator, steps: number): number[] {
  return tridiagonalEigenvalues(lanczos(A, M, steps));
}

/** An estimate of the spectral radius of M A by the power method, for operators that are not Hermitian. */
export function powerEstimate(A: Operator, M: Operator, steps: number): number {
  return scoped(() => {
    const [v, w] = [vectorFor(A), vectorFor(A)];
    let size = norm(new RandomStream(START_SEED).fillSigned(v));
    for (let step = 0; step < steps && size > 0; step++) {
      checkpoint();
      scale(1 / size, v);
      A.apply(v, w);
      M.apply(w, v);
      size = norm(v);
    }
    return size;
  });
}
