import type { CsrMatrix } from '../../data/arrays.js';
import { int32From, lazily } from '../../runtime/arena.js';
import { teamSize } from '../../runtime/team.js';
import { spend } from '../../runtime/work.js';
import { conjugateOf } from '../kernels/vector.js';
import { adjointOf, type Triangle } from './csr.js';
import { wavesOf } from './wavefront.js';
import * as kernels from '../kernels/wrappers.generated.js';

/** Of an entry in a sweep, where each row waits for the last. */
const SWEEP_WORK = 4;
const LINE_COLUMNS = 8;

/** Threads split a block by cache lines. Its columns do not meet, so the split changes no bit. */
const columnsPerThread = (columns: number): number =>
  LINE_COLUMNS * Math.ceil(columns / LINE_COLUMNS / teamSize());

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

  private readonly waves = lazily(() => wavesOf(this.strict, this.triangle));
  private readonly whole: Int32Array;

  constructor(
    readonly triangle: Triangle,
    readonly strict: CsrMatrix,
    readonly inverseDiagonal?: Float64Array,
  ) {
    this.whole = int32From([0, strict.rows]);
  }

  /** X = T^-1 B, where X may be B. */
  solve(b: Float64Array, x: Float64Array, columns = 1): void {
    const { strict, triangle, inverseDiagonal } = this;
    const lower = triangle === 'lower';
    const vectors = [inverseDiagonal, b, x, columns] as const;
    if (strict.field === 'real' && columns > 1) {
      return kernels.substituteBlock(
        { count: columns, grain: columnsPerThread(columns) },
        strict.rows,
        lower,
        strict,
        ...vectors,
      );
    }
    spend(SWEEP_WORK * columns * (strict.data.length + strict.rows));
    for (const wave of (teamSize() > 1 && this.waves()) || [this.whole]) {
      kernels.substitute(wave, lower, strict, ...vectors);
    }
  }
}
