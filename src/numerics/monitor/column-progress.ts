// What progress events say of each column, when there are several.
import type { Status } from './solver.js';

export interface ColumnProgress {
  status: Status | 'running';
  iterations: number;
  /** Relative: recomputed once the column has ended, and until then mostly the method's estimate. */
  residual: number;
}

export const WAITING: ColumnProgress = { status: 'running', iterations: 0, residual: 1 };
export const ZERO_COLUMN: ColumnProgress = { status: 'converged', iterations: 0, residual: 0 };
