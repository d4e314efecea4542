// Reads the numbers of a text table whose dialect is known.
import type { DenseArray } from '../../data/arrays.js';
import { checkSize } from '../../data/size-limits.js';
import type { ReadOptions } from '../contents.js';
import { malformed, notANumber } from '../faults.js';
import { type Dialect, isBlank, isComment } from './dialect.js';
import { Scanner } from './scanner.js';
import { SkippedLines } from './skipped.js';
import { Values } from './values.js';

const SPACE = 32;
const CLOSERS: Record<string, string | undefined> = { '"': '"', "'": "'", '(': ')' };
const GROUPED = {
  point: /^[+-]?[1-9]\d{0,2}([,_ ]\d{3})+(\.\d*)?$/,
  comma: /^[+-]?[1-9]\d{0,2}([._ ]\d{3})+(,\d*)?$/,
};

/** The parts of 1+2j, (1+2j), 1 + 2i, 2im or Fortran's (1.0,2.0), or of a real number in quotes. */
function parseCell(cell: string, { decimal }: Dialect, isMarkStated: boolean): number[] | undefined {
  let text = cell.replace(/^(["'])(.*)\1$/, '$2').trim();
  const isEvident =
    text.includes(decimal === 'point' ? '.' : ',') && text.includes(decimal === 'point' ? ',' : '.');
  if ((isMarkStated || isEvident || /[_ ]/.test(text)) && GROUPED[decimal].test(text)) {
    text = text.replace(decimal === 'point' ? /[,_ ]/g : /[._ ]/g, '');
  }
  // Without a point, (1,2) is more likely a position, as SciPy and MATLAB print it.
  if (decimal === 'point') text = text.replace(/^\(([^,.]*\.[^,]*),([^,]+)\)$/, '$1+$2j');
  // Accountants write a negative number in brackets, so those must hold a complex one.
  text = text
    .replace(/^\((.*[ij]) *\)$/, '$1')
    .replace(/ ?([+-]) */g, '$1')
    .replace('+-', '-')
    .trim();
  const scanner = new Scanner(Buffer.from(text, 'latin1'), decimal);
  const first = scanner.number();
  const rest = (): string => text.slice(scanner.position);
  const isUnit = (): boolean => /^\*?([ij]|im)$/i.test(rest());
  if (!Number.isFinite(first)) return undefined;
  if (rest() === '') return [first];
  if (isUnit()) return [0, first];
  const second = /^[+-]/.test(rest()) ? scanner.number() : NaN;
  return Number.isFinite(second) && isUnit() ? [first, second] : undefined;
}

class TableReader {
  private readonly scanner: Scanner;
  private readonly delimiter: number;
  private readonly values: Values;
  private readonly skipped: SkippedLines;

  constructor(
    text: Buffer,
    private readonly dialect: Dialect,
    private readonly options: ReadOptions,
  ) {
    this.scanner = new Scanner(text, dialect.decimal);
    this.scanner.position = dialect.start;
    this.delimiter = dialect.delimiter.charCodeAt(0);
    this.values = new Values(options.limits);
    this.skipped = new SkippedLines(text).above(dialect.top, dialect.start, dialect.numberedHeader);
  }

  read(): DenseArray {
    const { scanner, options } = this;
    let [rows, cols] = [0, 0];
    for (; scanner.remaining > 0; scanner.position++) {
      const length = this.readRow();
      if (length === 0) continue;
      this.skipped.row();
      if (rows++ === 0) cols = length;
      if (length !== cols) {
        throw malformed(
          `${scanner.place()} has ${length} values, but the rows above have ${cols}. Give every row the same ` +
            'number or, if the first line is a header, set "skipRows".',
        );
      }
    }
    if (cols === 1) this.refuseEmptyCell();
    checkSize({ rows, cols, entries: this.values.count }, options.limits);
    this.skipped.report(options.warn);
    return { rows, cols, ...this.values.finish() };
  }

  /** In a lone column, pandas and Python's csv write a missing value as "", to tell it from a blank row. */
  private refuseEmptyCell(): void {
    const { scanner } = this;
    scanner.position = this.dialect.headerEnd;
    for (let at; (at = scanner.bytes.indexOf('\n""', Math.max(0, scanner.position - 1))) >= 0;) {
      scanner.position = at + 1;
      if (scanner.line() !== '""') continue;
      scanner.position = at + 1;
      throw malformed(`${scanner.place()} is an empty cell. Put a number there, or remove the line.`);
    }
  }

  /** Stops at the end of the line, and returns how many values it had. */
  private readRow(): number {
    const { scanner, values } = this;
    const before = values.count;
    const first = scanner.peek();
    if (first < 45 || first > 57 || first === 47) {
      const line = scanner.text(scanner.position, scanner.lineEnd());
      if (isComment(line) || isBlank(line)) {
        this.skipped.among(scanner.position, line);
        scanner.position = scanner.lineEnd();
        return 0;
      }
    }
    if (this.dialect.hasLabels) this.takeCell();
    for (this.skipBlanks(); scanner.peek() !== 10; this.skipBlanks()) {
      const start = scanner.position;
      const value = scanner.number();
      if (value - value === 0 && this.endCell()) {
        values.push(value);
      } else {
        scanner.position = start;
        this.readUnusualCell(values.count - before + 1);
      }
    }
    return values.count - before;
  }

  private skipBlanks(): void {
    const { scanner, delimiter } = this;
    for (let byte = scanner.peek(); byte <= SPACE && byte !== 10 && byte > 0; byte = scanner.peek()) {
      if (byte === delimiter && byte !== SPACE) return;
      scanner.position++;
    }
  }

  /** Passes over the delimiter, if the cell ends here. */
  private endCell(): boolean {
    const { scanner, delimiter } = this;
    if (delimiter === SPACE) return scanner.peek() <= SPACE;
    this.skipBlanks();
    if (scanner.peek() !== delimiter) return scanner.peek() === 10;
    scanner.position++;
    return true;
  }

  private takeCell(): string {
    const { scanner } = this;
    const start = scanner.position;
    const closer = CLOSERS[String.fromCharCode(scanner.peek())]?.charCodeAt(0);
    if (closer)
      do scanner.position++;
      while (scanner.peek() !== closer && scanner.peek() !== 10);
    let end = scanner.position;
    while (!this.endCell()) end = ++scanner.position;
    return scanner.text(start, end).trim();
  }

  private readUnusualCell(column: number): void {
    const { scanner, dialect } = this;
    const start = scanner.position;
    const cell = this.takeCell();
    const parts =
      cell.length < 200 ? parseCell(cell, dialect, this.options.decimal !== undefined) : undefined;
    if (parts) return this.values.push(parts[0], parts[1]);
    scanner.position = start;
    const rest = scanner.text(start, scanner.lineEnd());
    if (isBlank(rest) || isComment(rest)) {
      scanner.position = scanner.lineEnd();
      return;
    }
    const remedy = /\d[.,]\d/.test(cell)
      ? `Correct it; the decimal mark was taken to be a ${dialect.decimal} ("decimal").`
      : 'Put a number there, or remove the column; "skipRows" passes over a title.';
    throw notANumber(`${scanner.place()}, column ${column}`, cell.replaceAll('"', ''), remedy);
  }
}

/** The line that holds a row of the table. */
export function placeOfRow(text: Buffer, { start }: Dialect, row: number): string {
  const scanner = Scanner.at(text, start);
  for (let at = start, left = row; scanner.remaining > 0; at = scanner.position) {
    const line = scanner.line();
    if (!isBlank(line) && !isComment(line) && left-- === 0) return Scanner.at(text, at).place();
  }
  return scanner.place();
}

export const readCells = (text: Buffer, dialect: Dialect, options: ReadOptions): DenseArray =>
  new TableReader(text, dialect, options).read();
