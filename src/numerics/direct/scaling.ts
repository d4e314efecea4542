// Scales a matrix so that its largest entries are near 1, and moves large entries to a weak diagonal.
// All scales are powers of two, which change no digit.
import { type CsrMatrix, entryCount } from '../../data/arrays.js';
import { InputError } from '../../data/errors.js';
import { magnitudeAt, powerOfTwo, widthOf } from '../../data/scalar.js';
import { float64, float64From, int32, int32From, scoped } from '../../runtime/arena.js';
import { checkpoint, perRun } from '../../runtime/supervision.js';
import { largest, realDot } from '../kernels/vector.js';
import { indexRange } from '../sparse/algebra.js';
import { columnLengths, findEntry } from '../sparse/csr.js';
import type { SparseMatrix } from '../sparse/matrix.js';
import { sampleEntries } from '../sparse/sample.js';
import { balancingExponents, entryLogarithms } from './balance.js';
import { denseDegree, graphOf } from './graph.js';
import * as kernels from '../kernels/wrappers.generated.js';

/** Entry (i, j) is multiplied by `rows[i] cols[j]`, and moved to column `rowOf[j]`. */
export interface Scaling {
  readonly rows: Float64Array;
  readonly cols: Float64Array;
  readonly rowOf: Int32Array;
}

const MOST_SWEEPS = 20;
/** A diagonal entry of an equilibrated matrix that is likely to pass as a pivot. */
const STRONG = 0.1;
/** Prices can grow along a chain of entries without bound. Past this logarithm they are no use as scales. */
const WIDEST_PRICE = 100;
/** Equilibration shares the units of a row with its columns. Between scales further apart, that can lose entries. */
const HARMLESS_SPREAD = { general: 12, symmetric: 60 };
/** A smaller matrix is matched in no time. */
const LEAST_UNMATCHED = 20_000;
const DENSE_BESIDE_MEAN = 20;
const MATCHING_SLICE = 2 ** 20;

/** A request holds finite numbers only, but sums and products of them can overflow. */
export function requireFinite({ csr, name }: SparseMatrix): void {
  const values = csr.data.subarray(0, widthOf(csr.field) * entryCount(csr));
  if (Number.isFinite(realDot(values, values))) return;
  const at = values.findIndex((value) => !Number.isFinite(value));
  if (at < 0) return;
  const row = csr.indptr.findIndex((start) => widthOf(csr.field) * start > at) - 1;
  throw new InputError(
    'overflow',
    `Row ${row} (counting from 0) of ${name} has overflowed to ${values[at]}, and cannot be factorised. Rescale the problem.`,
  );
}

export function unscaled(size: number, symmetric: boolean): Scaling {
  const rows = float64(size).fill(1);
  return { rows, cols: symmetric ? rows : float64(size).fill(1), rowOf: int32From(indexRange(0, size)) };
}

/** Brings the diagonal, which has no zero, near 1. */
export function scaleByDiagonal(A: SparseMatrix): Scaling {
  const scaling = unscaled(A.rows, true);
  const d = A.diagonal();
  for (let i = 0; i < A.rows; i++) scaling.rows[i] = powerOfTwo(-Math.log2(magnitudeAt(A.field, d, i)) / 2);
  return scaling;
}

/** Takes the square root of what parts each line's largest entry, `most` times its scale, from 1. False if little does. */
function rescale(scales: Float64Array, most: Float64Array): boolean {
  let changed = false;
  for (let i = 0; i < scales.length; i++) {
    const size = most[i] * scales[i];
    if (size === 0 || (size >= 0.5 && size <= 2)) continue;
    scales[i] = powerOfTwo(Math.log2(scales[i] / Math.sqrt(size)));
    changed = true;
  }
  return changed;
}

/** Ruiz, "A scaling algorithm to equilibrate both rows and columns norms in matrices". */
function equilibrate(A: CsrMatrix, { rows, cols }: Scaling): void {
  const sides = (rows === cols ? [rows] : [rows, cols]).map((scales) => ({ scales, most: float64(A.rows) }));
  for (let sweep = 0, changed = true; changed && sweep < MOST_SWEEPS; sweep++) {
    checkpoint();
    kernels.largestWeightedInRows(A, cols, sides[0].most);
    if (rows !== cols) kernels.largestWeightedInColumns(A.rows, A.cols, A, rows, sides[1].most);
    changed = sides.map(({ scales, most }) => rescale(scales, most)).includes(true);
  }
}

/** The binary logarithm of the widest ratio between two scales of one side. */
function spreadOf({ rows, cols }: Scaling): number {
  const spread = (scales: Float64Array): number => {
    let least = Infinity;
    for (let i = 0; i < scales.length; i++) if (scales[i] < least) least = scales[i];
    return Math.log2(largest(scales)) - Math.log2(least);
  };
  return Math.max(spread(rows), spread(cols));
}

/** Equilibrates from a balanced start instead, if that brings the entries decidedly nearer to 1. */
function undoUnits(A: CsrMatrix, scaling: Scaling, harmless: number): void {
  const spread = spreadOf(scaling);
  if (spread <= harmless) return;
  const logarithms = entryLogarithms(A);
  const scales = float64From(balancingExponents(A, logarithms).map(powerOfTwo));
  const left = scales.subarray(0, A.rows);
  const balanced = {
    ...scaling,
    rows: left,
    cols: scaling.rows === scaling.cols ? left : scales.subarray(A.rows),
  };
  equilibrate(A, balanced);
  // Units show in both scalings. Far wider scales come of lifting entries that are truly tiny, and hide the others.
  if (spreadOf(balanced) > 2 * spread) return;
  const distanceOf = ({ rows, cols }: Scaling): number => {
    const [byRow, byColumn] = [rows.map(Math.log2), cols.map(Math.log2)];
    let sum = 0;
    for (let i = 0; i < A.rows; i++) {
      for (let k = A.indptr[i]; k < A.indptr[i + 1]; k++)
        if (logarithms[k] > -Infinity) sum += (logarithms[k] + byRow[i] + byColumn[A.indices[k]]) ** 2;
    }
    return sum;
  };
  if (!(2 * distanceOf(balanced) < distanceOf(scaling))) return;
  scaling.rows.set(balanced.rows);
  scaling.cols.set(balanced.cols);
}

interface Matching {
  rowOf: Int32Array;
  /** Binary logarithms of further scales that make the matched entries 1 and no other larger. */
  prices?: [rows: Float64Array, cols: Float64Array];
}

/** If A is singular by its pattern, the rows left over get the columns left over, and there are no prices. */
function match(A: CsrMatrix, { rows, cols }: Scaling): Matching {
  const n = A.rows;
  const costs = entryLogarithms(A);
  const byColumn = cols.map(Math.log2);
  for (let i = 0; i < n; i++) {
    const byRow = Math.log2(rows[i]);
    for (let k = A.indptr[i]; k < A.indptr[i + 1]; k++)
      costs[k] = -(costs[k] + byRow + byColumn[A.indices[k]]);
  }
  const prices: Matching['prices'] = [float64(n), float64(n)];
  const [columnOf, rowOf] = [int32(n).fill(-1), int32(n).fill(-1)];
  kernels.beginMatching(n, A, costs, prices[0], prices[1], columnOf, rowOf, int32(6 * n));
  for (let row = 0; row < n; row = kernels.continueMatching(row, n, MATCHING_SLICE)) checkpoint();
  const usable =
    !rowOf.includes(-1) && prices.every((side) => side.every((price) => Math.abs(price) <= WIDEST_PRICE));
  for (let i = 0, j = 0; (i = columnOf.indexOf(-1, i)) >= 0; i++) rowOf[(j = rowOf.indexOf(-1, j))] = i;
  return { rowOf, prices: usable ? prices : undefined };
}

function strongShare(A: CsrMatrix, diagonal: Float64Array, { rows, cols }: Scaling): number {
  let strong = 0;
  for (let i = 0; i < A.rows; i++)
    if (magnitudeAt(A.field, diagonal, i) * rows[i] * cols[i] >= STRONG) strong++;
  return strong / A.rows;
}

/**
 * Whether the only weak diagonal entries are the zeros of a saddle-point matrix with a symmetric pattern. Those fill in
 * as their neighbours are eliminated, and a matching would cost as much as the factorisation.
 */
function isPlainSaddlePoint(A: SparseMatrix, scaling: Scaling): boolean {
  const { zeroDiagonal } = A.census();
  if (A.rows < LEAST_UNMATCHED || 2 * zeroDiagonal > A.rows) return false;
  let isMirrored = true;
  sampleEntries(
    A.csr,
    (i, j, k) =>
      (isMirrored &&=
        findEntry(A.csr, j, i) >= 0 ||
        magnitudeAt(A.field, A.csr.data, k) * scaling.rows[i] * scaling.cols[j] < 1e-8),
  );
  return (
    isMirrored && Math.round(A.rows * strongShare(A.csr, A.diagonal(), scaling)) === A.rows - zeroDiagonal
  );
}

/** For L D L' (Duff and Pralet, "Strategies for scaling and pivoting for sparse symmetric indefinite problems"). */
export function scaleSymmetrically(A: SparseMatrix): Scaling {
  const scaling = unscaled(A.rows, true);
  scoped(() => {
    equilibrate(A.csr, scaling);
    if (strongShare(A.csr, A.diagonal(), scaling) === 1 || isPlainSaddlePoint(A, scaling)) return;
    scoped(() => undoUnits(A.csr, scaling, HARMLESS_SPREAD.symmetric));
    const { prices } = match(A.csr, scaling);
    for (let i = 0; prices && i < A.rows; i++)
      scaling.rows[i] *= powerOfTwo((prices[0][i] + prices[1][i]) / 2);
  });
  return scaling;
}

/** Scales alone, which undo whatever units the rows and the columns came in. */
export function equilibrated(A: CsrMatrix): Scaling {
  const scaling = unscaled(A.rows, false);
  scoped(() => equilibrate(A, scaling));
  scoped(() => undoUnits(A, scaling, HARMLESS_SPREAD.general));
  return scaling;
}

/** A mostly strong diagonal stays if moving it would spoil a symmetric pattern. */
function matchedScaling(A: SparseMatrix): Scaling {
  const scaling = equilibrated(A.csr);
  scoped(() => {
    if (strongShare(A.csr, A.diagonal(), scaling) === 1 || isPlainSaddlePoint(A, scaling)) return;
    const { rowOf, prices } = match(A.csr, scaling);
    for (let i = 0; prices && i < A.rows; i++) {
      scaling.rows[i] *= powerOfTwo(prices[0][i]);
      scaling.cols[i] *= powerOfTwo(prices[1][i]);
    }
    const stays =
      strongShare(A.csr, A.diagonal(), scaling) >= 0.5 &&
      graphOf(A.csr, scaling.rowOf).edges * 1.2 < graphOf(A.csr, rowOf).edges;
    if (!stays) scaling.rowOf.set(rowOf);
  });
  return scaling;
}

/** Pricing the factors of a matrix finds its scaling, which making them needs again. */
const matchedScalings = perRun(() => new WeakMap<SparseMatrix, Scaling>());

/** For LU. */
export function scaleAndMatch(A: SparseMatrix): Scaling {
  const known = matchedScalings().get(A);
  if (known)
    return { rows: float64From(known.rows), cols: float64From(known.cols), rowOf: int32From(known.rowOf) };
  const scaling = matchedScaling(A);
  matchedScalings().set(A, {
    rows: scaling.rows.slice(),
    cols: scaling.cols.slice(),
    rowOf: scaling.rowOf.slice(),
  });
  return scaling;
}

/**
 * A dense column is ordered last, and gathers a term from every pivot before it. Left as it is, it would outgrow the
 * later pivots in their rows and delay them all, so it is scaled down by its length.
 */
export function withLightDenseColumns(A: CsrMatrix, scaling: Scaling): Scaling {
  scoped(() => {
    const lengths = columnLengths(A);
    const longest = Math.max(denseDegree(A.rows), (DENSE_BESIDE_MEAN * entryCount(A)) / A.cols);
    for (let j = 0; j < A.cols; j++)
      if (lengths[j] > longest) scaling.cols[j] *= powerOfTwo(-Math.log2(lengths[j]));
  });
  return scaling;
}
