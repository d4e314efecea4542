// The factors of a real block-diagonal ILU(0), laid out for speed (see kernels/assembly/sliced-sweep.ts).
import type { CsrMatrix } from '../../data/arrays.js';
import { int32, lazily, unclearedBytes } from '../../runtime/arena.js';
import { asSetup } from '../../runtime/supervision.js';
import { spend } from '../../runtime/work.js';
import { rowGrain } from '../kernels/cuts.js';
import { type KernelRecord, kernelRecord } from '../kernels/records.js';
import type { Operator, Traits } from '../operators/operator.js';
import { SLICE_ROWS } from '../sparse/sliced.js';
import { TriangularFactor } from '../sparse/triangular.js';
import { triangularPair } from './triangular-pair.js';
import * as kernels from '../kernels/wrappers.generated.js';

/** A triangle as the kernel takes it. */
function record({ triangle, strict }: TriangularFactor, partRows: number): KernelRecord {
  const slices = Math.floor(strict.rows / SLICE_ROWS);
  const starts = int32(slices + 1);
  const cut = { count: slices, grain: rowGrain(strict) / SLICE_ROWS };
  const shape = [triangle === 'lower', strict.rows, partRows] as const;
  kernels.recordSweep(cut, ...shape, strict, starts, undefined);
  const content = unclearedBytes(4 * kernels.accumulate(slices, starts));
  kernels.recordSweep(cut, ...shape, strict, starts, content);
  return kernelRecord([strict.indptr, strict.indices, strict.data, starts, content]);
}

/** Returns whether single precision holds every entry. */
function round(T: CsrMatrix, d?: Float64Array): boolean {
  return kernels.roundRows(T, d) === 0;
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
    if (columns > 1) return general.apply(x, y, columns);
    spend(1.5 * (L.data.length + U.data.length) + 8 * L.rows);
    kernels.slicedSweeps({ count: L.rows, grain: partRows }, ...records(), d, x, y);
  };
  return { ...general, apply };
}
