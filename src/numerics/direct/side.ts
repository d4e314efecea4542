import { type Field, widthOf } from '../../data/scalar.js';
import { float64, int32From } from '../../runtime/arena.js';
import { gatherRows } from '../kernels/vector.js';
import * as kernels from '../kernels/wrappers.generated.js';

/** The rows, or the columns, of a matrix in pivot order, with their scales in that order. */
export interface Side {
  readonly order: Int32Array;
  readonly scales: Float64Array;
}

/** From scales in the matrix's own order. */
export function sideOf(order: Int32Array, scales: Float64Array): Side {
  const side = { order: int32From(order), scales: float64(order.length) };
  gatherRows(side.order, scales, side.scales);
  return side;
}

/** Scales a block of columns, and takes it into pivot order or out of it. */
export function permuteScaled(
  field: Field,
  { order, scales }: Side,
  direction: 'inward' | 'outward',
  x: Float64Array,
  y: Float64Array,
): void {
  const rows = order.length;
  const flags = [field, direction === 'outward'] as const;
  kernels.permuteScaled(...flags, order, scales, x, y, x.length / rows / widthOf(field));
}
