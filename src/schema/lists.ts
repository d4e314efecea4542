// Long arrays of numbers. A plain loop checks them and stops at the first fault, where zod would take seconds
// and report every element. They come out as typed arrays, and the library may pass such in.
import { z } from 'zod';

type Context = z.core.$RefinementCtx;

export function fault(context: Context, path: PropertyKey[], message: string): never {
  context.addIssue({ code: 'custom', path, message, continue: false });
  return z.NEVER;
}

export function describeValue(value: unknown): string {
  if (value === undefined) return 'missing';
  if (typeof value === 'string') return `the string ${JSON.stringify(value.slice(0, 40))}`;
  if (typeof value !== 'object' || value === null) return String(value);
  return Array.isArray(value) ? 'an array' : 'an object';
}

const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);

function notAList(value: unknown, context: Context, path: PropertyKey[] = []): never {
  context.addIssue({ code: 'invalid_type', expected: 'array', input: value, path, continue: false });
  return z.NEVER;
}

function readNumbers(value: unknown, context: Context, path: PropertyKey[] = []): Float64Array {
  if (!isList(value)) return notAList(value, context, path);
  const numbers = value instanceof Float64Array ? value : new Float64Array(value.length);
  for (let k = 0; k < value.length; k++) {
    if (!Number.isFinite(value[k])) {
      const hint = value[k] === null ? ' (JSON writers turn NaN and Infinity into null)' : '';
      return fault(
        context,
        [...path, k],
        `is ${describeValue(value[k])}${hint}. Every value must be a finite number.`,
      );
    }
    numbers[k] = value[k] as number;
  }
  return numbers;
}

function readIndices(value: unknown, context: Context): Int32Array {
  if (!isList(value)) return notAList(value, context);
  const indices = value instanceof Int32Array ? value : new Int32Array(value.length);
  for (let k = 0; k < value.length; k++) {
    const index: unknown = value[k];
    if (typeof index !== 'number' || index < 0 || (index | 0) !== index) {
      return fault(
        context,
        [k],
        `is ${describeValue(index)}. Every index must be a whole number from 0 to 2^31 - 1.`,
      );
    }
    indices[k] = index;
  }
  return indices;
}

function readRows(value: unknown, context: Context): Float64Array[] {
  if (!Array.isArray(value)) return notAList(value, context);
  const rows: Float64Array[] = [];
  for (const row of value) {
    const numbers = readNumbers(row, context, [rows.length]);
    if (!(numbers instanceof Float64Array)) return z.NEVER;
    if (rows.length > 0 && numbers.length !== rows[0].length) {
      const message = `has ${numbers.length} values, but the first row has ${rows[0].length}. Make all rows equally long.`;
      return fault(context, [rows.length], message);
    }
    rows.push(numbers);
  }
  return rows[0]?.length > 0 ? rows : fault(context, [], 'is empty. Send at least one row with one value.');
}

const numbersJson = { type: 'array', items: { type: 'number' } };

export const NumberList = z
  .custom<readonly number[] | Float64Array>()
  .transform((value, context) => readNumbers(value, context))
  .meta(numbersJson);

export const IndexList = z
  .custom<readonly number[] | Int32Array>()
  .transform(readIndices)
  .meta({ type: 'array', items: { type: 'integer', minimum: 0 } });

export const NumberRows = z
  .custom<readonly (readonly number[] | Float64Array)[]>()
  .transform(readRows)
  .meta({ type: 'array', items: numbersJson });

/** JSON in which typed arrays are lists again. */
export function toJson(value: unknown): string {
  return JSON.stringify(value, (_key, item: unknown) =>
    ArrayBuffer.isView(item) ? Array.from(item as Float64Array) : item,
  );
}
