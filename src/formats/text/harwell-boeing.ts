// Harwell-Boeing and Rutherford-Boeing: compressed columns in Fortran's fixed-width fields.
import type { CsrMatrix, DenseArray } from '../../data/arrays.js';
import { type Field, widthOf } from '../../data/scalar.js';
import type { SizeLimits } from '../../data/size-limits.js';
import type { Item } from '../contents.js';
import {
  checkShape,
  csrFromStored,
  fromColumnOrder,
  ownersOf,
  type Symmetry,
  toIndices,
  toPointers,
} from '../entries.js';
import { cutShort, damaged, malformed, notANumber, quote, unsupported } from '../faults.js';
import { Scanner } from './scanner.js';

const TYPE_LINE = /^\s*([rcpiq])([suhzr])([ae])\s+(\d+)\s+(\d+)\s+(\d+)/i;
const EDIT_DESCRIPTOR =
  /^\((?:([+-]?\d+)P,?)?(\d{0,4})\(?(?:([+-]?\d+)P,?)?(?:I|E[SN]?|D|F|G)(\d+)(?:\.(\d+))?(?:E\d+)?\)+$/;
const LONGEST_HEADER_LINE = 200;
const SYMMETRIES: Record<string, Symmetry> = { s: 'symmetric', h: 'hermitian', z: 'skew-symmetric' };

interface Format {
  perLine: number;
  width: number;
  /** Implied for a field without a point. */
  decimals: number;
  /** The power of ten that a field without an exponent has been multiplied by. */
  scale: number;
}

interface Header {
  rows: number;
  cols: number;
  entries: number;
  field: Field;
  symmetry: Symmetry;
  isPattern: boolean;
  formats: string[];
  /** The type and number of the right-hand sides. */
  loads?: { type: string; count: number };
}

function parseFormat(text = ''): Format {
  const match = EDIT_DESCRIPTOR.exec(text.replaceAll(' ', '').toUpperCase());
  if (!match || Number(match[4]) === 0 || Number(match[2] || 1) === 0) {
    throw malformed(
      `The header has ${quote(text)} where a Fortran format belongs. Write one such as (4E20.12).`,
    );
  }
  const [, scale, perLine, innerScale, width, decimals] = match;
  return {
    perLine: Number(perLine || 1),
    width: Number(width),
    decimals: /I/i.test(text) ? 0 : Number(decimals ?? 0),
    scale: Number(scale ?? innerScale ?? 0),
  };
}

/** The title may be blank, so the header is found from its third line. */
function findTypeLine(scanner: Scanner): { type: RegExpExecArray; counts: string } | undefined {
  for (let k = 0, counts = ''; k < 4; k++) {
    const line = scanner.nextLine();
    const type = TYPE_LINE.exec(line);
    if (type && /^[\d\s]+$/.test(counts)) return { type, counts };
    counts = line;
  }
  return undefined;
}

function readHeader(scanner: Scanner, type: RegExpExecArray, counts: string, limits: SizeLimits): Header {
  const [values, structure, assembly] = type.slice(1, 4).map((letter) => letter.toLowerCase());
  if (assembly === 'e')
    throw unsupported('The file holds unassembled element matrices. Assemble them first.');
  if (values === 'q') throw unsupported('The values of this matrix are in another file. Save both in one.');
  const [rows, cols, entries] = type.slice(4).map(Number);
  const symmetry = SYMMETRIES[structure] ?? 'general';
  checkShape({ rows, cols, entries }, limits, symmetry);
  const formats =
    scanner
      .nextLine()
      .slice(0, LONGEST_HEADER_LINE)
      .match(/\((?:[^()]|\([^()]*\))*\)/g) ?? [];
  const field = values === 'c' ? 'complex' : 'real';
  const header: Header = { rows, cols, entries, field, symmetry, formats, isPattern: values === 'p' };
  if (Number(counts.trim().split(/\s+/)[4]) > 0) {
    const [, letters = '', count] = /^\s*([a-z ]{1,3})\s*(\d+)/i.exec(scanner.nextLine()) ?? [];
    header.loads = { type: letters.toUpperCase(), count: Number(count) };
  }
  return header;
}

function parseField(field: string, { decimals, scale }: Format): number {
  const match = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:[EDQ]([+-]?\d+)|([+-]\d+))?$/i.exec(
    field.replace(/(?<=[ED]) /i, ''),
  );
  if (!match) return NaN;
  const exponent = Number(match[2] ?? match[3] ?? -scale) - (match[1].includes('.') ? 0 : decimals);
  return Number(`${match[1]}e${exponent}`);
}

/** Some writers, SciPy among them, do not keep to the widths they declare, but do leave blanks. */
function fieldsOf(line: string, count: number, { width }: Format): { fields: string[]; isFixed: boolean } {
  const words = line.trim().split(/\s+/);
  if (words.length === count && line.length !== count * width && !/[\d.][+-]\d*\./.test(line)) {
    return { fields: words, isFixed: false };
  }
  const fields = Array.from({ length: count }, (_, k) => line.slice(k * width, (k + 1) * width).trim());
  return { fields, isFixed: true };
}

function readSection(scanner: Scanner, count: number, descriptor: string, name: string): Float64Array {
  const format = parseFormat(descriptor);
  if (count > scanner.remaining) throw cutShort(`it has no room for ${count} ${name}`);
  const values = new Float64Array(count);
  for (let k = 0; k < count;) {
    const line = scanner.nextLine();
    const { fields, isFixed } = fieldsOf(line, Math.min(format.perLine, count - k), format);
    const isShort = scanner.remaining === 0 && line.length < fields.length * format.width;
    const isEnded = scanner.bytes.at(-1) === 10 || /[ED][+-]\d\d$/i.test(line);
    if (isShort && (isFixed || !isEnded)) throw cutShort(`it ends within the ${name}`);
    for (const field of fields) {
      values[k] = parseField(field, isFixed ? format : { ...format, decimals: 0 });
      if (Number.isFinite(values[k++])) continue;
      scanner.position--;
      throw notANumber(scanner.place(), field, `The ${name} must fit the format ${descriptor}.`);
    }
  }
  return values;
}

function readMatrix(scanner: Scanner, header: Header, limits: SizeLimits): CsrMatrix {
  const { rows, cols, entries, field, formats } = header;
  const pointers = toPointers(
    readSection(scanner, cols + 1, formats[0], 'column pointers'),
    cols,
    entries,
    1,
  );
  if (pointers[cols] !== entries) throw damaged(`its pointers cover ${pointers[cols]} of ${entries} entries`);
  const row = toIndices(readSection(scanner, entries, formats[1], 'row indices'), rows, 'row indices', 1);
  const data = header.isPattern
    ? new Float64Array(entries).fill(1)
    : readSection(scanner, widthOf(field) * entries, formats[2], 'values');
  return csrFromStored({ rows, cols, field, row, col: ownersOf(pointers), data }, header.symmetry, limits);
}

function readLoads(scanner: Scanner, header: Header, cols: number, limits: SizeLimits): DenseArray {
  const { rows, field, formats } = header;
  checkShape({ rows, cols, entries: rows * cols }, limits);
  const values = readSection(
    scanner,
    widthOf(field) * rows * cols,
    formats[formats.length - 1],
    'right-hand sides',
  );
  return { rows, cols, field, data: fromColumnOrder(values, rows, cols) };
}

/** Nothing if the text is in another format. */
export function openHarwellBoeing(text: Buffer, limits: SizeLimits): Item[] | undefined {
  const scanner = new Scanner(text);
  const found = findTypeLine(scanner);
  if (!found) return undefined;
  const header = readHeader(scanner, found.type, found.counts, limits);
  const matrix = readMatrix(scanner, header, limits);
  const items: Item[] = [{ name: 'A', role: 'matrix', read: () => matrix }];
  const { loads } = header;
  if (loads?.type.startsWith('F')) {
    items.push({ name: 'b', role: 'rhs', read: () => readLoads(scanner, header, loads.count, limits) });
  }
  return items;
}
