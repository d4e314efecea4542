import type { DenseArray } from '../../data/arrays.js';
import { commonField, type Field, widthOf } from '../../data/scalar.js';
import { float64 } from '../../runtime/arena.js';

/** Copies columns into those of `target` that start at `first`. A real source may go into a complex target. */
function copyColumns(source: DenseArray, target: DenseArray, first: number): void {
  if (source.cols === target.cols && source.field === target.field) return target.data.set(source.data);
  const [from, to] = [widthOf(source.field), widthOf(target.field)];
  for (let i = 0; i < source.rows; i++) {
    for (let j = 0; j < source.cols; j++) {
      for (let part = 0; part < from; part++) {
        target.data[to * (i * target.cols + first + j) + part] =
          source.data[from * (i * source.cols + j) + part];
      }
    }
  }
}

/** Blocks of columns side by side in the arena, in a field at least as wide as `field`. */
export function joinColumns(blocks: DenseArray[], field: Field = 'real'): DenseArray {
  const { rows } = blocks[0];
  const cols = blocks.reduce((sum, block) => sum + block.cols, 0);
  const widest = commonField(field, ...blocks.map((block) => block.field));
  const joined = { rows, cols, field: widest, data: float64(widthOf(widest) * rows * cols) };
  blocks.reduce((first, block) => (copyColumns(block, joined, first), first + block.cols), 0);
  return joined;
}
