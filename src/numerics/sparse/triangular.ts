import type { CsrMatrix } from '../../data/arrays.js';
import { int32From, lazily, ptr } from '../../runtime/arena.js';
import { parallel, teamSize } from '../../runtime/team.js';
import { conjugateOf } from '../kernels/vector.js';
import { adjointOf, csrArguments, type Triangle } from './csr.js';
import { wavesOf } from './wavefront.js';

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
    const lower = Number(triangle === 'lower');
    const [complex, ...arrays] = csrArguments(strict);
    const vectors = [ptr(inverseDiagonal), ptr(b), ptr(x), columns] as const;
    if (!complex && columns > 1) {
      return parallel(
        'substituteBlock',
        columns,
        columnsPerThread(columns),
        strict.rows,
        lower,
        ...arrays,
        ...vectors,
      );
    }
    for (const wave of (teamSize() > 1 && this.waves()) || [this.whole]) {
      parallel('substitute', wave.length / 2, 1, ptr(wave), lower, complex, ...arrays, ...vectors);
    }
  }
}
