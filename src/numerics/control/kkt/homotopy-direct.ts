// The Newton systems of the homotopy by a pivoted factorisation, for any program.
import type { CsrMatrix } from '../../../data/arrays.js';
import { float64 } from '../../../runtime/arena.js';
import { asSetup } from '../../../runtime/supervision.js';
import { factorise } from '../../direct/factorise.js';
import { axpy, largest } from '../../kernels/vector.js';
import { residual } from '../../operators/operator.js';
import { addMatrices, joinBlocks, scaleMatrix } from '../../sparse/algebra.js';
import { adjointOf, csrProduct } from '../../sparse/csr.js';
import { SparseMatrix } from '../../sparse/matrix.js';
import type { Stepper } from '../methods/homotopy/corrector.js';
import type { FreeSolve, Linearise, Program } from '../problems/nonlinear/program.js';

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

function factorisedSolve(A: SparseMatrix): FreeSolve {
  if (!Number.isFinite(largest(A.csr.data))) return () => undefined;
  const { factors } = asSetup(() => factorise(A));
  const [r, correction] = [float64(A.rows), float64(A.rows)];
  return (b, step) => {
    if (factors.rankDeficiency > 0) return undefined;
    factors.apply(b, step);
    residual(A, b, step, r);
    factors.apply(r, correction);
    axpy(1, correction, step);
    return 0;
  };
}

function directSystems(program: Program): Linearise {
  const { MX, MY } = program;
  const sizes = [MX.rows, MY.rows];
  return (x, y, lambda, damping) => {
    const { G, H } = program.derivatives(x, y);
    const blocks = [
      [addMatrices(lambda, MX.csr, 1, H), adjointOf(G)],
      [G, scaleMatrix(-damping, MY.csr)],
    ];
    const whole = joinBlocks(blocks, sizes, sizes);
    return {
      apply: (z, image) => csrProduct(whole, z, image),
      restrict: (free) => factorisedSolve(new SparseMatrix(decoupled(whole, free, () => 1))),
    };
  };
}

export function directStepper(program: Program, augmentation: number): Stepper {
  const riesz = program.MY.rows > 0 ? asSetup(() => factorise(program.MY)).factors : program.MY;
  return { program, augmentation, riesz, linearise: directSystems(program) };
}
