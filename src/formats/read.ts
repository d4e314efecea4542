// Reads a matrix or vectors from a file, whose format is told from its content.
import { isSparse, type NumericArray } from '../data/arrays.js';
import { InputError, locating } from '../data/errors.js';
import { widthOf } from '../data/scalar.js';
import { toDense } from '../numerics/sparse/assemble.js';
import type { FileArray } from '../schema/file-options.js';
import { listArchive, type Member } from './binary/archives.js';
import { asBuffer, startsWith } from './binary/bytes.js';
import { Inflater } from './binary/inflater.js';
import { isMatlab, openMatlab } from './binary/matlab.js';
import { isMatlabV4, openMatlabV4 } from './binary/matlab-v4.js';
import { NPY_MAGIC, openNpy, readNpy } from './binary/npy.js';
import { openNpz } from './binary/npz.js';
import { isPetscBinary, openPetscBinary } from './binary/petsc.js';
import {
  chooseCompanion,
  chooseItem,
  type Item,
  latestOf,
  listArrays,
  type ReadOptions,
  type Role,
  roleOfName,
} from './contents.js';
import { notFinite, quote, unsupported } from './faults.js';
import { refuseForeign } from './foreign.js';
import { openHdf5 } from './hdf5/datasets.js';
import { isHdf5 } from './hdf5/file.js';
import { isMeshFile } from './mesh/read.js';
import { withSymmetry } from './symmetry.js';
import { plainText } from './text/encoding.js';
import { openHarwellBoeing } from './text/harwell-boeing.js';
import { isMatrixMarket, readMatrixMarket } from './text/matrix-market.js';
import { isOctaveText, openOctaveText } from './text/octave.js';
import { isPetscText, openPetscText } from './text/petsc.js';
import { readTable } from './text/table.js';

export type { ReadOptions };

const DEEPEST_NESTING = 4;

interface Reading {
  options: ReadOptions;
  inflater: Inflater;
  /** How many archives and compressions lie around these bytes. */
  depth: number;
}

const stemOf = (path: string): string =>
  path.slice(path.lastIndexOf('/') + 1).replace(/(\.\w+)?(\.gz)?$/, '');

/** SuiteSparse names the matrix after its folder, and its right-hand side after the matrix: name/name_b.mtx. */
function roleInArchive(path: string, stems: Set<string>): Role | undefined {
  const stem = stemOf(path);
  if (stems.has(/^(.*)_(b|rhs1?)$/.exec(stem)?.[1] ?? '/')) return 'rhs';
  const isMain =
    path.split('/').at(-2) === stem || ['b', 'rhs', 'rhs1'].some((end) => stems.has(`${stem}_${end}`));
  return isMain ? 'matrix' : roleOfName(stem);
}

/** SuiteSparse puts a text of comments beside a Rutherford-Boeing matrix: name/name.txt beside name/name.rb. */
function withoutRemarks(members: Member[]): Member[] {
  const names = new Set(members.map(({ name }) => name));
  return members.filter(({ name }) => !name.endsWith('.txt') || !names.has(name.replace(/txt$/, 'rb')));
}

function openArchive(all: Member[], reading: Reading): Item[] {
  const members = withoutRemarks(all);
  if (members.every(({ name }) => /^[^/]*\.npy$/.test(name))) return openNpz(members, reading.options);
  if (members.length === 1) return open(members[0].bytes(), reading);
  const stems = new Set(members.map(({ name }) => stemOf(name)));
  const { limits, warn } = reading.options;
  return members.map(({ name, bytes }) => ({
    name,
    role: roleInArchive(name, stems),
    read: (role) =>
      locating(quote(name), () => {
        const options = {
          ...reading.options,
          warn: warn && ((text: string) => warn(`${quote(name)}: ${text}`)),
        };
        return chooseItem(latestOf(open(bytes(), { ...reading, options }), options.warn), {
          limits,
          role,
        }).read(role);
      }),
  }));
}

function readText(read: typeof readTable, text: Buffer, options: ReadOptions): NumericArray {
  try {
    return read(text, options);
  } catch (error) {
    if (error instanceof InputError && text.length > 0 && !text.includes(10))
      error.message +=
        ' The text has no line end: curl needs --data-binary @FILE or -F part=@FILE, since -d drops them.';
    throw error;
  }
}

/** The symmetry of a matrix is not that of the vector which comes with it. */
const optionsFor = (role: Role | undefined, options: ReadOptions): ReadOptions =>
  role === 'rhs' || role === 'x0' ? { ...options, symmetry: 'general' } : options;

function openText(text: Buffer, options: ReadOptions): Item[] {
  const only = (read: typeof readTable): Item[] => [
    { name: '', read: (role) => readText(read, text, { ...optionsFor(role, options), role }) },
  ];
  if (isMatrixMarket(text)) return only(readMatrixMarket);
  if (isOctaveText(text)) return openOctaveText(text, options);
  if (isPetscText(text)) return openPetscText(text, options);
  return openHarwellBoeing(text, options.limits) ?? only(readTable);
}

function open(bytes: Buffer, { options, inflater, depth }: Reading): Item[] {
  if (depth > DEEPEST_NESTING) throw unsupported('The file is packed many times over. Unpack it first.');
  const inner = { options, inflater, depth: depth + 1 };
  if (startsWith(bytes, '\x1f\x8b')) return open(inflater.inflate(bytes, 'gzip'), inner);
  if (startsWith(bytes, NPY_MAGIC))
    return [{ name: '', read: () => readNpy(openNpy(bytes, options.consume), options.limits) }];
  const members = listArchive(bytes, inflater);
  if (members) return openArchive(members, inner);
  if (isHdf5(bytes)) return openHdf5(bytes, options, inflater);
  if (isMatlab(bytes)) return openMatlab(bytes, options.limits, inflater);
  if (isMatlabV4(bytes)) return openMatlabV4(bytes, options.limits);
  if (isPetscBinary(bytes)) return openPetscBinary(bytes, options);
  if (isMeshFile(bytes))
    throw unsupported(
      'The file is a mesh, not a matrix or vector. Send it as the part mesh of a control problem.',
    );
  refuseForeign(bytes);
  return openText(plainText(bytes), options);
}

const contentsOf = (bytes: Uint8Array, options: ReadOptions): Item[] =>
  latestOf(
    open(asBuffer(bytes), { options, inflater: new Inflater(options.limits.maxBodyBytes), depth: 0 }),
    options.warn,
  );

function firstNotFinite(data: Float64Array): number {
  let at = 0;
  while (at < data.length && data[at] - data[at] === 0) at++;
  return at;
}

/** Comes last, since finite duplicates can add up to infinity. */
function checkFinite(array: NumericArray): void {
  const { data, cols } = array;
  const at = firstNotFinite(data);
  if (at === data.length) return;
  const k = Math.floor(at / widthOf(array.field));
  const [i, j] = isSparse(array)
    ? [array.indptr.findIndex((start) => start > k) - 1, array.indices[k]]
    : [Math.floor(k / cols), k % cols];
  throw notFinite(`Row ${i + 1}, column ${j + 1} (counted from 1)`, String(data[at]));
}

function readItem(item: Item, options: ReadOptions): NumericArray {
  const { role, symmetry = 'general' } = optionsFor(options.role, options);
  const array = withSymmetry(item.read(role), symmetry, options);
  checkFinite(array);
  const isRowVector = array.rows === 1 && array.cols > 1 && (role === 'rhs' || role === 'x0');
  return isRowVector ? { ...toDense(array), rows: array.cols, cols: 1 } : array;
}

/** The result shares no memory with `bytes`, unless it may consume them. As `rhs` or `x0`, a single row becomes a column. */
export function readArrayFile(bytes: Uint8Array, options: ReadOptions): NumericArray {
  return readItem(chooseItem(contentsOf(bytes, options), options), options);
}

/** As `readArrayFile`, and says what else the file holds. */
export function readAndList(
  bytes: Uint8Array,
  options: ReadOptions,
): { array: NumericArray; arrays?: FileArray[] } {
  const items = contentsOf(bytes, options);
  return { array: readItem(chooseItem(items, options), options), arrays: listArrays(items, options) };
}

/** The right-hand side that a matrix file evidently brings along. `options` are those of the matrix. */
export function readCompanionRhs(bytes: Uint8Array, options: ReadOptions): NumericArray | undefined {
  const item = chooseCompanion(contentsOf(bytes, options), options);
  return item && readItem(item, { ...options, role: 'rhs' });
}
