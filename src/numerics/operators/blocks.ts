// Operators laid out in blocks. A block's rows are contiguous, so each acts on a view and nothing is copied.
import { commonField, type Field } from '../../data/scalar.js';
import { workspace } from '../../runtime/arena.js';
import { axpy, clear } from '../kernels/vector.js';
import { type Apply, inField } from './algebra.js';
import type { Operator } from './operator.js';

/** Rows of blocks, with null for a block of zeros. */
export type BlockLayout = readonly (readonly (Operator | null)[])[];
export type Side = 'apply' | 'applyAdjoint';

export const total = (sizes: readonly number[]): number => sizes.reduce((sum, size) => sum + size, 0);

/** Views on the parts of a vector, or block of columns, that have these numbers of rows. */
export function splitRows(x: Float64Array, sizes: readonly number[]): Float64Array[] {
  const width = x.length / total(sizes);
  let start = 0;
  return sizes.map((size) => x.subarray(start, (start += size * width)));
}

export function layoutInField(layout: BlockLayout, field: Field): BlockLayout {
  return layout.map((row) => row.map((block) => block && inField(block, field)));
}

/** The blocks change places, but stay as they are. */
export function transposed(layout: BlockLayout): BlockLayout {
  return layout[0].map((_, j) => layout.map((row) => row[j]));
}

type RowProduct = (
  row: BlockLayout[number],
  side: Side,
  xs: readonly Float64Array[],
  y: Float64Array,
  columns: number,
) => void;

/** y = the sum of row[j] xs[j], or of the adjoints' products. */
export function blockRowProduct(): RowProduct {
  const term = workspace();
  return (row, side, xs, y, columns) => {
    let written = false;
    row.forEach((block, j) => {
      if (!block) return;
      if (!written) block[side](xs[j], y, columns);
      else if (side === 'apply' && block.fusedAdd) block.fusedAdd(1, xs[j], y, y, columns);
      else {
        block[side](xs[j], term(y.length), columns);
        axpy(1, term(y.length), y);
      }
      written = true;
    });
    if (!written) clear(y);
  };
}

/**
 * The blocks as one operator. `hermitian` is the caller's promise. The `sizes` of a square layout are needed only if
 * a whole row or column is null.
 */
export function blockOperator(
  layout: BlockLayout,
  options: { name?: string; hermitian?: boolean; sizes?: readonly number[] } = {},
): Operator {
  const { name = 'blocks', hermitian = false, sizes } = options;
  const present = layout.flat().filter((block) => block !== null);
  const field = commonField(...present.map((block) => block.field));
  const rows = layoutInField(layout, field);
  const cols = transposed(rows);
  const heights = sizes ?? rows.map((row) => row.find(Boolean)!.rows);
  const widths = sizes ?? cols.map((column) => column.find(Boolean)!.cols);
  const multiply = blockRowProduct();
  const along =
    (side: Side, lines: BlockLayout, from: readonly number[], to: readonly number[]): Apply =>
    (x, y, columns = 1) => {
      const xs = splitRows(x, from);
      splitRows(y, to).forEach((part, i) => multiply(lines[i], side, xs, part, columns));
    };
  return {
    name,
    rows: total(heights),
    cols: total(widths),
    field,
    hermitian,
    positiveDefinite: undefined,
    fixed: present.every((block) => block.fixed),
    apply: along('apply', rows, widths, heights),
    applyAdjoint: along('applyAdjoint', cols, heights, widths),
  };
}
