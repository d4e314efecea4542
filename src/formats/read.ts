// Reads a matrix or vectors from a file, whose format is told from its content.
import { isSparse, type NumericArray } from '../data/arrays.js';
import { InputError, locating } from '../data/errors.js';
import { widthOf } from '../data/scalar.js';
import { toDense } from '../numerics/sparse/assemble.js';
import { isTar, listTar, listZip, type Member } from './binary/archives.js';
import { asBuffer, startsWith } from './binary/bytes.js';
import { Inflater } from './binary/inflater.js';
import { isMatlab, openMatlab } from './binary/matlab.js';
import { NPY_MAGIC, openNpy, readNpy } from './binary/npy.js';
import { openNpz } from './binary/npz.js';
import {
  chooseCompanion,
  chooseItem,
  type Item,
  type ReadOptions,
  type Role,
  roleOfName,
} from './contents.js';
import { notFinite, quote, unsupported } from './faults.js';
import { refuseForeign, SPREADSHEET } from './foreign.js';
import { plainText } from './text/encoding.js';
import { openHarwellBoeing } from './text/harwell-boeing.js';
import { isMatrixMarket, readMatrixMarket } from './text/matrix-market.js';
import { readTable } from './text/table.js';

export type { ReadOptions };

const DEEPEST_NESTING = 4;
const NOT_DATA = /(^|\/)(\.[^./]|__MACOSX|readme|licen[cs]e)|\/$/i;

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

function openArchive(all: Member[], reading: Reading): Item[] {
  if (all.some(({ name }) => name === '[Content_Types].xml' || name === 'mimetype')) {
    throw unsupported(`The file is ${SPREADSHEET}.`);
  }
  const members = all.filter(({ name }) => !NOT_DATA.test(name));
  if (members.every(({ name }) => /^[^/]*\.npy$/.test(name))) return openNpz(members, reading.options);
  if (members.length === 1) return open(members[0].bytes(), reading);
  const stems = new Set(members.map(({ name }) => stemOf(name)));
  return members.map(({ name, bytes }) => ({
    name,
    role: roleInArchive(name, stems),
    read: (role) =>
      locating(quote(name), () =>
        chooseItem(open(bytes(), reading), { limits: reading.options.limits, role }).read(role),
      ),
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

function openText(text: Buffer, options: ReadOptions): Item[] {
  const only = (read: typeof readTable): Item[] => [
    { name: '', read: (role) => readText(read, text, { ...options, role }) },
  ];
  if (isMatrixMarket(text)) return only(readMatrixMarket);
  return openHarwellBoeing(text, options.limits) ?? only(readTable);
}

function open(bytes: Buffer, { options, inflater, depth }: Reading): Item[] {
  if (depth > DEEPEST_NESTING) throw unsupported('The file is packed many times over. Unpack it first.');
  refuseForeign(bytes);
  const inner = { options, inflater, depth: depth + 1 };
  if (startsWith(bytes, '\x1f\x8b')) return open(inflater.inflate(bytes, 'gzip'), inner);
  if (startsWith(bytes, NPY_MAGIC))
    return [{ name: '', read: () => readNpy(openNpy(bytes, options.consume), options.limits) }];
  if (startsWith(bytes, 'PK\x03\x04') || startsWith(bytes, 'PK\x05\x06'))
    return openArchive(listZip(bytes, inflater), inner);
  if (isTar(bytes)) return openArchive(listTar(bytes), inner);
  if (isMatlab(bytes)) return openMatlab(bytes, options.limits, inflater);
  return openText(plainText(bytes), options);
}

const contentsOf = (bytes: Uint8Array, options: ReadOptions): Item[] =>
  open(asBuffer(bytes), { options, inflater: new Inflater(options.limits.maxBodyBytes), depth: 0 });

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

function readItem(item: Item, role?: Role): NumericArray {
  const array = item.read(role);
  checkFinite(array);
  const isRowVector = array.rows === 1 && array.cols > 1 && (role === 'rhs' || role === 'x0');
  return isRowVector ? { ...toDense(array), rows: array.cols, cols: 1 } : array;
}

/** The result shares no memory with `bytes`, unless it may consume them. As `rhs` or `x0`, a single row becomes a column. */
export function readArrayFile(bytes: Uint8Array, options: ReadOptions): NumericArray {
  return readItem(chooseItem(contentsOf(bytes, options), options), options.role);
}

/** The right-hand side that a matrix file evidently brings along. `options` are those of the matrix. */
export function readCompanionRhs(bytes: Uint8Array, options: ReadOptions): NumericArray | undefined {
  const item = chooseCompanion(contentsOf(bytes, options), options);
  return item && readItem(item, 'rhs');
}
