// Equilibrates fields that are in different units, by one power of two for each. A scale for each unknown would take
// the constants out of the near null space, on which multigrid rests.
import * as kernels from '../kernels/wrappers.generated.js';
import { magnitudeAt, powerOfTwo } from '../../data/scalar.js';
import { float64, scoped, uint8 } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import { equilibrated } from '../direct/scaling.js';
import { largest } from '../kernels/vector.js';
import { prevailingSign, realDiagonalOf } from '../saddle-point/partition.js';
import { withScales } from '../sparse/csr.js';
import type { SparseMatrix } from '../sparse/matrix.js';
import { magnitudeClasses } from './magnitude-classes.js';
import { spreadOf, type Step } from './step.js';

/** An entry this many times a diagonal entry that it couples shows that their units differ. */
const OUTWEIGHS = 16;
/** Scales that lie closer together change no method's course enough to pay for a copy of the matrix. */
const LEAST_SPREAD = 2 ** 10;
/** A field whose own scales span more binary orders than this is no field, and each unknown keeps its scale. */
const WIDEST_FIELD = 12;
const LEVELS = 3;

interface Scales {
  rows: Float64Array;
  cols: Float64Array;
}

/**
 * Scales that do not depend on the units. A primal unknown, whose diagonal entry has the prevailing sign, gets
 * |a_ii|^-1/2. Any other gets what brings its largest coupling to those before it to 1.
 */
function naturalScales(A: SparseMatrix, primal: Uint8Array, { rows, cols }: Scales): void {
  const { field } = A;
  const d = A.diagonal();
  for (let i = 0; i < A.rows; i++) if (primal[i]) rows[i] = cols[i] = 1 / Math.sqrt(magnitudeAt(field, d, i));
  const [inRow, inColumn] = [float64(A.rows), float64(A.rows)];
  for (let level = 0; level < LEVELS && rows.includes(0); level++) {
    checkpoint();
    kernels.largestWeightedInRows(A.csr, cols, inRow);
    if (!A.hermitian) kernels.largestWeightedInColumns(A.rows, A.cols, A.csr, rows, inColumn);
    for (let i = 0; i < A.rows; i++) {
      if (rows[i] !== 0 || inRow[i] === 0) continue;
      const column = inColumn[i] || inRow[i];
      // A diagonal entry of the other sign may outweigh the couplings.
      const excess = Math.max(1, Math.sqrt(magnitudeAt(field, d, i) / inRow[i] / column));
      [rows[i], cols[i]] = [1 / inRow[i] / excess, 1 / column / excess];
    }
  }
  for (let i = 0; i < A.rows; i++) if (rows[i] === 0) rows[i] = cols[i] = A.rowMaxima()[i] ** -0.5;
}

/** Whether many primal rows have a primal entry that outweighs their diagonal one, as given and as scaled. */
function outweighed(
  A: SparseMatrix,
  primal: Uint8Array,
  scales: Float64Array,
): { asGiven: boolean; asScaled: boolean } {
  if (A.census().weakDiagonal === 0) return { asGiven: false, asScaled: false };
  const d = A.diagonal();
  const [weights, most] = [float64(A.rows), float64(A.rows)];
  const holdsWith = (scaled: boolean): boolean => {
    for (let i = 0; i < A.rows; i++) weights[i] = scaled ? primal[i] * scales[i] : primal[i];
    kernels.largestWeightedInRows(A.csr, weights, most);
    let count = 0;
    for (let i = 0; i < A.rows; i++)
      if (most[i] * weights[i] > OUTWEIGHS * (scaled ? 1 : magnitudeAt(A.field, d, i))) count++;
    return count > A.rows / 100;
  };
  return { asGiven: holdsWith(false), asScaled: holdsWith(true) };
}

/** Rounds the scales of the `members` to one power of two for each field, or with `whole` for them all. */
function roundByField(scales: Float64Array, members: Uint8Array, whole: boolean): void {
  const { classOf, classes } = magnitudeClasses(scales, whole ? Infinity : 3, members);
  const powers = classes.map(({ mean, span }) => (whole || span <= WIDEST_FIELD ? 2 ** Math.round(mean) : 0));
  const numbers = classOf();
  for (let i = 0; i < scales.length; i++)
    if (members[i]) scales[i] = powers[numbers[i]] || powerOfTwo(Math.log2(scales[i]));
}

function findScales(A: SparseMatrix, scales: Scales): boolean {
  const d = realDiagonalOf(A);
  const sign = prevailingSign(d);
  const [primal, others] = [uint8(A.rows), uint8(A.rows)];
  const diagonal = A.diagonal();
  for (let i = 0; i < A.rows; i++) {
    if (d[i] === 0 ? magnitudeAt(A.field, diagonal, i) > 0 : sign * d[i] > 0) primal[i] = 1;
    else others[i] = 1;
  }
  naturalScales(A, primal, scales);
  const { asGiven, asScaled } = outweighed(A, primal, scales.cols);
  if (asScaled) {
    // The diagonal says nothing of the units: it is truly weak, or rows and columns were scaled apart.
    if (A.hermitian) return false;
    const general = equilibrated(A.csr);
    scales.rows.set(general.rows);
    scales.cols.set(general.cols);
  }
  for (const side of A.hermitian ? [scales.rows] : [scales.rows, scales.cols]) {
    if (side.includes(0) || !(largest(side) < Infinity)) return false;
    roundByField(side, primal, !asGiven && !asScaled);
    roundByField(side, others, false);
  }
  if (A.hermitian) scales.cols.set(scales.rows);
  return true;
}

export function scaleFields(A: SparseMatrix): Step | undefined {
  const { positiveDiagonal, negativeDiagonal, zeroDiagonal, weakDiagonal } = A.census();
  const isOneSigned = Math.max(positiveDiagonal, negativeDiagonal) === A.rows;
  if ((isOneSigned && weakDiagonal <= A.rows / 100) || zeroDiagonal === A.rows) return undefined;
  const [rowScales, colScales] = [float64(A.rows), float64(A.rows)];
  if (!scoped(() => findScales(A, { rows: rowScales, cols: colScales }))) return undefined;
  const spread = Math.max(spreadOf(rowScales), spreadOf(colScales));
  if (spread < LEAST_SPREAD) return undefined;
  return {
    summary: { type: 'scale-fields', spread },
    matrix: withScales(A.csr, rowScales, colScales),
    rowScales,
    colScales,
  };
}
