// Eisenstat, "Efficient implementation of a class of preconditioned conjugate gradient methods". When the
// preconditioner C' C is made of the matrix's own triangles, C A C' costs two sweeps and no product with A.
import type { CsrMatrix } from '../../data/arrays.js';
import { widthOf } from '../../data/scalar.js';
import { float64, int32From, lazily, withScratch } from '../../runtime/arena.js';
import { teamSize } from '../../runtime/team.js';
import { realDot, scale, scaleRows } from '../kernels/vector.js';
import { vectorFor } from '../operators/operator.js';
import type { Split } from '../operators/split.js';
import { scaleMatrix } from '../sparse/algebra.js';
import { strictTriangle, type Triangle } from '../sparse/csr.js';
import type { SparseMatrix } from '../sparse/matrix.js';
import { TriangularFactor } from '../sparse/triangular.js';
import { wavesOf } from '../sparse/wavefront.js';
import * as kernels from '../kernels/wrappers.generated.js';

/** The waves of a sweep: one of all rows, unless threads can share it. */
function sweepOrder(strict: CsrMatrix, triangle: Triangle): () => Int32Array[] {
  const whole = int32From([0, strict.rows]);
  const waves = lazily(() => wavesOf(strict, triangle));
  return () => (teamSize() > 1 && waves()) || [whole];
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
  const [forward, backward] = [sweepOrder(L, 'lower'), sweepOrder(U, 'upper')];
  const gain = Math.sqrt(2 - omega);
  const p = vectorFor(A);

  return {
    transform(r, v) {
      scaleRows('real', scaling, r, v);
      lower.solve(v, v);
      scale(gain, v);
    },
    multiply(factor, v, z, q) {
      for (const wave of backward()) kernels.eisenstatBackward(wave, U, gain * factor, v, z);
      const operands = [excess, scaling, gain * factor, gain, v, z, p, q] as const;
      for (const wave of forward()) kernels.eisenstatForward(wave, L, ...operands);
      return factor * realDot(v, q);
    },
  };
}
