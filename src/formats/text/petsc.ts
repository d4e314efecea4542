// What PETSc's ASCII viewers print for a Mat or Vec: the default format, and the dense, indexed and MATLAB ones.
import type { CsrMatrix, DenseArray, NumericArray } from '../../data/arrays.js';
import { widthOf } from '../../data/scalar.js';
import { petscItems, type PetscObject } from '../binary/petsc.js';
import type { Item, ReadOptions } from '../contents.js';
import { checkShape, csrFromStored, toIndices } from '../entries.js';
import { ambiguous, cutShort, damaged, malformed, quote, unsupported } from '../faults.js';
import { Scanner } from './scanner.js';
import { SkippedLines } from './skipped.js';
import { Values } from './values.js';

const HEAD = /^[ \t%]*(Mat|Vec)(?:rix|tor)? Object: *(.*?) *\d+ MPI process/m;
const REMARK = /^[\s%]*(type[:=] *(\w+)|Process \[\d+\])$/;
const LONGEST_HEAD = 300;

interface Section {
  kind: string;
  name: string;
  /** Such as seqaij. */
  type: string;
  /** From the remark "% Size = ..." of the MATLAB format. */
  size?: number[];
  /** The whole text up to the end of the object, at its first line of data. */
  body(): Scanner;
}

export const isPetscText = (text: Buffer): boolean => HEAD.test(text.toString('latin1', 0, 4096));

function nextObject(text: Buffer, from: number): number {
  const at = text.indexOf(' Object:', from);
  return at < 0 ? text.length : Math.max(from, text.lastIndexOf(10, at) + 1);
}

function readSection(scanner: Scanner): Section {
  const { bytes } = scanner;
  const first = scanner.line().slice(0, LONGEST_HEAD);
  const [, kind, name] = HEAD.exec(first) ?? [];
  if (!kind) throw unsupported(`The file has ${quote(first)}, which is no Mat or Vec. View those alone.`);
  let [type, start] = ['', scanner.position];
  let size: number[] | undefined;
  for (; scanner.remaining > 0; start = scanner.position) {
    const line = scanner.nextLine().slice(0, LONGEST_HEAD);
    // A matrix that is printed by way of another type has a second, indented head.
    if (HEAD.test(line) ? !/^\s/.test(line) : !REMARK.test(line) && !/^\s*%/.test(line)) break;
    type ||= REMARK.exec(line)?.[2] ?? '';
    size ??= /% Size = (\d+) (\d+)/.exec(line)?.slice(1).map(Number);
  }
  const end = (scanner.position = nextObject(bytes, start));
  const body = (): Scanner => Scanner.at(bytes.subarray(0, end), start);
  return { kind, name, type, size, body };
}

/** A real number, or a complex one as "1. + 2. i". */
function readValue(scanner: Scanner, values: Values): void {
  const re = scanner.valueBefore('');
  if (scanner.take('i')) return values.push(0, re);
  const sign = scanner.take('+ ') ? 1 : scanner.take('- ') ? -1 : 0;
  values.push(re, sign === 0 ? undefined : sign * scanner.valueBefore('i'));
}

/** Lines of equally many values, up to the end of the object or a closing bracket. */
function readRows(scanner: Scanner, { limits }: ReadOptions): DenseArray {
  const values = new Values(limits);
  let [rows, cols] = [0, 0];
  while (scanner.more() && scanner.peek() !== ']'.charCodeAt(0)) {
    if (scanner.take('Process [')) {
      scanner.line();
      continue;
    }
    scanner.take(`${rows}:`);
    while (scanner.moreOnLine()) readValue(scanner, values);
    if (rows++ === 0) cols = values.count;
    if (values.count !== rows * cols) {
      throw malformed(
        `${scanner.place()} does not have the ${cols} values of the rows above. View the object with a binary viewer.`,
      );
    }
  }
  checkShape({ rows, cols, entries: values.count }, limits);
  return { rows, cols, ...values.finish() };
}

/** Lines such as "row 0: (0, 6.) (1, -1.)". They do not say how many columns there are. */
function readListedRows(scanner: Scanner, { type }: Section, options: ReadOptions): CsrMatrix {
  const { limits } = options;
  const [positions, values] = [new Values(limits), new Values(limits)];
  // A symmetric type prints its upper triangle, but the blocks on the diagonal in full.
  const isSymmetric = type.endsWith('sbaij');
  let [rows, extent] = [0, 0];
  for (; scanner.more(); rows++) {
    if (!scanner.take('row') || scanner.valueBefore(':') !== rows)
      throw malformed(`${scanner.place()} should start with "row ${rows}:". Send the viewer's output alone.`);
    while (scanner.take('(')) {
      const j = scanner.valueBefore(',');
      const isKept = !isSymmetric || j >= rows;
      readValue(scanner, isKept ? values : new Values(limits));
      scanner.expect(')');
      if (isKept) positions.push(rows, j);
      extent = Math.max(extent, j + 1);
    }
    scanner.endLine('Each entry is written (column, value).');
  }
  if (extent !== rows && options.cols === undefined) {
    throw ambiguous(
      `The file lists ${rows} rows, and entries in ${extent} columns. If it is not cut short, set "cols" to the ` +
        'number of columns.',
      'cols',
      extent < rows ? [extent, rows] : [extent],
    );
  }
  const { cols = rows } = options;
  const symmetry = isSymmetric ? (options.symmetry ?? 'symmetric') : 'general';
  checkShape({ rows, cols, entries: values.count }, limits, symmetry);
  const { data } = positions.finish();
  const axis = (k: number): Float64Array => new Float64Array(values.count).map((_, at) => data[2 * at + k]);
  const [row, col] = [Int32Array.from(axis(0)), toIndices(axis(1), cols, 'column indices')];
  return csrFromStored({ rows, cols, row, col, ...values.finish() }, symmetry, limits);
}

/** The lines of row, column and value, or of row, column and two parts, that spconvert takes. */
function fromTriplets(table: DenseArray, [rows, cols]: number[], { limits }: ReadOptions): CsrMatrix {
  if (table.field !== 'real' || ![3, 4].includes(table.cols)) throw damaged('its entries are not triplets');
  checkShape({ rows, cols, entries: table.rows }, limits);
  const field = table.cols === 4 ? 'complex' : 'real';
  const columns = (first: number, width = 1): Float64Array =>
    new Float64Array(width * table.rows).map(
      (_, k) => table.data[table.cols * Math.floor(k / width) + first + (k % width)],
    );
  const [row, col] = [
    toIndices(columns(0), rows, 'row indices', 1),
    toIndices(columns(1), cols, 'column indices', 1),
  ];
  return csrFromStored({ rows, cols, field, row, col, data: columns(2, widthOf(field)) }, 'general', limits);
}

/** The assignment of the MATLAB format, which is read and never run. */
function readScript(scanner: Scanner, { size }: Section, options: ReadOptions): NumericArray {
  let line = scanner.nextLine();
  if (/= zeros\(/.test(line)) line = scanner.nextLine();
  if (!/= *\[$/.test(line)) throw damaged(`it has ${quote(line)} where the values should start`);
  const table = readRows(scanner, options);
  if (!scanner.take('];')) throw cutShort('the closing bracket is missing');
  const isSparse = /^\s*zzz /.test(line);
  if (isSparse && scanner.more() && !/= spconvert\(zzz\);$/.test(scanner.line()))
    throw cutShort('spconvert is missing');
  if (scanner.more())
    throw malformed(`${scanner.place()} follows the values. Send the viewer's output alone.`);
  if (!isSparse) return table;
  if (!size) throw damaged('its line "% Size" is missing');
  return fromTriplets(table, size, options);
}

function readObject(section: Section, options: ReadOptions): NumericArray {
  const probe = section.body();
  const first = probe.nextLine();
  if (first === '' || /^\s*(rows|length)=/.test(first)) {
    throw unsupported(
      `The file describes a PETSc ${section.kind}, but holds no values. View it with a binary viewer, as in ` +
        '-ksp_view_mat binary:A.bin.',
    );
  }
  const scanner = section.body();
  if (/^\s*row /.test(first)) return readListedRows(scanner, section, options);
  if (first.includes('=')) return readScript(scanner, section, options);
  const table = readRows(scanner, options);
  scanner.endLine("Send the viewer's output alone.");
  return table;
}

/** The MATLAB format has the object's name in its last assignment. */
function nameOf(section: Section): string {
  const scanner = section.body();
  const end = scanner.bytes.length;
  const edges =
    scanner.nextLine().slice(0, LONGEST_HEAD) +
    '\n' +
    scanner.text(Math.max(scanner.position, end - LONGEST_HEAD), end);
  return section.name || (/^ *(?!zzz )(\w+) = /m.exec(edges)?.[1] ?? '');
}

export function openPetscText(text: Buffer, options: ReadOptions): Item[] {
  const scanner = new Scanner(text);
  scanner.position = nextObject(text, 0);
  new SkippedLines(text).above(0, scanner.position).report(options.warn);
  return petscItems(options, (): PetscObject | undefined => {
    if (scanner.remaining === 0) return undefined;
    const section = readSection(scanner);
    return {
      isMatrix: section.kind === 'Mat',
      name: nameOf(section),
      read: () => readObject(section, options),
    };
  });
}
