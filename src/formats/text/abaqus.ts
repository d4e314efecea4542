// Abaqus's *MATRIX OUTPUT in the format MATRIX INPUT: lines of node, degree of freedom, node, degree of freedom, value.
import type { CsrMatrix, DenseArray } from '../../data/arrays.js';
import { csrFromTriplets, type Triplets } from '../../numerics/sparse/assemble.js';
import type { ReadOptions } from '../contents.js';
import { checkShape, csrFromStored, findMirrored } from '../entries.js';
import { ambiguous, malformed } from '../faults.js';

const WIDTH = 5;
/** Above the number of any degree of freedom. */
const DOF_BOUND = 1024;

/** One number for each node and degree of freedom, which sorts as they do. Abaqus's internal nodes are negative. */
function labelsOf({ rows, data }: DenseArray, column: number): Float64Array | undefined {
  const labels = new Float64Array(rows);
  for (let k = 0; k < rows; k++) {
    const [node, dof] = [data[WIDTH * k + column], data[WIDTH * k + column + 1]];
    if ((node | 0) !== node || !Number.isInteger(dof) || dof < 1 || dof >= DOF_BOUND) return undefined;
    labels[k] = DOF_BOUND * node + dof;
  }
  return labels;
}

function tripletsOf(table: DenseArray): Triplets | undefined {
  const rowLabels = labelsOf(table, 0);
  const colLabels = rowLabels && labelsOf(table, 2);
  if (!rowLabels || !colLabels) return undefined;
  const all = new Float64Array(2 * table.rows);
  all.set(rowLabels);
  all.set(colLabels, table.rows);
  const unknowns = all.sort().filter((label, k) => k === 0 || label !== all[k - 1]);
  const positionOf = (label: number): number => {
    let [low, high] = [0, unknowns.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (unknowns[middle] < label) low = middle + 1;
      else high = middle;
    }
    return low;
  };
  const [row, col] = [rowLabels, colLabels].map((labels) => new Int32Array(labels.map(positionOf)));
  const data = new Float64Array(table.rows).map((_, k) => table.data[WIDTH * k + 4]);
  return { rows: unknowns.length, cols: unknowns.length, field: 'real', row, col, data };
}

/** Abaqus lists no position twice, and nearly every unknown has its diagonal entry. */
function isEvident(triplets: Triplets, table: DenseArray): boolean {
  const { rows, row, col, data } = triplets;
  const diagonal = new Uint8Array(rows);
  row.forEach((i, k) => (diagonal[i] |= Number(i === col[k])));
  if (2 * diagonal.reduce((count, has) => count + has, 0) <= rows) return false;
  const positions = csrFromTriplets({ ...triplets, data: data.map(() => 1) }).indptr[rows];
  if (positions === table.rows && table.rows !== WIDTH) return true;
  throw ambiguous(
    `The table may be a dense ${table.rows} x ${WIDTH} array, or Abaqus's lines of node, degree of freedom, node, ` +
      'degree of freedom and value. Set "layout" to "dense", or to "triplets" for those.',
    'layout',
    ['dense', 'triplets'],
  );
}

/** Nothing if the table is something else. Unknowns go by node, and then by degree of freedom. */
export function readAbaqus(table: DenseArray, options: ReadOptions): CsrMatrix | undefined {
  const { layout, role = 'matrix', limits } = options;
  if (table.cols !== WIDTH || table.field !== 'real' || (!layout && role !== 'matrix')) return undefined;
  const triplets = tripletsOf(table);
  if (layout && !triplets) {
    throw malformed(
      'Entries in 5 columns are node, degree of freedom, node, degree of freedom and value, but these are not. ' +
        'Check "layout".',
    );
  }
  if (!triplets || !(layout || isEvident(triplets, table))) return undefined;
  // A symmetric matrix is written as one triangle, and any other in full.
  const symmetry = options.symmetry ?? (findMirrored(triplets) ? 'general' : 'symmetric');
  checkShape({ ...triplets, entries: table.rows }, limits);
  return csrFromStored(triplets, symmetry, limits);
}
