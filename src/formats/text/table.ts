// Decides what a table of numbers stands for: a dense matrix, vectors, or triplets.
import { type CsrMatrix, type DenseArray, type NumericArray, shapeText } from '../../data/arrays.js';
import { widthOf } from '../../data/scalar.js';
import type { Triplets } from '../../numerics/sparse/assemble.js';
import type { ReadOptions } from '../contents.js';
import { checkShape, csrFromStored, toIndices } from '../entries.js';
import { ambiguous, malformed } from '../faults.js';
import { warnOfTriangle } from '../symmetry.js';
import { readAbaqus } from './abaqus.js';
import { placeOfRow, readCells } from './cells.js';
import { detectDialect } from './dialect.js';

const ROW_NAME = /^(i|r|rows?)([ _]?(index|idx|ind|id))?$/;
const REAL_NAME = /^re(al)?\b/;
const IMAGINARY_NAME = /^im(ag(inary)?)?\b/;
const COLUMN_NAME = /^(j|c|cols?|columns?)([ _]?(index|idx|ind|id))?$/;

function extreme(values: Float64Array, sign: 1 | -1): number {
  let best = values[0];
  for (let k = 1; k < values.length; k++) if (sign * values[k] > sign * best) best = values[k];
  return best;
}

const largest = (values: Float64Array): number => extreme(values, 1);
const smallest = (values: Float64Array): number => extreme(values, -1);
const isIndex = (value: number): boolean => Number.isInteger(value) && value >= 0;

function realColumn({ rows, cols, field, data }: DenseArray, j: number): Float64Array {
  const width = widthOf(field);
  const column = new Float64Array(rows);
  for (let i = 0; i < rows; i++) column[i] = data[width * (i * cols + j)];
  return column;
}

function withoutColumns(table: DenseArray, dropped: number[]): DenseArray {
  const { rows, cols, field } = table;
  const width = widthOf(field);
  const kept = Array.from({ length: width * cols }, (_, at) => at).filter(
    (at) => !dropped.includes(Math.floor(at / width)),
  );
  const data = new Float64Array(rows * kept.length);
  for (let i = 0, k = 0; i < rows; i++) for (const at of kept) data[k++] = table.data[width * i * cols + at];
  return { rows, cols: cols - dropped.length, field, data };
}

const hasTripletWidth = ({ cols, field }: DenseArray): boolean =>
  cols === 3 || (cols === 4 && field === 'real');

/** Whether the indices make a square matrix with no empty row or column. */
function fillsSquare(row: Float64Array, col: Float64Array): boolean {
  const [first, last] = [smallest(row), largest(row)];
  if (first > 1 || last - first >= row.length || smallest(col) !== first || largest(col) !== last)
    return false;
  return [row, col].every((indices) => {
    const seen = new Uint8Array(last + 1);
    for (const index of indices) seen[index] = 1;
    return !seen.includes(0, first);
  });
}

function holdsTriplets(
  table: DenseArray,
  { role, base, rows, cols, symmetry = 'general' }: ReadOptions,
): boolean {
  if (!hasTripletWidth(table)) return false;
  if ((base ?? rows ?? cols) !== undefined) return true;
  if (role === 'rhs' || role === 'x0') return false;
  const [row, col] = [realColumn(table, 0), realColumn(table, 1)];
  if (!row.every(isIndex) || !col.every(isIndex)) return false;
  const fills = fillsSquare(row, col);
  if ((fills || symmetry !== 'general') && table.rows > table.cols) return true;
  if (symmetry !== 'general' && table.rows < table.cols) return true;
  if (!fills && (table.rows === table.cols || table.rows === 1)) return false;
  throw ambiguous(
    `The table may be a dense ${shapeText(table)} array, or ${table.rows} triplets of row, column and value. ` +
      'Set "layout" to "dense" or "triplets".',
    'layout',
    ['dense', 'triplets'],
  );
}

function baseOf(row: Float64Array, col: Float64Array): number {
  const first = Math.min(smallest(row), smallest(col));
  if (first <= 1) return first < 1 ? 0 : 1;
  throw ambiguous(
    `The smallest index is ${first}, so the triplets may count from 0 or 1. Set "base" to 0 or 1.`,
    'base',
    [0, 1],
  );
}

/** A first row of rows, columns and entries, as Matrix Market has below its banner. */
function startsWithSizes(table: DenseArray, row: Float64Array, col: Float64Array): boolean {
  const entries = table.data[2 * widthOf(table.field)];
  return entries === table.rows - 1 && row[0] === largest(row) && col[0] === largest(col) && table.rows > 1;
}

/** A table with where it stands in its text. */
interface Table extends DenseArray {
  /** As "Line 3". */
  placeOf(row: number): string;
}

/** The values of "skipRows" that keep the first row, and that pass over it. */
function skipChoices(table: Table): number[] {
  return [0, Number(table.placeOf(0).slice('Line '.length))];
}

/** An entry whose position an earlier one has, or -1. */
function findRepeat({ rows, cols, row, col }: Triplets): number {
  const keys = new Float64Array(row.length).map((_, k) => row[k] * cols + col[k]);
  const rises = (values: Float64Array): boolean => values.every((key, k) => k === 0 || key > values[k - 1]);
  if (rises(keys) || rises(keys.map((_, k) => col[k] * rows + row[k]))) return -1;
  const repeated = keys.toSorted().find((key, k, sorted) => key === sorted[k - 1]);
  return repeated === undefined ? -1 : keys.indexOf(repeated, keys.indexOf(repeated) + 1);
}

function readTriplets(table: Table, indexColumns: number[], options: ReadOptions): CsrMatrix {
  const { symmetry = 'general', limits, warn } = options;
  if (!hasTripletWidth(table)) {
    throw malformed(
      `Triplets have 3 columns, or 4 with an imaginary part, but the table has ${table.cols}. Check "layout".`,
    );
  }
  const [row, col] = indexColumns.map((j) => realColumn(table, j));
  if (options.skipRows === undefined && startsWithSizes(table, row, col)) {
    throw ambiguous(
      'The first row may be an entry, or may give the rows, columns and number of entries. ' +
        'Set "skipRows" to 0 for an entry, or to the number of lines above the first entry.',
      'skipRows',
      skipChoices(table),
    );
  }
  const base = options.base ?? baseOf(row, col);
  const extent = (indices: Float64Array): number => Math.max(1, Math.floor(largest(indices)) + 1 - base);
  const side =
    symmetry === 'general' ? undefined : (options.rows ?? options.cols ?? Math.max(extent(row), extent(col)));
  const { rows = side ?? extent(row), cols = side ?? extent(col) } = options;
  checkShape({ rows, cols, entries: table.rows }, limits, symmetry);
  const triplets: Triplets = {
    rows,
    cols,
    field: table.cols === 4 ? 'complex' : table.field,
    row: toIndices(row, rows, 'row indices', base),
    col: toIndices(col, cols, 'column indices', base),
    data: withoutColumns(table, indexColumns).data,
  };
  const k = warn ? findRepeat(triplets) : -1;
  if (k >= 0) {
    warn?.(
      `${table.placeOf(k)} repeats the position (${row[k]}, ${col[k]}). Entries at one position were added up: ` +
        'check that the file holds one matrix only.',
    );
  }
  return warnOfTriangle(csrFromStored(triplets, symmetry, limits), options);
}

function readDense(table: Table, names: string[], options: ReadOptions): DenseArray {
  const { role, skipRows } = options;
  const { rows, cols, field, data } = table;
  if (cols > 1 && /^(index|idx|i|id|row|node)$/.test(names[0] ?? '') && names.length === cols) {
    const counts = realColumn(table, 0).every((value, i) => value === data[0] + i);
    if (counts) return readDense({ ...table, ...withoutColumns(table, [0]) }, names.slice(1), options);
  }
  const real = names.findIndex((name) => REAL_NAME.test(name));
  if (cols === 2 && table.field === 'real' && real >= 0 && real < 2 && IMAGINARY_NAME.test(names[1 - real])) {
    return { rows, cols: 1, field: 'complex', data: real === 0 ? data : data.map((_, k) => data[k ^ 1]) };
  }
  const isNumbered = cols > 2 && rows === cols + 1 && data.subarray(0, cols).every((value, j) => value === j);
  if (isNumbered && skipRows === undefined && names.length !== cols) {
    throw ambiguous(
      'The first row, 0, 1, 2, ..., may be the column numbers that pandas writes. ' +
        'Set "skipRows" to 1 if it is, or to 0 if it holds values.',
      'skipRows',
      skipChoices(table),
    );
  }
  return rows === 1 && role !== 'matrix' ? { rows: cols, cols: 1, field, data } : { rows, cols, field, data };
}

/** The columns of the row and column indices, if a header names both. */
function namedIndexColumns(names: string[], { cols }: DenseArray): number[] | undefined {
  const found = [ROW_NAME, COLUMN_NAME].map((pattern) => names.findIndex((name) => pattern.test(name)));
  if (names.length !== cols || cols < 3 || found.includes(-1)) return undefined;
  const values = names.filter((_, j) => !found.includes(j));
  if (values.length === 1 || (values.length === 2 && IMAGINARY_NAME.test(values[1]))) return found;
  throw ambiguous(
    'The header names rows and columns as triplets do, but not which column holds the values. Keep one column ' +
      'of values, or "real" and then "imag"; or set "layout" to "dense".',
    'layout',
    ['dense'],
  );
}

const explainsColumns = (names: string[]): boolean =>
  [
    [ROW_NAME, COLUMN_NAME],
    [REAL_NAME, IMAGINARY_NAME],
  ].some((pair) => pair.every((pattern) => names.some((name) => pattern.test(name))));

export function readTable(text: Buffer, options: ReadOptions): NumericArray {
  const dialect = detectDialect(text, options);
  const table: Table = {
    ...readCells(text, dialect, options),
    placeOf: (row) => placeOfRow(text, dialect, row),
  };
  checkShape({ ...table, entries: table.rows * table.cols }, options.limits);
  const headers = [dialect.names, dialect.earlierNames].map((cells) => cells.slice(cells[0] === '' ? 1 : 0));
  const names = headers.find((cells) => cells.length === table.cols && explainsColumns(cells)) ?? headers[0];
  if (options.layout === 'dense') return readDense(table, names, options);
  const assembled = readAbaqus(table, options);
  if (assembled) return assembled;
  const named = namedIndexColumns(names, table);
  const isTriplets = options.layout ?? named ?? holdsTriplets(table, options);
  return isTriplets ? readTriplets(table, named ?? [0, 1], options) : readDense(table, names, options);
}
