// What a file holds, and which of its arrays is meant.
import type { NumericArray } from '../data/arrays.js';
import { InputError } from '../data/errors.js';
import type { SizeLimits } from '../data/size-limits.js';
import type { FileOptions } from '../schema/file-options.js';
import { ambiguous, quote } from './faults.js';

export type Role = 'matrix' | 'rhs' | 'x0';

export type ReadOptions = FileOptions & {
  limits: SizeLimits;
  role?: Role;
  /** Lets the reader overwrite the file's bytes and return views on them, which spares a copy. */
  consume?: boolean;
};

/** One array of a file. It is decoded only if it is chosen. */
export interface Item {
  name: string;
  /** What the format or the name says it is for. */
  role?: Role;
  form?: 'sparse' | 'dense' | 'vector' | 'scalar';
  read(role?: Role): NumericArray;
}

export function roleOfName(name: string): Role | undefined {
  if (/^(a|matrix)$/i.test(name)) return 'matrix';
  if (/^(b|rhs)$/i.test(name)) return 'rhs';
  return /^(x0|guess)$/i.test(name) ? 'x0' : undefined;
}

/** A variable of a workspace, such as `A` or `Problem.b`. */
export function variable(
  name: string,
  { rows, cols, sparse }: { rows: number; cols: number; sparse: boolean },
  read: () => NumericArray,
): Item {
  const matrixForm = sparse ? 'sparse' : 'dense';
  const form = rows * cols === 1 ? 'scalar' : Math.min(rows, cols) === 1 ? 'vector' : matrixForm;
  const role = roleOfName(name.slice(name.lastIndexOf('.') + 1));
  // A sparse B beside A is a second matrix, as in a pencil or a saddle-point system.
  return { name, form, read, role: form === 'sparse' && role !== 'matrix' ? undefined : role };
}

function listOf(items: Item[]): string {
  const names = items.slice(0, 20).map(({ name }) => quote(name));
  return names.join(', ') + (items.length > names.length ? ', ...' : '');
}

function byName(items: Item[], name: string): Item {
  const found =
    items.find((item) => item.name === name) ??
    sole(items.filter((item) => item.name.split(/[./]/).includes(name) || item.name.endsWith(`/${name}`)));
  if (found) return found;
  throw new InputError(
    'unknown-variable',
    `The file has no array ${quote(name)}. Set "variable" to one of ${listOf(items)}.`,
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
  throw ambiguous(`The file holds several arrays: ${listOf(items)}. Set "variable" to the one to take.`);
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
