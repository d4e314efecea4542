import type { CsrMatrix, DenseArray, NumericArray } from '../../data/arrays.js';
import { InputError } from '../../data/errors.js';
import { type Field, widthOf } from '../../data/scalar.js';
import type { SizeLimits } from '../../data/size-limits.js';
import type { ReadOptions } from '../contents.js';
import { checkDiagonal, checkShape, csrFromStored, MIRROR, type Symmetry } from '../entries.js';
import { malformed, quote } from '../faults.js';
import { Scanner } from './scanner.js';

const BANNER = /(?:^[ \t]*%+[ \t]*|%%)matrix-?market[ \t]+(?=(matrix|vector)\b)|^[ \t]*%%matrixmarket/im;
const LINE_REMEDY = 'Put one entry on each line, and check the field (real, complex, pattern) in the header.';

interface Header {
  isVector: boolean;
  isDense: boolean;
  isPattern: boolean;
  field: Field;
  symmetry: Symmetry;
  rows: number;
  cols: number;
  /** Lines of entries that follow. */
  count: number;
}

const bannerOf = (text: Buffer): RegExpExecArray | null => BANNER.exec(text.toString('latin1', 0, 4096));

export const isMatrixMarket = (text: Buffer): boolean => bannerOf(text) !== null;

function keyword<T extends string>(word: string | undefined, allowed: T[]): T {
  const found = allowed.find((candidate) => candidate === word);
  if (found) return found;
  throw malformed(
    `The Matrix Market header has ${quote(word ?? '')}. Write one of ${allowed.join(', ')} there.`,
  );
}

function readHeader(scanner: Scanner, limits: SizeLimits): Header {
  const words = scanner.line().trim().toLowerCase().split(/\s+/);
  const isVector = keyword(words[0], ['matrix', 'vector']) === 'vector';
  const isDense = keyword(words[1], ['coordinate', 'array']) === 'array';
  const numbers = ['real', 'double', 'integer', 'unsigned-integer', 'complex'];
  const values = keyword(words[2], isDense ? numbers : [...numbers, 'pattern']);
  const symmetry = keyword(words[3] ?? 'general', ['general', 'symmetric', 'skew-symmetric', 'hermitian']);
  scanner.more();
  const rows = scanner.index();
  const cols = isVector ? 1 : scanner.index();
  const entries = isDense ? rows * cols : scanner.index();
  scanner.endLine(`The size line holds rows${isVector ? '' : ', columns'}${isDense ? '' : ', entries'}.`);
  checkShape({ rows, cols, entries }, limits, symmetry);
  const triangle = (rows * (rows + (symmetry === 'skew-symmetric' ? -1 : 1))) / 2;
  const count = isDense && symmetry !== 'general' ? triangle : entries;
  const field = values === 'complex' ? 'complex' : 'real';
  return { isVector, isDense, isPattern: values === 'pattern', field, symmetry, rows, cols, count };
}

const tooFew = (found: number, count: number): InputError =>
  new InputError(
    'file-cut-short',
    `The file is cut short: its size line promises ${count} entries, but it holds ${found}. ` +
      'Send the whole file, or correct the size line.',
  );

function countLines(scanner: Scanner): number {
  let lines = 0;
  for (; scanner.more(); lines++) scanner.line();
  return lines;
}

function readCoordinates(scanner: Scanner, header: Header, limits: SizeLimits): CsrMatrix {
  const { rows, cols, field, count, isVector, isPattern } = header;
  const width = widthOf(field);
  const [row, col] = [new Int32Array(count), new Int32Array(count)];
  const data = new Float64Array(width * count);
  for (let k = 0; k < count; k++) {
    if (!scanner.more()) throw tooFew(k, count);
    row[k] = scanner.indexUpTo(rows, 'row');
    if (!isVector) col[k] = scanner.indexUpTo(cols, 'column');
    data[width * k] = isPattern ? 1 : scanner.value();
    if (width === 2) data[2 * k + 1] = scanner.value();
    scanner.endLine(LINE_REMEDY);
  }
  return csrFromStored({ rows, cols, field, row, col, data }, header.symmetry, limits);
}

function readArray(scanner: Scanner, { rows, cols, field, symmetry, count }: Header): DenseArray {
  const width = widthOf(field);
  const data = new Float64Array(width * rows * cols);
  const signs = symmetry === 'general' ? undefined : MIRROR[symmetry];
  for (let j = 0, k = 0; j < cols; j++) {
    for (let i = signs ? j + (symmetry === 'skew-symmetric' ? 1 : 0) : 0; i < rows; i++, k++) {
      if (!scanner.more()) throw tooFew(k, count);
      const at = width * (i * cols + j);
      for (let part = 0; part < width; part++) {
        data[at + part] = scanner.value();
        if (signs && i !== j) data[width * (j * cols + i) + part] = signs[part] * data[at + part];
      }
      if (i === j) checkDiagonal(symmetry, i, data[at], width === 2 ? data[at + 1] : 0);
      scanner.endLine(LINE_REMEDY);
    }
  }
  return { rows, cols, field, data };
}

export function readMatrixMarket(text: Buffer, { limits, decimal }: ReadOptions): NumericArray {
  const scanner = new Scanner(text, decimal);
  const banner = bannerOf(text);
  if (banner) scanner.position = banner.index + banner[0].length;
  const header = readHeader(scanner, limits);
  // An entry takes at least a digit and a line end.
  if (2 * header.count > scanner.remaining) throw tooFew(countLines(scanner), header.count);
  const array = header.isDense ? readArray(scanner, header) : readCoordinates(scanner, header, limits);
  if (!scanner.more()) return array;
  throw malformed(
    `${scanner.place()} comes after the ${header.count} entries that the size line promises. ` +
      'Correct the size line, or remove what follows.',
  );
}
