// Restore: from the prepared unknowns back to the user's.
import type { Stage } from './choose.js';

/** Adds a correction of the prepared unknowns to X. The prescribed values follow, since a penalty lets them give a little. */
export function restoreCorrection({ system, B, X }: Stage, correction: Float64Array): void {
  system.restore(correction, X.data);
  system.imposeValues(B.data, X.data);
}

export function restore(stage: Stage, unknowns?: Float64Array): void {
  if (!unknowns) return;
  stage.system.clearFree(stage.X.data);
  restoreCorrection(stage, unknowns);
}
