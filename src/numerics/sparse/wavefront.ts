// Finds the stretches of a triangular sweep that need nothing of each other, so that threads can share it. Every row is
// still computed as in one sweep, to the same bits.
import type { CsrMatrix } from '../../data/arrays.js';
import { int32From, withScratch } from '../../runtime/arena.js';
import type { Triangle } from './csr.js';
import * as kernels from '../kernels/wrappers.generated.js';

const LEAST_ROWS = 2 ** 15;
/** A shorter stretch is over before a thread has been told of it. */
const SHORTEST = 200;
/** A band of the matrix, such as a plane of a grid, is cut into about this many stretches. */
const STRETCHES_PER_BAND = 4;
const LEAST_MEAN_WIDTH = 1.8;

/** Each wave lists its stretches as a first row and an end. Undefined if they would be too narrow to pay. */
export function wavesOf(T: CsrMatrix, triangle: Triangle): Int32Array[] | undefined {
  const { rows, indptr, indices } = T;
  if (rows < LEAST_ROWS) return undefined;
  const lower = triangle === 'lower';
  const middle = rows >> 1;
  const reach = Math.max(
    0,
    ...[...indices.subarray(indptr[middle], indptr[middle + 8]).subarray(0, 1000)].map((j) =>
      Math.abs(j - middle),
    ),
  );
  const longest = Math.max(2 * SHORTEST, Math.ceil(reach / STRETCHES_PER_BAND));
  const waves = withScratch((scratch) => {
    const [ends, waveOf] = [0, 1].map(() => scratch.int32(Math.ceil(rows / SHORTEST)));
    const count = kernels.cutSweep(rows, lower, T, SHORTEST, longest, scratch.int32(rows), ends, waveOf);
    const found: number[][] = [];
    for (let s = 0, start = 0; s < count; start = ends[s++]) {
      (found[waveOf[s]] ??= []).push(...(lower ? [start, ends[s]] : [rows - ends[s], rows - start]));
    }
    return count >= LEAST_MEAN_WIDTH * found.length ? found : undefined;
  });
  if (!waves) return undefined;
  const all = int32From(waves.flat());
  let start = 0;
  return waves.map(({ length }) => all.subarray(start, (start += length)));
}
