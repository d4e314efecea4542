// On a graph with no geometry, such as a social network, smooth prolongators make the coarse matrix dense.
import { type CsrMatrix, entryCount } from '../../data/arrays.js';
import { magnitudeAt, widthOf } from '../../data/scalar.js';
import { int32, scoped } from '../../runtime/arena.js';
import { RandomStream } from '../random.js';
import { csrFromRowLengths } from '../sparse/csr.js';
import { multiplyMatrices } from '../sparse/product.js';

const SAMPLES = 32;
const MOST_GROWTH = 3;
/** This many entries are cheap, however few the finer level has. */
const HARMLESS_ENTRIES = 2 ** 16;

/** Whether a sample of the rows of R A P shows that it would be several times as large as A. */
export function wouldFillIn(R: CsrMatrix, A: CsrMatrix, P: CsrMatrix): boolean {
  const most = MOST_GROWTH * entryCount(A) + HARMLESS_ENTRIES;
  if (R.rows * P.cols <= most) return false;
  return scoped(() => {
    const lengths = int32(SAMPLES + 1).fill(1, 1);
    const picks = csrFromRowLengths(SAMPLES, R.rows, 'real', lengths);
    const stream = new RandomStream();
    picks.indices.set(picks.indices.map(() => R.rows * stream.uniform()));
    picks.data.fill(1);
    return (entryCount(multiplyMatrices(multiplyMatrices(picks, R), A, P)) / SAMPLES) * R.rows > most;
  });
}

/** Moves each row's weights onto its largest. The coarse matrix then has no more entries than the fine one. */
export function lumpedProlongator(P: CsrMatrix): CsrMatrix {
  const { rows, field, indptr, data } = P;
  const width = widthOf(field);
  const lengths = int32(rows + 1);
  for (let i = 0; i < rows; i++) lengths[i + 1] = Math.sign(indptr[i + 1] - indptr[i]);
  const lumped = csrFromRowLengths(rows, P.cols, field, lengths);
  for (let i = 0; i < rows; i++) {
    for (let k = indptr[i], best = k; k < indptr[i + 1]; k++) {
      if (magnitudeAt(field, data, k) > magnitudeAt(field, data, best)) best = k;
      lumped.indices[lengths[i]] = P.indices[best];
      for (let part = 0; part < width; part++)
        lumped.data[width * lengths[i] + part] += data[width * k + part];
    }
  }
  return lumped;
}
