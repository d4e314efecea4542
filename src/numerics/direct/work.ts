// What the stages of a factorisation cost, in the unit of runtime/work.ts. The factors were fitted to the times of
// finite-element and finite-volume matrices in 2D and 3D.

const FLOP = { double: 0.1, single: 0.06 };
/** Assembling, storing and first touching an entry of the factors. */
const FACTOR_ENTRY = 22;
/** Scaling a matrix and entering it into the fronts. */
const MATRIX_ENTRY = 25;
const ROW = 300;

/** Ordering a pattern and finding its fronts. */
export const analysisWork = (entries: number, rows: number): number => 120 * entries + 2000 * rows;

export function eliminationWork(
  size: { flops: number; nonzeros: number },
  entries: number,
  rows: number,
  single: boolean,
): number {
  return (
    FLOP[single ? 'single' : 'double'] * size.flops +
    FACTOR_ENTRY * size.nonzeros +
    MATRIX_ENTRY * entries +
    ROW * rows
  );
}

/** Both sweeps, through factors whose triangle has this many values. */
export const sweepWork = (values: number, rows: number, columns: number): number =>
  (2 + 2 * columns) * values + 40 * columns * rows;
