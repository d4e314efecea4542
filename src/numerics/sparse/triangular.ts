import type { CsrMatrix } from '../arrays.js';
import { lazily, ptr } from '../kernels/arena.js';
import { conjugateOf } from '../kernels/vector.js';
import { kernels } from '../kernels/runtime.js';
import { adjointOf, csrArguments, type Triangle } from './csr.js';

/** A triangular matrix, as its strict triangle and the reciprocals of its diagonal (absent if that is 1). */
export class TriangularFactor {
  readonly adjoint: () => TriangularFactor = lazily(() => {
    const d = this.inverseDiagonal;
    const conjugated = d && conjugateOf(this.strict.field, d);
    return new TriangularFactor(
      this.triangle === 'lower' ? 'upper' : 'lower',
      adjointOf(this.strict),
      conjugated,
    );
  });

  constructor(
    readonly triangle: Triangle,
    readonly strict: CsrMatrix,
    readonly inverseDiagonal?: Float64Array,
  ) {}

  /** X = T^-1 B, where X may be B. */
  solve(b: Float64Array, x: Float64Array, columns = 1): void {
    const { strict, triangle, inverseDiagonal } = this;
    const lower = Number(triangle === 'lower');
    kernels.substitute(
      strict.rows,
      lower,
      ...csrArguments(strict),
      ptr(inverseDiagonal),
      ptr(b),
      ptr(x),
      columns,
    );
  }
}
