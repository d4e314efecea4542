// Works out how a text table is written: its delimiter, its decimal mark, and where its numbers start.
import type { ReadOptions } from '../contents.js';
import { ambiguous, malformed, NOT_FINITE, quote } from '../faults.js';
import { Scanner } from './scanner.js';

export interface Dialect {
  /** A space stands for any run of blanks. */
  delimiter: string;
  decimal: 'point' | 'comma';
  /** The offset past the lines of `skipRows`. */
  top: number;
  /** That of a header that only numbers the columns. */
  numberedHeader?: number;
  /** The offset of the first row of numbers. */
  start: number;
  /** The offset past the last line of text above that row. */
  headerEnd: number;
  /** The cells of that line, in lower case. */
  names: string[];
  /** Those of the line before it, which names the columns if the last one gives their units. */
  earlierNames: string[];
  /** Whether each row starts with a label, as pandas and R write it. */
  hasLabels: boolean;
}

const SAMPLE_LINES = 2000;
const SAMPLE_WIDTH = 1 << 16;

/** A spreadsheet's error values begin like a comment, but stand for a missing number. */
export const isComment = (line: string): boolean =>
  /^\s*(%|\/\/|!|#(?!N\/A|DIV\/0|VALUE!|REF!|NUM!|NAME\?|NULL!|#+\s*$))/.test(line) ||
  /^\s*#{1,3}\s*$/.test(line);

export const isBlank = (line: string): boolean => /^[\s,;|"]*$/.test(line);

const startsAsNumber = (cell: string): boolean =>
  /^[([]*[+-]?[.,]?\d/.test(cell) || NOT_FINITE.test(cell) || /^(n\/a|na|null|none|#[a-z].*)$/i.test(cell);

function cellsOf(line: string, delimiter: string): string[] {
  const pattern =
    delimiter === ' '
      ? /"[^"]*"|\([^()]*\)|\S+/g
      : RegExp(`(?<=^|[${delimiter}]) *("[^"]*"|[^${delimiter}]*)`, 'g');
  const cells = (line.match(pattern) ?? []).map((cell) => cell.replaceAll('"', '').trim());
  while (cells.at(-1) === '') cells.pop();
  return cells;
}

/** Whether a line holds values rather than a title. A faulty cell must not make it pass for one. */
function isNumeric(line: string, hasLabel: boolean): boolean {
  const words = line.split(/[\s,;|"']+/).filter((word) => /[^[\]()+-]/.test(word));
  const cells = hasLabel && words.length > 1 ? words.slice(1) : words;
  if (cells.length === 0) return false;
  const numbers = cells.filter((cell) => !Number.isNaN(Number(cell))).length;
  return cells.every(startsAsNumber) || 2 * numbers > cells.length - Number(/^[+-]?\d*\.\d/.test(cells[0]));
}

/** 1,234 is a decimal in some countries and a thousand in others. */
const mayBeGrouped = (cell: string): boolean => /^[+-]?[1-9]\d{0,2}(,\d{3})+$/.test(cell);

function decimalOf(cells: string[]): 'point' | 'comma' {
  const withComma = cells.filter((cell) => /^[^(]*,/.test(cell));
  if (withComma.length === 0) return 'point';
  if (!withComma.every(mayBeGrouped)) return cells.some((cell) => /,\d*\./.test(cell)) ? 'point' : 'comma';
  throw ambiguous(
    `The comma in ${quote(withComma[0])} may be a decimal mark or may group thousands. ` +
      'Set "decimal" to "comma" for the first, or to "point" for the second.',
    'decimal',
    ['point', 'comma'],
  );
}

/** Whether the commas of a table without other delimiters lie within its numbers. */
function commasAreMarks(rows: string[], above: string, { decimal, role }: ReadOptions): boolean {
  if (decimal) return decimal === 'comma';
  const words = rows.map((row) => row.trim().split(/\s+/));
  if (!words.flat().every((word) => /^[+-]?\d+(,\d+)?([ed][+-]?\d+)?$/i.test(word))) return false;
  if (words.some((row) => row.length > 1 || !row[0].includes(','))) return true;
  const isSquare = role === undefined && rows.length === 2;
  if (role === 'matrix' || isSquare || cellsOf(above, ',').length === 2) return false;
  if (rows.some((row) => /,0\d/.test(row))) return true;
  throw ambiguous(
    `A row such as ${quote(rows[0])} may be one number with a decimal comma, or two numbers. ` +
      'Set "decimal" to "comma" for one column, or to "point" for two.',
    'decimal',
    ['point', 'comma'],
  );
}

function delimiterOf(rows: string[], above: string, options: ReadOptions): string {
  // Neither what is quoted or bracketed, nor a mark that only ends the row, separates cells.
  const bare = rows.map((row) => row.replace(/"[^"]*"|\([^()]*\)/g, '0').trim());
  const separates = (mark: string): boolean => bare.some((row) => row.slice(0, -1).includes(mark));
  const delimiter = [';', '|'].find(separates);
  if (delimiter) return delimiter;
  if (bare.some((row) => row.endsWith(';')) && !bare.some((row) => /\s|,.*,/.test(row))) return ';';
  if (separates('\t') && !bare.some((row) => /,\s|[^\s+-] +[^\s+-]|\d +-\S*\d(\s|$)/.test(row))) return '\t';
  // Blanks that would make the rows uneven lie within the cells: 1 500,75.
  const isEven = (gap: RegExp): boolean => new Set(bare.map((row) => row.split(gap).length)).size === 1;
  if (separates('\t') && isEven(/\t/) && !isEven(/\s+/) && !bare.some((row) => /,\s/.test(row))) return '\t';
  // Julia and MATLAB put blanks within a complex number: 1 + 2im.
  if (!bare.some((row) => row.includes(','))) return bare.some((row) => /\d [+-] \d/.test(row)) ? '\t' : ' ';
  return commasAreMarks(bare, above, options) ? ' ' : ',';
}

/** pandas and R leave the corner above the row labels empty. */
const hasEmptyCorner = (line: string): boolean => /^("")?[,;\t]"?[^\s,;"]/.test(line);

/** The header of a pandas table whose columns have no names: ",0,1,2". */
function numbersColumns(line: string): boolean {
  const [, ...names] = line.replaceAll('"', '').split(/[,;\t]/);
  return hasEmptyCorner(line) && [0, 1].some((first) => names.every((name, j) => name === String(first + j)));
}

function checkHeader(above: string, names: string[], row: string, delimiter: string): void {
  const count = cellsOf(row, delimiter).length;
  if (names.length === count && names.some(startsAsNumber)) {
    throw malformed(
      `The line ${quote(above)} mixes numbers and text. Correct it or, if it is a header, set "skipRows".`,
    );
  }
  if (delimiter !== ' ' && names.length > count && row.split(delimiter).length === names.length) {
    throw malformed(`The row ${quote(row)} has nothing under ${quote(names[count])}. Put a number there.`);
  }
}

function findRows(scanner: Scanner): Pick<Dialect, 'start' | 'headerEnd' | 'numberedHeader'> & {
  above: string;
  earlier: string;
  rows: string[];
} {
  const rows: string[] = [];
  let [start, headerEnd, above, earlier] = [0, scanner.position, '', ''];
  let numberedHeader: number | undefined;
  for (let sampled = 0; scanner.remaining > 0 && rows.length < SAMPLE_LINES && sampled < 16 * SAMPLE_WIDTH;) {
    const position = scanner.position;
    const line = scanner.line().slice(0, SAMPLE_WIDTH);
    if (isBlank(line) || (rows.length > 0 && isComment(line))) continue;
    const row = line.replace(/\s[#%].*/, '');
    if (rows.length === 0) {
      const isHeader = numbersColumns(row) && !/[,;\t]/.test(isComment(above) ? '' : above);
      if (isComment(line) || isHeader || !isNumeric(row, hasEmptyCorner(above))) {
        // A comment may name the columns, but a header proper comes first.
        if (!isComment(line) || above === '' || isComment(above)) [earlier, above] = [above, line];
        if (isHeader) numberedHeader = position;
        headerEnd = scanner.position;
        continue;
      }
      start = position;
    }
    rows.push(row);
    sampled += row.length;
  }
  return { start, headerEnd, numberedHeader, above, earlier, rows };
}

export function detectDialect(text: Buffer, options: ReadOptions): Dialect {
  const scanner = new Scanner(text);
  for (let k = 0; k < (options.skipRows ?? 0) && scanner.remaining > 0; k++) scanner.line();
  const top = scanner.position;
  const { above, earlier, rows, ...offsets } = findRows(scanner);
  if (rows.length === 0) {
    throw malformed(
      `The file has no row of numbers${above && `; its last line is ${quote(above)}`}. ` +
        'Send Matrix Market, .npz, .npy, .mat, HDF5, Harwell-Boeing, or a table of numbers only.',
    );
  }
  const delimiter = delimiterOf(rows, above, options);
  const cells = rows.map((row) => cellsOf(row, delimiter));
  const [names, earlierNames] = [above, earlier].map((line) =>
    cellsOf(line.replace(/^\s*[#%]+\s*/, ''), delimiter),
  );
  const isFromR = names.length === cells[0].length - 1 && /^"[^"]*"\s+[^"\s]/.test(rows[0]);
  const hasLabels = isFromR || (hasEmptyCorner(above) && names.length === cells[0].length);
  if (!hasLabels && !isComment(above)) checkHeader(above, names, rows[0], delimiter);
  const decimal = options.decimal ?? decimalOf(cells.flatMap((row) => row.slice(hasLabels ? 1 : 0)));
  const lower = (cells: string[]): string[] => cells.map((name) => name.toLowerCase());
  return {
    delimiter,
    decimal,
    top,
    ...offsets,
    hasLabels,
    names: lower(names),
    earlierNames: lower(earlierNames),
  };
}
