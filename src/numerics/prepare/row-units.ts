// Undoes a scaling of the rows. The scales are not rounded to powers of two: symmetry needs them exact, and multigrid
// needs them smooth.
import type { CsrMatrix } from '../../data/arrays.js';
import { magnitudeAt, widthOf } from '../../data/scalar.js';
import { float64, int32, scoped } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import { findEntry, firstAsymmetry, sizeAt, withScales } from '../sparse/csr.js';
import type { SparseMatrix } from '../sparse/matrix.js';
import { sampleEntries } from '../sparse/sample.js';
import { spreadOf, type Step } from './step.js';

/** An entry below this share of its row may have lost digits to cancellation, and gives no exact ratio. */
const RELIABLE = 1e-2;
/**
 * Under a steady wind a scaling that grows exponentially along it makes the matrix symmetric too, and hides most of the
 * domain. So the rows may drift apart by at most this factor, besides jumps between neighbours.
 */
const MOST_DRIFT = { unscaled: 2 ** 12, scaled: 2 ** 30 };
const PAUSE_MASK = 0x3fff;

/** The size of each row: that of its diagonal entry, or without one that of its largest. */
function rowSize(A: SparseMatrix, i: number): number {
  return magnitudeAt(A.field, A.diagonal(), i) || A.rowMaxima()[i];
}

/** Whether dividing each row by its size brings the entries decidedly nearer to their mirror images. */
function looksScaled(A: SparseMatrix): boolean {
  let [asGiven, divided, count] = [0, 0, 0];
  sampleEntries(A.csr, (i, j, k) => {
    const size = magnitudeAt(A.field, A.csr.data, k);
    if (i === j || size < RELIABLE * A.rowMaxima()[i]) return;
    const byRows = Math.log2(rowSize(A, i) / rowSize(A, j));
    const mirror = sizeAt(A.csr, j, i);
    const byEntries = mirror > 0 ? Math.log2(size / mirror) : byRows;
    asGiven += Math.abs(byEntries);
    divided += Math.abs(byEntries - byRows);
    count++;
  });
  return asGiven > 2 * divided + count / 2;
}

/** The real t with t a = b, if a and b are alike in phase or conjugate. */
function ratioOf({ field, data }: CsrMatrix, b: number, a: number): number {
  const width = widthOf(field);
  const part = width === 2 && data[2 * a] === 0 ? 1 : 0;
  return data[width * b + part] / data[width * a + part];
}

/**
 * Solves t_i a_ij = t_j a_ji along a spanning tree, by reliable entries where it can. Returns false as soon as the rows
 * drift too far apart.
 */
function findSymmetriser(A: SparseMatrix, t: Float64Array, mostDrift: number): boolean {
  const { rows, field, indptr, indices, data } = A.csr;
  const sizes = A.rowMaxima();
  const queue = int32(rows);
  /** Pairs of a row and the position of an unreliable entry, which leads to a row that had not been reached. */
  const postponed: number[] = [];
  const isPostponed = int32(rows);
  let [tail, root, least, most, jump] = [0, 0, 1, 1, 1];
  const reach = (i: number, k: number, mirror: number): void => {
    const j = indices[k];
    t[j] = t[i] * ratioOf(A.csr, k, mirror);
    const [weight, from] = [Math.abs(t[j]) * sizes[j], Math.abs(t[i]) * sizes[i]];
    [least, most] = [Math.min(least, weight), Math.max(most, weight)];
    jump = Math.max(jump, weight / from, from / weight);
    queue[tail++] = j;
  };
  for (let head = 0; head < rows; head++) {
    if ((head & PAUSE_MASK) === 0) checkpoint();
    while (head === tail && postponed.length > 0) {
      const [k, i] = [postponed.pop()!, postponed.pop()!];
      if (t[indices[k]] === 0) reach(i, k, findEntry(A.csr, indices[k], i));
    }
    if (head === tail) {
      while (t[root] !== 0) root++;
      t[root] = (Math.sign(A.diagonal()[widthOf(field) * root]) || 1) / sizes[root];
      queue[tail++] = root;
    }
    if (!(most / least <= mostDrift * jump * jump && jump < Infinity)) return false;
    const i = queue[head];
    for (let k = indptr[i]; k < indptr[i + 1]; k++) {
      const j = indices[k];
      if (t[j] !== 0) continue;
      const mirror = findEntry(A.csr, j, i);
      const [own, other] = [
        magnitudeAt(field, data, k) / sizes[i],
        mirror < 0 ? 0 : magnitudeAt(field, data, mirror) / sizes[j],
      ];
      if (own === 0 || other === 0) {
        if (Math.max(own, other) >= RELIABLE) return false;
      } else if (Math.max(own, other) >= RELIABLE) reach(i, k, mirror);
      else if (isPostponed[j]++ === 0) postponed.push(i, k);
    }
  }
  return true;
}

const isSymmetric = (A: CsrMatrix): boolean =>
  !firstAsymmetry(A) || (A.field === 'complex' && !firstAsymmetry(A, false));

/** Finds the scales of the rows that make A symmetric, if there are any. */
export function symmetrise(A: SparseMatrix): Step | undefined {
  if (A.hermitian || (A.field === 'complex' && !firstAsymmetry(A.csr, false))) return undefined;
  const { positiveDiagonal, negativeDiagonal, withLower, diagonalOnly } = A.census();
  const isScaled = looksScaled(A);
  // Any chain can be made symmetric, which shows nothing about where it came from.
  if (!isScaled && A.csr.indptr[A.rows] <= A.rows + 2 * withLower && diagonalOnly < A.rows) return undefined;
  const rowScales = float64(A.rows);
  if (!scoped(() => findSymmetriser(A, rowScales, MOST_DRIFT[isScaled ? 'scaled' : 'unscaled'])))
    return undefined;
  // A skew part is better left as it is than turned into an indefinite one.
  const isOneSigned = Math.max(positiveDiagonal, negativeDiagonal) === A.rows;
  if (isOneSigned && rowScales.some((scale) => scale * rowScales[0] < 0)) return undefined;
  const matrix = withScales(A.csr, rowScales);
  return isSymmetric(matrix)
    ? { summary: { type: 'symmetrise', spread: spreadOf(rowScales) }, matrix, rowScales }
    : undefined;
}

/** For a matrix that stays nonsymmetric. */
export function scaleRowsAlike(A: SparseMatrix): Step | undefined {
  if (A.hermitian || !looksScaled(A)) return undefined;
  const rowScales = float64(A.rows);
  for (let i = 0; i < A.rows; i++) rowScales[i] = 1 / rowSize(A, i);
  return {
    summary: { type: 'scale-rows', spread: spreadOf(rowScales) },
    matrix: withScales(A.csr, rowScales),
    rowScales,
  };
}
