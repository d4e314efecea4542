// What is known of a front once its children are factorised: a row of the table in direct/front-table.ts.
import { after, get } from './integers.inline';

export const SIZE = 0;
/** Its own pivots and those that its children left over. */
export const CANDIDATES = 1;
export const ELIMINATED = 2;
/** The address of its row labels. Without symmetry its column labels follow them. */
export const LABELS = 3;
/** The address of its share of the factors: a square, the rows of U beside it and, without symmetry, those of L'. */
export const FACTOR = 4;
/** The address of what it passes on to its parent, row by row: with symmetry, from the diagonal on. */
export const UPDATE = 5;

export function recordOf(table: usize, front: i32): usize {
  return after(table, 6 * front);
}

export function addressIn(record: usize, field: i32): usize {
  return <usize>get(record, field);
}
