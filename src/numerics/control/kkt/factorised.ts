// Newton systems by a sparse factorisation.
import type { CsrMatrix } from '../../../data/arrays.js';
import { float64 } from '../../../runtime/arena.js';
import { asSetup } from '../../../runtime/supervision.js';
import { factorise } from '../../direct/factorise.js';
import { axpy, largest } from '../../kernels/vector.js';
import { type Operator, residual } from '../../operators/operator.js';
import { addMatrices, diagonalMatrix, scaleMatrix } from '../../sparse/algebra.js';
import { csrProduct } from '../../sparse/csr.js';
import { SparseMatrix } from '../../sparse/matrix.js';
import type { Program } from '../problems/nonlinear/program.js';
import { saddlePointMatrix } from './blocks.js';
import { BREAKDOWN, type KktSolve, type KktSolver, SOLVED } from './solver.js';
import type { BarrierSystem, HomotopySystems } from './systems.js';

function refinedSolve(A: Operator, factors: Operator, refinements: number): KktSolve {
  const [r, correction] = [float64(A.rows), float64(A.rows)];
  return (rhs, step) => {
    factors.apply(rhs, step);
    for (let round = 0; round < refinements; round++) {
      residual(A, rhs, step, r);
      factors.apply(r, correction);
      axpy(1, correction, step);
    }
    return SOLVED;
  };
}

/** `shift` goes on the diagonal that is factorised, to keep it regular. Refinement then takes its effect away. */
export function factorisedBarrier(matrix: CsrMatrix, shift?: Float64Array): KktSolver<BarrierSystem> {
  const plus = (base: CsrMatrix, d: Float64Array): SparseMatrix => {
    const padded = new Float64Array(base.rows);
    padded.set(d);
    return new SparseMatrix(addMatrices(1, base, 1, diagonalMatrix('real', padded)), 'the Newton system');
  };
  return ({ D }) =>
    asSetup(() => {
      const system = plus(matrix, D);
      return refinedSolve(system, factorise(shift ? plus(system.csr, shift) : system).factors, 2);
    });
}

/** A with `diagonal` alone in the rows and columns that are not free. The pattern stays, and so its analysis serves again. */
export function decoupled(A: CsrMatrix, free: Float64Array, diagonal: (i: number) => number): CsrMatrix {
  const { rows, indptr, indices } = A;
  const data = float64(A.data.length);
  for (let i = 0; i < rows; i++) {
    for (let k = indptr[i]; k < indptr[i + 1]; k++) {
      if (free[i] && free[indices[k]]) data[k] = A.data[k];
      else if (indices[k] === i) data[k] = diagonal(i);
    }
  }
  return { ...A, data };
}

export function factorisedHomotopy(program: Program): HomotopySystems {
  const { MX, MY } = program;
  return {
    riesz: MY.rows > 0 ? asSetup(() => factorise(MY)).factors : MY,
    linearise(x, y, lambda, damping) {
      const { G, H } = program.derivatives(x, y);
      const whole = saddlePointMatrix(addMatrices(lambda, MX.csr, 1, H), G, scaleMatrix(-damping, MY.csr));
      const solver: KktSolver<Float64Array> = (free) => {
        const A = new SparseMatrix(decoupled(whole, free, () => 1));
        const factors = Number.isFinite(largest(A.csr.data)) && asSetup(() => factorise(A)).factors;
        return factors && factors.rankDeficiency === 0 ? refinedSolve(A, factors, 1) : () => BREAKDOWN;
      };
      return { apply: (z, image) => csrProduct(whole, z, image), solver };
    },
  };
}
