// On a 7-point stencil smoothed aggregation makes a second level with half the entries of the first, and no regular
// pattern. Unsmoothed boxes of 2 x 2 x 2 nodes keep the stencil, at an eighth of the size, for a few more steps.
import { entryCount } from '../../data/arrays.js';
import { withScratch } from '../../runtime/arena.js';
import { membership } from './aggregation.js';
import type { Coarsening, Prolongator } from './hierarchy.js';
import type { Level } from './level.js';
import { inStretches } from './strength.js';
import * as kernels from '../kernels/wrappers.generated.js';

const BOX = 8;
const ENTRIES_PER_ROW = { least: 5.5, most: 7 };
const LEAST_BOXED_SHARE = 0.6;
/**
 * A piecewise constant has twice the energy of the smooth error that it stands for, so the correction is stretched
 * (Braess, "Towards algebraic multigrid for elliptic problems of second order").
 */
const OVERCORRECTION = 1.6;

function boxProlongator({ matrix, inverseDiagonal }: Level): Prolongator | undefined {
  const perRow = entryCount(matrix) / matrix.rows;
  const mayBeGrid = perRow >= ENTRIES_PER_ROW.least && perRow <= ENTRIES_PER_ROW.most;
  if (!mayBeGrid || matrix.field !== 'real') return undefined;
  return withScratch((scratch) => {
    const [owners, tally] = [scratch.int32(matrix.rows), scratch.int32(2 + BOX)];
    const keepsUp = (rows: number): boolean => BOX * tally[1] >= LEAST_BOXED_SHARE * rows;
    inStretches(matrix, (from, to) => {
      // The first rows of a grid may be a face that a boundary condition fixes.
      if (keepsUp(from / 4)) kernels.growBoxes(from, to, matrix, inverseDiagonal, owners, tally);
    });
    if (!keepsUp(matrix.rows)) return undefined;
    return { ...membership({ count: tally[0], owners }), overcorrection: OVERCORRECTION };
  });
}

/** Boxes on the finest level if they take in most of it, and `otherwise` everywhere else. */
export function withBoxes(finest: Level, otherwise: Coarsening): Coarsening {
  return (level) => (level === finest && boxProlongator(level)) || otherwise(level);
}
