import { widthOf } from '../../data/scalar.js';
import { workspace } from '../../runtime/arena.js';
import type { Operator } from '../operators/operator.js';

/** `count` work blocks for a method that learns their number of columns when it runs. Their content is undefined. */
export function blockPool(A: Operator, count: number): (columns: number) => Float64Array[] {
  const spaces = Array.from({ length: count }, workspace);
  return (columns) => spaces.map((space) => space(A.rows * widthOf(A.field) * columns));
}
