// The factors of a real block-diagonal ILU(0), laid out for speed (see kernels/assembly/sliced-sweep.ts).
import type { CsrMatrix } from '../../data/arrays.js';
import { int32, int32From, lazily, ptr, unclearedBytes } from '../../runtime/arena.js';
import { asSetup } from '../../runtime/supervision.js';
import { parallel, parallelSum } from '../../runtime/team.js';
import { kernels } from '../../runtime/wasm.js';
import type { Operator, Traits } from '../operators/operator.js';
import { csrArguments, rowGrain } from '../sparse/csr.js';
import { SLICE_ROWS } from '../sparse/sliced.js';
import { TriangularFactor } from '../sparse/triangular.js';
import { triangularPair } from './triangular-pair.js';

/** The address by which the kernel knows a triangle. */
function record({ triangle, strict }: TriangularFactor, partRows: number): number {
  const slices = Math.floor(strict.rows / SLICE_ROWS);
  const [, ...arrays] = csrArguments(strict);
  const starts = ptr(int32(slices + 1));
  const cut = [
    slices,
    rowGrain(strict) / SLICE_ROWS,
    Number(triangle === 'lower'),
    strict.rows,
    partRows,
  ] as const;
  parallel('recordSweep', ...cut, ...arrays, starts, 0);
  const content = ptr(unclearedBytes(4 * kernels.accumulate(slices, starts)));
  parallel('recordSweep', ...cut, ...arrays, starts, content);
  return ptr(int32From([...arrays, starts, content]));
}

/** Returns whether single precision holds every entry. */
function round(T: CsrMatrix, d?: Float64Array): boolean {
  return parallelSum('roundRows', T.rows, rowGrain(T), ptr(T.indptr), ptr(T.data), ptr(d)) === 0;
}

/** The inverse of (I + L) (diag(d)^-1 + U), whose triangles it rounds in place. No entry of theirs leaves its part. */
export function sweptInParts(
  traits: Omit<Traits, 'fixed'>,
  { L, U, d }: { L: CsrMatrix; U: CsrMatrix; d: Float64Array },
  partRows: number,
): Operator {
  const fitsSingle = [round(L), round(U, d)].every(Boolean);
  const [lower, upper] = [new TriangularFactor('lower', L), new TriangularFactor('upper', U)];
  const general = triangularPair('ilu', traits, lower, upper, d);
  if (!fitsSingle) return general;
  const records = lazily(() => asSetup(() => [record(lower, partRows), record(upper, partRows)] as const));
  const apply: Operator['apply'] = (x, y, columns = 1) => {
    if (columns > 1) general.apply(x, y, columns);
    else parallel('slicedSweeps', L.rows, partRows, ...records(), ptr(d), ptr(x), ptr(y));
  };
  return { ...general, apply };
}
