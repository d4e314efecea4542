// A request as it was understood, short enough to stay with its job: defaults filled in, and large arrays left out.
import { jobArrayOf } from '../src/schema/vector.js';

/** Of one list or table, and of one text. */
const MOST_VALUES = 100;
const MOST_CHARACTERS = 2000;
/** The number of values in the outline after which every further list is left out. */
const BUDGET = 4000;

const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || ArrayBuffer.isView(value);

function valuesIn(list: ArrayLike<unknown>): number {
  if (!Array.isArray(list)) return list.length;
  return list.reduce((total: number, item) => total + (isList(item) ? valuesIn(item) : 1), 0);
}

/** @param files What to show for each stored id that stands for a file of the request. */
export function outlineOf(request: unknown, files: Map<string, object>): string {
  let left = BUDGET;
  return JSON.stringify(request, (_key, value: unknown) => {
    left--;
    if (typeof value === 'string') {
      left -= Math.min(value.length, MOST_CHARACTERS) >> 4;
      return value.length > MOST_CHARACTERS ? { omitted: value.length } : value;
    }
    if (typeof value !== 'object' || value === null) return value;
    const count = isList(value) ? valuesIn(value) : Object.keys(value).length;
    if (count > MOST_VALUES || (isList(value) && count > left)) return { omitted: count };
    if (isList(value)) return Array.from(value);
    const { id } = value as { id?: unknown };
    return (typeof id === 'string' && (files.get(id) ?? jobArrayOf(id))) || value;
  });
}
