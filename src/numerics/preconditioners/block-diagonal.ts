import type { Apply } from '../operators/algebra.js';
import type { Operator } from '../operators/operator.js';

/** diag(blocks), for square blocks of one field. */
export function blockDiagonal(blocks: readonly Operator[]): Operator {
  const rows = blocks.reduce((sum, block) => sum + block.rows, 0);
  const blockwise =
    (side: 'apply' | 'applyAdjoint'): Apply =>
    (x, y, columns) => {
      let start = 0;
      for (const block of blocks) {
        const end = start + block.rows * (x.length / rows);
        block[side](x.subarray(start, end), y.subarray(start, end), columns);
        start = end;
      }
    };
  const definiteness = blocks.map((block) => block.positiveDefinite);
  return {
    name: 'block-diagonal',
    rows,
    cols: rows,
    field: blocks[0].field,
    hermitian: blocks.every((block) => block.hermitian),
    positiveDefinite: definiteness.includes(false) ? false : definiteness.every(Boolean) || undefined,
    fixed: blocks.every((block) => block.fixed),
    apply: blockwise('apply'),
    applyAdjoint: blockwise('applyAdjoint'),
  };
}
