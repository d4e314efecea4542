// Seeded samples of a matrix, for choices that must cost less than one product.
import type { CsrMatrix } from '../../data/arrays.js';
import { RandomStream } from '../random.js';

const SAMPLED_ROWS = 256;
const ENTRIES_PER_ROW = 32;

/** Visits a few entries each of a sample of the rows, or of all rows if they are few. */
export function sampleEntries(
  { rows, indptr, indices }: CsrMatrix,
  visit: (row: number, column: number, k: number) => void,
): void {
  const stream = new RandomStream();
  for (let sample = 0; sample < Math.min(rows, SAMPLED_ROWS); sample++) {
    const i = rows <= SAMPLED_ROWS ? sample : stream.index(rows);
    const stride = Math.ceil((indptr[i + 1] - indptr[i]) / ENTRIES_PER_ROW);
    for (let k = indptr[i]; k < indptr[i + 1]; k += stride) visit(i, indices[k], k);
  }
}
