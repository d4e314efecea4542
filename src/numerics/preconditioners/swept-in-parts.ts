// The factors of a real block-diagonal ILU(0), laid out for speed (see sliced-sweep.ts and levelled-sweep.ts in kernels/assembly/).
import { type CsrMatrix, entryCount } from '../../data/arrays.js';
import { int32, lazily, unclearedBytes, unclearedInt32, withScratch } from '../../runtime/arena.js';
import { asSetup } from '../../runtime/supervision.js';
import { spend } from '../../runtime/work.js';
import { rowGrain } from '../kernels/cuts.js';
import { type KernelRecord, kernelRecord } from '../kernels/records.js';
import type { Operator, Traits } from '../operators/operator.js';
import { SLICE_ROWS } from '../sparse/sliced.js';
import { TriangularFactor } from '../sparse/triangular.js';
import { triangularPair } from './triangular-pair.js';
import * as kernels from '../kernels/wrappers.generated.js';

/** Groups that are more than this many words for each entry and row, as those of a long chain are, save nothing. */
const MOST_LEVELLED_WORDS = 3.5;

type Sweeps = (b: Float64Array, x: Float64Array) => void;

/** A triangle in slices of diagonals, and the share of its slices that have that shape. */
function inSlices({ triangle, strict }: TriangularFactor, partRows: number): [KernelRecord, banded: number] {
  const slices = Math.floor(strict.rows / SLICE_ROWS);
  const starts = int32(slices + 1);
  const cut = { count: slices, grain: rowGrain(strict) / SLICE_ROWS };
  const shape = [triangle === 'lower', strict.rows, partRows] as const;
  kernels.recordSweep(cut, ...shape, strict, starts, undefined);
  let banded = 0;
  for (let slice = 1; slice <= slices; slice++) banded += Math.sign(starts[slice]);
  const content = unclearedBytes(4 * kernels.accumulate(slices, starts));
  kernels.recordSweep(cut, ...shape, strict, starts, content);
  return [kernelRecord([strict.indptr, strict.indices, strict.data, starts, content]), banded / slices];
}

/** A triangle in groups of independent rows, unless its levels are too thin. */
function inLevels(
  { triangle, strict }: TriangularFactor,
  partRows: number,
): [starts: Int32Array, content: Int32Array] | undefined {
  const { rows } = strict;
  const [cut, parts] = [{ count: rows, grain: partRows }, Math.ceil(rows / partRows)];
  return withScratch((scratch) => {
    const [levels, order, starts] = [scratch.int32(rows), scratch.int32(rows), int32(parts + 1)];
    kernels.orderByLevel(cut, triangle === 'lower', rows, strict, levels, order, scratch.int32(2 * rows));
    kernels.recordLevels(cut, partRows, strict, levels, order, starts, undefined);
    const words = starts.reduce((sum, count) => sum + (count >>> 0), 0);
    if (words > MOST_LEVELLED_WORDS * (entryCount(strict) + rows)) return undefined;
    const content = unclearedInt32(kernels.accumulate(parts, starts));
    kernels.recordLevels(cut, partRows, strict, levels, order, starts, content);
    return [starts, content];
  });
}

function sweepsFor(
  lower: TriangularFactor,
  upper: TriangularFactor,
  d: Float64Array,
  partRows: number,
): Sweeps {
  const [L, banded] = inSlices(lower, partRows);
  const forward = banded < 0.5 && inLevels(lower, partRows);
  const backward = forward && inLevels(upper, partRows);
  if (forward && backward) return (b, x) => kernels.levelledSweeps(...forward, ...backward, d, b, x);
  const [U] = inSlices(upper, partRows);
  return (b, x) => kernels.slicedSweeps({ count: d.length, grain: partRows }, L, U, d, b, x);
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
  const sweeps = lazily(() => asSetup(() => sweepsFor(lower, upper, d, partRows)));
  const apply: Operator['apply'] = (x, y, columns = 1) => {
    if (columns > 1) return general.apply(x, y, columns);
    spend(1.5 * (L.data.length + U.data.length) + 8 * L.rows);
    sweeps()(x, y);
  };
  return { ...general, apply };
}
