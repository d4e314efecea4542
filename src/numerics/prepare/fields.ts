// Groups of unknowns that must each be as accurate as if they were solved alone. One norm over all of them would not
// see a field whose values are far smaller than another's.
import { uint8 } from '../../runtime/arena.js';
import type { SparseMatrix } from '../sparse/matrix.js';
import { magnitudeClasses } from './magnitude-classes.js';

export const MOST_FIELDS = 256;
/** Fewer unknowns than this share make no field of their own. */
const LEAST_SHARE = 1 / 128;
/** Binary orders between the scales of two fields. */
const GAP = 6;

/**
 * A number for each unknown, by its connected part, the size of its row and the scale that it was given. Undefined if
 * there is only one field.
 */
export function fieldsOf(
  A: SparseMatrix,
  parts: Int32Array | undefined,
  colScales?: Float64Array,
): Uint8Array | undefined {
  const criteria = [A.rowMaxima(), ...(colScales ? [colScales] : [])]
    .map((values) => magnitudeClasses(values, GAP))
    .filter(({ classes }) => classes.filter(({ count }) => count >= LEAST_SHARE * A.rows).length > 1);
  if (!parts && criteria.length === 0) return undefined;
  const keys = new Float64Array(A.rows);
  if (parts) keys.set(parts);
  for (const { classes, classOf } of criteria) {
    const numbers = classOf();
    for (let i = 0; i < A.rows; i++) keys[i] = keys[i] * classes.length + numbers[i];
  }
  const counts = new Map<number, number>();
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  const large = [...counts].filter(([, count]) => count >= LEAST_SHARE * A.rows);
  if (large.length < 2) return undefined;
  const numbers = new Map(large.map(([key], k) => [key, k + 1]));
  const fields = uint8(A.rows);
  for (let i = 0; i < A.rows; i++) fields[i] = numbers.get(keys[i]) ?? 0;
  return fields;
}
