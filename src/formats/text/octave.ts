// What Octave's plain `save` writes: for each variable a name, a type, lines of "# key: value", and its numbers.
import type { CsrMatrix, DenseArray, NumericArray } from '../../data/arrays.js';
import { type Field, widthOf } from '../../data/scalar.js';
import type { SizeLimits } from '../../data/size-limits.js';
import { csrFromTriplets } from '../../numerics/sparse/assemble.js';
import { addItem, DEEPEST_STRUCT, type Item, member, type ReadOptions } from '../contents.js';
import { checkShape, fromColumnOrder } from '../entries.js';
import { cutShort, damaged, malformed, quote, tooManyDimensions } from '../faults.js';
import { Scanner } from './scanner.js';
import { SkippedLines } from './skipped.js';

const HEAD = /^[ \t]*[#%] *name: .*\s*\n[ \t]*[#%] *type: /m;
const KEY = /^\s*[#%] *(\w+): *(.*)$/;
const NUMERIC =
  /^(bool|(double_|float_)?range|(sparse |float |u?int\d+ )?(complex |bool )?(diagonal |permutation )?(matrix|scalar))$/;
const DEEPEST_NESTING = 64;
const LINE_REMEDY = 'Save the file again.';

interface Variable {
  name: string;
  type: string;
  keys: Map<string, string>;
  shape: number[];
  field: Field;
  /** The whole text up to the end of this variable, at its first number. */
  body(): Scanner;
}

export const isOctaveText = (text: Buffer): boolean => HEAD.test(text.toString('latin1', 0, 4096));

/** Where the next line "# name: ..." starts, or the end of the text. */
function nextVariable(text: Buffer, from: number): number {
  for (let at = from; (at = text.indexOf('name:', at)) >= 0; at++) {
    const before = /(?:^|\n)([ \t]*[#%] *)$/.exec(text.toString('latin1', Math.max(0, at - 80), at));
    if (before && at - before[1].length >= from) return at - before[1].length;
  }
  return text.length;
}

/** Reads the lines of keys that come next, up to the given one. */
function readKeys(scanner: Scanner, keys: Map<string, string>, last?: string): void {
  while (scanner.remaining > 0) {
    const start = scanner.position;
    const line = scanner.nextLine();
    const [, key, value] = KEY.exec(line) ?? [];
    if (!key || keys.has(key)) return void (scanner.position = start);
    keys.set(key, value);
    if (key === 'ndims') keys.set('extents', scanner.nextLine().trim());
    if (key === last) return;
  }
}

/** Text may hold anything, even what looks like a variable, so it is passed over by its length. */
function skipText(scanner: Scanner, keys: Map<string, string>): void {
  for (let rows = Number(keys.get('elements') ?? 0); rows > 0 && scanner.remaining > 0; rows--) {
    for (let left = Number(keys.get('length')); left > 0 && scanner.remaining > 0;) {
      const start = scanner.position;
      // A character outside ASCII is a question mark by now, and was up to four bytes.
      const wide = scanner.line().split('?').length - 1;
      left -= scanner.position - start + 3 * wide;
    }
    keys.delete('length');
    if (rows > 1) readKeys(scanner, keys, 'length');
  }
}

function shapeOf(keys: Map<string, string>): number[] {
  if (keys.has('size')) return [keys.get('size'), keys.get('size')].map(Number);
  return (keys.get('extents')?.split(/\s+/) ?? [keys.get('rows'), keys.get('columns')]).map(Number);
}

/** A real number, or a complex one as (re,im). */
function readValue(scanner: Scanner, data: Float64Array, k: number, { field, type }: Variable): void {
  const stored = type.startsWith('float') ? Math.fround : Number;
  if (!scanner.take('(')) return void (data[widthOf(field) * k] = stored(scanner.value()));
  if (field === 'real') throw damaged(`${scanner.place().toLowerCase()} has a complex value in a real array`);
  data[2 * k] = stored(scanner.valueBefore(','));
  data[2 * k + 1] = stored(scanner.valueBefore(')'));
}

/** Calls `read` at each of the entries, which must be all that the variable holds. */
function forEntries(variable: Variable, count: number, read: (scanner: Scanner, k: number) => void): void {
  const scanner = variable.body();
  const name = quote(variable.name);
  for (let k = 0; k < count; k++) {
    if (!scanner.more()) throw cutShort(`${name} has ${k} of its ${count} entries`);
    read(scanner, k);
  }
  if (scanner.more())
    throw malformed(`${scanner.place()} goes past the ${count} entries of ${name}. ${LINE_REMEDY}`);
}

/** Room for the values, once it is clear that the text can hold them. */
function allocate(variable: Variable, count: number, limits: SizeLimits): Float64Array {
  const [rows, cols] = variable.shape;
  checkShape({ rows, cols, entries: count }, limits);
  if (count > variable.body().remaining)
    throw cutShort(`${quote(variable.name)} lacks most of its ${count} entries`);
  return new Float64Array(widthOf(variable.field) * count);
}

function readDense(variable: Variable, limits: SizeLimits): DenseArray {
  const { shape, field, keys, name } = variable;
  if (shape.length !== 2) throw tooManyDimensions(name, shape.length);
  const [rows, cols] = shape;
  const data = allocate(variable, rows * cols, limits);
  forEntries(variable, rows * cols, (scanner, k) => readValue(scanner, data, k, variable));
  return { rows, cols, field, data: keys.has('ndims') ? fromColumnOrder(data, rows, cols) : data };
}

/** A sparse, diagonal or permutation matrix. */
function readSparse(variable: Variable, limits: SizeLimits): CsrMatrix {
  const { type, keys, shape, field } = variable;
  const [rows, cols] = shape;
  const [isListed, isPermutation] = [type.startsWith('sparse'), type.startsWith('permutation')];
  const count = isListed ? Number(keys.get('nnz')) : Math.min(rows, cols);
  const data = allocate(variable, count, limits);
  const [row, col] = [new Int32Array(count), new Int32Array(count)];
  forEntries(variable, count, (scanner, k) => {
    row[k] = isListed || isPermutation ? scanner.indexUpTo(rows, 'row') : k;
    col[k] = isListed ? scanner.indexUpTo(cols, 'column') : k;
    if (isPermutation) data[k] = 1;
    else readValue(scanner, data, k, variable);
    scanner.endLine(LINE_REMEDY);
  });
  const indices = keys.get('orient') === 'r' ? { row: col, col: row } : { row, col };
  return csrFromTriplets({ rows, cols, field, ...indices, data });
}

/** The length of base:increment:limit, whose last value may pass the limit by rounding. */
export function rangeLength([base, limit, increment]: Float64Array): number {
  if (increment === 0) return limit;
  const slack = (3 * Number.EPSILON * Math.max(Math.abs(base), Math.abs(limit))) / Math.abs(increment);
  return Math.max(0, Math.floor((limit - base) / increment + Math.min(slack, 0.5)) + 1);
}

export function readRange(range: Float64Array, limits: SizeLimits): DenseArray {
  const [base, limit, increment] = range;
  const cols = rangeLength(range);
  checkShape({ rows: 1, cols, entries: cols }, limits);
  const data = new Float64Array(cols).map((_, k) => base + k * increment);
  if ((data[cols - 1] - limit) * increment > 0) data[cols - 1] = limit;
  return { rows: 1, cols, field: 'real', data };
}

function itemOf(variable: Variable, path: string[], limits: SizeLimits): Item | undefined {
  const sparse = /sparse|diagonal|permutation/.test(variable.type);
  let [rows, cols] = variable.shape;
  let read = (): NumericArray => (sparse ? readSparse : readDense)(variable, limits);
  if (variable.type.endsWith('range')) {
    const range = new Float64Array(3);
    forEntries(variable, 3, (scanner, k) => (range[k] = scanner.value()));
    [rows, cols, read] = [1, rangeLength(range), () => readRange(range, limits)];
  }
  return rows * cols === 0 ? undefined : member(path, { rows, cols, sparse }, read);
}

/** How many of the variables that follow are parts of this one. */
function partCount({ type, keys, shape }: Variable, body: string): number {
  if (type === 'cell') return shape.reduce((product, extent) => product * extent);
  if (type === 'lazy_index') return 1;
  if (type === 'function handle')
    return Number(/^[#%] length: (\d+)/m.exec(body)?.[1] ?? keys.get('length') ?? 0);
  return /struct|class/.test(type) ? Number(keys.get('length')) : 0;
}

class Workspace {
  readonly items: Item[] = [];
  private readonly scanner: Scanner;

  constructor(
    private readonly text: Buffer,
    private readonly limits: SizeLimits,
  ) {
    this.scanner = new Scanner(text);
    this.scanner.position = nextVariable(text, 0);
    while (this.scanner.remaining > 0) this.collect([], 0);
  }

  /** @param parents The structs around the variable. Absent within a cell or an object, whose arrays are passed over. */
  private collect(parents: string[] | undefined, depth: number): void {
    const { scanner, text, limits } = this;
    if (depth > DEEPEST_NESTING) throw damaged('its variables are nested without end');
    const keys = new Map<string, string>();
    readKeys(scanner, keys, 'length');
    const [name, type] = [keys.get('name'), keys.get('type')?.replace(/^global /, '')];
    if (!name || !type) {
      if (scanner.remaining === 0) throw cutShort('a variable is missing');
      throw damaged(`${scanner.place().toLowerCase()} lacks the name or type of a variable`);
    }
    if (type.endsWith('string')) skipText(scanner, keys);
    const [start, end] = [scanner.position, nextVariable(text, scanner.position)];
    const body = (): Scanner => Scanner.at(text.subarray(0, end), start);
    const shape = /^bool$|scalar$/.test(type) ? [1, 1] : shapeOf(keys);
    const variable: Variable = {
      name,
      type,
      keys,
      shape,
      body,
      field: type.includes('complex') ? 'complex' : 'real',
    };
    const path = parents && [...parents, name];
    if (path && NUMERIC.test(type)) addItem(this.items, itemOf(variable, path, limits));
    else if (/matrix|scalar$|range/.test(type) && path && type !== 'null_matrix')
      throw damaged(`${quote(name)} has the unknown type ${quote(type)}`);
    scanner.position = end;
    const isOpen = type === 'scalar struct' && path && path.length <= DEEPEST_STRUCT;
    const count = partCount(variable, scanner.text(start, Math.min(end, start + 65536)));
    for (let k = 0; k < count; k++) this.collect(isOpen ? path : undefined, depth + 1);
  }
}

export function openOctaveText(text: Buffer, { limits, warn }: ReadOptions): Item[] {
  new SkippedLines(text).above(0, nextVariable(text, 0)).report(warn);
  return new Workspace(text, limits).items;
}
