// What a file holds, and which of its arrays is meant.
import type { NumericArray } from '../data/arrays.js';
import { AmbiguityError, InputError } from '../data/errors.js';
import type { SizeLimits } from '../data/size-limits.js';
import type { FileArray, FileOptions } from '../schema/file-options.js';
import { ambiguous, quote, unsupported, type Warn } from './faults.js';

export type Role = 'matrix' | 'rhs' | 'x0';

export type ReadOptions = FileOptions & {
  limits: SizeLimits;
  role?: Role;
  /** Lets the reader overwrite the file's bytes and return views on them, which spares a copy. */
  consume?: boolean;
  warn?: Warn;
};

/** One array of a file. It is decoded only if it is chosen. */
export interface Item {
  name: string;
  /** What the format or the name says it is for. */
  role?: Role;
  form?: 'sparse' | 'dense' | 'vector' | 'scalar';
  read(role?: Role): NumericArray;
}

const MOST_VARIABLES = 10_000;
const MOST_CHOICES = 200;
/** Arrays within more structs than this are passed over. */
export const DEEPEST_STRUCT = 4;

export function addItem(items: Item[], item: Item | undefined): void {
  if (item && items.push(item) > MOST_VARIABLES)
    throw unsupported(`The file has over ${MOST_VARIABLES} variables. Save the matrix alone.`);
}

/** Octave's `save -append` and tar add a new version after the old, and their own readers take the last. */
export function latestOf(items: Item[], warn?: Warn): Item[] {
  const latest = new Map<string, Item>();
  for (const item of items) {
    const read: Item['read'] = (role) => {
      warn?.(`The file holds ${quote(item.name)} more than once, and the last was taken.`);
      return item.read(role);
    };
    latest.set(item.name, latest.has(item.name) ? { ...item, read } : item);
  }
  return [...latest.values()];
}

export function roleOfName(name: string): Role | undefined {
  if (/^(a|matrix)$/i.test(name)) return 'matrix';
  if (/^(b|rhs)$/i.test(name)) return 'rhs';
  return /^(x0|guess)$/i.test(name) ? 'x0' : undefined;
}

interface Outline {
  rows: number;
  cols: number;
  sparse: boolean;
}

/** A variable of a workspace, such as `A` or `Problem.b`. */
export function variable(name: string, { rows, cols, sparse }: Outline, read: () => NumericArray): Item {
  const matrixForm = sparse ? 'sparse' : 'dense';
  const form = rows * cols === 1 ? 'scalar' : Math.min(rows, cols) === 1 ? 'vector' : matrixForm;
  const role = roleOfName(name.split(/[./]/).at(-1)!);
  // A sparse B beside A is a second matrix, as in a pencil or a saddle-point system.
  return { name, form, read, role: form === 'sparse' && role !== 'matrix' ? undefined : role };
}

/** A variable, or a field within the structs that lead its path. */
export function member(path: string[], outline: Outline, read: () => NumericArray): Item {
  const item = variable(path.join('.'), outline, read);
  // SuiteSparse keeps other matrices of a problem in Problem.aux, under any names.
  return path.length > 2 ? { ...item, role: undefined } : item;
}

const choicesOf = (items: Item[]): string[] => items.slice(0, MOST_CHOICES).map(({ name }) => name);

function listOf(items: Item[]): string {
  const names = items.slice(0, 20).map(({ name }) => quote(name));
  return names.join(', ') + (items.length > names.length ? ', ...' : '');
}

function byName(items: Item[], name: string): Item {
  const found =
    items.find((item) => item.name === name || `/${item.name}` === name) ??
    sole(items.filter((item) => item.name.split(/[./]/).includes(name) || item.name.endsWith(`/${name}`)));
  if (found) return found;
  throw new AmbiguityError(
    'unknown-variable',
    `The file has no array ${quote(name)}. Set "variable" to one of ${listOf(items)}.`,
    'variable',
    choicesOf(items),
  );
}

const sole = (items: Item[]): Item | undefined => (items.length === 1 ? items[0] : undefined);

function evident(items: Item[], role: Role): Item | undefined {
  const named = items.filter((item) => item.role === role);
  if (named.length > 0) return sole(named);
  const free = items.filter((item) => item.role === undefined);
  if (role !== 'matrix') return sole(free.filter(({ form }) => form === 'vector'));
  const sparse = free.filter(({ form }) => form === 'sparse');
  return sole(sparse.length > 0 ? sparse : free.filter(({ form }) => form === 'dense'));
}

export function chooseItem(items: Item[], { variable: name, role = 'matrix' }: ReadOptions): Item {
  if (items.length === 0) {
    throw new InputError('no-array', 'The file holds no numeric array. Save the matrix or vector itself.');
  }
  const isAnonymous = items.length === 1 && items[0].name === '';
  if (name !== undefined && !isAnonymous) return byName(items, name);
  const item = sole(items) ?? evident(items, role);
  if (item) return item;
  throw ambiguous(
    `The file holds several arrays: ${listOf(items)}. Set "variable" to the one to take.`,
    'variable',
    choicesOf(items),
  );
}

/** The right-hand side that evidently goes with the chosen matrix. */
export function chooseCompanion(items: Item[], options: ReadOptions): Item | undefined {
  const matrix = chooseItem(items, { ...options, role: 'matrix' });
  const others = items.filter((item) => item !== matrix && item.form !== 'scalar');
  const named = items.filter((item) => item !== matrix && item.role === 'rhs');
  if (named.length > 0) return sole(named);
  const other = sole(others);
  const isSolution = other && /(^|\.)(x|sol)[^.]*$/i.test(other.name);
  return other?.form === 'vector' && !other.role && !isSolution ? other : undefined;
}

/** The arrays of a file that holds several, with the one that `options` choose and its right-hand side marked. */
export function listArrays(items: Item[], options: ReadOptions): FileArray[] | undefined {
  if (items.length < 2) return undefined;
  const [taken, rhs] = [chooseItem(items, options), chooseCompanion(items, options)];
  return items
    .filter((item, k) => k < MOST_CHOICES || item === taken || item === rhs)
    .map((item) => ({
      name: item.name,
      form: item.form,
      role: item === taken ? 'taken' : item === rhs ? 'rhs' : undefined,
    }));
}
