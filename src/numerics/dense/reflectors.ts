// Householder reflectors I - v' v, each kept as a row v of length sqrt 2, and applied to rows from the right.
import type { DenseArray } from '../../data/arrays.js';
import { Complex, type Field, setValueAt, valueAt } from '../../data/scalar.js';
import { scoped } from '../../runtime/arena.js';
import { checkpoint } from '../../runtime/supervision.js';
import { norm, scale } from '../kernels/vector.js';
import { denseZeros, fromEntry, rowOf } from './array.js';
import { addProduct, adjointView, denseProduct, solveUnitTriangle, type View, viewOf } from './product.js';

export const REFLECTOR_BLOCK = 32;

export function phaseOf(value: Complex): Complex {
  return value.abs() === 0 ? Complex.ONE : value.over(value.abs());
}

/** Overwrites the row x with the reflector that maps it to (beta, 0, ..., 0), and returns beta. */
export function makeReflector(field: Field, x: Float64Array): Complex {
  const length = norm(x);
  if (!(1 / length < Infinity)) {
    x.fill(0);
    return Complex.ZERO;
  }
  const phase = phaseOf(valueAt(field, x, 0));
  scale(1 / length, x);
  const lead = valueAt(field, x, 0).plus(phase);
  setValueAt(field, x, 0, lead);
  scale(1 / Math.sqrt(lead.abs()), x);
  return phase.times(-length);
}

/**
 * Y = Y H_1 ... H_count, or with `reversed` Y H_count ... H_1, for the reflectors in rows first..first + count of V,
 * taken from column `left` on (Joffrain et al., "Accumulating Householder transformations, revisited").
 */
export function applyReflectors(
  V: DenseArray,
  first: number,
  count: number,
  left: number,
  Y: View,
  reversed: boolean,
): void {
  if (Y.rows === 0) return;
  checkpoint();
  scoped(() => {
    const block = viewOf(V, first, left, count);
    const Z = denseZeros(count, block.cols, V.field);
    for (let i = 0; i < count; i++) rowOf(Z, i).set(rowOf(V, first + i, left));
    const gram = denseProduct(block, adjointView(block));
    solveUnitTriangle(reversed ? 'lower' : 'upper', viewOf(gram), fromEntry(Z, 0, 0), Z.cols);
    addProduct(-1, viewOf(denseProduct(Y, adjointView(block))), viewOf(Z), Y);
  });
}

/** Turns leading rows of the identity into those of H_count ... H_1. Row k of V is zero before column k + shift. */
export function accumulateReflectors(
  V: DenseArray,
  count: number,
  shift: number,
  identity: DenseArray,
): void {
  for (
    let first = REFLECTOR_BLOCK * Math.floor((count - 1) / REFLECTOR_BLOCK);
    first >= 0;
    first -= REFLECTOR_BLOCK
  ) {
    const corner = first + shift;
    applyReflectors(
      V,
      first,
      Math.min(REFLECTOR_BLOCK, count - first),
      corner,
      viewOf(identity, corner, corner),
      true,
    );
  }
}
