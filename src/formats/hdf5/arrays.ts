// Dense and sparse arrays out of HDF5 datasets, for each of the layouts that programs give them.
import type { CsrMatrix, DenseArray } from '../../data/arrays.js';
import { type Field, widthOf } from '../../data/scalar.js';
import type { SizeLimits } from '../../data/size-limits.js';
import { toDoubles } from '../binary/bytes.js';
import {
  checkShape,
  csrFromStored,
  fromColumnOrder,
  fromOwnColumns,
  tidied,
  toIndices,
  toPointers,
} from '../entries.js';
import { damaged, quote, tooManyDimensions } from '../faults.js';
import { type Hdf5File, isGroup } from './file.js';
import type { Dataset, Group } from './protocol.js';

export interface Source {
  file: Hdf5File;
  limits: SizeLimits;
}

export const TRIPLET_PARTS = ['row', 'col', 'data'];
const COMPLEX_MEMBERS = /^r(e|eal)?,i(m|mag)?$/i;

export const isNumeric = ({ type, members, shape }: Dataset): boolean =>
  type !== undefined && (!members || COMPLEX_MEMBERS.test(members.join())) && !shape.includes(0);

export const lengthOf = ({ shape }: Dataset): number =>
  shape.reduce((product, extent) => product * extent, 1);

export function datasetIn(group: Group, name: string): Dataset | undefined {
  const node = group.children.get(name);
  return node && !isGroup(node) ? node : undefined;
}

/** @param isTransposed MATLAB and Octave store columns, so their extents stand in reverse. */
export function shapeOf({ shape }: Dataset, isTransposed: boolean): { rows: number; cols: number } {
  const [rows = 1, cols = 1] = isTransposed ? shape.toReversed() : shape;
  return { rows, cols };
}

function fieldOf(dataset?: Dataset): Field {
  if (!dataset?.members) return 'real';
  if (COMPLEX_MEMBERS.test(dataset.members.join())) return 'complex';
  throw damaged(`${quote(dataset.path)} holds records`);
}

export function readDense(dataset: Dataset, isTransposed: boolean, { file, limits }: Source): DenseArray {
  if (dataset.shape.length > 2) throw tooManyDimensions(dataset.path, dataset.shape.length);
  const { rows, cols } = shapeOf(dataset, isTransposed);
  checkShape({ rows, cols, entries: rows * cols }, limits);
  const field = fieldOf(dataset);
  const data = toDoubles(file.lastNumbers([dataset])[0]);
  return { rows, cols, field, data: isTransposed ? fromColumnOrder(data, rows, cols) : data };
}

/** A group of the datasets row, col and data, as SciPy's COO has them. */
export function readTriplets(group: Group, rows: number, cols: number, { file, limits }: Source): CsrMatrix {
  const parts = TRIPLET_PARTS.map((name) => datasetIn(group, name)!);
  const [field, entries] = [fieldOf(parts[2]), lengthOf(parts[2])];
  checkShape({ rows, cols, entries }, limits);
  const [i, j, values] = file.lastNumbers(parts);
  if (i.length !== entries || j.length !== entries)
    throw damaged('the datasets "row", "col" and "data" differ in length');
  const [row, col] = [toIndices(i, rows, 'row indices'), toIndices(j, cols, 'column indices')];
  return csrFromStored({ rows, cols, field, row, col, data: toDoubles(values) }, 'general', limits);
}

export interface Compressed {
  rows: number;
  cols: number;
  by: 'rows' | 'columns';
  /** The names of the pointers, the indices and the values. A matrix of zeros may lack the last two. */
  names: [string, string, string];
}

export function readCompressed(
  group: Group,
  { rows, cols, by, names }: Compressed,
  source: Source,
): CsrMatrix {
  const { file, limits } = source;
  const [pointers, positions, values] = names.map((name) => datasetIn(group, name));
  const [major, minor] = by === 'rows' ? [rows, cols] : [cols, rows];
  const room = positions && values ? Math.min(lengthOf(positions), lengthOf(values)) : 0;
  checkShape({ rows, cols, entries: room }, limits);
  if (!pointers) throw damaged(`a sparse matrix lacks its dataset "${names[0]}"`);
  const field = fieldOf(values);
  const [starts, listed, numbers] = file.lastNumbers([pointers, positions, values]);
  const indptr = toPointers(starts, major, room);
  const count = indptr[major];
  const indices = toIndices(
    listed.length === count ? listed : toDoubles(listed).subarray(0, count),
    minor,
    'indices',
  );
  const data = toDoubles(numbers).subarray(0, widthOf(field) * count);
  const matrix = { rows, cols, field, indptr, indices, data };
  return by === 'rows' ? tidied(matrix) : fromOwnColumns(matrix);
}
