// The contract of one step of preparation.
import type { CsrMatrix } from '../../data/arrays.js';

/** What a result says of a step. */
export type StepSummary =
  | { type: 'match-rows'; moved: number }
  | { type: 'renumber'; nodeSize: number }
  | { type: 'eliminate'; identityRows: number; penaltyRows: number; unused: number }
  | { type: 'symmetrise' | 'scale-rows' | 'scale-fields'; spread: number };

/**
 * A step turns A into diag(rowScales) A(rowOrder, colOrder) diag(colScales), and may then leave the `fixed` unknowns
 * nothing but a diagonal entry. What it allocates lies in the current scope.
 */
export interface Step {
  summary: StepSummary;
  matrix: CsrMatrix;
  rowOrder?: Int32Array;
  colOrder?: Int32Array;
  rowScales?: Float64Array;
  colScales?: Float64Array;
  fixed?: { prescribed: Int32Array; unused: Int32Array };
}

/** The ratio of the largest scale to the smallest, in size. */
export function spreadOf(scales: Float64Array): number {
  let [least, most] = [Infinity, 0];
  for (let i = 0; i < scales.length; i++) {
    least = Math.min(least, Math.abs(scales[i]));
    most = Math.max(most, Math.abs(scales[i]));
  }
  return Math.min(Number.MAX_VALUE, most / least);
}
